import * as v from 'valibot';
import { fromUtf8 } from '../../../base/bytes';
import { readJson } from '../../../base/readJson';
import { UnreadableFile, type TextFile } from '../../problem';
import { MOST_CALLS } from './eventLog';
import { emptyColumns, NUMBER_COLUMNS, TIME_COLUMNS, type CallColumns, type Trace, type TraceFacts } from './trace';

// What a workspace keeps of a trace: a heading, its facts as JSON, and a line for each column. A number is written as
// its difference from the one before, in digits of five bits. docs/sharing.md describes it.

const HEADING = '# sandglass-trace ';
const VERSION = 1;
// The last digit of a number is one of the 32 characters from "?", and any other one of the 32 from "_".
const [LAST_DIGIT, OTHER_DIGIT, BASE] = [0x3f, 0x5f, 32];
const MOST_DIGITS = 13;

const whole = v.pipe(v.number(), v.integer());
const FACTS = v.object({
  calls: v.pipe(whole, v.minValue(0), v.maxValue(MOST_CALLS)),
  origin: v.number(),
  end: v.number(),
  processes: v.array(v.object({ pid: whole, name: v.string(), user: v.optional(v.string()) })),
  threads: v.array(v.object({ tid: whole, pid: v.optional(whole), name: v.optional(v.string()) })),
  slices: v.array(v.string()),
  api: v.optional(whole),
  fingerprint: v.optional(v.string()),
  hasLostEvents: v.boolean(),
  damagedPackets: whole,
  unreadLines: v.array(whole),
  unread: whole,
});

export const isPackedTrace = (text: string): boolean => text.startsWith(HEADING);

/** Each value is measured from its row in `bases`, or else from the row before. 0 stands for NaN. */
function packColumn(values: Float64Array, bases: Float64Array | undefined, digits: Uint8Array): string {
  let size = 0;
  let last = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row] as number;
    const step = value - (bases ? (bases[row] as number) : last);
    let rest = Number.isNaN(step) ? 0 : step < 0 ? -2 * step : 2 * step + 1;
    last = value;
    for (; rest >= 2 ** 31; rest = Math.floor(rest / BASE)) digits[size++] = OTHER_DIGIT + (rest % BASE);
    let small = rest | 0;
    for (; small >= BASE; small >>= 5) digits[size++] = OTHER_DIGIT + (small & (BASE - 1));
    digits[size++] = LAST_DIGIT + small;
  }
  return fromUtf8(digits.subarray(0, size));
}

/** False if the digits are not exactly one number a row. */
function unpackColumn(digits: Uint8Array, values: Float64Array, bases: Float64Array | undefined): boolean {
  let row = 0;
  let last = 0;
  for (let at = 0; at < digits.length; row++) {
    let digit = digits[at++] as number;
    const isNegative = (digit - LAST_DIGIT) % 2 === 0;
    let rest = 0;
    let scale = 1;
    for (; digit >= OTHER_DIGIT; digit = digits[at++] ?? 0, scale *= BASE) rest += (digit - OTHER_DIGIT) * scale;
    if (digit < LAST_DIGIT || rest > 2 ** 66) return false;
    rest += (digit - LAST_DIGIT) * scale;
    last = rest === 0 ? NaN : (bases ? (bases[row] as number) : last) + (isNegative ? -rest / 2 : (rest - 1) / 2);
    values[row] = last;
  }
  return row === values.length;
}

const COLUMNS = [...TIME_COLUMNS, ...NUMBER_COLUMNS];
const basesOf = (name: string, { sent }: CallColumns): Float64Array | undefined =>
  name === 'received' || name === 'replied' || name === 'ended' ? sent : undefined;

export function packTrace({ columns, ...facts }: Trace): string {
  const [values, digits] = [new Float64Array(facts.calls), new Uint8Array(facts.calls * (MOST_DIGITS + 1))];
  const lines = COLUMNS.map((name) => {
    values.set(columns[name]);
    return `${name}=${packColumn(values, basesOf(name, columns), digits)}`;
  });
  // Escaped, so that the text takes one byte a character, and no name in it looks like another kind of file.
  const json = JSON.stringify(facts).replace(
    /[^!-;=?-~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return [HEADING + VERSION, json, ...lines, ''].join('\n');
}

function damage(file: TextFile, line: number, cause = 'The saved trace is cut short or damaged.'): UnreadableFile {
  return new UnreadableFile({ file: file.path, line, cause, remedy: 'Open the original trace again.' });
}

export function unpackTrace(file: TextFile): Trace {
  const [heading, json = '', ...lines] = file.text.split('\n', COLUMNS.length + 2);
  if (heading !== HEADING + VERSION) throw damage(file, 1, 'The trace was saved by a newer Sandglass.');
  const result = readJson(json, FACTS);
  if (!('value' in result) || result.value.calls > file.text.length) throw damage(file, 2);
  const facts: TraceFacts = result.value;
  const [columns, values] = [emptyColumns(facts.calls), new Float64Array(facts.calls)];
  COLUMNS.forEach((name, index) => {
    const line = lines[index] ?? '';
    const digits = new TextEncoder().encode(line).subarray(name.length + 1);
    if (!line.startsWith(`${name}=`) || !unpackColumn(digits, values, basesOf(name, columns)))
      throw damage(file, index + 3);
    columns[name].set(values);
  });
  return { ...facts, columns };
}
