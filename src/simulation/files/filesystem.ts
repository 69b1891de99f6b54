import type { FileEntry } from '../../formats/device/fileEntry';
import { isBundled } from '../../platform/bundledFiles';
import { matchesPath } from '../checks/components';
import { uidOf } from '../packages/appIds';
import type { Device } from '../packages/device';
import type { Identity } from '../process/identity';
import { externalStorageEntry, inferredEntry } from './externalStorage';

/** The files of a device as one process sees them. */
export interface Filesystem {
  find: (path: string) => FileEntry | undefined;
  /** What stands at a fixed path. */
  listed: FileEntry[];
}

export const FILE_ACCESSES = ['read', 'write', 'execute'] as const;
export type FileAccess = (typeof FILE_ACCESSES)[number];

const FIRST_TARGET_WITH_PRIVATE_DATA = 24;

/** The user's files come first, then what follows from the packages and the process, then the bundled listing. */
export function filesystemOf(device: Device, who?: Identity): Filesystem {
  const { files } = device.platform;
  const exact = new Map(files.filter(({ isPattern }) => !isPattern).map((entry) => [entry.path, entry]));
  // Of several rules that match, the last counts.
  const patterns = files.filter(({ isPattern }) => isPattern).toReversed();
  function find(path: string): FileEntry | undefined {
    const entry = exact.get(path);
    if (entry && !isBundled(entry.source?.file ?? '')) return entry;
    const pattern = patterns.find((rule) => matchesWildcards(rule.path, path));
    return (
      (pattern && { ...pattern, path }) ??
      dataDirectory(device, path) ??
      externalStorageEntry(device, who, path) ??
      entry
    );
  }
  return { find, listed: [...exact.values(), ...patterns] };
}

function matchesWildcards(pattern: string, path: string): boolean {
  return matchesPath({ kind: 'pathPattern', value: pattern.replace(/[.\\]/g, '\\$&').replaceAll('*', '.*') }, path);
}

function dataDirectory({ settings, users, platform }: Device, path: string): FileEntry | undefined {
  const [, user = '0', name, below] =
    /^\/data\/(?:data|user(?:\/(?!0)|_de\/)(\d+))(?:\/([^/]+)(\/.*)?)?$/.exec(path) ?? [];
  if (!users.includes(Number(user))) return undefined;
  if (!name) return user === '0' ? undefined : { path, type: 'd', mode: 0o771, owner: 'system', group: 'system' };
  const setting = settings.get(name);
  if (!setting) return undefined;
  const owner = String(uidOf(Number(user), setting.appId));
  const isPrivate = Math.min(platform.api, setting.app.targetSdk) >= FIRST_TARGET_WITH_PRIVATE_DATA;
  return below
    ? inferredEntry(path, owner, owner, 0o771, 0o660)
    : { path, type: 'd', mode: isPrivate ? 0o700 : 0o751, owner, group: owner };
}
