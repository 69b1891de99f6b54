import { formatMode, type FileEntry } from '../../formats/device/fileEntry';
import { AID_ROOT, getgrgid, idOfOwner } from '../../platform/aids';
import type { Gate } from '../checks/answer';
import { waysToGid } from '../checks/remedies';
import type { Device } from '../packages/device';
import type { Identity } from '../process/identity';

export const BITS = { read: 4, write: 2, execute: 1 };

/** The kernel uses exactly one class of bits: the owner's, the group's or everyone else's. */
export function modeGate(device: Device, who: Identity, entry: FileEntry, bits: number, verb: string): Gate {
  const { aids } = device.platform;
  const [owner, group] = [entry.owner, entry.group].map((name) => idOfOwner(aids, name));
  const nameOf = (id: number | undefined, written: string): string => getgrgid(aids, id ?? -1)?.name ?? written;
  const listing = `${entry.path} is ${formatMode(entry)} ${nameOf(owner, entry.owner)} ${nameOf(group, entry.group)}.`;
  const result = (verdict: Gate['verdict'], text: string, cause?: string): Gate => ({
    kind: 'mode',
    place: entry.path,
    detail: formatMode(entry).slice(1),
    verdict,
    cause,
    why: [{ text: `${listing} ${text}`, source: entry.source }],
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
  if (allows(shift)) return result('granted', text);
  const helpfulGroup = shift === 0 && allows(3) ? group : undefined;
  const byMode = {
    text: `Change the owner, group or mode of ${entry.path}, or have a service that may use it pass a file descriptor.`,
    source: entry.source,
  };
  return helpfulGroup === undefined
    ? { ...result('denied', text, `the mode of ${entry.path} keeps it out`), remedies: [byMode] }
    : {
        ...result('denied', text, `it is not in the group ${nameOf(group, entry.group)}`),
        remedies: [...waysToGid(device, who, helpfulGroup), byMode],
      };
}
