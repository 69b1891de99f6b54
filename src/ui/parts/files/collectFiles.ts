import { compareText } from '../../../base/collections';
import { isSkippedFolder, type FileToRead } from '../../../formats/intake/rawFile';

const byPath = (a: FileToRead, b: FileToRead): number => compareText(a.path, b.path);

export function filesFromPicker(files: Iterable<File>): FileToRead[] {
  const chosen = [...files].map((blob) => ({
    path: blob.webkitRelativePath || blob.name,
    blob,
    inFolder: blob.webkitRelativePath !== '',
  }));
  if (!chosen.some(({ inFolder }) => inFolder)) return chosen;
  return chosen.filter(({ path }) => !path.split('/').slice(1).some(isSkippedFolder)).sort(byPath);
}

/** Must be called during the drop event: its items are gone afterwards. */
export async function filesFromDrop({ items }: DataTransfer): Promise<FileToRead[]> {
  const dropped = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = await Promise.all(
    dropped.map(async ({ entry, file }) =>
      entry?.isDirectory ? (await walk(entry)).sort(byPath) : filesFromPicker(file ? [file] : []),
    ),
  );
  return lists.flat();
}

async function walk(entry: FileSystemEntry): Promise<FileToRead[]> {
  if (entry.isFile) {
    // A dead link in an image cannot be opened, and is passed over.
    const blob = await new Promise<File | null>((resolve) =>
      (entry as FileSystemFileEntry).file(resolve, () => resolve(null)),
    );
    return blob ? [{ path: entry.fullPath.slice(1), blob, inFolder: true }] : [];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const lists: FileToRead[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve) => reader.readEntries(resolve, () => resolve([])));
    if (batch.length === 0) return lists.flat();
    lists.push(...(await Promise.all(batch.filter(({ name }) => !isSkippedFolder(name)).map(walk))));
  }
}
