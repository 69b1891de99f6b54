import type { PermissionLookUp } from '../../analysis/explain/permissionErrors';
import { isOnRelease } from '../../platform/consent/facts';
import { switchLabel } from '../../platform/consent/labels';
import { shortPermission } from '../../platform/names';
import { findPermission } from '../../simulation/consent/stockPermissions';
import type { Device } from '../../simulation/packages/device';

export function permissionLookUp(device: Device): PermissionLookUp {
  const { api, profile } = device.platform;
  return (name) => {
    const access = profile.consent.specialAccess.find(
      (row) => row.permission === shortPermission(name) && row.kind === 'switch' && isOnRelease(row, api),
    );
    return {
      level: findPermission(device, name)?.level?.text,
      setting: access && { name: switchLabel(access.permission), action: access.action },
    };
  };
}
