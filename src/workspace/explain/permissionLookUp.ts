import type { PermissionLookUp } from '../../analysis/explain/permissionErrors';
import type { Device } from '../../simulation/packages/device';

export function permissionLookUp(device: Device): PermissionLookUp {
  return (name) => ({ level: device.permissions.get(name)?.level?.text });
}
