import { groupBy, uniqueBy } from '../base/collections';
import { authoritiesOf } from '../formats/app/manifest/components';
import type { Guard, GuardFinder } from '../platform/code/guards';
import { FRAMEWORK_PACKAGE } from '../platform/platform';
import { qualifiedName } from '../platform/names';
import { guardOf } from '../simulation/checks/components';
import { findPermission } from '../simulation/consent/stockPermissions';
import type { App, Device } from '../simulation/packages/device';
import type { Grant } from '../simulation/packages/grants';
import { gidsOf } from '../simulation/packages/linuxGroups';

/** What checks each permission that a package has or lacks, apart from the kernel. */
export type Guards = Map<string, Guard[]>;

export interface Checker {
  kind: Guard['kind'] | 'gid';
  name: string;
}

/** Android's own permissions are looked up. An app's are checked on the way into the components that name them. */
export function guardFinderOn(device: Device, findGuards: GuardFinder): GuardFinder {
  const entrances = groupBy(
    [...device.settings.values()].flatMap(({ app }) => entrancesOf(app)),
    ({ permission }) => permission,
  );
  const found = new Map<string, Guard[]>();
  function find(name: string): Guard[] {
    const owner = findPermission(device, name)?.owner;
    const known = owner ? findGuards(name) : [];
    if (known.length > 0 || !owner || owner.name === FRAMEWORK_PACKAGE) return known;
    return uniqueBy(
      (entrances.get(name) ?? []).map(({ guard }) => guard),
      (guard) => guard.name,
    );
  }
  return (name) => {
    if (!found.has(name)) found.set(name, find(name));
    return found.get(name) ?? [];
  };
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
