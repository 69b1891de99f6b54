import { groupBy, unique } from '../../base/collections';
import { shortMember } from '../../platform/code/descriptors';
import { CODE_LEVELS } from '../../platform/code/levels';
import { loadSdk, permissionsOf } from '../../platform/code/sdk';
import type { Replay } from '../replay/replay';

/** The public methods that need each permission on the device's release, the most telling first. */
export async function permissionMethods({ device, setUp }: Replay): Promise<Map<string, string[]>> {
  const sdk = await loadSdk();
  const level = Math.max(device.platform.api, Math.min(...CODE_LEVELS));
  const needs = Object.keys(sdk.table.methods)
    .filter((method) => sdk.isPublic(method))
    .flatMap((method) =>
      sdk
        .rulesOf(method, level)
        .flatMap((rule) => (rule.isHint ? [] : permissionsOf(rule)))
        .map((permission) => ({ permission, method: shortMember(method) })),
    );
  const byPermission = groupBy(needs, ({ permission }) => permission);
  return new Map(
    [...device.permissions.keys()].map((name) => [
      name,
      unique([
        ...setUp.findGuards(name).flatMap(({ methods }) => methods),
        ...(byPermission.get(name) ?? []).map(({ method }) => method),
      ]),
    ]),
  );
}
