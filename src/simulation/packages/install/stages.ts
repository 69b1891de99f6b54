import { groupBy } from '../../../base/collections';
import { asReason, type Reason } from '../../../base/source';
import { count, listed } from '../../../base/words';
import { isSystemApp, type Device } from '../device';
import { adoptedPackages } from '../registry';
import type { InstalledPackage } from '../viewPackage';
import { STAGE_TITLES, type InstallRecord } from './install';

export interface Stage {
  title: string;
  reasons: Reason[];
  hasFailed: boolean;
}

/** The stages of an install, up to the one that it fails in. `result` is the package as it stands after them. */
export function narrateInstall(device: Device, record: InstallRecord, result: InstalledPackage | undefined): Stage[] {
  const { error } = record;
  return stageReasons(device, record, result)
    .slice(0, error?.stage)
    .map((reasons, index) => {
      const hasFailed = error?.stage === index + 1;
      const failure = error
        ? [
            { text: `${error.code}. ${error.cause}`, source: error.source },
            ...(error.offenders ?? []),
            { text: error.remedy },
          ]
        : [];
      return { title: STAGE_TITLES[index] ?? '', hasFailed, reasons: hasFailed ? failure : reasons.map(asReason) };
    });
}

function stageReasons(
  device: Device,
  { app, earlier, setting, registered, removed }: InstallRecord,
  result: InstalledPackage | undefined,
): (Reason | string)[][] {
  const adoptions = app.adoptions.map(({ name }) => name);
  const adopted = adoptedPackages(device, app);
  const tally = [...groupBy(result?.grants ?? [], ({ state }) => state)].map(
    ([state, grants]) => `${grants.length} ${state}`,
  );
  const contents = [
    count(app.requests.length, 'request'),
    count(app.permissions.length, 'declared permission'),
    count(app.components.length, 'component'),
  ];
  const isLeaving = app.sharedUserId !== undefined && setting?.sharedUser === undefined;
  return [
    [
      {
        text: `The manifest of ${app.name} is read: ${listed(contents)}${app.sharedUserId ? `, and the shared user ${app.sharedUserId}` : ''}.`,
        source: app.source,
      },
    ],
    [
      isSystemApp(app)
        ? `It is on the system image, so its certificate is taken on trust. Its key is "${app.signer}".`
        : `Every file of the APK is checked against its signature. Its key is "${app.signer}".`,
    ],
    [
      adoptions.length === 0
        ? 'It has no <adopt-permissions>.'
        : isSystemApp(app)
          ? 'It is a system package, so its <adopt-permissions> stands.'
          : 'It is no system package, so its <adopt-permissions> is discarded.',
    ],
    [
      ...(isLeaving
        ? ['Its sharedUserMaxSdkVersion is below this release, so a new install stays out of the shared user.']
        : []),
      earlier ? `It keeps uid ${earlier.appId}.` : (setting?.uidReason ?? ''),
      'Its primary gid is the same number.',
    ],
    [
      !earlier
        ? 'The device has no settings under this name, so they are made, and bound to its key.'
        : earlier.app.signer !== app.signer
          ? `The stored key, "${earlier.app.signer}", is replaced, as a system package or a rotated key may do.`
          : `The settings ${earlier.presence === 'data-kept' ? 'that were kept with its data' : 'of the installed version'} are found, and its key matches them.`,
    ],
    [
      adopted.length > 0
        ? `${listed(adopted)} is gone, so this package takes over the permissions that it also declares.`
        : 'There is nothing to adopt.',
    ],
    registered.length > 0 ? registered.slice(0, 30) : ['It declares no permission.'],
    [
      removed.length > 0
        ? `${listed(removed)} is no longer declared, so it is removed and every holder loses it.`
        : 'No permission or tree has lost its owner.',
    ],
    [
      `Each request is decided: ${listed(tally) || 'it has none'}. Its gids are ${result?.gids.join(', ') || 'none'}.`,
      'Its permissions are now fixed, and packages.list is written anew.',
    ],
  ];
}
