import type { Reason } from '../base/source';
import { count, listed } from '../base/words';
import { shortPermission } from '../platform/names';
import { asPlace, isPrivilegedPlace, type Place } from '../platform/partitions';
import { releaseName } from '../platform/releases';
import { isSystemApp, PLATFORM_SIGNER } from '../simulation/packages/device';
import type { Grant } from '../simulation/packages/grants';
import { gidsOf } from '../simulation/packages/linuxGroups';
import type { InstalledPackage } from '../simulation/packages/viewPackage';
import type { Fix } from './finding';
import { possibleCandidates, type Observation, type ObservedGid } from './observed';

/** A gid that only one of the simulation and the device has. */
export interface Difference {
  gid: number;
  onlyIn: 'computed' | 'observed';
  explanation: Reason;
}

export function compareGids(computed: InstalledPackage, observed: Observation, api: number): Difference[] {
  if (!observed.gids) return [];
  const observedGids = observed.gids.map(({ gid }) => gid);
  const extra = observed.gids
    .filter(({ gid }) => !computed.gids.includes(gid))
    .map((gid): Difference => ({
      gid: gid.gid,
      onlyIn: 'observed',
      explanation: explainExtra(gid, computed, observed, api),
    }));
  const missing = computed.gids
    .filter((gid) => !observedGids.includes(gid))
    .map((gid): Difference => ({ gid, onlyIn: 'computed', explanation: explainMissing(gid, computed) }));
  return [...extra, ...missing].sort((a, b) => a.gid - b.gid);
}

function grantsMappedTo(gid: number, { grants }: InstalledPackage): Grant[] {
  return grants.filter(({ linuxGroups }) => gidsOf(linuxGroups).includes(gid));
}

function explainExtra(gid: ObservedGid, computed: InstalledPackage, observed: Observation, api: number): Reason {
  const [withheld] = grantsMappedTo(gid.gid, computed);
  if (withheld) {
    const cause =
      withheld.outcome === 'user-refused'
        ? "The device's user allowed it."
        : withheld.state === 'denied'
          ? 'On the device the app is probably signed or placed otherwise than assumed.'
          : 'The device evidently grants it.';
    return {
      text: `${shortPermission(withheld.name)} would give it, but is ${withheld.state} here. ${cause}`,
      source: withheld.why[0]?.source,
    };
  }
  const givers = possibleCandidates(gid).map(({ name }) => shortPermission(name));
  if (givers.length === 0) {
    return {
      text: `No permission accounts for it in the mappings of ${releaseName(api)}. Load the device's /system/etc/permissions, or check the release.`,
    };
  }
  const unloaded = observed.uidMembers.filter(
    (name) => name !== computed.app.name && !computed.packagesInUid.includes(name),
  );
  const lack = `It comes with ${listed(givers, 'or')}, which this manifest does not request.`;
  return unloaded.length > 0
    ? {
        text: `${lack} The uid is shared with ${count(unloaded.length, 'package')} whose manifest is not loaded: ${listed(unloaded, 'and', 3)}.`,
      }
    : { text: `${lack} The installed build asks for more: a library may merge it in, or it is another version.` };
}

function explainMissing(gid: number, computed: InstalledPackage): Reason {
  const grant = grantsMappedTo(gid, computed).find(({ state }) => state === 'granted');
  if (!grant) return { text: "The loaded platform files give it to every package, and the device's do not." };
  const cause =
    grant.outcome === 'recorded'
      ? "The device's platform.xml probably does not map it so: load /system/etc/permissions."
      : grant.outcome === 'runtime'
        ? 'It needs the user to allow it, and on the device nobody has.'
        : grant.outcome === 'install' || grant.outcome === 'old-target'
          ? "The installed build does not request it, or the device's platform.xml does not map it."
          : 'On the device the app is probably signed or placed otherwise than assumed.';
  return { text: `${shortPermission(grant.name)} gives it here. ${cause}`, source: grant.why[0]?.source };
}

/** What the list's seinfo and installer columns say that the assumptions do not. */
export function fixFromDevice({ app }: InstalledPackage, { entry }: Observation): Fix | undefined {
  const { seinfo, installer } = entry;
  const partition =
    seinfo?.partition ?? (installer === '@system' || installer === '@product' ? installer.slice(1) : undefined);
  const place: Place | undefined = seinfo?.privileged
    ? asPlace(`${partition ?? 'system'}/priv-app`)
    : asPlace(`${partition}/app`);
  const isPlaceWrong = place && (!isSystemApp(app) || isPrivilegedPlace(place) !== isPrivilegedPlace(app.place));
  const change = {
    ...(seinfo?.signer === PLATFORM_SIGNER && app.signer !== PLATFORM_SIGNER && { signer: PLATFORM_SIGNER }),
    ...(isPlaceWrong && { place }),
    // The device booted, so its own allowlist covers the app.
    ...(isPlaceWrong && seinfo?.privileged && { allowlisted: true }),
    ...(seinfo?.targetSdk !== undefined && seinfo.targetSdk !== app.targetSdk && { targetSdk: seinfo.targetSdk }),
  };
  const facts = [
    change.signer && 'platform key',
    change.place,
    change.targetSdk && `target ${change.targetSdk}`,
  ].filter(Boolean);
  return facts.length > 0
    ? { label: `Use what the device says: ${facts.join(', ')}`, package: app.name, change }
    : undefined;
}
