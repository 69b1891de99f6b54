import { groupBy, numberSet } from '../base/collections';
import type { Reason } from '../base/source';
import type { ListedPackage } from '../formats/device/packages/packagesList';
import { getgrgid } from '../platform/aids';
import type { Device } from '../simulation/packages/device';
import { gidsOf, type LinuxGroup } from '../simulation/packages/linuxGroups';
import { belongsToModule } from '../simulation/packages/undeclared';

/** A permission that is mapped to an observed gid. */
export interface Candidate {
  name: string;
  permissionGroup: string | null;
  protectionLevel: string | null;
  linuxGroups: LinuxGroup[];
  /** Gids that it would also have brought, and that the package lacks. Any at all rule it out. */
  missingGids: number[];
}

export interface ObservedGid {
  gid: number;
  name: string | null;
  lookUp?: Reason;
  isGlobal: boolean;
  candidates: Candidate[];
}

/** What a device's own file says of a package, with its numbers decoded. */
export interface Observation {
  entry: ListedPackage;
  /** Ascending. Null when the release's list has no such column. */
  gids: ObservedGid[] | null;
  /** Every listed package with this uid, this one included. */
  uidMembers: string[];
}

export function observePackages(device: Device, listed: ListedPackage[]): Map<string, Observation> {
  const membersByUid = new Map(
    [...groupBy(listed, ({ uid }) => uid)].map(([uid, entries]) => [uid, entries.map(({ name }) => name)]),
  );
  // Most packages of a device have one of a few sets of gids.
  const decodedSets = new Map<string, ObservedGid[]>();
  function decode(listedGids: number[]): ObservedGid[] {
    const gids = numberSet(listedGids);
    const decoded = decodedSets.get(gids.join()) ?? gids.map((gid) => decodeGid(device, gid, gids));
    decodedSets.set(gids.join(), decoded);
    return decoded;
  }
  return new Map(
    listed.map((entry) => [
      entry.name,
      {
        entry,
        gids: entry.gids && decode(entry.gids),
        uidMembers: entry.uid === undefined ? [entry.name] : (membersByUid.get(entry.uid) ?? []),
      },
    ]),
  );
}

function decodeGid({ platform, permissions, gidTable }: Device, gid: number, held: number[]): ObservedGid {
  const found = getgrgid(platform.aids, gid);
  const candidates: Candidate[] = [];
  for (const [name, linuxGroups] of gidTable.byPermission) {
    const permission = permissions.get(name);
    if (!gidsOf(linuxGroups).includes(gid) || !(permission || belongsToModule(name, platform))) continue;
    candidates.push({
      name,
      permissionGroup: permission?.permissionGroup ?? null,
      protectionLevel: permission?.level?.text ?? null,
      linuxGroups,
      missingGids: gidsOf(linuxGroups).filter((other) => !held.includes(other)),
    });
  }
  return {
    gid,
    name: found?.name ?? null,
    lookUp: found?.aid && { text: `Gid ${gid} is ${found.name} (${found.aid.macro}).`, source: found.aid.source },
    isGlobal: gidsOf(gidTable.global).includes(gid),
    candidates,
  };
}

export function possibleCandidates({ candidates }: ObservedGid): Candidate[] {
  return candidates.filter(({ missingGids }) => missingGids.length === 0);
}
