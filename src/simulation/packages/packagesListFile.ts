import { unique } from '../../base/collections';
import { wholeNumber } from '../../base/words';
import { truthOf } from '../../formats/app/manifest/components';
import { AID_APP_START } from '../../platform/aids';
import { isBundled } from '../../platform/bundledFiles';
import { isPrivilegedPlace, partitionOf } from '../../platform/partitions';
import { holds } from '../../platform/rules';
import { isInstalled, PLATFORM_SIGNER, type Device, type PackageSetting } from './device';
import { GrantCache, viewPackage } from './viewPackage';

/** `/data/system/packages.list` as this release would write it. */
export function writePackagesList(device: Device): string {
  const { api } = device.platform;
  const lowestUid = holds('listHasGids', api) ? 0 : holds('listHasFirstAppId', api) ? AID_APP_START : AID_APP_START + 1;
  const caches = device.users.map(() => new GrantCache());
  return [...device.settings.values()]
    .filter(
      (setting) =>
        isInstalled(setting) &&
        setting.appId >= lowestUid &&
        !/\s/.test(setting.app.name) &&
        !isBundled(setting.app.source.file),
    )
    .map((setting) => {
      const gids = device.users.flatMap((user, index) => viewPackage(device, setting, user, caches[index]).gids);
      return `${columnsOf(api, setting, holds('listRepeatsGids', api) ? gids : unique(gids)).join(' ')}\n`;
    })
    .join('');
}

function columnsOf(api: number, setting: PackageSetting, gids: number[]): (string | number)[] {
  const { app, appId, systemCopy } = setting;
  const isDebuggable = Number(truthOf(app.application.debuggable ?? '') ?? false);
  const installer = !systemCopy ? '@null' : partitionOf(systemCopy.place) === 'product' ? '@product' : '@system';
  return [
    [app.name, appId, isDebuggable, `${holds('dataLiesUnderUser', api) ? '/data/user/0' : '/data/data'}/${app.name}`],
    holds('listHasSeinfo', api) ? [seinfoOf(api, setting)] : [],
    holds('listHasGids', api) ? [gids.join() || 'none'] : [],
    holds('listHasVersion', api) ? [isDebuggable, wholeNumber(app.versionCode) ?? 0] : [],
    holds('listHasInstaller', api) ? [1, installer] : [],
  ].flat();
}

function seinfoOf(api: number, { app, systemCopy }: PackageSetting): string {
  return [
    app.signer === PLATFORM_SIGNER ? PLATFORM_SIGNER : 'default',
    holds('seinfoHasPrivapp', api) && systemCopy && isPrivilegedPlace(systemCopy.place) && 'privapp',
    holds('seinfoHasTarget', api) && `targetSdkVersion=${app.targetSdk}`,
    holds('seinfoHasPartition', api) && systemCopy && `partition=${partitionOf(systemCopy.place)}`,
  ]
    .filter(Boolean)
    .join(':');
}
