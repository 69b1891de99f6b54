// Permissions that a phone has beyond its framework. They stand in wherever the user's files do not settle a name.

import { fullName, isOnRelease, nameInTable, type StockDeclarations } from '../../platform/consent/facts';
import { FRAMEWORK_PACKAGE, type Platform } from '../../platform/platform';
import { parseProtectionLevel } from '../../platform/protectionLevel';
import { isBundled } from '../../platform/bundledFiles';
import { INTERNET } from '../../platform/names';
import type { Device, Permission } from '../packages/device';
import { PLAY_SWITCH } from '../packages/switches';

/** Every stock declaration of a name, on any release. */
export function stockRowsOf(platform: Platform, name: string): StockDeclarations[] {
  const short = nameInTable(name);
  return platform.profile.consent.stock.filter(({ names }) => names.includes(short));
}

/** A real device's record names every permission that it has. */
export function listsEveryPermission({ settings, permissions }: Device): boolean {
  const internet = permissions.get(INTERNET);
  return (
    settings.get(FRAMEWORK_PACKAGE)?.app.recorded !== undefined &&
    internet !== undefined &&
    !isBundled(internet.source.file)
  );
}

function stockPermission(device: Device, name: string): Permission | undefined {
  const { platform, settings, conditions } = device;
  const row = stockRowsOf(platform, name).find((each) => isOnRelease(each, platform.api));
  const framework = settings.get(FRAMEWORK_PACKAGE)?.app;
  if (!row || !framework) return undefined;
  const isThere = row.only ? row.only === 'play' && conditions.switches.get(PLAY_SWITCH) !== false : true;
  const declarer = settings.get(row.declarer)?.app;
  if (!isThere || (declarer && !declarer.recorded) || listsEveryPermission(device)) return undefined;
  return {
    name,
    owner: declarer ?? { ...framework, name: row.declarer, signer: row.declarer, pastSigners: [] },
    level: parseProtectionLevel(row.level, platform.api),
    permissionGroup: row.group,
    source: framework.source,
    since: 0,
  };
}

/** What a loaded package declares, or else what a stock phone would. */
export function findPermission(device: Device, name: string): Permission | undefined {
  return device.permissions.get(name) ?? stockPermission(device, name);
}

/** Says who declares a permission that no loaded package does. */
export function stockDeclarer(device: Device, { name, owner }: Permission): string | undefined {
  const row = stockRowsOf(device.platform, name).find(({ declarer }) => declarer === owner.name);
  if (!row || device.permissions.has(name) || device.absent.get(owner.name)?.app === owner) return undefined;
  return row.only === 'play'
    ? `The device is assumed to have Google Play, whose ${owner.name}`
    : `${owner.name}, a part of stock Android,`;
}

/** The names that a misspelling may be after. */
export function knownPermissionNames({ platform, permissions }: Device): string[] {
  const { stock } = platform.profile.consent;
  return [...permissions.keys(), ...stock.flatMap(({ names }) => names.map(fullName))];
}
