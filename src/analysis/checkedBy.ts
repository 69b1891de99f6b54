import { groupBy, uniqueBy } from '../base/collections';
import { authoritiesOf } from '../formats/app/manifest/components';
import type { Guard, GuardFinder } from '../platform/code/guards';
import { FRAMEWORK_PACKAGE } from '../platform/platform';
import { qualifiedName } from '../platform/names';
import { guardOf } from '../simulation/checks/components';
import { findPermission, knownPermissionNames } from '../simulation/consent/stockPermissions';
import type { App, Device } from '../simulation/packages/device';
import type { Grant } from '../simulation/packages/grants';
import { gidsOf } from '../simulation/packages/linuxGroups';

/** What checks each permission, apart from the kernel. A permission that nothing is known of is absent. */
export type Guards = Map<string, Guard[]>;

export interface Checker {
  kind: Guard['kind'] | 'gid';
  name: string;
}

/** Android's own permissions are looked up. An app's are checked on the way into the components that name them. */
export function guardsOn(device: Device, findGuards: GuardFinder): Guards {
  const entrances = groupBy(
    [...device.settings.values()].flatMap(({ app }) => entrancesOf(app)),
    ({ permission }) => permission,
  );
  const guards: Guards = new Map();
  for (const name of knownPermissionNames(device)) {
    const owner = findPermission(device, name)?.owner;
    if (!owner) continue;
    const known = findGuards(name);
    const own = owner.name === FRAMEWORK_PACKAGE ? [] : (entrances.get(name) ?? []).map(({ guard }) => guard);
    const found = known.length > 0 ? known : uniqueBy(own, (guard) => guard.name);
    if (found.length > 0) guards.set(name, found);
  }
  return guards;
}

function entrancesOf(app: App): { permission: string; guard: Guard }[] {
  return app.components.flatMap((component) => {
    const { kind, readPermission, writePermission, pathPermissions = [] } = component;
    const name = qualifiedName(app.name, component.name);
    const guard: Guard =
      kind === 'provider'
        ? { kind, name: authoritiesOf(component)[0] ?? name, methods: [] }
        : { kind: kind === 'service' ? kind : 'system', name, methods: [] };
    return [
      guardOf(app, component),
      readPermission,
      writePermission,
      ...pathPermissions.flatMap((path) => [path.readPermission, path.writePermission]),
    ].flatMap((permission) => (permission ? { permission, guard } : []));
  });
}

export function checkedBy({ name, linuxGroups }: Grant, guards: Guards): Checker[] {
  return [
    ...linuxGroups
      .filter((group) => gidsOf([group]).length > 0)
      .map((group): Checker => ({ kind: 'gid', name: group.name })),
    ...(guards.get(name) ?? []).map((guard) => ({ kind: guard.kind, name: guard.name })),
  ];
}
