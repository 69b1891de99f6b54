import { isInstalled, type Device } from '../simulation/packages/device';
import type { InstalledPackage } from '../simulation/packages/viewPackage';
import { compareGids, fixFromDevice, type Difference } from './differences';
import type { Fix } from './finding';
import type { NearestName, NearestNameFinder } from './nearestName';
import type { Observation } from './observed';

/** All that is known of one package. What was computed and what a device said are kept apart. */
export interface PackageAccount {
  name: string;
  /** After an install that failed, this is the version that did not get in. */
  computed: InstalledPackage | null;
  /** Whether any version of it is on the device, or its data is. */
  onDevice: 'installed' | 'data-kept' | null;
  observed: Observation | null;
  differences: Difference[];
  /** Brings the assumptions in line with the device's list. */
  deviceFix?: Fix;
  /** For each of its unknown permissions. */
  nearestNames: Map<string, NearestName>;
}

export function accountFor(
  { platform, settings }: Device,
  known: Pick<PackageAccount, 'name' | 'computed' | 'observed'>,
  findNearest: NearestNameFinder,
): PackageAccount {
  const { name, computed, observed } = known;
  const nearestNames = new Map<string, NearestName>();
  for (const grant of computed?.app.recorded
    ? []
    : (computed?.grants.filter(({ state }) => state === 'unknown') ?? [])) {
    // A real name from another release is no misspelling.
    const nearest = Object.hasOwn(platform.history, grant.name) ? undefined : findNearest(grant.name);
    if (nearest) nearestNames.set(grant.name, nearest);
  }
  const setting = settings.get(name);
  return {
    ...known,
    onDevice: !setting ? null : isInstalled(setting) ? 'installed' : 'data-kept',
    differences:
      computed && observed && computed.presence !== 'installing' ? compareGids(computed, observed, platform.api) : [],
    deviceFix: computed && observed && !computed.app.recorded ? fixFromDevice(computed, observed) : undefined,
    nearestNames,
  };
}
