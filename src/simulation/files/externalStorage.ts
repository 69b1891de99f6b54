// External storage has no stored owners or modes: its daemon makes them up, by release and by who is looking.

import type { FileEntry } from '../../formats/device/fileEntry';
import { AID_APP_START, AID_EVERYBODY, AID_ROOT, AID_USER_OFFSET, getgrnam } from '../../platform/aids';
import { holds } from '../../platform/rules';
import type { Check } from '../checks/checkPermission';
import { uidOf } from '../packages/appIds';
import type { Device } from '../packages/device';
import type { InstalledPackage } from '../packages/viewPackage';
import type { Identity } from '../process/identity';
import { hasLegacyStorage, hasSpecialAccess } from '../process/storageMount';

/** Any removable card is taken to be mounted under a volume id of this shape. */
const VOLUME = /^\/storage\/(?:emulated\/(\d+)|[\dA-F]{4}-[\dA-F]{4})(\/.*)?$/;
const FAT_CARD = /^\/(?:mnt\/sdcard|storage\/sdcard0|mnt\/media_rw\/[^/]+)\/./;

interface StoragePath {
  /** Null on a removable card. */
  user: number | null;
  below: string;
  /** The package whose Android/data or Android/obb folder it is in. */
  packageName?: string;
}

function parseStoragePath(path: string): StoragePath | undefined {
  const match = VOLUME.exec(path);
  const [, user, below = ''] = match ?? [];
  return match
    ? {
        user: user === undefined ? null : Number(user),
        below,
        packageName: /^\/Android\/(?:data|obb|media)\/([^/]+)/.exec(below)?.[1],
      }
    : undefined;
}

/** Below a known directory, a name with an extension is taken to be a file, and any other a directory. */
export function inferredEntry(
  path: string,
  owner: string,
  group: string,
  directoryMode: number,
  fileMode = directoryMode & 0o666,
): FileEntry {
  const isFile = /[^/]\.\w+$/.test(path) && !/\/Android\/\w+\/[^/]+$/.test(path);
  return { path, type: isFile ? '-' : 'd', mode: isFile ? fileMode : directoryMode, owner, group };
}

export function externalStorageEntry(
  { platform: { api }, settings }: Device,
  who: Identity | undefined,
  path: string,
): FileEntry | undefined {
  const ownUser = Math.floor((who?.uid ?? 0) / AID_USER_OFFSET);
  if (FAT_CARD.test(path))
    return path.includes('media_rw')
      ? inferredEntry(path, 'media_rw', 'media_rw', 0o770, 0o770)
      : inferredEntry(path, 'system', 'sdcard_rw', 0o075, 0o075);
  if (!holds('storageHasMountModes', api)) return undefined;
  if (path === '/storage/self' || path === '/storage/emulated')
    return { path, type: 'd', mode: 0o751, owner: 'root', group: 'root' };
  if (path === '/storage/self/primary' || path === '/storage/emulated/legacy')
    return { path, type: 'l', mode: 0o777, owner: 'root', group: 'root', target: `/storage/emulated/${ownUser}` };
  const place = parseStoragePath(path);
  if (!place) return undefined;
  const appId = settings.get(place.packageName ?? '')?.appId;
  const isDerived = holds('appsOwnTheirStorageFolders', api);
  const owner = isDerived && appId !== undefined ? String(uidOf(place.user ?? 0, appId)) : 'root';
  if (!isDerived) return inferredEntry(path, owner, 'sdcard_rw', 0o775);
  const isWayIn = /^(\/Android(\/\w+)?)?$/.test(place.below);
  if (!holds('storageIsMounted', api)) return inferredEntry(path, owner, 'sdcard_r', isWayIn ? 0o771 : 0o770);
  const everybody = String(uidOf(place.user ?? ownUser, AID_EVERYBODY));
  const view = who?.package?.mount?.mode ?? 'default';
  if (holds('storageIsServedByMediaProvider', api)) return inferredEntry(path, 'root', everybody, 0o770);
  if (view === 'default') return inferredEntry(path, owner, 'sdcard_rw', 0o771, 0o660);
  return inferredEntry(
    path,
    owner,
    everybody,
    view === 'read' || (place.user === null && view !== 'full') ? 0o750 : 0o770,
  );
}

/** A check that the storage daemon makes after the kernel's. */
export interface StorageRuling {
  verdict: Check['verdict'];
  text: string;
  /** Short names of permissions, or a Linux group, that would change a denial. */
  needs?: string;
  needsGroup?: string;
}

export function storageRuling(
  { platform: { api, aids }, settings }: Device,
  who: Identity,
  path: string,
  isWrite: boolean,
): StorageRuling | undefined {
  const place = parseStoragePath(path);
  if (!place || who.uid === AID_ROOT || !holds('storageHasMountModes', api)) return undefined;
  const mount = who.package?.mount;
  if (place.user !== null && place.user !== Math.floor(who.uid / AID_USER_OFFSET) && mount?.mode !== 'multi-user-all') {
    return { verdict: 'denied', text: `This is the storage of user ${place.user}, and each user has their own.` };
  }
  if (!holds('appsOwnTheirStorageFolders', api)) return undefined;
  if (settings.get(place.packageName ?? '')?.appId === who.uid % AID_USER_OFFSET)
    return { verdict: 'granted', text: 'This is the app’s own folder, which needs no permission from Android 4.4.' };
  if (!holds('storageIsMounted', api)) {
    const group = place.user === null ? 'media_rw' : 'sdcard_rw';
    const isMember = who.groups?.includes(getgrnam(aids, group)?.id ?? -1);
    const text = `The sdcard daemon also looks the writer up in packages.list, for the group ${group}.`;
    return isWrite
      ? {
          verdict: isMember ? 'granted' : 'denied',
          text: `${text} It ${isMember ? 'has' : 'lacks'} it.`,
          needsGroup: group,
        }
      : undefined;
  }
  if (!holds('storageIsServedByMediaProvider', api)) return undefined;
  if (who.package) return askMediaProvider(api, who.package, place, isWrite);
  const text = 'The media provider decides, by the app’s target and permissions. Add its manifest.';
  return who.uid % AID_USER_OFFSET >= AID_APP_START ? { verdict: 'undetermined', text } : undefined;
}

function askMediaProvider(
  api: number,
  installed: InstalledPackage,
  { below, user }: StoragePath,
  isWrite: boolean,
): StorageRuling {
  const mode = installed.mount?.mode;
  const isWide = mode === 'pass-through' || mode === 'android-writable';
  if (/^\/Android\/(data|obb)(\/|$)/.test(below) || isWide) {
    return isWide || (mode === 'installer' && below.startsWith('/Android/obb'))
      ? { verdict: 'granted', text: `Its ${mode} mount opens this.` }
      : { verdict: 'denied', text: 'From Android 11, no permission opens another app’s folder under Android/.' };
  }
  if (hasSpecialAccess(installed, 'MANAGE_EXTERNAL_STORAGE'))
    return { verdict: 'granted', text: 'The media provider serves this path, and the app has all-files access.' };
  const needs = isWrite ? 'WRITE_EXTERNAL_STORAGE' : 'READ_EXTERNAL_STORAGE';
  if (hasLegacyStorage(api, installed.app) && (user !== null || !isWrite)) {
    const has = hasSpecialAccess(installed, needs);
    return {
      verdict: has ? 'granted' : 'denied',
      text: `The app has legacy storage, so the media provider asks for ${needs}. It ${has ? 'holds' : 'lacks'} it.`,
      needs,
    };
  }
  return /^\/(DCIM|Pictures|Movies|Music|Download|Documents|Alarms|Audiobooks|Notifications|Podcasts|Recordings|Ringtones)(\/|$)/i.test(
    below,
  )
    ? {
        verdict: 'undetermined',
        text: 'With scoped storage an app may make and use its own files here, if their type suits the folder. Reading others’ media needs a read permission. Who made the file is not known.',
      }
    : {
        verdict: 'denied',
        text: 'The app has scoped storage, so the media provider keeps it to its own folders and the standard shared ones.',
        needs: 'MANAGE_EXTERNAL_STORAGE',
      };
}

/** The permission that would give a wider mounted view of this path, on the releases that have such views. */
export function widerViewFor(api: number, path: string, isWrite: boolean): string | undefined {
  const place = parseStoragePath(path);
  if (!place || !holds('storageIsMounted', api) || holds('storageIsServedByMediaProvider', api)) return undefined;
  return !isWrite ? 'READ_EXTERNAL_STORAGE' : place.user === null ? 'WRITE_MEDIA_STORAGE' : 'WRITE_EXTERNAL_STORAGE';
}
