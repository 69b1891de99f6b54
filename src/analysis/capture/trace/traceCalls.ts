import type { Capture } from '../../../formats/capture/capture';
import { NONE, type CallColumns } from '../../../formats/capture/trace/trace';
import type { Directory } from '../directory';
import { nameOfSlice, type CallName } from '../naming/callName';
import type { Namer } from '../naming/namer';
import { markPolls } from './polls';

/** A trace's columns, with what the rest of the capture adds to them. */
export interface CallTable extends CallColumns {
  rows: number;
  file: string;
  hasLines: boolean;
  /** In seconds of the trace's clock. */
  origin: number;
  end: number;
  /** 0 where it is not known. */
  fromPid: Int32Array;
  /** A place in `names`. */
  name: Int32Array;
  names: CallName[];
  isPoll: Uint8Array;
}

/** One row of the table. Times are in seconds from the trace's first event, and null where it does not have them. */
export interface TracedCall {
  row: number;
  id: number;
  fromPid: number | null;
  fromTid: number;
  toPid: number;
  toTid: number | null;
  node: number;
  code: number;
  name?: CallName;
  isOneWay: boolean;
  isPoll: boolean;
  size: number | null;
  replySize: number | null;
  /** The id of the call that its sender was serving. */
  during: number | null;
  sent: number;
  received: number | null;
  /** Of a one-way call, when its slice ended. */
  replied: number | null;
  ended: number | null;
  line: number | null;
}

/** The value for each pair of a node and a code, made when it is first asked for. */
function byNodeAndCode({ node, code }: CallColumns, make: (row: number) => number): (row: number) => number {
  const nodes = new Map<number, Map<number, number>>();
  return (row) => {
    let codes = nodes.get(node[row] as number);
    if (!codes) nodes.set(node[row] as number, (codes = new Map<number, number>()));
    let value = codes.get(code[row] as number);
    if (value === undefined) codes.set(code[row] as number, (value = make(row)));
    return value;
  };
}

export function tableOf(
  { columns, calls: rows, file, hasLines, origin, end, slices }: NonNullable<Capture['trace']>,
  directory: Directory,
  namer: Namer,
  presumedOf: (pid: number) => string | undefined,
): CallTable {
  const { node, code, slice, toPid, fromTid } = columns;
  const names = slices.map(nameOfSlice);
  const learn = byNodeAndCode(columns, (row) => {
    const name = names[slice[row] as number];
    if (name) namer.learn(node[row], (code[row] as number) >>> 0, name);
    return 0;
  });
  for (let row = 0; row < rows; row++) if (slice[row] !== NONE) learn(row);
  const lookUp = byNodeAndCode(columns, (row) => {
    const name = namer.nameOf(node[row], (code[row] as number) >>> 0, presumedOf(toPid[row] as number));
    return name ? names.push(name) - 1 : NONE;
  });
  const [name, fromPid] = [new Int32Array(rows), new Int32Array(rows)];
  for (let row = 0; row < rows; row++) {
    const own = slice[row] as number;
    name[row] = own !== NONE && names[own]?.method ? own : lookUp(row);
    fromPid[row] = directory.ownerOf(fromTid[row] as number) ?? 0;
  }
  const table = { ...columns, rows, file, hasLines, origin, end, fromPid, name, names, isPoll: new Uint8Array(rows) };
  markPolls(table, directory);
  return table;
}

export function callAt(table: CallTable, row: number): TracedCall {
  const number = (column: Int32Array): number | null => (column[row] === NONE ? null : (column[row] ?? null));
  const seconds = (column: Float64Array): number | null =>
    Number.isNaN(column[row]) ? null : (column[row] ?? 0) / 1e9;
  const outer = table.id[table.during[row] ?? NONE];
  return {
    row,
    id: (table.id[row] ?? 0) >>> 0,
    fromPid: table.fromPid[row] || null,
    fromTid: table.fromTid[row] ?? 0,
    toPid: table.toPid[row] ?? 0,
    toTid: number(table.toTid),
    node: table.node[row] ?? 0,
    code: (table.code[row] ?? 0) >>> 0,
    name: table.names[table.name[row] ?? NONE],
    isOneWay: table.oneWay[row] === 1,
    isPoll: table.isPoll[row] === 1,
    size: number(table.size),
    replySize: number(table.replySize),
    during: outer === undefined ? null : outer >>> 0,
    sent: seconds(table.sent) ?? 0,
    received: seconds(table.received),
    replied: seconds(table.replied),
    ended: seconds(table.ended),
    line: number(table.line),
  };
}

/** How long its caller was blocked. */
export function durationOf({ isOneWay, sent, ended, replied }: TracedCall): number | null {
  const end = ended ?? replied;
  return end === null || isOneWay ? null : end - sent;
}

/** The time before a thread took it, and from then until it was done. */
export function phasesOf({ sent, received, replied }: TracedCall): { queued: number | null; served: number | null } {
  return {
    queued: received === null ? null : received - sent,
    served: received === null || replied === null ? null : replied - received,
  };
}
