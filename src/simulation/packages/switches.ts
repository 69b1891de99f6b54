// Facts of a device that no file gives: its feature flags and its system features.

import type { Reason } from '../../base/source';
import type { Device } from './device';

export const flagSwitch = (flag: string): string => `flag ${flag.replace(/^!/, '')}`;
/** Whether the device has Google Play. It is taken to, unless its own files say otherwise. */
export const PLAY_SWITCH = 'Google Play';
export const roleSwitch = (role: string, holder: string): string =>
  `role ${role.replace('android.app.role.', '').toUpperCase()} for ${holder}`;
export const featureSwitch = (feature: string): string => `feature ${feature}`;

/** Whether `featureFlag="f"` or `"!f"` is met. Undefined until the user says. */
export function flagHolds({ conditions }: Device, flag: string): boolean | undefined {
  const value = conditions.switches.get(flagSwitch(flag));
  return value === undefined ? undefined : value !== flag.startsWith('!');
}

export function describeFlag(flag: string): string {
  return `the feature flag ${flag.replace(/^!/, '')} is ${flag.startsWith('!') ? 'off' : 'on'}`;
}

export function unknownFlag(flag: string): Reason {
  return { text: `That holds only if ${describeFlag(flag)}, which is not known.` };
}
