import { NONE } from '../../../formats/capture/trace/trace';
import type { CallTable } from './traceCalls';

export const ANY = -1;

export interface CallFilter {
  client: number;
  server: number;
  kind: 'all' | 'two-way' | 'one-way' | 'main';
}

export const ALL_CALLS: CallFilter = { client: ANY, server: ANY, kind: 'all' };

export function rowsPassing(
  { rows, fromPid, fromTid, toPid, oneWay }: CallTable,
  { client, server, kind }: CallFilter,
): Uint32Array {
  const passing = new Uint32Array(rows);
  let size = 0;
  for (let row = 0; row < rows; row++) {
    if ((client !== ANY && fromPid[row] !== client) || (server !== ANY && toPid[row] !== server)) continue;
    if (kind !== 'all' && (oneWay[row] === 1) !== (kind === 'one-way')) continue;
    if (kind !== 'main' || fromTid[row] === fromPid[row]) passing[size++] = row;
  }
  return passing.subarray(0, size);
}

/** The calls that one thread made, or those that it served, in the order of their starts. */
export interface Track {
  isServing: boolean;
  rows: Uint32Array;
  starts: Float64Array;
  ends: Float64Array;
  /** The latest end so far. It ascends even where calls nest, so it can be searched. */
  reach: Float64Array;
}

export interface Lane {
  pid: number;
  tid: number;
  tracks: Track[];
}

/** When a call's caller went on, or its server was done. Where the trace has no end, the span has no length. */
export function spanEnd(
  { oneWay, sent, received, replied, ended }: CallTable,
  row: number,
  isServing: boolean,
): number {
  const start = (isServing ? received[row] : sent[row]) as number;
  if (!isServing && oneWay[row]) return start;
  const end = !isServing && (ended[row] as number) >= start ? (ended[row] as number) : (replied[row] as number);
  return end >= start ? end : start;
}

function trackOf(table: CallTable, list: number[], isServing: boolean): Track {
  const times = isServing ? table.received : table.sent;
  if (isServing) list.sort((a, b) => (times[a] as number) - (times[b] as number));
  const [starts, ends, reach] = [
    new Float64Array(list.length),
    new Float64Array(list.length),
    new Float64Array(list.length),
  ];
  let latest = 0;
  list.forEach((row, at) => {
    starts[at] = times[row] as number;
    reach[at] = latest = Math.max(latest, (ends[at] = spanEnd(table, row, isServing)));
  });
  return { isServing, rows: new Uint32Array(list), starts, ends, reach };
}

export function lanesOf(table: CallTable, rows: Uint32Array): Lane[] {
  const threads = new Map<number, { pid: number; served: number[]; made: number[] }>();
  function threadOf(pid: number, tid: number): { served: number[]; made: number[] } {
    let thread = threads.get(tid);
    if (!thread) threads.set(tid, (thread = { pid, served: [], made: [] }));
    return thread;
  }
  for (const row of rows) {
    threadOf(table.fromPid[row] as number, table.fromTid[row] as number).made.push(row);
    if (table.toTid[row] !== NONE) threadOf(table.toPid[row] as number, table.toTid[row] as number).served.push(row);
  }
  return [...threads].map(([tid, { pid, served, made }]) => ({
    pid,
    tid,
    tracks: [served, made].flatMap((list) => (list.length > 0 ? trackOf(table, list, list === served) : [])),
  }));
}

/** The first place in ascending numbers whose number is at least `least`. */
export function firstFrom(numbers: Float64Array | Uint32Array, least: number, low = 0): number {
  for (let high = numbers.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Visits the spans of a stretch of time. Of those that start within one `grain`, only the first and the last: so the work follows the pixels, and not the calls. */
export function visitSpans(
  { starts, ends, reach }: Track,
  from: number,
  to: number,
  grain: number,
  visit: (at: number) => void,
): void {
  for (let at = firstFrom(reach, from); at < starts.length && (starts[at] as number) <= to;) {
    if ((ends[at] as number) >= from) visit(at);
    const next = (Math.floor((starts[at] as number) / grain) + 1) * grain;
    at = (starts[at + 2] ?? Infinity) < next ? firstFrom(starts, next, at + 2) - 1 : at + 1;
  }
}

/** How many of the calls were sent in each equal part of the trace. */
export function activityOf({ sent, end }: CallTable, rows: Uint32Array, parts: number): number[] {
  const counts = new Array<number>(parts).fill(0);
  for (const row of rows)
    (counts[Math.min(parts - 1, Math.floor(((sent[row] as number) / (end || 1)) * parts))] as number)++;
  return counts;
}
