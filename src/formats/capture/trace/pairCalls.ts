import { CELL, CELLS, KIND, type EventLog } from './eventLog';
import { timeOrder } from './timeOrder';
import { emptyColumns, NONE, type CallColumns, type Trace } from './trace';

interface ThreadState {
  /** The rows of its open calls, innermost last: `~row` for one that it made, `row` for one that it serves. */
  stack: number[];
  /** The call that it took last, until a slice names it. */
  unnamed: number;
  /** The name of each open slice, and the one-way call that ends with it. */
  slices: number[];
  sliceCalls: number[];
  isInBinder: boolean;
}

/** Numbers by transaction id. A Map of two million entries would take a fifth of the heap, and most of the time. */
class IdTable {
  private readonly cells: Int32Array;
  private readonly mask: number;

  constructor(size: number) {
    this.mask = 2 ** Math.ceil(Math.log2(size * 1.5 + 2)) - 1;
    this.cells = new Int32Array(2 * (this.mask + 1));
  }

  /** Ids mostly count up, so neighbours stay together. Those that collide part ways, each by a step of its own. */
  private slotOf(id: number): number {
    const { cells, mask } = this;
    let slot = id & mask;
    while (cells[2 * slot + 1] !== 0 && cells[2 * slot] !== id)
      slot = (slot + ((Math.imul(id, 0x9e3779b1) >>> 8) | 1)) & mask;
    return 2 * slot;
  }

  /** 0 for an id that is not there. */
  get(id: number): number {
    return this.cells[this.slotOf(id) + 1] as number;
  }

  set(id: number, value: number): void {
    const slot = this.slotOf(id);
    this.cells[slot] = id;
    this.cells[slot + 1] = value;
  }
}

const NO_CALL = -(2 ** 31);

class Pairing {
  size = 0;
  origin = NaN;
  end = 0;
  readonly columns: CallColumns;
  readonly threads = new Map<number, ThreadState>();
  readonly servers = new Set<number>();
  /** `row + 1` for a call, and `~row` for its reply. */
  private readonly rows: IdTable;
  private readonly isServerSlice: boolean[];

  constructor(private readonly log: EventLog) {
    this.columns = emptyColumns(log.calls);
    this.rows = new IdTable(log.calls + log.replies);
    this.isServerSlice = [...log.slices.keys()].map((name) => /server$/i.test(name));
  }

  take(event: number): void {
    const { cells, times } = this.log;
    const at = event * CELLS;
    const kind = cells[at + CELL.kind];
    const tid = cells[at + CELL.tid] as number;
    const value = cells[at + CELL.value] as number;
    if (Number.isNaN(this.origin) && kind !== KIND.begin && kind !== KIND.end) this.origin = times[event] as number;
    const time = (times[event] as number) - this.origin;
    let thread = this.threads.get(tid);
    if (!thread)
      this.threads.set(tid, (thread = { stack: [], unnamed: NONE, slices: [], sliceCalls: [], isInBinder: false }));
    if (kind === KIND.begin) return this.begin(thread, value);
    if (kind === KIND.end) {
      thread.slices.pop();
      const row = thread.sliceCalls.pop() ?? NONE;
      if (row !== NONE) this.columns.replied[row] = time;
      return;
    }
    thread.isInBinder = true;
    this.end = time;
    const id = cells[at + CELL.id] as number;
    const known = this.rows.get(id);
    if (kind === KIND.receive) this.receive(thread, tid, time, known);
    else if (kind === KIND.allocate) {
      if (known > 0) this.columns.size[known - 1] = value;
      else if (known < 0 && known !== NO_CALL) this.columns.replySize[~known] = value;
    }
    // A systrace page may hold the same events twice.
    else if (known === 0)
      this.rows.set(id, kind === KIND.reply ? this.reply(thread, at, time) : this.send(thread, at, time));
  }

  private begin(thread: ThreadState, name: number): void {
    const row = name !== NONE && this.isServerSlice[name] ? thread.unnamed : NONE;
    if (row !== NONE) {
      this.columns.slice[row] = name;
      thread.unnamed = NONE;
    }
    thread.slices.push(name);
    thread.sliceCalls.push(row !== NONE && this.columns.oneWay[row] ? row : NONE);
  }

  private send({ stack, slices }: ThreadState, at: number, time: number): number {
    const { columns } = this;
    const { cells } = this.log;
    const row = this.size++;
    // A thread that waits cannot call, so that reply was lost, or the call failed.
    if (stack.length > 0 && (stack[stack.length - 1] as number) < 0) stack.pop();
    const slice = slices.length > 0 ? (slices[slices.length - 1] as number) : NONE;
    const isOneWay = cells[at + CELL.kind] === KIND.oneWay;
    columns.sent[row] = time;
    columns.id[row] = cells[at + CELL.id] as number;
    columns.fromTid[row] = cells[at + CELL.tid] as number;
    columns.toPid[row] = cells[at + CELL.toPid] as number;
    this.servers.add(columns.toPid[row]);
    columns.node[row] = cells[at + CELL.node] as number;
    columns.code[row] = cells[at + CELL.value] as number;
    columns.line[row] = cells[at + CELL.line] as number;
    columns.oneWay[row] = Number(isOneWay);
    if (stack.length > 0) columns.during[row] = Math.max(NONE, stack[stack.length - 1] as number);
    if (slice !== NONE && !this.isServerSlice[slice]) {
      columns.slice[row] = slice;
      slices[slices.length - 1] = NONE;
    }
    if (!isOneWay) stack.push(~row);
    return row + 1;
  }

  private reply(thread: ThreadState, at: number, time: number): number {
    const { stack } = thread;
    const toTid = this.log.cells[at + CELL.value] as number;
    const toPid = this.log.cells[at + CELL.toPid] as number;
    if (toTid && toPid) this.log.owners.set(toTid, toPid);
    thread.unnamed = NONE;
    for (let depth = stack.length - 1; depth >= Math.max(0, stack.length - 2); depth--) {
      const row = stack[depth] as number;
      if (row < 0 || this.columns.fromTid[row] !== toTid) continue;
      while (stack.length > depth) stack.pop();
      this.columns.replied[row] = time;
      return ~row;
    }
    // A trace may start between a call and its reply.
    return NO_CALL;
  }

  private receive(thread: ThreadState, tid: number, time: number, known: number): void {
    const { columns } = this;
    const { stack } = thread;
    if (known === NO_CALL) return;
    if (known < 0) {
      columns.ended[~known] = time;
      if (stack.length > 0 && stack[stack.length - 1] === known) stack.pop();
      return;
    }
    const row = known - 1;
    if (row !== NONE && columns.toTid[row] !== NONE) return;
    // A thread that is serving takes nothing new, so the reply that it sent was lost.
    if (stack.length > 0 && (stack[stack.length - 1] as number) >= 0) stack.pop();
    thread.unnamed = row;
    if (row === NONE) return;
    columns.toTid[row] = tid;
    columns.received[row] = time;
    this.log.owners.set(tid, columns.toPid[row] as number);
    if (!columns.oneWay[row]) stack.push(row);
  }
}

/** Joins each call with the thread that took it, its reply and its slice. Of the names, it keeps those that take part. */
export function pairCalls(log: EventLog): Trace {
  const pairing = new Pairing(log);
  const order = timeOrder(log.times, log.eventsThatCount());
  for (let at = 0; at < order.length; at++) pairing.take(order[at] as number);

  const { size, end } = pairing;
  const columns = Object.fromEntries(
    Object.entries(pairing.columns).map(([name, column]) => [name, column.subarray(0, size)]),
  ) as CallColumns;
  const tids = [...pairing.threads].flatMap(([tid, { isInBinder }]) => (isInBinder ? [tid] : []));
  const pids = new Set([...pairing.servers, ...tids.flatMap((tid) => log.owners.get(tid) ?? [])]);
  return {
    ...log.facts,
    calls: size,
    origin: pairing.origin / 1e9 || 0,
    end,
    processes: [...pids].flatMap((pid) => log.processes.get(pid) ?? []),
    threads: [...new Set([...tids, ...pids])].map((tid) => ({
      tid,
      pid: pids.has(tid) ? tid : log.owners.get(tid),
      name: log.threadNames.get(tid),
    })),
    slices: [...log.slices.keys()],
    columns,
  };
}
