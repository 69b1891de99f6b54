import { cuesIn } from './cues';
import { EXCERPT_END, splitTimes, withTimes } from './excerpt';
import { traitsOf } from './identity';
import { REACH, type Neighbours } from './logLine';
import { sightingAt, type Sighting } from './sighting';
import { unbroken } from './wrapping';

/** A distinct error of a log. */
export interface LoggedError extends Pick<Sighting, 'wording' | 'facts'> {
  line: number;
  count: number;
  /** The lines that it was read from, in order. */
  evidence: { line: number; text: string }[];
}

export const MOST_OF_A_KIND = 200;
const LONGEST_LINE = 4000;
const MARGIN = 2 * REACH + 16;

/** Of a very long line, the part around its first cue. */
function shortened(line: string): string {
  const start = Math.max(0, (cuesIn(line)?.start ?? 0) - LONGEST_LINE / 8);
  return line.slice(start, start + LONGEST_LINE);
}

function readUnbroken(near: Neighbours, mostPieces?: number): { sighting?: Sighting; height: number } {
  const [line, height] = unbroken(near, mostPieces);
  return { sighting: sightingAt(near, line, height), height };
}

/** That lines belong together is a guess, so those that add nothing are left out, and are not kept. */
function readAt(near: Neighbours): { sighting?: Sighting; height: number } {
  const whole = readUnbroken(near);
  if (!whole.sighting || whole.height === 1) return whole;
  const told = JSON.stringify(whole.sighting.facts);
  const isSame = (other?: Sighting): boolean =>
    other?.wording === whole.sighting?.wording && JSON.stringify(other?.facts) === told;
  for (let pieces = 1; pieces < whole.height; pieces++) {
    const part = readUnbroken(near, pieces);
    if (isSame(part.sighting)) return part;
  }
  return isSame(readUnbroken((distance) => near(distance + 1)).sighting) ? readUnbroken(near, 1) : whole;
}

/** A piece of a string would hold the whole chunk of the log in memory. */
const copied = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value)) as Value;

/** Finds the errors in lines as they come, holding only a few hundred of them at a time. */
export class LogScanner {
  /** Errors beyond `MOST_OF_A_KIND`, which are counted and no more. */
  passedOver = 0;
  private readonly errors = new Map<string, LoggedError>();
  private readonly kinds = new Map<string, number>();
  private lines: string[] = [];
  private dropped = 0;
  private next = 0;
  private last: { identity: string; line: number } | undefined;

  add(lines: string[]): void {
    for (const line of lines) this.lines.push(line.length > LONGEST_LINE + 40 ? shortened(line) : line);
    this.scanTo(this.lines.length - MARGIN);
    const spare = Math.max(0, this.next - MARGIN);
    this.lines = this.lines.slice(spare);
    this.dropped += spare;
    this.next -= spare;
  }

  finish(): LoggedError[] {
    this.scanTo(this.lines.length);
    return [...this.errors.values()];
  }

  private scanTo(end: number): void {
    const { lines } = this;
    const near: Neighbours = (distance) => {
      const line = lines[this.next + distance];
      return line?.endsWith(']') ? splitTimes(line)[0] : line;
    };
    while (this.next < end) {
      const { sighting, height } = readAt(near);
      if (sighting) this.record(sighting, near, splitTimes(lines[this.next] ?? '')[1]);
      this.next += height;
    }
  }

  private record(sighting: Sighting, near: Neighbours, times: number): void {
    const { wording, facts, distances } = sighting;
    const identity = `${traitsOf(sighting).join('\n')}${wording.echoes?.length}`;
    const [line, { last }] = [this.dropped + this.next + 1, this];
    // A wrapper quotes its cause, and Gradle prints its error again in the summary.
    const isRetold =
      last?.identity === identity &&
      line - last.line < 2 * REACH &&
      (/Caused by|^\W*(?:Remote stack|Exception in)/.test(near(0) ?? '') || /^(?:merge|install)/.test(wording.kind));
    this.last = { identity, line };
    const known = this.errors.get(identity);
    const ofKind = this.kinds.get(wording.kind) ?? 0;
    if (known) known.count += isRetold ? 0 : times;
    else if (ofKind >= MOST_OF_A_KIND) this.passedOver++;
    else {
      const evidence = [...new Set(distances)]
        .sort((a, b) => a - b)
        .map((distance) => ({ line: line + distance, text: near(distance) ?? '' }));
      this.errors.set(identity, { wording, line, count: times, ...copied({ facts, evidence }) });
      this.kinds.set(wording.kind, ofKind + 1);
    }
  }
}

export function errorsIn(text: string): LoggedError[] {
  const scanner = new LogScanner();
  scanner.add(text.split('\n'));
  return scanner.finish();
}

/** Reading the excerpt gives the same errors again. */
export function excerptOf(errors: LoggedError[]): string {
  const kept = new Map(errors.flatMap(({ evidence }) => evidence.map(({ line, text }) => [line, text] as const)));
  for (const { line, count } of errors) kept.set(line, withTimes(kept.get(line) ?? '', count));
  const pieces: string[] = [];
  let reached = 1;
  for (const [line, text] of [...kept].sort(([a], [b]) => a - b)) {
    pieces.push('\n'.repeat(line - reached), text);
    reached = line;
  }
  return `${pieces.join('')}\n\n${EXCERPT_END}\n`;
}
