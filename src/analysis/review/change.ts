import type { Reason, Source } from '../../base/source';
import { listed } from '../../base/words';
import { API_LEVELS, NEWEST_API, releaseName } from '../../platform/releases';
import type { Device, Permission } from '../../simulation/packages/device';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { PackageAccount } from '../accounts';
import type { BootFailure } from '../bootFailure';
import type { CodeAccount } from '../code/codeUses';
import type { Breakage, Finding, Severity } from '../finding';
import type { ChangeKind } from './kinds';

/** What was done, as opposed to what follows from it. */
export interface Cause {
  /** The first four are circumstances: with the old one put back, the change is gone. The rest are edits. */
  kind: 'release' | 'target' | 'place' | 'key' | 'package' | 'merge' | 'manifest' | 'platform' | 'code';
  /** Where it was done, which need not be the package that feels it. */
  package: string | null;
  /** A clause, as in "the target rose from 32 to 33". */
  text: string;
  /** The line that did it on the new side, and the one that it replaces. */
  source?: Source;
  oldSource?: Source;
  /** A permission that the package declares has another name. */
  isRename?: boolean;
}

/** What another app needs to get in. */
export interface Lock {
  /** Undefined: nothing. */
  permission?: string;
  /** Undefined where no loaded package declares it. */
  level?: string;
  asksUser?: boolean;
  /** For a provider that guards reading and writing differently. */
  mode?: 'read' | 'write';
}

/** How other apps reach a component, or get a permission that the package declares. A side with no locks has no way in. */
export interface Access {
  /** The component's tag. Undefined for a permission. */
  component?: string;
  before: Lock[];
  after: Lock[];
}

/** One difference in effect between two devices. */
export interface Change {
  /** Null for a change to the platform. */
  package: string | null;
  kind: ChangeKind;
  name: string;
  severity: Severity;
  message: string;
  nextStep: string;
  /** The side that `source` and `why` point into. */
  side: 'before' | 'after';
  source?: Source;
  why: Reason[];
  /** The message of another change already says it. */
  isRepeat?: boolean;
  /** For a gid, the permission that brings it. For a call, the one that it needs. */
  via?: string;
  cause?: Cause;
  /** Android requests the permission for the app. */
  isImplied?: boolean;
  breaks?: Breakage;
  access?: Access;
  /** The lines that the next step would add. */
  snippet?: string;
  /** The API levels on which it holds, where that has been worked out. */
  releases?: number[];
}

/** What a project's sources leave unknown of an app. */
interface Build {
  /** The libraries whose manifests are not at hand, and the requests that those usually bring. */
  unseen: { name: string }[];
  expected: { name: string; library: string; source: Source }[];
  /** Where the target is set, if it had to be assumed. */
  unreadTarget?: Source;
}

/** One side of a comparison. */
export interface Side {
  device: Device;
  packages: PackageAccount[];
  findings: Finding[];
  builds: Map<string, Build>;
  /** For each app whose files give no target, its manifest. Such a target follows the release. */
  assumedTargets: Map<string, string>;
  code: Map<string, CodeAccount>;
  bootFailure: BootFailure | null;
  /** Those of packages that fail to install too. */
  declarations: Map<string, Permission>;
}

/** A package whose grants are computed on both sides. */
export interface Pair {
  was: InstalledPackage;
  now: InstalledPackage;
  before: Side;
  after: Side;
}

export function keyOfChange({
  package: owner,
  kind,
  name,
}: Pick<Change, 'package' | 'name'> & { kind: string }): string {
  return JSON.stringify([owner, kind, name]);
}

/** As in "Android 6.0 and later". */
export function describeReleases(levels: number[]): string {
  if (levels.length === API_LEVELS.length) return 'every release';
  const starts = levels.filter((api) => !levels.includes(api - 1));
  const ends = levels.filter((api) => !levels.includes(api + 1));
  return listed(
    starts.map((start, index) => {
      const end = ends[index] ?? start;
      return start === end
        ? releaseName(start)
        : end === NEWEST_API
          ? `${releaseName(start)} and later`
          : `${releaseName(start)} to ${releaseName(end).replace('Android ', '')}`;
    }),
  );
}
