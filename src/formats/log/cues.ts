import type { Wording } from './wordings/wording';
import { WORDINGS } from './wordings/wordings';

// One pass over a line finds every cue: a rolling hash of four characters says which could start there.

interface Cue {
  text: string;
  /** Its wording's place in the table. */
  rank: number;
  /** An errno's name, which also hides inside others: EPERM in grantRuntimePermission. */
  isWord: boolean;
}

const [KEY_LENGTH, KEY_BITS, LOWER_CASE] = [4, 4, 32];
const KEY_MASK = (1 << (KEY_LENGTH * KEY_BITS)) - 1;
const rolled = (key: number, code: number): number => ((key << KEY_BITS) ^ (code & 15) ^ ((code >> 4) & 1)) & KEY_MASK;

const CUES = Array.from<Cue[] | undefined>({ length: KEY_MASK + 1 });
for (const [rank, { cues }] of WORDINGS.entries())
  for (const text of cues) {
    let key = 0;
    for (let at = 0; at < KEY_LENGTH; at++) key = rolled(key, text.charCodeAt(at));
    (CUES[key] ??= []).push({ text, rank, isWord: /^[A-Z]+$/.test(text) });
  }

function standsAt(line: string, start: number, text: string): boolean {
  for (let at = 0; at < text.length; at++)
    if ((line.charCodeAt(start + at) | LOWER_CASE) !== (text.charCodeAt(at) | LOWER_CASE)) return false;
  return start + text.length <= line.length;
}

/** The n of an escaped line break is no letter. */
const followsLetter = (line: string, start: number): boolean =>
  /(?<!\\)[a-z]$/i.test(line.slice(Math.max(0, start - 2), start));

/** The wordings that a line has a cue of, in the table's order, and where the first cue starts. */
export function cuesIn(line: string): { wordings: Wording[]; start: number } | undefined {
  let found: { ranks: Set<number>; start: number } | undefined;
  for (let end = 0, key = 0; end < line.length; end++) {
    key = rolled(key, line.charCodeAt(end));
    const cues = CUES[key];
    const start = end + 1 - KEY_LENGTH;
    if (cues)
      for (const { text, rank, isWord } of cues)
        if (standsAt(line, start, text) && !(isWord && followsLetter(line, start)))
          (found ??= { ranks: new Set(), start }).ranks.add(rank);
  }
  return (
    found && {
      start: found.start,
      wordings: [...found.ranks].sort((a, b) => a - b).flatMap((rank) => WORDINGS[rank] ?? []),
    }
  );
}
