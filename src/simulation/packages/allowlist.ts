import { groupBy } from '../../base/collections';
import type { AllowlistEntry, AllowlistName } from '../../formats/device/image/systemConfig';
import { isBundled } from '../../platform/bundledFiles';
import { configPartitionFromPath, isPrivilegedPlace, partitionOf } from '../../platform/partitions';
import { FRAMEWORK_PACKAGE, type Platform } from '../../platform/platform';
import { holds } from '../../platform/rules';
import type { Applicant } from './applicant';
import { isPlatformSigned, type App, type Device, type Permission } from './device';
import { verdict, type Verdict } from './verdict';

const entriesByPackage = new WeakMap<Platform, Map<string, AllowlistEntry[]>>();

export function allowlistEntries(
  { platform }: Device,
  list: AllowlistName,
  app: App,
  permission: Permission,
): AllowlistEntry[] {
  const index = entriesByPackage.get(platform) ?? groupBy(platform.config.allowlist, ({ packageName }) => packageName);
  entriesByPackage.set(platform, index);
  return index.get(app.name)?.filter((entry) => entry.list === list && entry.permission === permission.name) ?? [];
}

/** A system app is privileged by its folder, or by sharing a uid with one that is, unless it has the platform's key. */
export function isPrivileged({ platform: { api }, settings, sharedUsers }: Device, systemCopy: App): boolean {
  if (isPrivilegedPlace(systemCopy.place)) return true;
  const members = sharedUsers.get(settings.get(systemCopy.name)?.sharedUser ?? '')?.members ?? [];
  return (
    holds('sharedUsersSpreadPrivilege', api) &&
    !isPlatformSigned(api, systemCopy) &&
    [...members].some((name) => isPrivilegedPlace(settings.get(name)?.systemCopy?.place ?? 'data'))
  );
}

/** Android reads odm's allowlist as vendor's. */
export const allowlistPartition = (partition: string): string => (partition === 'odm' ? 'vendor' : partition);

/** A loose file, whose path names no partition, is taken to lie beside the app. */
function partitionOfEntry({ source }: AllowlistEntry): string | undefined {
  const partition = isBundled(source.file) ? 'system' : configPartitionFromPath(source.file);
  return partition && allowlistPartition(partition);
}

/**
 * The gate that a priv-app passes before any other test of a privileged platform permission.
 * Returns nothing where it does not apply, and the outcome `privileged` where it is passed.
 */
export function checkPrivilegedAllowlist(
  { device, app, systemCopy }: Applicant,
  permission: Permission,
): Verdict | undefined {
  const place = systemCopy?.place ?? 'data';
  const { api } = device.platform;
  const { allowlistMode } = device.conditions;
  const applies =
    holds('privilegedNeedsAllowlist', api) &&
    allowlistMode !== 'disable' &&
    systemCopy !== undefined &&
    isPrivileged(device, systemCopy) &&
    app.name !== FRAMEWORK_PACKAGE &&
    permission.owner.name === FRAMEWORK_PACKAGE &&
    permission.level?.flags.includes('privileged');
  if (!applies) return undefined;

  const partition = allowlistPartition(partitionOf(place));
  const entries = allowlistEntries(device, 'privapp-permissions', app, permission);
  const inReach = entries.filter(
    (entry) => !holds('allowlistIsPerPartition', api) || (partitionOfEntry(entry) ?? partition) === partition,
  );
  const allowing = inReach.find((entry) => entry.allowed);
  if (allowing)
    return verdict('privileged', { text: 'The privileged allowlist names it for this app.', source: allowing.source });

  const denying = holds('allowlistCanDeny', api) ? inReach.find((entry) => !entry.allowed) : undefined;
  // An update needs no entry, but one that denies still holds.
  if (!denying && systemCopy !== app && holds('updatedSystemAppsSkipAllowlist', api)) return undefined;
  if ((app.allowlisted || systemCopy?.allowlisted) && !denying)
    return verdict('privileged', "The device's privileged allowlist is assumed to name it for this app.");
  const elsewhere = entries.find((entry) => entry.allowed);
  const lack = denying
    ? { text: 'The privileged allowlist denies it to this app.', source: denying.source }
    : elsewhere
      ? {
          text: `Its allowlist entry is on ${partitionOfEntry(elsewhere)}, but the app is on ${partition}.`,
          source: elsewhere.source,
        }
      : { text: `A priv-app needs a <privapp-permissions> entry for it, and no loaded file has one for ${app.name}.` };
  if (allowlistMode === 'enforce' || (denying && holds('deniedEntriesHoldWhenLogging', api)))
    return verdict(denying ? 'allowlist-denies' : 'not-allowlisted', lack);
  const passed = verdict('privileged', lack, 'ro.control_privapp_permissions is "log", so that is only logged.');
  return denying ? passed : { ...passed, caveat: 'allowlist-only-logs' };
}
