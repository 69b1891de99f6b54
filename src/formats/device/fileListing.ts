// `ls -l` and `ls -lZ`, as toolbox, toybox and busybox print them.

import { contentLines } from '../containers/contentLines';
import { normalPath, parseMode, type FileEntry } from './fileEntry';
import type { TextFile } from '../problem';

const ENTRY =
  /^([-dlcbsp])([-rwxsStT]{9})[.+@]?\s+(?:\d+\s+(?=\S+\s+\S+\s+(?:\S+:\S+:|\?\s|[\d.]+[KMGT,]?\s|\d+,\d)))?(\S+)\s+(\S+)\s+(\S.*)$/;
const LABEL = /^(\w+:\w+:[\w.-]+:\S+|\?)\s+/;
const SIZE = String.raw`(?:\d+,\s*\d+\s+|[\d.]+[KMGT]?\s+)?`;
const DATE = String.raw`(?:\d{4}-\d\d-\d\d\s+\d\d:\d\d(?::[\d.]+)?(?:\s+[-+]\d{4})?|[A-Z][a-z]{2}\s+\d+\s+[\d:]{4,5})`;
// People cut the dates out of what they quote.
const SIZE_AND_DATE = new RegExp(`^${SIZE}(?:(?:${DATE}|\\.{3}|…)\\s+|(?=/))`);
const COMMAND = /(?:^|[\s"'])l[sl](?![\w-])((?:\s+[^\s"'|>]+)*)/;

export function listingLikeness(text: string): number {
  const lines = contentLines(text).filter((line) => !/^total \d|:$/.test(line));
  return lines.filter((line) => ENTRY.test(line)).length / Math.max(1, lines.length);
}

export function readFileListing(file: TextFile): FileEntry[] {
  const entries: FileEntry[] = [];
  let directory: string | undefined;
  let hasWarned = false;
  let command: ListCommand | undefined;
  const lines = file.text.split('\n');
  lines.forEach((raw, index) => {
    const text = raw.trim();
    const [, type = '', mode = '', owner = '', group = '', rest] = ENTRY.exec(text) ?? [];
    if (rest === undefined) {
      command = commandIn(text);
      directory = /^(\.?\/.*|\.):$/.exec(text)?.[1] ?? command?.paths.at(-1) ?? directory;
      if (/^[-dlcbsp][-rwx?]{5}/.test(text))
        file.warn(index + 1, 'This line of the listing cannot be read.', 'List it again, as root: ls -ldZ PATH.');
      return;
    }
    const tail = rest.replace(LABEL, '').replace(SIZE_AND_DATE, '');
    const [name = '', target] = type === 'l' ? tail.split(/ +-> /) : [tail];
    if (name === '..') return;
    // Toolbox prints a file that was named by its base name alone, which looks like a directory with one entry.
    const isAlone = !ENTRY.test(lines[index - 1]?.trim() ?? '') && !ENTRY.test(lines[index + 1]?.trim() ?? '');
    const itself =
      command && (command.listsDirectoryItself || (type !== 'd' && (isAlone || command.paths.length > 1)))
        ? command.paths.find((path) => normalPath(path).endsWith(`/${name}`))
        : undefined;
    if (!name.startsWith('/') && directory === undefined && !hasWarned) {
      hasWarned = true;
      file.warn(
        index + 1,
        'The listing does not say which directory it is of, so / is assumed.',
        'Put the directory on a line above it, as in /data/misc:',
      );
    }
    entries.push({
      path: normalPath(name.startsWith('/') ? name : (itself ?? `${directory ?? ''}/${name}`)),
      type,
      mode: parseMode(mode),
      owner,
      group,
      target,
      label: LABEL.exec(rest)?.[1],
      source: { file: file.path, line: index + 1 },
    });
  });
  return entries;
}

interface ListCommand {
  paths: string[];
  listsDirectoryItself: boolean;
}

/** From the command and the prompt that were copied with the output. */
function commandIn(line: string): ListCommand | undefined {
  const command = COMMAND.exec(line);
  if (!command) return undefined;
  const words = command[1]?.split(/\s+/).filter(Boolean) ?? [];
  // A pattern stands for entries of its directory.
  const named = words
    .filter((word) => !word.startsWith('-'))
    .map((word) => word.replace(/(?<=^|\/)(?=[^/]*[*?])[^/]*$/, ''));
  const working = /:(\/\S*)\s*[#$]/.exec(line.slice(0, command.index + 1))?.[1];
  return {
    paths: (named.length > 0 ? named : ['']).flatMap((word) =>
      word.startsWith('/') ? word : working ? `${working}/${word}` : [],
    ),
    listsDirectoryItself: words.some((word) => /^-\w*d/.test(word)),
  };
}
