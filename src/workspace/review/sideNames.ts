import { unique } from '../../base/collections';
import { baseName } from '../../base/source';
import type { InputFile } from '../../formats/intake/inputFile';
import { isProjectFile } from './namesakes';
import { isSameFile } from './sameness';

/** A project is known by its folder. */
const namesOf = (files: InputFile[]): string[] =>
  unique(files.map((file) => (isProjectFile(file) ? file.path.replace(/\/.*/, '/') : baseName(file.path))));

/** What a side is called: by the files that are its own, and apart from them those that the other side has too. */
export function sideNames(files: InputFile[], others: InputFile[]): { own: string[]; shared: string[] } {
  const byPath = new Map(others.map((file) => [file.path, file]));
  const differing = new Set(files.filter((file) => !isSameFile(file, byPath.get(file.path))));
  const own = namesOf(differing.size > 0 ? [...differing] : files);
  return { own, shared: namesOf(files).filter((name) => !own.includes(name)) };
}
