import { listed } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { findPermission } from '../consent/stockPermissions';
import type { Device, PackageSetting } from './device';
import type { Effect } from './uninstall';
import { viewPackage } from './viewPackage';

interface Change {
  permission: string;
  user: number;
  isGrant: boolean;
  /** Through the consent dialog, which works on permission groups, and not through `pm`. */
  byPrompt?: boolean;
}

const LAST_TARGET_WITH_GROUP_GRANTS = 25;

/** `pm grant` and `pm revoke`, or the switch in Settings for a permission that has an app-op. */
export function changeGrant(
  device: Device,
  setting: PackageSetting,
  { permission: name, user, isGrant, byPrompt }: Change,
): Effect {
  const { app, appId } = setting;
  const before = viewPackage(device, setting, user);
  const grant = before.grants.find((each) => each.name === name);
  const permission = findPermission(device, name);
  if (!permission)
    return {
      refusal: `IllegalArgumentException: Unknown permission: ${name}`,
      why: ['No installed package declares it.'],
    };
  if (!grant || grant.state === 'dropped')
    return {
      refusal: `SecurityException: Package ${app.name} has not requested permission ${name}`,
      why: ['Only a permission that the manifest requests can be granted.'],
    };
  if (!grant.changeable) {
    const refusal =
      grant.outcome === 'restricted'
        ? `Cannot grant restricted non-exempt permission ${name} for package ${app.name}`
        : grant.outcome === 'default'
          ? `Cannot change system fixed permission ${name} for package ${app.name}`
          : `SecurityException: Permission ${name} is not a changeable permission type`;
    return { refusal, why: [...grant.why, 'Only run-time and development permissions change after install.'] };
  }
  if (byPrompt && grant.refusal) return { refusal: 'No dialog is shown', why: grant.why.slice(1) };
  const isWholeGroup = byPrompt && app.targetSdk <= LAST_TARGET_WITH_GROUP_GRANTS && grant.permissionGroup !== null;
  const changed = before.grants.filter(
    (each) =>
      each === grant ||
      (isWholeGroup && each.changeable === 'runtime' && each.prompt && each.permissionGroup === grant.permissionGroup),
  );
  const choices = device.choices.get(appId) ?? new Map<string, Map<number, boolean>>();
  device.choices.set(appId, choices);
  // A development permission is held by the package for every user, and so is stored under the first.
  for (const each of changed)
    choices.set(each.name, new Map(choices.get(each.name)).set(each.changeable === 'development' ? 0 : user, isGrant));

  const { processGroups } = viewPackage(device, setting, user);
  const names = listed(changed.map((each) => shortPermission(each.name)));
  return {
    why: [
      grant.changeable === 'app-op'
        ? `${grant.setting ? `"${grant.setting.name}"` : `The app-op of ${names}`} is switched ${isGrant ? 'on' : 'off'}. checkPermission still says ${grant.state}.`
        : `${names} ${changed.length > 1 ? 'are' : 'is'} ${isGrant ? 'granted' : 'revoked'}.${changed.length > 1 ? ` The app targets API ${app.targetSdk}, so one answer covers the group.` : ''}`,
      processGroups.join() === before.processGroups.join()
        ? `Groups: stays ${processGroups.join(' ') || 'empty'}.`
        : `Groups: becomes ${processGroups.join(' ') || 'empty'}. A running process cannot change its groups, so the uid's processes are killed.`,
    ],
  };
}
