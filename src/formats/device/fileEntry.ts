import type { Source } from '../../base/source';

/** A file, directory or device node, from whichever listing or configuration names it. */
export interface FileEntry {
  /** Absolute. With `isPattern`, a `*` stands for any characters. */
  path: string;
  isPattern?: boolean;
  /** As `ls` shows it: `-`, `d`, `l`, `c`, `b`, `s` or `p`. */
  type: string;
  mode: number;
  /** A name or a number. */
  owner: string;
  group: string;
  target?: string;
  label?: string;
  capabilities?: string;
  source?: Source;
}

const SPECIAL_BITS = [0o4000, 0o2000, 0o1000];

/** The nine characters after the type, as a number. */
export function parseMode(text: string): number {
  return [...text].reduce(
    (mode, letter, at) =>
      mode |
      (/[rwxst]/.test(letter) ? 0o400 >> at : 0) |
      (/[st]/i.test(letter) ? (SPECIAL_BITS[Math.floor(at / 3)] ?? 0) : 0),
    0,
  );
}

export function formatMode({ type, mode }: Pick<FileEntry, 'type' | 'mode'>): string {
  const letters = [...'rwxrwxrwx'].map((letter, at) => {
    const isSet = (mode & (0o400 >> at)) !== 0;
    const special = at % 3 === 2 && mode & (SPECIAL_BITS[Math.floor(at / 3)] ?? 0) ? (at === 8 ? 't' : 's') : '';
    return special ? (isSet ? special : special.toUpperCase()) : isSet ? letter : '-';
  });
  return type + letters.join('');
}

/** An absolute path with no `.`, `..` or doubled slash. */
export function normalPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return `/${parts.join('/')}`;
}

export function octal(mode: number): string {
  return mode.toString(8).padStart(4, '0');
}
