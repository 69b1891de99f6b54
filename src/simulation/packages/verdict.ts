import type { Reason } from '../../base/source';
import { asReason } from '../../base/source';

/** How an app comes by a permission, whether or not it holds it now. */
export type ObtainedBy = 'install' | 'prompt' | 'settings' | 'system' | 'never' | 'unknown';

export type Refusal = 'old-storage' | 'selection-alone' | 'no-foreground' | 'no-privacy-activity';

export type GrantState = 'granted' | 'denied' | 'unknown' | 'dropped' | 'undetermined';

/** Each way that a request can end: its state, and the few words that label it. */
export const OUTCOMES = {
  install: { state: 'granted', label: 'at install' },
  runtime: { state: 'granted', label: 'by the user' },
  signature: { state: 'granted', label: 'by signature' },
  privileged: { state: 'granted', label: 'as privileged' },
  preinstalled: { state: 'granted', label: 'as preinstalled' },
  'old-target': { state: 'granted', label: 'for an old target' },
  'shared-uid': { state: 'granted', label: 'by shared uid' },

  job: { state: 'granted', label: 'for its job' },
  role: { state: 'granted', label: 'for its role' },
  default: { state: 'granted', label: 'by default' },
  development: { state: 'granted', label: 'by pm grant' },
  recorded: { state: 'granted', label: 'on the device' },
  'recorded-denied': { state: 'denied', label: 'on the device' },
  unrecorded: { state: 'undetermined', label: 'not in these files' },
  restricted: { state: 'denied', label: 'restricted' },
  'not-instant': { state: 'denied', label: 'not for instant apps' },
  'user-refused': { state: 'denied', label: 'by the user' },
  'needs-new-target': { state: 'denied', label: 'target too old' },
  'needs-signature': { state: 'denied', label: 'needs signature' },
  'needs-privilege': { state: 'denied', label: 'needs privilege' },
  'special-access': { state: 'denied', label: 'needs a switch in Settings' },
  internal: { state: 'denied', label: 'internal' },
  'not-allowlisted': { state: 'denied', label: 'not allowlisted' },
  'allowlist-denies': { state: 'denied', label: 'by the allowlist' },
  'no-dialog': { state: 'denied', label: 'refused with no dialog' },
  'declared-late': { state: 'denied', label: 'declared too late' },

  undeclared: { state: 'unknown', label: 'nobody declares it' },
  dropped: { state: 'dropped', label: 'not on this release' },

  pending: { state: 'undetermined', label: 'not decided yet' },
  placeholder: { state: 'undetermined', label: 'placeholder' },
  module: { state: 'undetermined', label: "a module's" },
  conditional: { state: 'undetermined', label: 'varies by device' },
  'needs-role': { state: 'undetermined', label: 'needs a role' },
  'unread-level': { state: 'undetermined', label: 'level not read' },
} as const satisfies Record<string, { state: GrantState; label: string }>;

export type Outcome = keyof typeof OUTCOMES;

/** The dialog that grants a permission. */
export interface Prompt {
  /** As the user knows it, such as "Location". Permissions with the same group share one dialog. */
  group: string;
  shownBy: 'app' | 'system' | 'health-connect';
}

/** The switch in Settings that decides a permission's feature. */
export interface Setting {
  /** As Settings labels it, such as "Display over other apps". */
  name: string;
  isOnByDefault: boolean;
  /** Undefined on a real device whose files do not say. */
  isOn: boolean | undefined;
  /** The intent action that opens its page. */
  action?: string;
}

/** A role whose holder is given a permission. */
export interface RoleOffer {
  name: string;
  label: string;
  /** The assumption that makes this package its holder. */
  switchName: string;
  isHeld: boolean | undefined;
  /** The user picks its holder, as against the device's maker. */
  isUsersChoice: boolean;
}

export interface Verdict {
  outcome: Outcome;
  why: Reason[];
  /** A rule that the grant slips past on this build, and that another build enforces. */
  caveat?: 'allowlist-only-logs' | 'signature-allowlist' | 'oem-entry-missing';
  /** How it can change after install. */
  changeable?: 'runtime' | 'development' | 'app-op';
  /** The switch in Settings, where it has been set or stands in for the permission. */
  appOp?: boolean;
  /** The assumption that the result turns on. */
  turnsOn?: string;
  prompt?: Prompt;
  setting?: Setting;
  roles?: RoleOffer[];
  /** Why the permission controller shows no dialog. */
  refusal?: Refusal;
  /** Set where the outcome does not tell. */
  obtainedBy?: ObtainedBy;
}

export function verdict(outcome: Outcome, ...why: (Reason | string)[]): Verdict {
  return { outcome, why: why.map(asReason) };
}

export function isGranted({ outcome }: Verdict): boolean {
  return OUTCOMES[outcome].state === 'granted';
}
