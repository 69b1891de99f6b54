/** One process's part of the calls. */
export interface Share {
  pid: number;
  calls: number;
  /** How long their callers were blocked. Only a trace tells. */
  seconds?: number;
  /** Its slowest call in the trace. */
  row?: number;
}

export interface Pool {
  pid: number;
  context?: string;
  /** Of a trace: the most at once, and those that ever served. */
  busy: number;
  threads: number;
  queued: number;
  /** The call of the trace with which it was fullest. */
  row?: number;
}

export interface Rankings {
  /** Where the servers' counts are from: a trace, the driver's `stats`, or the calls in flight or in its log. */
  counted: 'trace' | 'stats' | 'calls';
  /** The most calls first. */
  servers: Share[];
  pools: Pool[];
  /** Rows of the trace. */
  slowest: number[];
  /** Two-way calls, by the process whose main thread made them. */
  mainThreads: Share[];
  polls: Share[];
}
