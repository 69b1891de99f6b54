import type { ParsedTarFileItem } from 'nanotar';
import { Damaged, fromUtf8, hasMagic } from '../../base/bytes';
import { LIMITS, overLimit } from '../limits';

const [HEADER_BYTES, MAGIC_OFFSET, FOLDER_OFFSET, FOLDER_BYTES] = [512, 257, 345, 155];

export function looksLikeTar(head: Uint8Array): boolean {
  return ['ustar\0', 'ustar  \0'].some((magic) => hasMagic(head.subarray(MAGIC_OFFSET), magic));
}

/** The plain files of a tar archive. They are views of `bytes`. */
export async function readTar(bytes: Uint8Array<ArrayBuffer>): Promise<{ name: string; bytes: Uint8Array }[]> {
  const { parseTar } = await import('nanotar');
  let entries: ParsedTarFileItem[];
  try {
    entries = parseTar(bytes);
  } catch {
    throw new Damaged('The tar archive is cut short or damaged.', 'Copy it again. From a device, use adb exec-out.');
  }
  if (entries.length > LIMITS.zipEntries) throw overLimit("The archive's count of entries", LIMITS.zipEntries);
  return entries.flatMap(({ name, type, data }) => {
    if (type !== 'file') return [];
    const folder = data ? folderIn(bytes.subarray(data.byteOffset - HEADER_BYTES)) : '';
    const path = folder && !name.startsWith(folder) ? `${folder}/${name}` : name;
    return { name: path.replace(/^\.?\//, ''), bytes: data ?? new Uint8Array() };
  });
}

/** POSIX splits a long path over two fields, of which the library reads one. */
function folderIn(header: Uint8Array): string {
  if (!hasMagic(header.subarray(MAGIC_OFFSET), 'ustar\0')) return '';
  return fromUtf8(header.subarray(FOLDER_OFFSET, FOLDER_OFFSET + FOLDER_BYTES)).split('\0')[0] ?? '';
}
