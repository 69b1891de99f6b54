import { numberSet } from '../../base/collections';
import type { Reason } from '../../base/source';
import { AID_USER_OFFSET } from '../../platform/aids';
import type { Place } from '../../platform/partitions';
import { launchGroups, type LaunchGroup } from '../process/launchGroups';
import { storageMountOf, type StorageMount } from '../process/storageMount';
import { uidOf } from './appIds';
import { applicantOf } from './applicant';
import {
  isInstalled,
  isSystemApp,
  membersOfUid,
  type App,
  type Device,
  type InstallError,
  type PackageSetting,
} from './device';
import { ownGrants, poolGrants, type Grant } from './grants';
import { gidsOf, groupsForUser } from './linuxGroups';
import { declarationsOf } from './registry';
import { haveOneRecord, withoutCopies } from './sharedGrants';

export type Presence = PackageSetting['presence'] | 'absent';

/** A package with all that follows from the device's state, for one user. */
export interface InstalledPackage {
  app: App;
  presence: Presence;
  error: InstallError | null;
  /** The place of its copy on the system image, if it has one. */
  systemPlace: Place | null;
  uid: number | null;
  uidReason: Reason;
  /** The installed packages in its uid. The members of a shared user hold one list between them. */
  packagesInUid: string[];
  grants: Grant[];
  /** Ascending. */
  gids: number[];
  launchGroups: LaunchGroup[];
  mount: StorageMount | null;
  /** The `Groups:` line of its process, ascending. */
  processGroups: number[];
}

/** Lets the members of a shared user be decided once, and not once for each of them. */
export class GrantCache {
  readonly grants = new Map<PackageSetting, Grant[]>();
  private readonly uids = new Map<string | PackageSetting, { members: PackageSetting[]; names: string[] }>();

  uidOf(device: Device, setting: PackageSetting): { members: PackageSetting[]; names: string[] } {
    const key = setting.sharedUser ?? setting;
    let known = this.uids.get(key);
    if (!known) {
      const members = membersOfUid(device, setting);
      this.uids.set(key, (known = { members, names: members.map(({ app }) => app.name) }));
    }
    return known;
  }
}

export function viewPackage(
  device: Device,
  setting: PackageSetting,
  user: number,
  cache = new GrantCache(),
): InstalledPackage {
  const { app, presence, uidReason, appId, systemCopy } = setting;
  const grantsOf = (member: PackageSetting): Grant[] => {
    const grants =
      cache.grants.get(member) ??
      withoutCopies(member.app, ownGrants(applicantOf(device, member, user), user, member.presence === 'installing'));
    cache.grants.set(member, grants);
    return grants;
  };
  if (presence === 'data-kept')
    return {
      ...viewAbsent(device, app, null, user),
      presence,
      uid: uidOf(user, appId),
      uidReason: { text: `It is uninstalled, and its data and uid ${appId} are kept for it.` },
    };
  const { members, names } = cache.uidOf(device, setting);
  const grants = poolGrants(
    grantsOf(setting),
    app,
    presence === 'installed'
      ? members
          .filter((member) => !haveOneRecord(member.app, app))
          .map((member) => ({ app: member.app, grants: grantsOf(member) }))
      : [],
  );
  const uid = uidOf(user, appId);
  const gids = gidsOfGrants(device, grants, user);
  const launch = { uid, members, grants };
  const mount = storageMountOf(device.platform.api, launch);
  const atLaunch = presence === 'installed' ? launchGroups(device.platform, launch, mount) : [];
  return {
    app,
    presence,
    error: null,
    systemPlace: systemCopy?.place ?? null,
    uid,
    uidReason:
      user === 0
        ? uidReason
        : { ...uidReason, text: `${uidReason.text} For user ${user} it is ${user} × ${AID_USER_OFFSET} + ${appId}.` },
    packagesInUid: names,
    grants,
    gids,
    launchGroups: atLaunch,
    mount,
    processGroups: numberSet([...gids, ...atLaunch.map(({ gid }) => gid)]),
  };
}

/** A package that is not on the device, with the grants that it would get. */
export function viewAbsent(
  device: Device,
  app: App,
  error: InstallError | null,
  user: number,
  isPending = false,
): InstalledPackage {
  const systemCopy = isSystemApp(app) ? app : device.settings.get(app.name)?.systemCopy;
  const applicant = applicantOf(device, { app, systemCopy, installedAt: Infinity, appId: -1 }, user);
  const grants = ownGrants(applicant, user, isPending, declarationsOf(device, app));
  const gids = gidsOfGrants(device, grants, user);
  return {
    app,
    presence: isPending ? 'installing' : 'absent',
    error,
    systemPlace: systemCopy?.place ?? null,
    uid: null,
    uidReason: error
      ? { text: `The install fails with ${error.code}. ${error.cause}`, source: error.source }
      : { text: 'It is not installed, so it has no uid.' },
    packagesInUid: [],
    grants,
    gids,
    launchGroups: [],
    mount: null,
    processGroups: gids,
  };
}

function gidsOfGrants({ gidTable }: Device, grants: Grant[], user: number): number[] {
  const held = grants.filter(({ state }) => state === 'granted').flatMap(({ linuxGroups }) => linuxGroups);
  return numberSet(gidsOf([...groupsForUser(gidTable.global, user), ...held]));
}

export function viewInstalled(device: Device, name: string, user: number): InstalledPackage | undefined {
  const setting = device.settings.get(name);
  return isInstalled(setting) ? viewPackage(device, setting, user) : undefined;
}
