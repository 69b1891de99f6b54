// The driver's records. Each is named after the kernel's, so that debugfs reads the same way.
import type { Mapping } from './mapping';
import type {
  Command,
  CompletionCode,
  Errno,
  FailureCode,
  FlatObject,
  Message,
  Return,
  WriteReadResult,
} from './protocol';

/** `binder_proc`: one for each open of the device. */
export interface Proc {
  driver: DriverState;
  pid: number;
  uid: number;
  threads: Map<number, Thread>;
  /** Its own objects, by `ptr`. */
  nodes: Map<number, Node>;
  /** Other processes' objects, by handle. */
  refs: Map<number, Ref>;
  /** Work for whichever of its threads is free. */
  todo: Work[];
  /** Threads asleep with nothing to do. The last to arrive is the first to be chosen. */
  idleThreads: Thread[];
  mapping: Mapping<Buffer> | null;
  pool: { max: number; requested: number; started: number };
  /** Read as `BR_DEAD_BINDER`, and not yet acknowledged. */
  announcedDeaths: DeathNotice[];
  /** Transactions sent to it that are not finished. */
  unfinished: Set<Transaction>;
  frozen: { sawTwoWay: boolean; sawOneWay: boolean } | null;
  reportsSpam: boolean;
}

/** `binder_thread`: made at a thread's first ioctl. */
export interface Thread {
  proc: Proc;
  tid: number;
  looper: 'entered' | 'registered' | null;
  /** A thread's first ioctl never sleeps. */
  isNew: boolean;
  /** Work for this thread alone. */
  todo: Work[];
  /** False while `todo` holds only work that can wait for the next wake-up. */
  hasUrgentWork: boolean;
  /** The innermost call that it is making or serving. */
  stack: Transaction | null;
  /** Errors in `todo` that it has not read: of its own write, and of a call that it waits on. */
  unreadError: { write: boolean; reply: boolean };
  lastError: { code: FailureCode; errno?: Errno } | null;
  /** Set from the start of a read to its end, and so while it sleeps. */
  reading: { takesProcWork: boolean; capacity: number; finish: (returns: Return[]) => void } | null;
}

/** `binder_node`: the driver's record of an object, kept in the process that owns it. */
export interface Node {
  id: number;
  /** Null once the owner has died. */
  owner: Proc | null;
  ptr: number;
  cookie: number;
  acceptsFds: boolean;
  /** Newest first. */
  refs: Ref[];
  /** How many of `refs` are strong. */
  strongRefs: number;
  /** Holds from inside the owner: buffers, and announcements that it has not acknowledged. */
  localHolds: Record<Strength, number>;
  /** What the owner was last told to hold. */
  ownerHolds: Record<Strength, boolean>;
  awaitsDone: Record<Strength, boolean>;
  /** One-way calls to a node run one at a time. */
  isServingOneWay: boolean;
  oneWayQueue: Work[];
  work: Work;
}

export type Strength = 'strong' | 'weak';

/** `binder_ref`: one process's handle to another's node. */
export interface Ref {
  id: number;
  proc: Proc;
  node: Node;
  handle: number;
  counts: Record<Strength, number>;
  deathNotice: DeathNotice | null;
}

export interface Buffer {
  /** Null for a reply. */
  target: Node | null;
  /** As the receiver will see them. */
  objects: FlatObject[];
  /** The receiver may free it only after reading it. */
  isDelivered: boolean;
  transactionId: number;
}

/** `binder_transaction`: a call or a reply on its way, and a call until it is answered. */
export interface Transaction {
  id: number;
  message: Message;
  sender: { pid: number; tid: number; uid: number };
  /** The thread that waits for the reply. */
  caller: Thread | null;
  /** What the caller was serving when it called. */
  callerParent: Transaction | null;
  receiver: Proc;
  /** The thread that took it, and what that thread was waiting on. */
  server: Thread | null;
  serverParent: Transaction | null;
  buffer: Buffer;
  offset: number;
  /** The call that this answers. */
  replyTo: number | null;
}

interface Queued {
  /** The list that it is in. */
  queue?: Work[];
}

export interface DeathNotice extends Queued {
  kind: 'death';
  cookie: number;
  news: 'none' | 'died' | 'cleared' | 'died-then-cleared';
}

/** `binder_work`: anything that a read can turn into `BR_` commands. */
export type Work =
  | DeathNotice
  | (Queued &
      (
        | { kind: 'transaction'; transaction: Transaction }
        | { kind: 'complete'; code: CompletionCode }
        | { kind: 'error'; of: 'write' | 'reply'; code: FailureCode | 'BR_TRANSACTION_COMPLETE' }
        | { kind: 'node'; node: Node }
      ));

/** What the driver tells an observer, just after doing it. */
export type DriverEvent =
  | { type: 'command'; thread: Thread; command: Command }
  | { type: 'node-created'; proc: Proc; node: Node }
  | { type: 'ref-created' | 'ref-deleted'; ref: Ref }
  | { type: 'copied'; thread: Thread; transaction: Transaction; bytes: number }
  | { type: 'translated'; thread: Thread; transaction: Transaction; from: FlatObject; to: FlatObject }
  | { type: 'queued'; transaction: Transaction; place: Thread | 'proc' | 'node'; isNested: boolean }
  | { type: 'refused'; thread: Thread; command: Command; code: FailureCode; errno?: Errno; cause: string }
  | { type: 'call-abandoned'; transaction: Transaction; caller: Thread; code: FailureCode }
  | { type: 'buffer-freed'; thread: Thread; buffer: Buffer; size: number; releases?: Transaction }
  | { type: 'death-queued'; ref: Ref }
  | { type: 'sleeps'; thread: Thread; isIdle: boolean }
  | { type: 'returns'; thread: Thread; result: WriteReadResult };

export interface DriverState {
  procs: Map<number, Proc>;
  /** The node behind handle 0. */
  contextManager: Node | null;
  /** Threads that were woken and have not yet run, in order. */
  woken: Thread[];
  lastId: number;
  observe: (event: DriverEvent) => void;
  /** The kernel's security hooks, asked on behalf of the sending thread. Without them, all is allowed. */
  permits?: (check: 'call' | 'transfer', receiver: Proc) => boolean;
}

/** Thrown inside the sending of a transaction, which then undoes what it did. */
export class Refusal extends Error {
  constructor(
    readonly code: FailureCode,
    readonly errno: Errno | undefined,
    cause: string,
  ) {
    super(cause);
  }
}
