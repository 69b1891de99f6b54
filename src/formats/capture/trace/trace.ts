// A trace's calls, as columns of numbers: a million of them as objects would fill the heap.

/** In nanoseconds from `origin`, and NaN where the trace does not have them. A one-way call's `replied` is the end of its slice. */
export const TIME_COLUMNS = ['sent', 'received', 'replied', 'ended'] as const;

/** `during` is the row of the call that the sender was serving, and `slice` a place in `slices`. */
export const NUMBER_COLUMNS = [
  'id',
  'fromTid',
  'toPid',
  'toTid',
  'node',
  'code',
  'oneWay',
  'size',
  'replySize',
  'during',
  'slice',
  'line',
] as const;

/** In a column of numbers, what the trace does not say. */
export const NONE = -1;

/** One row a call, in the order of sending. */
export type CallColumns = Record<(typeof TIME_COLUMNS)[number], Float64Array> &
  Record<(typeof NUMBER_COLUMNS)[number], Int32Array>;

export interface TraceFacts {
  calls: number;
  /** The first binder event, in seconds of the trace's clock. */
  origin: number;
  /** The last one, in nanoseconds from there. */
  end: number;
  processes: { pid: number; name: string; user?: string }[];
  threads: { tid: number; pid?: number; name?: string }[];
  /** The names of the `AIDL::` and `HIDL::` slices. */
  slices: string[];
  api?: number;
  fingerprint?: string;
  hasLostEvents: boolean;
  damagedPackets: number;
  /** The first few. */
  unreadLines: number[];
  unread: number;
}

export interface Trace extends TraceFacts {
  columns: CallColumns;
}

export function emptyColumns(size: number): CallColumns {
  return Object.fromEntries([
    ...TIME_COLUMNS.map((name) => [name, new Float64Array(size).fill(NaN)]),
    ...NUMBER_COLUMNS.map((name) => [name, new Int32Array(size).fill(NONE)]),
  ]) as CallColumns;
}
