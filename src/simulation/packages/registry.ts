// The device's tables of what packages declare: permissions, their groups and trees, and provider authorities.

import { ownValue } from '../../base/collections';
import type { Reason } from '../../base/source';
import { authoritiesOf } from '../../formats/app/manifest/components';
import { qualifiedName } from '../../platform/names';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import { parseProtectionLevel } from '../../platform/protectionLevel';
import { holds } from '../../platform/rules';
import { isInstalled, isSystemApp, type App, type Device, type Permission } from './device';
import { isCappedBelow } from './requests';
import { flagHolds } from './switches';

/** The permissions that a manifest declares. The first declaration of a name counts. */
export function declarationsOf(device: Device, owner: App): Map<string, Permission> {
  const { platform, clock } = device;
  const declared = new Map<string, Permission>();
  const isFramework = owner.name === FRAMEWORK_PACKAGE;
  const [hasFlags, hasCaps] = [
    holds('elementsHaveFeatureFlags', platform.api),
    holds('declarationsHaveMaxSdk', platform.api),
  ];
  for (const entry of owner.permissions) {
    const { protectionLevel, permissionGroup, permissionFlags, source } = entry;
    const name = qualifiedName(owner.name, entry.name);
    const flag = hasFlags ? entry.featureFlag : undefined;
    const isOn = flag === undefined || flagHolds(device, flag);
    const isCapped = hasCaps && entry.maxSdkVersion !== undefined && isCappedBelow(platform.api, entry.maxSdkVersion);
    if (isOn === false || isCapped) continue;
    const permission: Permission = {
      name,
      owner,
      level: parseProtectionLevel(protectionLevel, platform.api),
      permissionGroup: (isFramework ? ownValue(platform.profile.runtimeGroups, name) : undefined) ?? permissionGroup,
      restriction:
        isFramework && permissionFlags
          ? (['hard', 'soft'] as const).find((kind) => permissionFlags.includes(`${kind}Restricted`))
          : undefined,
      source,
      featureFlag: isOn ? undefined : flag,
      since: clock,
      adoptedFrom: undefined,
    };
    const first = declared.get(name);
    if (!first) declared.set(name, permission);
    else if (first.featureFlag === `!${flag}` || flag === `!${first.featureFlag}`) first.otherwise = permission;
  }
  return declared;
}

export function treeHolding({ permissionTrees }: Device, permission: string): string | undefined {
  for (const tree of permissionTrees.keys()) if (permission.startsWith(`${tree}.`)) return tree;
  return undefined;
}

/** Enters what a package declares, and says what became of each permission. A name that is taken stays its owner's. */
export function register(device: Device, app: App): Reason[] {
  const { permissions, permissionGroups, permissionTrees, providers } = device;
  const mayTake = (owner: App | undefined): boolean => (owner?.name ?? app.name) === app.name;
  for (const { name } of app.permissionGroups) {
    const group = qualifiedName(app.name, name);
    if (mayTake(permissionGroups.get(group))) permissionGroups.set(group, app);
  }
  for (const { name, source } of app.permissionTrees)
    if (mayTake(permissionTrees.get(name)?.owner)) permissionTrees.set(name, { owner: app, source });
  for (const component of app.components) {
    for (const authority of authoritiesOf(component))
      if (mayTake(providers.get(authority)?.app)) providers.set(authority, { app, component });
  }
  return [...declarationsOf(device, app).values()].map((permission) => {
    const { name, source } = permission;
    const existing = permissions.get(name);
    const treeOwner = permissionTrees.get(treeHolding(device, name) ?? '')?.owner;
    // The system image outranks an installed app, which is how a ROM takes a name back.
    const outranks = existing && isSystemApp(app) && !device.settings.get(existing.owner.name)?.systemCopy;
    if (!mayTake(existing?.owner) && !outranks)
      return { text: `${name} stays with ${existing?.owner.name}, which declared it first.`, source };
    if (!mayTake(treeOwner))
      return { text: `${name} is ignored: it lies in a permission tree of ${treeOwner?.name}.`, source };
    const orphan = device.orphans.get(name);
    const adopted = orphan && adoptedPackages(device, app).includes(orphan.owner.name) ? orphan : undefined;
    // Until the next boot reads the APK anew, an update cannot make a permission dangerous.
    const keepsLevel =
      holds('updatesKeepOldLevels', device.platform.api) &&
      !isSystemApp(app) &&
      existing?.level !== undefined &&
      existing.owner !== app &&
      existing.level.base !== 'dangerous' &&
      permission.level?.base === 'dangerous';
    const level = keepsLevel ? existing.level : permission.level;
    permission.level = level;
    permission.since = (existing ?? adopted ?? permission).since;
    permission.adoptedFrom = existing?.adoptedFrom ?? adopted?.owner.name;
    permissions.set(name, permission);
    const kept = keepsLevel ? ', its old level, since an update cannot make it dangerous' : '';
    return { text: `${name} is registered as ${level?.text ?? 'an unread level'}${kept}.`, source };
  });
}

/** Only a system package may adopt, and only from a package that is gone. */
export function adoptedPackages({ settings }: Device, app: App): string[] {
  return isSystemApp(app)
    ? app.adoptions.map(({ name }) => name).filter((name) => !isInstalled(settings.get(name)))
    : [];
}

/** Removes all that still stands under an APK which is gone or has been replaced. Returns the permissions. */
export function unregister(device: Device, gone: App, successor?: App): string[] {
  for (const [name, owner] of device.permissionGroups) if (owner === gone) device.permissionGroups.delete(name);
  for (const [name, { owner }] of device.permissionTrees) if (owner === gone) device.permissionTrees.delete(name);
  for (const [name, { app }] of device.providers) if (app === gone) device.providers.delete(name);
  const removed: string[] = [];
  for (const permission of device.permissions.values()) {
    if (permission.owner !== gone) continue;
    if (successor && permission.tree && device.permissionTrees.has(permission.tree)) {
      permission.owner = successor;
      continue;
    }
    device.permissions.delete(permission.name);
    device.orphans.set(permission.name, permission);
    removed.push(permission.name);
  }
  return removed;
}
