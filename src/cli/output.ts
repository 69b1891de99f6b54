import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { revealInvisible } from '../base/words';

/** Prints lines that may hold text from a user's file, which must not drive the terminal. */
export function printLines(stream: NodeJS.WriteStream, lines: string[]): void {
  if (lines.length > 0) stream.write(`${lines.map(revealInvisible).join('\n')}\n`);
}

/** Lines with their columns lined up. */
export function alignColumns(rows: string[][], indent = ''): string[] {
  const widths: number[] = [];
  const cells = rows.map((row) => row.map(revealInvisible));
  for (const row of cells) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells.map((row) =>
    (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd(),
  );
}

const PIECE_CHARACTERS = 1 << 16;
const STANDARD_OUTPUT = 1;

// Setting up `process.stdout` takes as long as a small report does. Only a Windows console and a full pipe need it.
let needsStream = process.platform === 'win32';

async function write(text: string): Promise<void> {
  let bytes = Buffer.from(text);
  try {
    while (!needsStream && bytes.length > 0) bytes = bytes.subarray(writeSync(STANDARD_OUTPUT, bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    needsStream = true;
  }
  if (bytes.length > 0 && !process.stdout.write(bytes)) await once(process.stdout, 'drain');
}

/** Prints a text that may be larger than the memory, no faster than it is taken. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  let waiting = '';
  for (const piece of pieces) {
    waiting += piece;
    if (waiting.length < PIECE_CHARACTERS) continue;
    await write(waiting);
    waiting = '';
  }
  await write(waiting);
}

export function* piecesOfLines(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${revealInvisible(line)}\n`;
}

const isGenerator = (value: unknown): value is Generator =>
  Object.prototype.toString.call(value) === '[object Generator]';

/** What `printJson` prints. A field may be a generator, which is printed as an array without being held. */
export function* piecesOfJson(value: object): Generator<string> {
  const print = (part: unknown, indent: string): string =>
    JSON.stringify(part ?? null, null, 2).replaceAll('\n', `\n${indent}`);
  let before = '{';
  for (const [key, field] of Object.entries(value) as [string, unknown][]) {
    yield `${before}\n  ${JSON.stringify(key)}: `;
    before = ',';
    if (!isGenerator(field)) yield print(field, '  ');
    else {
      let opening = '[';
      for (const item of field) {
        yield `${opening}\n    ${print(item, '    ')}`;
        opening = ',';
      }
      yield opening === '[' ? '[]' : '\n  ]';
    }
  }
  yield '\n}\n';
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** A heading and its lines, or nothing if there are none. */
export function titled(title: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', title, ...lines] : [];
}
