import type { InputFile } from '../inputFile';
import { failed, withWarning, type Opened } from '../opened';
import { readText } from '../readText';
import { readDiff, type ChangedFile } from './gitDiff';

const WHOLE_FILES = 'For the whole files, use git diff -U9999.';

function noteOn({ isExcerpt, strayLine }: ChangedFile): { cause: string; remedy: string } | undefined {
  if (strayLine)
    return {
      cause: `The change on line ${strayLine} is inside an element whose start the diff does not show, so it is not counted.`,
      remedy: WHOLE_FILES,
    };
  return isExcerpt ? { cause: 'A diff shows only the lines around each change.', remedy: WHOLE_FILES } : undefined;
}

/** The changed files that Sandglass reads, as they are after the change, with the old side beside them. */
export function openDiff(path: string, text: string): Opened[] {
  const changes = readDiff(text);
  const sideOf = (side: 'before' | 'after'): InputFile[] =>
    changes.flatMap((changed) => {
      const own = changed[side];
      const file = own === undefined ? undefined : readText(changed.name ? `${path}/${changed.name}` : path, own, true);
      return !file || file.status === 'unrecognised'
        ? []
        : withWarning(file, side === 'after' ? noteOn(changed) : undefined);
    });
  const [oldSide, [first, ...rest]] = [sideOf('before'), sideOf('after')];
  if (first) return [{ file: first, oldSide }, ...rest.map((file) => ({ file }))];
  const cause = `This diff ${oldSide.length > 0 ? 'only deletes files' : 'changes no manifest or platform file'}.`;
  return [
    failed(path, 'unrecognised', { cause, remedy: 'Compare the two revisions themselves: sandglass diff main:. .' }),
  ];
}
