import { compareText } from '../../../base/collections';
import { isWorthEntering, pathsThatMatter } from '../../../formats/app/gradle/projectPaths';
import type { FileToRead } from '../../../formats/intake/rawFile';

/** The chosen folder's own name is no reason to pass it over. */
const inside = (path: string): string => path.slice(path.indexOf('/') + 1);

/** Only the files that matter are opened, which of a checkout is a few in a thousand. */
function chosenOf<Item>(
  items: Item[],
  pathOf: (item: Item) => string,
): { item: Item; asFile: (blob: File) => FileToRead }[] {
  const byPath = new Map(items.map((item) => [inside(pathOf(item)), item]));
  return pathsThatMatter([...byPath.keys()])
    .sort((a, b) => compareText(a.path, b.path))
    .flatMap(({ path, isOfProject }) => {
      const item = byPath.get(path);
      if (item === undefined) return [];
      const asFile = (blob: File): FileToRead => ({
        path: pathOf(item),
        blob,
        inFolder: true,
        project: isOfProject ? { modified: blob.lastModified } : undefined,
      });
      return { item, asFile };
    });
}

export function filesFromPicker(files: Iterable<File>): FileToRead[] {
  const all = [...files];
  if (!all.some((file) => file.webkitRelativePath))
    return all.map((blob) => ({ path: blob.name, blob, inFolder: false }));
  return chosenOf(all, (file) => file.webkitRelativePath).map(({ item, asFile }) => asFile(item));
}

/** Must be called during the drop event: its items are gone afterwards. */
export async function filesFromDrop({ items }: DataTransfer): Promise<FileToRead[]> {
  const dropped = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = await Promise.all(
    dropped.map(async ({ entry, file }) =>
      entry?.isDirectory ? filesInFolder(entry) : filesFromPicker(file ? [file] : []),
    ),
  );
  return lists.flat();
}

const pathOfEntry = ({ fullPath }: FileSystemEntry): string => fullPath.slice(1);

async function filesInFolder(folder: FileSystemEntry): Promise<FileToRead[]> {
  const files = chosenOf(await walk(folder), pathOfEntry).map(
    ({ item, asFile }) =>
      // A dead link in an image cannot be opened, and is passed over.
      new Promise<FileToRead[]>((resolve) =>
        (item as FileSystemFileEntry).file(
          (blob) => resolve([asFile(blob)]),
          () => resolve([]),
        ),
      ),
  );
  return (await Promise.all(files)).flat();
}

async function walk(entry: FileSystemEntry): Promise<FileSystemEntry[]> {
  if (entry.isFile) return [entry];
  const path = pathOfEntry(entry);
  if (path.includes('/') && !isWorthEntering(inside(path))) return [];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const lists: FileSystemEntry[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve) => reader.readEntries(resolve, () => resolve([])));
    if (batch.length === 0) return lists.flat();
    lists.push(...(await Promise.all(batch.map(walk))));
  }
}
