// What stops an install once the manifest has been parsed: how the APK is zipped, and what kind of package it is.

import { truthOf } from '../../../formats/app/manifest/components';
import { hasPlaceholder } from '../../../platform/names';
import { firstLevelOf, holds } from '../../../platform/rules';
import { binds } from '../../consent/controller';
import { isInstalled, isPlatformSigned, isSystemApp, signedAlike } from '../device';
import { failure, SETTINGS_STAGE, type InstallCheck } from './check';
import { processOf } from './manifestChecks';

const INVALID_APK = 'INSTALL_FAILED_INVALID_APK';
const INTERNAL_ERROR = 'INSTALL_FAILED_INTERNAL_ERROR';

export const resourceTableIsPacked: InstallCheck = ({ platform: { api } }, app) => {
  const fault = app.apk?.layout.find((each) => each.endsWith('-resources'));
  return fault && binds('resourceTableMustBeMappable', api, app)
    ? failure(
        'INSTALL_PARSE_FAILED_RESOURCES_ARSC_COMPRESSED',
        app.source,
        `It targets API ${app.targetSdk}, and its resources.arsc is ${fault === 'packed-resources' ? 'compressed' : 'not aligned to 4 bytes'}.`,
        'Store that file uncompressed, run zipalign, and sign the APK again.',
      )
    : undefined;
};

const splitsDisagree: InstallCheck = (_, { apk, versionCode = '0' }) => {
  const stray = apk?.splits.find((split) => (split.versionCode ?? '0') !== versionCode);
  return (
    stray &&
    failure(
      INVALID_APK,
      stray.source,
      `The split ${stray.split} has versionCode ${stray.versionCode ?? 0}, and its base has ${versionCode}.`,
      'Take every APK from one build.',
    )
  );
};

const codeIsPacked: InstallCheck = ({ platform: { api } }, app) => {
  const { apk, application, source } = app;
  if (!apk || isSystemApp(app)) return undefined;
  const packed = (what: string, attribute: string): ReturnType<InstallCheck> =>
    failure(
      INVALID_APK,
      source,
      `It says ${attribute}, but its ${what} compressed, and so cannot run from inside the APK.`,
      'Zip the APK without compressing that, or drop the attribute.',
    );
  if (
    holds('librariesCanStayInApk', api) &&
    truthOf(application.extractNativeLibs ?? '') === false &&
    apk.layout.includes('packed-libraries')
  )
    return packed('native libraries are', 'extractNativeLibs="false"');
  return holds('dexCanStayInApk', api) && truthOf(application.useEmbeddedDex ?? '') && apk.layout.includes('packed-dex')
    ? packed('classes.dex is', 'useEmbeddedDex="true"')
    : undefined;
};

const unfitForInstant: InstallCheck = ({ platform: { api }, settings }, app) => {
  const { name, traits, targetSdk, sharedUserId, source } = app;
  if (!traits?.includes('instant') || !holds('instantAppsExist', api)) return undefined;
  const code = `INSTALL_FAILED_${holds('instantFaultsFailTheSession', api) ? 'SESSION' : 'INSTANT_APP'}_INVALID`;
  const lowest = firstLevelOf('instantAppsExist');
  if (targetSdk < lowest)
    return failure(code, source, `An instant app must target API ${lowest} or later.`, 'Raise targetSdkVersion.');
  if (settings.get(name)?.systemCopy && !isSystemApp(app))
    return failure(code, source, 'An instant app may not update a system app.', 'Install it in full.');
  return sharedUserId ? failure(code, source, 'An instant app may not share a uid.', 'Drop sharedUserId.') : undefined;
};

const mayNotBeUpdated: InstallCheck = ({ platform: { api }, settings }, app) => {
  if (isSystemApp(app)) return undefined;
  const systemCopy = settings.get(app.name)?.systemCopy;
  const cause =
    holds('persistentAppsAreNotUpdated', api) && truthOf(systemCopy?.application.persistent ?? '')
      ? 'The copy on the system image is persistent, and a persistent app cannot be updated by an ordinary install.'
      : holds('packagesCanRefuseUpdates', api) &&
        systemCopy?.packaging?.isUpdatable === false &&
        'The copy on the system image says updatableSystem="false", so only root can update it.';
  return cause ? failure(INVALID_APK, app.source, cause, 'Put it on the system image.', SETTINGS_STAGE) : undefined;
};

const overlayIsStatic: InstallCheck = ({ platform: { api }, settings }, app) =>
  holds('staticOverlaysAreNotUpdated', api) &&
  !isSystemApp(app) &&
  app.packaging?.overlay &&
  settings.get(app.name)?.systemCopy?.packaging?.overlay?.isStatic
    ? failure(
        INTERNAL_ERROR,
        app.source,
        'The overlay on the system image is static, and a static overlay cannot be updated.',
        'Put it on the system image.',
        SETTINGS_STAGE,
      )
    : undefined;

const processIsNotListed: InstallCheck = ({ platform: { api } }, app) => {
  if (!holds('processesCanDenyPermissions', api) || app.processes.length === 0) return undefined;
  const listed = new Set(app.processes.map(({ name }) => processOf(app, name || app.name)));
  const users = [{ name: 'the application', process: undefined, source: app.source }, ...app.components];
  const stray = users.find(({ process }) => !listed.has(processOf(app, process)) && !hasPlaceholder(process ?? ''));
  return (
    stray &&
    failure(
      'INSTALL_FAILED_PROCESS_NOT_DEFINED',
      stray.source,
      `<processes> does not list ${processOf(app, stray.process)}, in which ${stray.name} runs.`,
      'Add a <process> for it. One with no android:process stands for the main process.',
    )
  );
};

const staticLibraryIsAnApp: InstallCheck = ({ platform: { api } }, app) => {
  const own = holds('staticLibrariesExist', api) ? (app.packaging?.ownLibraries ?? []) : [];
  const library = own.find(({ tag }) => tag === 'static-library');
  if (!library) return undefined;
  const fault = [
    !binds('staticLibrariesExist', api, app) && `target API ${app.targetSdk}`,
    own.some(({ tag }) => tag === 'library') && 'declare a <library> too',
    app.components[0] && `have a <${app.components[0].kind}>`,
    app.permissions.length + app.permissionGroups.length > 0 && 'declare permissions or their groups',
    app.packaging?.overlay && 'be an overlay',
  ].find(Boolean);
  return fault
    ? failure(
        INTERNAL_ERROR,
        library.source,
        `A static shared library may not ${fault}.`,
        'Keep it to code and resources, with a target of 26 or later.',
      )
    : undefined;
};

const overlayIsNotTrusted: InstallCheck = ({ platform: { api }, settings }, app) => {
  const overlay = app.packaging?.overlay;
  if (!overlay || !holds('overlaysNeedTrust', api) || isSystemApp(app) || settings.get(app.name)?.systemCopy)
    return undefined;
  if (!binds('overlaysNeedTrust', api, app) && !isPlatformSigned(api, app))
    return failure(
      INTERNAL_ERROR,
      overlay.source,
      `An overlay that targets API ${app.targetSdk} needs the platform key.`,
      'Target API 29 or later.',
    );
  const target = settings.get(overlay.target ?? '');
  if (overlay.targetName !== undefined || !isInstalled(target) || target.app.hasUnknownKey) return undefined;
  if (signedAlike(api, app, target.app)) return undefined;
  const cause = `It overlays ${target.app.name}, which has another key, and names no android:targetName.`;
  return {
    ...failure(INTERNAL_ERROR, overlay.source, cause, 'Name one of its <overlayable> sets, or sign both alike.'),
    otherParty: target.app.name,
    signerNeeded: target.app.signer,
  };
};

export const SCAN_CHECKS = [
  splitsDisagree,
  unfitForInstant,
  mayNotBeUpdated,
  overlayIsStatic,
  codeIsPacked,
  staticLibraryIsAnApp,
  processIsNotListed,
  overlayIsNotTrusted,
];
