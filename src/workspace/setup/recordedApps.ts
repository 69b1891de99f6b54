import { groupBy } from '../../base/collections';
import {
  recordedUser,
  type DeviceRecord,
  type RecordedOwner,
  type RecordedPackage,
} from '../../formats/device/packages/record';
import type { ListedPackage } from '../../formats/device/packages/packagesList';
import { AID_USER_OFFSET } from '../../platform/aids';
import { placeFromPath, type Place } from '../../platform/partitions';
import { knownLevel } from '../../platform/recordedPlatform';
import type { App, RecordedGrants } from '../../simulation/packages/device';
import { Keyring } from './keyring';
import type { SortedInputs } from '../inputs/sortInputs';

/** A shared user holds the grants and the gids of its members, where the file has a block for it. */
function holderFinder({ sharedUsers }: DeviceRecord): (found: RecordedPackage) => RecordedOwner {
  const byName = new Map(sharedUsers.map((user) => [user.name, user]));
  return (found) => byName.get(found.sharedUser ?? '') ?? found;
}

function placeOf({ isSystem, isPrivileged }: RecordedPackage, path = ''): Place {
  return (
    placeFromPath(path) ??
    (isSystem && !path.startsWith('/data/') ? (isPrivileged ? 'system/priv-app' : 'system/app') : 'data')
  );
}

/** For each package of a real device, its copy on the system image if an update hides one, and then the package. */
export function recordedApps(
  { record, listed }: Pick<SortedInputs, 'record' | 'listed'>,
  keys: Keyring,
  api: number,
): Map<string, App[]> {
  const holderOf = holderFinder(record);
  const declared = groupBy(record.permissions, ({ owner }) => owner);
  const grantsOf = new Map<RecordedOwner, RecordedGrants>();
  const listedByName = new Map(listed.map((entry) => [entry.name, entry]));

  function appOf(found: RecordedPackage): App {
    const { name, source } = found;
    const inList = found.appId === undefined ? listedByName.get(name) : undefined;
    const appId = found.appId ?? inList?.uid;
    const holder = holderOf(found);
    const recorded = grantsOf.get(holder) ?? {
      grants: holder.grants ?? [],
      isWhole: holder.listsInstallGrants === true,
      isOfSharedUser: holder !== found,
      hasUid: appId !== undefined,
      onlyUsers: holder.onlyUsers,
    };
    grantsOf.set(holder, recorded);
    return {
      name,
      source,
      recorded,
      sharedUserId: found.sharedUser,
      versionCode: found.versionCode,
      targetSdk: found.targetSdk ?? listedByName.get(name)?.seinfo?.targetSdk ?? api,
      signer: name,
      ...keys.keysOf(
        found.keys,
        found.pastKeys?.map((certificate) => ({ certificate })),
      ),
      hasUnknownKey: !keys.isComparable(found.keys),
      place: placeOf(found, found.codePath),
      // The device booted, so its own allowlists cover its packages.
      allowlisted: true,
      fixedUid:
        appId === undefined
          ? undefined
          : {
              uid: appId,
              reason: { text: `The device records uid ${appId} for it.`, source: inList?.source ?? source },
            },
      application: found.isDebuggable ? { debuggable: 'true' } : {},
      adoptions: [],
      processes: [],
      requests: (found.requests ?? []).map((request) => ({ ...request, sdk23: false })),
      permissions: (declared.get(name) ?? []).map((permission) => ({
        name: permission.name,
        protectionLevel: knownLevel(permission.level),
        source: permission.source,
      })),
      permissionGroups: [],
      permissionTrees: [],
      // A dump does not say whether a provider is exported.
      components: (found.providers ?? []).map((provider) => ({
        kind: 'provider',
        name: provider.name,
        authorities: provider.authority,
        exported: 'not in the dump',
        source: provider.source,
      })),
    };
  }
  return new Map(
    record.packages.map((found) => {
      const app = appOf(found);
      return [
        found.name,
        found.factoryPath ? [{ ...app, place: placeOf({ ...found, isSystem: true }, found.factoryPath) }, app] : [app],
      ];
    }),
  );
}

/** Adds the uids and gids of a dump to what the lists say. */
export function withPrintedGids(listed: ListedPackage[], record: DeviceRecord, user: number): ListedPackage[] {
  const holderOf = holderFinder(record);
  const entries = new Map(listed.map((entry) => [entry.name, entry]));
  for (const found of record.packages) {
    const { name, appId, sharedUser } = found;
    const { gids, onlyUsers } = holderOf(found);
    const printed =
      gids &&
      (gids.find((each) => each.user === recordedUser(onlyUsers, user)) ??
        gids.find((each) => each.user === 0) ?? { gids: [], source: found.source });
    const earlier = entries.get(name);
    if (appId === undefined) continue;
    entries.set(name, {
      source: found.source,
      gids: null,
      codePath: found.codePath,
      ...earlier,
      name,
      uid: earlier?.uid ?? appId,
      sharedUser,
      ...(printed && { gids: printed.gids, source: printed.source }),
    });
  }
  for (const { uid, packages, source } of record.appOps ?? [])
    // Daemons have app-ops too, under names with no dot.
    for (const name of packages.filter((each) => each.includes('.') && entries.get(each)?.uid === undefined))
      entries.set(name, {
        name,
        gids: null,
        source,
        ...entries.get(name),
        ...(uid !== undefined && { uid: uid % AID_USER_OFFSET }),
      });
  return [...entries.values()];
}
