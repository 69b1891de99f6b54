import type { Source } from '../../base/source';
import { listed } from '../../base/words';
import { idOfOwner } from '../../platform/aids';
import { holds } from '../../platform/rules';
import type { Device } from '../packages/device';
import { SOCKET_GROUPS } from './askSocket';
import { filesystemOf } from './filesystem';

/** Something that the members of a group may do and others may not. */
export interface Opening {
  /** A path, or a kind of socket. */
  what: string;
  access: string;
  source?: Source;
  /** The members of the group whom SELinux keeps out, and those for whom that cannot be told. */
  closedTo?: string[];
  unknownFor?: string[];
}

/** Those that SELinux leaves open to any of these packages. */
export function openTo(openings: Opening[], packages: string[]): Opening[] {
  return openings.filter(({ closedTo = [] }) => packages.some((name) => !closedTo.includes(name)));
}

/** One line on an opening, as it stands for these packages. */
export function describeOpening({ what, access, closedTo = [], unknownFor = [] }: Opening, packages: string[]): string {
  const [closed, unknown] = [closedTo, unknownFor].map((names) => names.filter((name) => packages.includes(name)));
  if (closed?.length) return `${what}: the mode allows ${access}, but SELinux refuses ${listed(closed)}`;
  return `${what}: ${access}${unknown?.length ? ', if the device’s SELinux policy allows it' : ''}`;
}

export function openingsByGid(device: Device): Map<number, Opening[]> {
  const { aids, api } = device.platform;
  const { listed: entries, find } = filesystemOf(device);
  const openings = new Map<number, Opening[]>();
  function add(group: string, opening: Opening): void {
    const gid = idOfOwner(aids, group);
    if (gid === undefined) return;
    const list = openings.get(gid) ?? [];
    list.push(opening);
    openings.set(gid, list);
  }
  for (const [kind, [group, what]] of Object.entries(SOCKET_GROUPS))
    if (kind === 'ip' || !holds('socketsAreFilteredByAppId', api)) add(group, { what, access: 'create' });
  const storage = find('/storage/emulated/0');
  const isGatedByDaemon = holds('appsOwnTheirStorageFolders', api) && !holds('storageIsMounted', api);
  if (isGatedByDaemon) {
    add('sdcard_r', { what: '/sdcard', access: 'read' });
    add('sdcard_rw', { what: '/sdcard', access: 'write' });
  }
  for (const { path, mode, type, group, source } of [
    ...(storage && !isGatedByDaemon ? [{ ...storage, path: '/sdcard' }] : []),
    ...entries,
  ]) {
    const extra = (mode >> 3) & ~mode;
    const access = [
      extra & 4 && 'read',
      extra & 2 && 'write',
      extra & 1 && !(extra & 6) && (type === 'd' ? 'enter' : 'run'),
    ]
      .filter(Boolean)
      .join(', ');
    if (access) add(group, { what: path, access, source });
  }
  return openings;
}
