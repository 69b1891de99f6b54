import type { InputFile } from '../../formats/intake/inputFile';

export const isProjectFile = (file: InputFile): boolean =>
  file.status === 'read' && file.content.kind === 'project-file';

const belowTop = (path: string): string => path.slice(path.indexOf('/') + 1);

/** The file at the same place in another copy of a folder, whatever that copy is called. */
export function namesakeOf<File extends InputFile>(path: string, files: File[]): File | undefined {
  return files.find((file) => file.path === path) ?? files.find((file) => belowTop(file.path) === belowTop(path));
}
