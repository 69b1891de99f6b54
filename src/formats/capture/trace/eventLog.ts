import { overLimit } from '../../limits';
import { NONE, type TraceFacts } from './trace';

export const KIND = { call: 0, oneWay: 1, reply: 2, receive: 3, allocate: 4, begin: 5, end: 6 };

/** An event's cells. `value` is a call's code, a reply's thread, a buffer's size or a slice's name. */
export const CELL = { kind: 0, tid: 1, id: 2, value: 3, node: 4, toPid: 5, line: 6 };
export const CELLS = 7;

export const MOST_CALLS = 2_000_000;
const MOST_EVENTS = 30_000_000;
const MOST_NAMES = 200_000;
const ONE_WAY = 0x01;

/** A passthrough HAL's slices are of calls inside one process. */
export const isCallSlice = (name: string): boolean => /^[AH]IDL::.*(?:[sS]erver|[cC]lient)$/.test(name);

/** A piece of a string keeps the whole alive, and here the whole is a megabyte of the file. */
const copyOf = (name: string): string => [...name.slice(0, 200)].join('');

/** What a reader has met of a trace so far, in any order. */
export class EventLog {
  size = 0;
  calls = 0;
  replies = 0;
  times = new Float64Array(1024);
  cells = new Int32Array(1024 * CELLS);
  /** Of a text, the line that is being read. */
  line = NONE;
  readonly slices = new Map<string, number>();
  private readonly slicedThreads = new Set<number>();
  readonly owners = new Map<number, number>();
  readonly threadNames = new Map<number, string>();
  readonly processes = new Map<number, TraceFacts['processes'][number]>();
  readonly facts: Omit<TraceFacts, 'calls' | 'origin' | 'end' | 'processes' | 'threads' | 'slices'> = {
    hasLostEvents: false,
    damagedPackets: 0,
    unreadLines: [],
    unread: 0,
  };

  add(kind: number, time: number, tid: number, id: number, value: number): void {
    if (this.size === this.times.length) this.grow();
    const { cells } = this;
    const at = this.size * CELLS;
    this.times[this.size++] = time;
    cells[at + CELL.kind] = kind;
    cells[at + CELL.tid] = tid;
    cells[at + CELL.id] = id;
    cells[at + CELL.value] = value;
  }

  /** `fields` are those of `binder_transaction`, at their numbers in Perfetto's schema. */
  addTransaction(time: number, tid: number, fields: Float64Array): void {
    const isReply = fields[5] !== 0;
    const kind = isReply ? KIND.reply : (fields[7] ?? 0) & ONE_WAY ? KIND.oneWay : KIND.call;
    if (isReply) this.replies++;
    else if (++this.calls > MOST_CALLS)
      throw overLimit('The count of its calls', MOST_CALLS, 'Record a shorter trace.');
    const at = this.size * CELLS;
    this.add(kind, time, tid, fields[1] ?? 0, fields[isReply ? 4 : 6] ?? 0);
    this.cells[at + CELL.node] = fields[2] ?? 0;
    this.cells[at + CELL.toPid] = fields[3] ?? 0;
    this.cells[at + CELL.line] = this.line;
  }

  /** Every slice counts, since an end does not say which one it closes. Only those of a binder call have a name here. */
  beginSlice(time: number, tid: number, name?: string): void {
    if (name && name.length <= 200 && !this.slices.has(name) && this.slices.size < MOST_NAMES)
      this.slices.set(copyOf(name), this.slices.size);
    if (name) this.slicedThreads.add(tid);
    this.add(KIND.begin, time, tid, 0, name ? (this.slices.get(name) ?? NONE) : NONE);
  }

  /** The places of all but the slices of those threads on which none names a call. */
  eventsThatCount(): Uint32Array {
    const { cells, slicedThreads } = this;
    const places = new Uint32Array(this.size);
    let size = 0;
    for (let event = 0; event < this.size; event++) {
      const isSlice = (cells[event * CELLS + CELL.kind] as number) >= KIND.begin;
      if (!isSlice || (slicedThreads.size > 0 && slicedThreads.has(cells[event * CELLS + CELL.tid] as number)))
        places[size++] = event;
    }
    return places.subarray(0, size);
  }

  nameThread(tid: number, name: string): void {
    if (name && this.threadNames.get(tid) !== name && this.threadNames.size < MOST_NAMES)
      this.threadNames.set(tid, copyOf(name));
  }

  nameProcess(pid: number, name: string, user: string | undefined): void {
    const known = this.processes.get(pid);
    if ((known?.name !== name || known.user !== user) && this.processes.size < MOST_NAMES)
      this.processes.set(pid, { pid, name: copyOf(name), user });
    this.owners.set(pid, pid);
  }

  private grow(): void {
    if (this.size >= MOST_EVENTS)
      throw overLimit('The count of its binder events and slices', MOST_EVENTS, 'Record a shorter trace.');
    const room = Math.min(MOST_EVENTS, this.size * 4);
    const [times, cells] = [new Float64Array(room), new Int32Array(room * CELLS)];
    times.set(this.times);
    cells.set(this.cells);
    [this.times, this.cells] = [times, cells];
  }
}
