import type { Source } from '../base/source';
import type { Place } from '../platform/partitions';
import type { Deed } from '../simulation/deeds';

export const SEVERITIES = ['error', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What would settle a finding: a change of assumptions about a package, or something done to the device. */
export interface Fix {
  label: string;
  package: string;
  change:
    { signer?: string; place?: Place; targetSdk?: number; applicationId?: string; allowlisted?: boolean } | 'reinstall';
  /** Done before the change. */
  deed?: Deed;
}

/** What stops working because of a finding. */
export interface Breakage {
  effect: 'boot' | 'install' | 'crash' | 'feature';
  /** Follows the app's name in a sentence: "will crash when SyncService starts", "cannot show notifications". */
  phrase: string;
}

export const STOPS_BOOT: Breakage = { effect: 'boot', phrase: 'stops the device from booting' };

export interface Finding {
  code: string;
  severity: Severity;
  message: string;
  package?: string;
  permission?: string;
  gid?: number;
  source?: Source;
  fix?: Fix;
  /** Lines to add to a file. */
  snippet?: string;
  breaks?: Breakage;
  /** Findings with the same cause are shown as one, under this sentence. `item` is this one's line in the list. */
  cause?: { text: string; item: string };
  missingEntry?: { partition: string; stopsBoot: boolean };
}

const EFFECTS: (Breakage['effect'] | undefined)[] = ['boot', 'install', 'crash', 'feature', undefined];

/** The most severe first, then by how much they break, and otherwise in the order given. */
export function bySeverity<Item extends { severity: Severity; breaks?: Breakage }>(items: Item[]): Item[] {
  const rankOf = ({ severity, breaks }: Item): number =>
    SEVERITIES.indexOf(severity) * EFFECTS.length + EFFECTS.indexOf(breaks?.effect);
  return items.toSorted((a, b) => rankOf(a) - rankOf(b));
}
