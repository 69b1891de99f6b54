import { numberSet } from '../../base/collections';
import type { Source } from '../../base/source';
import type { ManifestEntry } from '../../formats/app/manifest/manifest';
import { AID_APP_START, AID_USER_OFFSET, getgrgid, idOfOwner } from '../../platform/aids';
import { holds } from '../../platform/rules';
import type { Caller } from '../checks/checkPermission';
import { isInstalled, type App, type Device } from '../packages/device';
import { gidsOf } from '../packages/linuxGroups';
import { viewPackage, type InstalledPackage } from '../packages/viewPackage';

/** A running process, as the kernel and the system services see it. */
export interface Identity extends Caller {
  name: string;
  gid: number;
  /** Null when they are not known. */
  groups: number[] | null;
  package?: InstalledPackage;
  /** Its SELinux context, where it printed that itself. */
  context?: string;
  source?: Source;
}

/** `process` picks one of the app's `<process>` elements. */
export function identityOfPackage({ platform }: Device, installed: InstalledPackage, process?: string): Identity {
  const { app, uid, grants, launchGroups: added } = installed;
  const denied = deniedInProcess(platform.api, app, process);
  const lost = gidsOf(
    grants.filter(({ name }) => denied.some((entry) => entry.name === name)).flatMap(({ linuxGroups }) => linuxGroups),
  );
  const groups = numberSet([...installed.gids.filter((gid) => !lost.includes(gid)), ...added.map(({ gid }) => gid)]);
  return {
    name: app.name + (process ?? ''),
    uid: uid ?? -1,
    gid: uid ?? -1,
    groups,
    grants,
    denied,
    package: installed,
  };
}

/** A `<process>` with no name speaks for the main one, and what stands directly in `<processes>` for all. */
function deniedInProcess(api: number, { processes }: App, name = ''): ManifestEntry[] {
  return holds('processesCanDenyPermissions', api)
    ? (processes.find((process) => process.name === name)?.denied ?? [])
    : [];
}

/** A process that belongs to no package: a daemon, a shell, or an isolated service. */
export function identityOfUid(device: Device, uid: number, groups: number[] | null, name?: string): Identity {
  const { aids, config } = device.platform;
  const appId = uid % AID_USER_OFFSET;
  const user = Math.floor(uid / AID_USER_OFFSET);
  const setting = [...device.settings.values()].find((each) => each.appId === appId && isInstalled(each));
  const installed = setting && viewPackage(device, setting, user);
  const isSharedUser = [...device.sharedUsers.values()].some((each) => each.appId === appId);
  const isDaemon = appId < AID_APP_START && !isSharedUser;
  return {
    name: name ?? getgrgid(aids, uid)?.name ?? `uid ${uid}`,
    uid,
    gid: uid,
    groups,
    grants: installed?.grants ?? null,
    assignments: isDaemon ? config.assignments.filter((entry) => idOfOwner(aids, entry.uid) === uid) : undefined,
    package: installed,
  };
}
