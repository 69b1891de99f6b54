import type { RecordedPermission } from '../formats/device/packages/record';
import type { Manifest } from '../formats/app/manifest/manifest';
import type { GidMapping } from '../formats/device/image/systemConfig';
import { getgrgid, getgrnam, type AidTable } from './aids';
import { isBundled } from './bundledFiles';
import { INTERNET } from './names';
import { parseProtectionLevel } from './protectionLevel';
import { NEWEST_API } from './releases';

// A device's dump says which permissions its framework has, and which gids they bring.

const isWhole = (permissions: RecordedPermission[]): boolean => permissions.some(({ name }) => name === INTERNET);

/** A vendor or a newer release may print flags that are not known here. They are left out. */
export function knownLevel(level: string): string {
  return (
    level
      .split('|')
      .filter((word) => parseProtectionLevel(word, NEWEST_API))
      .join('|') || level
  );
}

export function withRecordedPermissions(bundled: Manifest, recorded: RecordedPermission[]): Manifest {
  if (!isWhole(recorded)) return bundled;
  const known = new Map(bundled.permissions.map((permission) => [permission.name, permission]));
  return {
    ...bundled,
    permissions: recorded.map(({ name, level, source }) => ({
      ...known.get(name),
      name,
      protectionLevel: knownLevel(level),
      featureFlag: undefined,
      source,
    })),
  };
}

export function withRecordedMappings(
  mappings: GidMapping[],
  recorded: RecordedPermission[],
  aids: AidTable,
): GidMapping[] {
  const printed = recorded.filter(({ gids }) => gids);
  const own = mappings.filter(({ source }) => !isBundled(source.file));
  const edited = new Set(own.map(({ permission }) => permission));
  const nameOf = (gid: number): string => {
    const name = getgrgid(aids, gid)?.name;
    return name !== undefined && getgrnam(aids, name)?.id === gid ? name : String(gid);
  };
  const fromDevice = printed.flatMap(({ name, gids = [], source }) =>
    gids.length > 0 && !edited.has(name)
      ? [{ permission: name, groups: gids.map((gid) => ({ name: nameOf(gid), source })), source }]
      : [],
  );
  return [...(isWhole(printed) ? own : mappings), ...fromDevice];
}
