import { compareText, ownValue, unique } from '../../base/collections';
import { decodeText } from '../../base/decodeText';
import { normalPath, octal } from '../../formats/device/fileEntry';
import { readFilesystemConfig } from '../../formats/device/image/filesystemConfig';
import { readEntryBytes, type Zip } from '../../formats/containers/zip';

export interface BuiltFile {
  path: string;
  uid: number | null;
  gid: number | null;
  mode: number | null;
  capabilities?: string;
  label?: string;
  /** Its size and CRC. Absent for a folder. */
  content?: string;
  entry?: string;
}

export interface FileDifference {
  path: string;
  change: 'added' | 'removed' | 'changed';
  /** Which of content, owner, mode, capabilities and label. */
  aspects: string[];
  before?: BuiltFile;
  after?: BuiltFile;
}

const PARTITION = /^(SYSTEM|VENDOR|PRODUCT|SYSTEM_EXT|ODM|DATA|ROOT|BOOT|RECOVERY|RADIO)\//;
const ROOTS: Record<string, string> = { boot: '/boot/RAMDISK', recovery: '/recovery/RAMDISK', root: '/root' };

export async function builtFilesOf(zip: Zip): Promise<Map<string, BuiltFile>> {
  const files = new Map<string, BuiltFile>();
  for (const { name, size, crc } of zip.directory.entries.values()) {
    const path = `/${name.replace(PARTITION, (folder) => folder.toLowerCase())}`;
    if (PARTITION.test(name))
      files.set(path, { path, uid: null, gid: null, mode: null, content: `${size} ${crc}`, entry: name });
  }
  for (const entry of zip.directory.entries.values()) {
    const found = /^META\/(?:(\w+)_)?filesystem_config\.txt$/.exec(entry.name);
    if (!found) continue;
    const text = decodeText(await readEntryBytes(zip, entry))?.text ?? '';
    for (const { path: own, owner, group, mode, label, capabilities } of readFilesystemConfig({
      path: entry.name,
      text,
      warn: () => undefined,
    })) {
      const path = normalPath((ownValue(ROOTS, found[1] ?? '') ?? '') + own);
      files.set(path, { ...files.get(path), path, uid: Number(owner), gid: Number(group), mode, label, capabilities });
    }
  }
  return files;
}

/** What an incremental update between two builds would do. */
export function compareBuilds(before: Map<string, BuiltFile>, after: Map<string, BuiltFile>): FileDifference[] {
  return unique([...before.keys(), ...after.keys()])
    .sort(compareText)
    .flatMap((path): FileDifference[] => {
      const [old, now] = [before.get(path), after.get(path)];
      if (!old || !now) return [{ path, change: now ? 'added' : 'removed', aspects: [], before: old, after: now }];
      const differs = {
        content: old.content !== now.content,
        owner: old.uid !== now.uid || old.gid !== now.gid,
        mode: old.mode !== now.mode,
        capabilities: old.capabilities !== now.capabilities,
        label: old.label !== now.label,
      };
      const aspects = Object.entries(differs).flatMap(([aspect, isDifferent]) => (isDifferent ? aspect : []));
      return aspects.length > 0 ? [{ path, change: 'changed', aspects, before: old, after: now }] : [];
    });
}

export function describeOwnership({ uid, gid, mode }: Pick<BuiltFile, 'uid' | 'gid' | 'mode'>): string {
  return `${uid ?? '?'}:${gid ?? '?'} ${mode === null ? '?' : octal(mode)}`;
}
