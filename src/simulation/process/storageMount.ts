import { authoritiesOf, truthOf } from '../../formats/app/manifest/components';
import { platformPermission } from '../../platform/names';
import { holds } from '../../platform/rules';
import { isPlatformSigned, type App, type PackageSetting } from '../packages/device';
import type { Grant } from '../packages/grants';

/** The view of external storage that zygote mounts into a process. */
export interface StorageMount {
  mode:
    | 'multi-user'
    | 'multi-user-all'
    | 'default'
    | 'read'
    | 'write'
    | 'full'
    | 'installer'
    | 'android-writable'
    | 'pass-through';
  cause: string;
}

export interface Launch {
  uid: number;
  /** Every package in the uid. */
  members: PackageSetting[];
  grants: Grant[];
}

const SCOPED_STORAGE_TARGET = 29;

function holdsPermission({ grants }: Pick<Launch, 'grants'>, shortName: string): boolean {
  return grants.some(({ name, state }) => state === 'granted' && name === platformPermission(shortName));
}

/** The switch in Settings if it has been touched, else the permission. */
export function hasSpecialAccess(launch: Pick<Launch, 'grants'>, shortName: string): boolean {
  return (
    launch.grants.find(({ name }) => name === platformPermission(shortName))?.appOp ??
    holdsPermission(launch, shortName)
  );
}

/** From Android 11, an app that targets it cannot opt out of scoped storage. */
export function hasLegacyStorage(api: number, { targetSdk, application }: App): boolean {
  if (holds('storageIsServedByMediaProvider', api) && targetSdk > SCOPED_STORAGE_TARGET) return false;
  return truthOf(application.requestLegacyExternalStorage ?? '') ?? targetSdk < SCOPED_STORAGE_TARGET;
}

export function storageMountOf(api: number, launch: Launch): StorageMount | null {
  if (!holds('storageHasMountModes', api)) return null;
  const has = (name: string): boolean => holdsPermission(launch, name);
  if (!holds('storageIsMounted', api)) {
    return has('ACCESS_ALL_EXTERNAL_STORAGE')
      ? { mode: 'multi-user-all', cause: 'It holds ACCESS_ALL_EXTERNAL_STORAGE' }
      : { mode: 'multi-user', cause: "It sees its own user's storage, and its gids decide the rest" };
  }
  const provides = (authority: string): boolean =>
    launch.members.some(
      ({ app, systemCopy }) =>
        systemCopy && app.components.some((component) => authoritiesOf(component).includes(authority)),
    );
  // An app from before run-time prompts keeps a storage permission that was switched off, but not its view.
  const [reads, writes] = [
    hasSpecialAccess(launch, 'READ_EXTERNAL_STORAGE'),
    hasSpecialAccess(launch, 'WRITE_EXTERNAL_STORAGE'),
  ];
  const isScoped = holds('storageIsScoped', api);
  const isInstaller =
    has('INSTALL_PACKAGES') ||
    launch.grants.some(({ name, appOp }) => appOp && name === platformPermission('REQUEST_INSTALL_PACKAGES'));
  const isServed = holds('storageIsServedByMediaProvider', api);
  const hasViews =
    holds('storageHasReadAndWriteViews', api) &&
    (!isScoped || launch.members.some(({ app }) => hasLegacyStorage(api, app)));
  const modes: [applies: boolean, StorageMount['mode'], cause: string][] = [
    [isServed && provides('media'), 'pass-through', 'It is the media provider'],
    [
      isServed && (provides('downloads') || provides('com.android.externalstorage.documents')),
      'android-writable',
      'It is one of the storage providers',
    ],
    [
      isServed && has('ACCESS_MTP') && launch.members.some(({ app }) => isPlatformSigned(api, app)),
      'android-writable',
      'It is platform-signed and holds ACCESS_MTP',
    ],
    [
      holds('mediaStorageGetsDefaultView', api) && has('WRITE_MEDIA_STORAGE'),
      'default',
      'It holds WRITE_MEDIA_STORAGE, whose gids open the default view',
    ],
    [
      isScoped && holds('storageHasReadAndWriteViews', api) && has('WRITE_MEDIA_STORAGE') && writes,
      'full',
      'It holds WRITE_MEDIA_STORAGE and WRITE_EXTERNAL_STORAGE',
    ],
    [
      isScoped && isInstaller && (writes || !holds('storageHasReadAndWriteViews', api)),
      isServed ? 'installer' : 'write',
      'It may install packages',
    ],
    [hasViews && writes && (reads || isScoped), 'write', 'It holds WRITE_EXTERNAL_STORAGE'],
    [hasViews && reads, 'read', 'It holds READ_EXTERNAL_STORAGE'],
  ];
  const [, mode = 'default', cause = hasViews ? 'It holds no storage permission' : 'It has scoped storage'] =
    modes.find(([applies]) => applies) ?? [];
  return { mode, cause };
}
