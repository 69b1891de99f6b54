import { normalPath, type FileEntry } from '../../formats/device/fileEntry';
import { FILE_CLASSES } from '../../formats/selinux/contextFiles';
import { isBundled } from '../../platform/bundledFiles';
import { throughGates, type Answer, type Gate } from '../checks/answer';
import type { Device } from '../packages/device';
import type { Identity } from '../process/identity';
import { levelOf, typeOf } from '../selinux/context';
import { labelOfPath } from '../selinux/pathLabel';
import { policyGate, type Confined } from '../selinux/policyGate';
import { widerViewFor } from './externalStorage';
import { filesystemOf, type FileAccess, type Filesystem } from './filesystem';
import { BITS, modeGate } from './modeGate';
import { storageGate, waysToView } from './storageGate';

const MOST_LINKS = 20;
const READ_ONLY = /^\/(system|system_ext|vendor|product|odm|apex)(\/|$)/;
/** Their entries are made by the kernel and by init, not by writing to a new name. */
const KERNEL_MADE = /^\/(dev|proc|sys)\//;
const DIRECTORY_VERBS = { read: 'list', write: 'create files in', execute: 'enter' };

type Permissions = [string, ...string[]];

/** Follows a path from the root. Returns its real path, with the directories that it passes and the links that it follows. */
function walk({ find }: Filesystem, asked: string): { path: string; directories: string[]; links: FileEntry[] } {
  const directories = new Set<string>();
  const links: FileEntry[] = [];
  const pending = asked.split('/').filter(Boolean);
  let path = '/';
  for (let name = pending.shift(); name !== undefined; name = pending.shift()) {
    directories.add(path);
    const next = normalPath(`${path}/${name}`);
    const entry = find(next);
    if (entry?.target !== undefined && links.length < MOST_LINKS) {
      links.push(entry);
      pending.unshift(...entry.target.split('/').filter(Boolean));
      if (entry.target.startsWith('/')) path = '/';
    } else path = next;
  }
  return { path, directories: [...directories], links };
}

function classOf(path: string, entry: FileEntry | undefined): string {
  const guess = path.startsWith('/dev/socket/')
    ? 's'
    : path.startsWith('/dev/block/')
      ? 'b'
      : /^\/dev\//.test(path)
        ? 'c'
        : '-';
  return FILE_CLASSES[entry?.type ?? guess] ?? 'file';
}

function permissionsFor(className: string, access: FileAccess, type: string): Permissions {
  if (className === 'dir')
    return (
      { read: ['read', 'open'], write: ['write', 'add_name', 'search'], execute: ['search'] } satisfies Record<
        FileAccess,
        Permissions
      >
    )[access];
  // A socket is connected to, not opened.
  if (className === 'sock_file') return [access];
  if (access !== 'execute') return [access, 'open'];
  // A label that ends in _exec may be the way into another domain, which takes no execute_no_trans.
  return type.endsWith('_exec') ? ['execute', 'read', 'open'] : ['execute', 'read', 'open', 'execute_no_trans'];
}

/** The policy's gate at a path. None where no policy is enforced. */
function policyGatesAt(
  confined: Confined | undefined,
  path: string,
  entry: FileEntry | undefined,
  className: string,
  access: FileAccess,
): Gate[] {
  if (!confined) return [];
  const label = labelOfPath(confined.enforcer, path, className, entry, confined.domain.context);
  const permissions = permissionsFor(className, access, typeOf(label?.context ?? ''));
  return [policyGate(confined, { place: path, path, label, className, permissions })];
}

/** A new file takes the type of its directory, and the level of its maker. */
function creationGates(confined: Confined | undefined, path: string, parent: FileEntry): Gate[] {
  const [inDirectory] = policyGatesAt(confined, parent.path, parent, 'dir', 'write');
  if (!confined || !inDirectory) return [];
  const inherited = labelOfPath(confined.enforcer, parent.path, 'dir', parent);
  const level = levelOf(confined.domain.context ?? '');
  if (inDirectory.verdict !== 'granted' || !inherited || !level) return [{ ...inDirectory, place: path }];
  const label = { ...inherited, context: `u:object_r:${typeOf(inherited.context)}:${level}` };
  return [
    policyGate(confined, { place: path, path, label, className: 'file', permissions: ['create', 'write', 'open'] }),
  ];
}

function gatesOfTarget(
  device: Device,
  who: Identity,
  confined: Confined | undefined,
  filesystem: Filesystem,
  path: string,
  access: FileAccess,
): Gate[] {
  const entry = filesystem.find(path);
  const policyGates = (): Gate[] => policyGatesAt(confined, path, entry, classOf(path, entry), access);
  if (entry) {
    const isDirectory = entry.type === 'd';
    const bits = BITS[access] | (isDirectory && access === 'write' ? BITS.execute : 0);
    return [modeGate(device, who, entry, bits, isDirectory ? DIRECTORY_VERBS[access] : access), ...policyGates()];
  }
  const parent = filesystem.find(normalPath(`${path}/..`));
  if (access === 'write' && parent?.type === 'd' && !KERNEL_MADE.test(path)) {
    const creation = modeGate(device, who, parent, BITS.write | BITS.execute, DIRECTORY_VERBS.write);
    const isSeenAbsent = filesystem.listed.some(
      (each) => each.source && !isBundled(each.source.file) && normalPath(`${each.path}/..`) === parent.path,
    );
    const why = [{ text: `${path} is in no listing, so it is taken to be a new file.` }, ...creation.why];
    // One who may not create it may still be allowed to write it, if it exists.
    if (creation.verdict === 'granted' || isSeenAbsent)
      return [{ ...creation, place: path, why }, ...creationGates(confined, path, parent)];
  }
  const why = [{ text: `Nothing loaded says who owns ${path}. Add the output of ls -ldZ for it.` }];
  return [{ kind: 'mode', place: path, verdict: 'undetermined', cause: 'it is in no listing', why }, ...policyGates()];
}

/** May a process read, write or execute a path? At each directory and at the end, the mode decides first, then the policy. */
export function askFile(device: Device, who: Identity, asked: string, access: FileAccess, confined?: Confined): Answer {
  const filesystem = filesystemOf(device, who);
  const { path, directories, links } = walk(filesystem, asked);
  const isWrite = access === 'write';
  const onTheWay = directories.flatMap((place): Gate[] => {
    const entry = filesystem.find(place);
    const text = `${place} is in no listing, and is assumed to let everyone through.`;
    const mode: Gate = entry
      ? modeGate(device, who, entry, BITS.execute, 'pass through')
      : { kind: 'mode', place, verdict: 'granted', why: [{ text }] };
    return [mode, ...policyGatesAt(confined, place, entry, 'dir', 'execute')].map((gate) => ({
      ...gate,
      isOnTheWay: true,
    }));
  });
  const readOnly: Gate = {
    kind: 'mount',
    place: path,
    detail: 'read-only',
    verdict: 'denied',
    why: [{ text: `${path} is on a partition that is mounted read-only, so no owner or mode helps.` }],
    remedies: [
      { text: 'Write under /data. On a debuggable build, adb remount makes the partition writable for root.' },
    ],
  };
  const view = widerViewFor(device.platform.api, path, isWrite);
  const gates = [
    ...onTheWay,
    ...(isWrite && READ_ONLY.test(path) ? [readOnly] : []),
    ...gatesOfTarget(device, who, confined, filesystem, path, access),
    ...storageGate(device, who, path, isWrite),
  ].map((gate) =>
    view && gate.kind === 'mode' && gate.verdict === 'denied'
      ? { ...gate, cause: 'its view of storage does not allow it', remedies: waysToView(device, who, view) }
      : gate,
  );

  const mount = who.package?.mount;
  const groups = who.groups ? `the groups ${who.groups.join(' ') || '(none)'}` : 'groups that are not known';
  const opening = [
    { text: `${who.name} has uid ${who.uid}, gid ${who.gid} and ${groups}.`, source: who.source },
    ...(view && mount ? [{ text: `It was started with the ${mount.mode} view of storage. ${mount.cause}.` }] : []),
    ...(confined?.domain.why ?? []),
    ...links.map((link) => ({ text: `${link.path} is a link to ${link.target}.`, source: link.source })),
  ];
  return throughGates(gates, opening, ({ kind }) => {
    const errno = kind === 'mount' ? 'EROFS (Read-only file system)' : 'EACCES (Permission denied)';
    return { headline: errno, printed: `java.io.FileNotFoundException: ${asked}: open failed: ${errno}` };
  });
}
