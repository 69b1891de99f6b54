import type { Reason } from '../../../base/source';
import { FRAMEWORK_PACKAGE } from '../../../platform/platform';
import { findAppId, sharedUserOf, takeAppId } from '../appIds';
import { isSystemApp, type App, type Device, type InstallError, type PackageSetting } from '../device';
import { register, unregister } from '../registry';
import { CONFLICT_CHECKS } from './conflictChecks';
import { PARSE_CHECKS } from './parseChecks';
import { SCAN_CHECKS } from './scanChecks';

export const STAGE_TITLES = [
  'Read the manifest',
  'Check the signature',
  'Check <adopt-permissions>',
  'Give it a uid',
  'Record it and its key',
  'Adopt another’s permissions',
  'Register its own permissions',
  'Remove those it no longer declares',
  'Decide its requests',
];

const [UID_STAGE, REGISTER_STAGE, CLEAN_UP_STAGE, GRANT_STAGE] = [4, 7, 8, 9];

/** What an install did, for telling it stage by stage. */
export interface InstallRecord {
  app: App;
  earlier?: PackageSetting;
  setting?: PackageSetting;
  error?: InstallError;
  registered: Reason[];
  removed: string[];
}

/** Installs or updates an app, as far as `lastStage`. A failure leaves the rest of the device as it was. */
export function installPackage(device: Device, app: App, lastStage = GRANT_STAGE): InstallRecord {
  const earlier = device.settings.get(app.name);
  const record: InstallRecord = { app, earlier, registered: [], removed: [] };
  for (const check of app.name === FRAMEWORK_PACKAGE || app.recorded
    ? []
    : [...PARSE_CHECKS, ...SCAN_CHECKS, ...CONFLICT_CHECKS])
    record.error ??= check(device, app);
  const id = findAppId(device, app);
  if (id) {
    record.setting = {
      app,
      systemCopy: isSystemApp(app) ? app : earlier?.systemCopy,
      appId: id.uid,
      uidReason: id.reason,
      sharedUser: sharedUserOf(device, app),
      installedAt: ++device.clock,
      presence: lastStage < GRANT_STAGE ? 'installing' : 'installed',
    };
  }
  const { error, setting } = record;
  if (error || !setting || lastStage < UID_STAGE) {
    device.absent.set(app.name, { app, error: error && error.stage <= lastStage ? error : null });
    return record;
  }
  device.absent.delete(app.name);
  device.settings.set(app.name, setting);
  takeAppId(device, setting);
  if (lastStage >= REGISTER_STAGE) record.registered = register(device, app);
  if (lastStage >= CLEAN_UP_STAGE && earlier && earlier.app !== app)
    record.removed = unregister(device, earlier.app, app);
  return record;
}
