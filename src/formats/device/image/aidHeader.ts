import { blankOut, lineFinder, type Source } from '../../../base/source';
import type { TextFile } from '../../problem';

/** `android_filesystem_config.h`. */
export interface AidHeader {
  /** `isUser`: from `etc/passwd`, so it names no group. */
  macros: { macro: string; id: number; source: Source; isUser?: boolean }[];
  /** The rows of `android_ids[]`. Headers from Android 8 on have no such table. */
  names: { name: string; macro: string; source: Source }[];
}

const DEFINE = /^[ \t]*#[ \t]*define[ \t]+(AID_\w+)(.*)$/gm;
const TABLE_ROW = /\{\s*(?:\.name\s*=\s*)?"([^"\n]+)"\s*,\s*(?:\.aid\s*=\s*)?(AID_\w+)\s*,?\s*\}/g;

export function looksLikeAidHeader(text: string): boolean {
  return text.search(DEFINE) >= 0;
}

export function readAidHeader(file: TextFile): AidHeader {
  const code = file.text.replace(/\/\*[^]*?(?:\*\/|$)|\/\/.*/g, blankOut);
  const lineOf = lineFinder(code);
  const sourceAt = (offset: number): Source => ({ file: file.path, line: lineOf(offset) });
  const values = new Map<string, number>();

  const macros = [...code.matchAll(DEFINE)].flatMap(({ 1: macro = '', 2: expression = '', index }) => {
    const id = sumOf(expression, values);
    if (id === undefined) {
      const cause = `The value of ${macro}, "${expression.trim()}", is not a number.`;
      file.warn(lineOf(index), cause, `Write it as #define ${macro} 1234.`);
      return [];
    }
    values.set(macro, id);
    return [{ macro, id, source: sourceAt(index) }];
  });
  const names = [...code.matchAll(TABLE_ROW)].map(({ 1: name = '', 2: macro = '', index }) => ({
    name,
    macro,
    source: sourceAt(index),
  }));
  return { macros, names };
}

/** Vendors write `(AID_BASE + 1)` as well as plain numbers. */
function sumOf(expression: string, macros: Map<string, number>): number | undefined {
  let sum = 0;
  for (const term of expression.replace(/[()]/g, ' ').split('+')) {
    const literal = /^(0x[\da-f]+|\d+)[ul]*$/i.exec(term.trim())?.[1];
    const value = literal ? Number(literal.replace(/^0(?=\d)/, '0o')) : macros.get(term.trim());
    if (value === undefined || Number.isNaN(value)) return undefined;
    sum += value;
  }
  return sum;
}
