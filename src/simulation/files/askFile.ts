import type { Reason } from '../../base/source';
import { formatMode, normalPath, type FileEntry } from '../../formats/device/fileEntry';
import { AID_ROOT, AID_USER_OFFSET, getgrgid, getgrnam, idOfOwner } from '../../platform/aids';
import { platformPermission } from '../../platform/names';
import { answer, type Answer, type Remedy } from '../checks/answer';
import type { Check } from '../checks/checkPermission';
import { requestLine, waysToGid, waysToPermission } from '../checks/remedies';
import type { Device } from '../packages/device';
import type { Identity } from '../process/identity';
import { storageRuling, widerViewFor } from './externalStorage';
import { filesystemOf, type Filesystem } from './filesystem';

export const FILE_ACCESSES = ['read', 'write', 'execute'] as const;
export type FileAccess = (typeof FILE_ACCESSES)[number];

const BITS: Record<FileAccess, number> = { read: 4, write: 2, execute: 1 };
const MOST_LINKS = 20;
const READ_ONLY = /^\/(system|system_ext|vendor|product|odm|apex)(\/|$)/;

/** One entry to pass, and the bits that passing takes. */
interface Hurdle {
  entry: FileEntry;
  bits: number;
  verb: string;
}

/** Follows a path from the root. Returns its real path, and what stands on the way. */
function walk({ find }: Filesystem, asked: string): { path: string; way: (Hurdle | Reason)[] } {
  const way: (Hurdle | Reason)[] = [];
  const seen = new Set<string>();
  const pending = asked.split('/').filter(Boolean);
  let path = '/';
  for (let name = pending.shift(), links = 0; name !== undefined; name = pending.shift()) {
    const directory = find(path);
    if (!seen.has(path))
      way.push(
        directory
          ? { entry: directory, bits: BITS.execute, verb: 'pass through' }
          : { text: `${path} is in no listing, and is assumed to let everyone through.` },
      );
    seen.add(path);
    const next = normalPath(`${path}/${name}`);
    const { target, source } = find(next) ?? {};
    if (target !== undefined && links++ < MOST_LINKS) {
      way.push({ text: `${next} is a link to ${target}.`, source });
      pending.unshift(...target.split('/').filter(Boolean));
      if (target.startsWith('/')) path = '/';
    } else path = next;
  }
  return { path, way };
}

/** May a process read, write or execute a path, by owner, group and mode? SELinux is not evaluated. */
export function askFile(device: Device, who: Identity, asked: string, access: FileAccess): Answer {
  const { api } = device.platform;
  const filesystem = filesystemOf(device, who);
  const { path, way } = walk(filesystem, asked);
  const isWrite = access === 'write';
  const entry = filesystem.find(path);
  const parent = filesystem.find(normalPath(`${path}/..`));
  if (entry)
    way.push({
      entry,
      bits: BITS[access] | (isWrite && entry.type === 'd' ? BITS.execute : 0),
      verb: entry.type === 'd' ? { read: 'list', write: 'create files in', execute: 'enter' }[access] : access,
    });
  else if (isWrite && parent?.type === 'd')
    way.push(
      { text: `${path} is in no listing, so it is taken to be a new file.` },
      { entry: parent, bits: BITS.write | BITS.execute, verb: 'create files in' },
    );

  const why: Reason[] = [
    {
      text: `${who.name} has uid ${who.uid}, gid ${who.gid} and ${who.groups ? `the groups ${who.groups.join(' ') || '(none)'}` : 'groups that are not known'}.`,
      source: who.source,
    },
  ];
  const deny = (errno: string, remedies: Remedy[]): Answer =>
    answer('denied', errno, why, {
      printed: `java.io.FileNotFoundException: ${asked}: open failed: ${errno}`,
      remedies,
    });
  const view = widerViewFor(api, path, isWrite);
  const mount = who.package?.mount;
  if (view && mount) why.push({ text: `It was started with the ${mount.mode} view of storage. ${mount.cause}.` });
  if (isWrite && READ_ONLY.test(path)) {
    why.push({ text: `${path} is on a partition that is mounted read-only, so no owner or mode helps.` });
    return deny('EROFS (Read-only file system)', [
      { text: 'Write under /data. On a debuggable build, adb remount makes the partition writable for root.' },
    ]);
  }
  for (const hurdle of way) {
    if (!('entry' in hurdle)) {
      why.push(hurdle);
      continue;
    }
    const { verdict, reason, gid } = judge(device, who, hurdle);
    // A directory that anyone may pass through is not worth a step.
    if (verdict !== 'granted' || hurdle.verb !== 'pass through' || !(hurdle.entry.mode & BITS.execute))
      why.push(reason);
    if (verdict === 'undetermined') return answer(verdict, 'It cannot be told', why);
    if (verdict === 'granted') continue;
    const byMode = {
      text: `Change the owner, group or mode of ${hurdle.entry.path}, or have a service that may use it pass a file descriptor.`,
      source: hurdle.entry.source,
    };
    return deny(
      'EACCES (Permission denied)',
      view ? waysToView(device, who, view) : [...(gid === undefined ? [] : waysToGid(device, who, gid)), byMode],
    );
  }
  const ruling = storageRuling(device, who, path, isWrite);
  if (ruling) why.push({ text: ruling.text });
  if (ruling?.verdict === 'denied') {
    const gid = getgrnam(device.platform.aids, ruling.needsGroup ?? '')?.id;
    return deny(
      'EACCES (Permission denied)',
      ruling.needs
        ? waysToView(device, who, ruling.needs)
        : gid === undefined
          ? [OWN_FOLDER]
          : waysToGid(device, who, gid),
    );
  }
  if (!entry && !(isWrite && parent?.type === 'd'))
    return answer('undetermined', 'It is in no listing', [
      ...why,
      `Nothing loaded says who owns ${path}. Add the output of ls -ldZ for it.`,
    ]);
  return ruling?.verdict === 'undetermined'
    ? answer('undetermined', 'It depends on the file', why)
    : answer('granted', 'Allowed', why);
}

const OWN_FOLDER = {
  text: 'Use the app’s own folder, from getExternalFilesDir, or let the user pick a place with the storage access framework.',
};

function waysToView(device: Device, who: Identity, shortName: string): Remedy[] {
  const permission = platformPermission(shortName);
  const grant = who.package?.grants.find(({ name }) => name === permission);
  if (who.package && grant?.changeable === 'app-op' && !grant.appOp) {
    return [
      {
        text: `Switch ${shortName} on in Settings.`,
        deed: { type: 'grant', package: who.package.app.name, permission, user: Math.floor(who.uid / AID_USER_OFFSET) },
      },
      OWN_FOLDER,
    ];
  }
  if (grant?.state === 'granted')
    return [
      { text: 'Opt out of scoped storage.', snippet: '<application android:requestLegacyExternalStorage="true">' },
      OWN_FOLDER,
    ];
  if (!grant && shortName === 'MANAGE_EXTERNAL_STORAGE')
    return [
      {
        text: `Request ${shortName}, and have the user switch all-files access on in Settings.`,
        snippet: requestLine(permission),
      },
      OWN_FOLDER,
    ];
  return [...waysToPermission(device, who, permission), OWN_FOLDER];
}

/** The kernel uses exactly one class of bits. `gid` is the group whose bits would have been enough. */
function judge(
  { platform: { aids } }: Device,
  who: Identity,
  { entry, bits, verb }: Hurdle,
): { verdict: Check['verdict']; reason: Reason; gid?: number } {
  const [owner, group] = [entry.owner, entry.group].map((name) => idOfOwner(aids, name));
  const nameOf = (id: number | undefined, written: string): string => getgrgid(aids, id ?? -1)?.name ?? written;
  const listing = `${entry.path} is ${formatMode(entry)} ${nameOf(owner, entry.owner)} ${nameOf(group, entry.group)}.`;
  const result = (verdict: Check['verdict'], text: string): ReturnType<typeof judge> => ({
    verdict,
    reason: { text: `${listing} ${text}`, source: entry.source },
  });
  if (who.uid === AID_ROOT)
    return bits === BITS.execute && entry.type !== 'd' && !(entry.mode & 0o111)
      ? result('denied', 'Not even root may execute a file with no x bit.')
      : result('granted', 'Root passes whatever the mode.');
  const allows = (shift: number): boolean => ((entry.mode >> shift) & bits) === bits;
  const isMember = group === undefined ? undefined : group === who.gid || who.groups?.includes(group);
  if (owner !== who.uid && isMember === undefined && allows(3) !== allows(0)) {
    return result(
      'undetermined',
      group === undefined
        ? `No AID is named ${entry.group}. Add the device's config.fs.`
        : 'Whether the process is in that group is not known.',
    );
  }
  const [shift, standing] =
    owner === who.uid
      ? [6, 'is the owner']
      : isMember
        ? [3, 'is in the group']
        : [0, 'is neither the owner nor in the group'];
  const letters = formatMode(entry).slice(7 - shift, 10 - shift);
  const text = `The process ${standing}, so it gets ${letters}, and ${allows(shift) ? 'may' : 'may not'} ${verb} it.`;
  return { ...result(allows(shift) ? 'granted' : 'denied', text), gid: shift === 0 && allows(3) ? group : undefined };
}
