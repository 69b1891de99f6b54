// A finished run, as plain data. Every view of binder is drawn from this alone.
import type { Reason } from '../../base/source';

/** How closely a run is watched: by its calls, its driver commands, or its functions. */
export const DEPTH = { calls: 1, commands: 2, functions: 3 } as const;
export type Depth = (typeof DEPTH)[keyof typeof DEPTH];

/** A place on the stage. `id` is a tid, a node's id, a ref's id or a transaction's id. */
export interface Spot {
  kind: 'process' | 'thread' | 'proc' | 'todo' | 'node' | 'ref' | 'buffer';
  pid: number;
  id?: number;
}

export type Tone = 'call' | 'reply' | 'error' | 'plain';

export interface Move {
  label: string;
  from: Spot;
  to: Spot;
  tone: Tone;
}

// prettier-ignore
export type StepKind =
  | 'fork' | 'open' | 'configure' | 'mmap' | 'context-manager' | 'pool' | 'start-failed'
  | 'call' | 'local-call' | 'serve' | 'return' | 'exception' | 'permission' | 'identity' | 'registry' | 'cache' | 'proxy'
  | 'gate' | 'wait' | 'lock' | 'keep' | 'death'
  | 'write' | 'read' | 'sleep' | 'copy' | 'translate' | 'queue' | 'refuse' | 'free' | 'node' | 'ref' | 'function'
  | 'direct';

export interface Frame {
  name: string;
  inKernel: boolean;
}

/** Something that went wrong, as the simulation saw it happen. `nested` is a deadlock that did not happen. */
export interface Fault {
  kind: 'no-room' | 'dead' | 'frozen' | 'denied' | 'policy' | 'no-label' | 'no-service' | 'version' | 'mmap' | 'nested';
  /** One sentence. */
  cause: string;
  /** What a device would write to logcat. */
  log: string[];
  spots: Spot[];
}

/** What the simulation says of a step. */
export interface Note {
  kind: StepKind;
  depth: Depth;
  text: string;
  /** A few words for a diagram. */
  label: string;
  tone?: Tone;
  move?: Move;
  /** Stands for the deeper steps' moves when only calls are watched. */
  shortcut?: Move;
  focus?: Spot[];
  /** Index into the run's calls. */
  call?: number;
  /** A check that lets something pass or stops it: SELinux's, or a service's own. */
  gate?: { isOpen: boolean };
  fault?: Fault;
  /** In a run through a pipe: which of the three places hold the bytes. */
  pipe?: { bytes: number; inKernel: boolean; inReader: boolean; copies: number };
  /** For a permission check: whose grants it read, and what they said. */
  check?: { permission: string; packageName: string | null; granted: boolean; why: Reason[] };
}

export interface Step extends Note {
  pid: number | null;
  tid: number | null;
  /** Outermost first. */
  stack: Frame[];
  /** The state just after the step. Parts that did not change are shared with the step before. */
  processes: ProcessView[];
}

export type ThreadState = 'running' | 'ready' | 'idle' | 'waiting' | 'held' | 'locked' | 'resting';

export interface WorkView {
  label: string;
  transactionId: number | null;
}

/** `call` is an index into the run's calls. A call in a queue waits for whichever thread comes free. */
export type Wait =
  | { on: 'thread'; tid: number; call: number }
  | { on: 'queue'; pid: number; call: number }
  | { on: 'lock'; name: string; tid: number };

export interface ThreadView {
  tid: number;
  name: string;
  state: ThreadState;
  /** What it waits for, in a few words. */
  waitsFor: string | null;
  wait: Wait | null;
  isPooled: boolean;
  /** The innermost call that it is serving. */
  serving: number | null;
  mOut: string[];
  mIn: string[];
  identity: { pid: number; uid: number };
  /** Its latest `binder_write_read`. */
  exchange: { write: string[]; writeBytes: number; readBytes: number; read: string[] | null } | null;
  /** Its `binder_thread`, once it has made an ioctl. */
  kernel: { looper: string | null; todo: WorkView[]; openCalls: number[] } | null;
}

export interface ProcView {
  todo: WorkView[];
  pool: { max: number; requested: number; started: number };
  nodes: { id: number; name: string; ptr: number; refs: number; strongRefs: number; oneWayQueue: WorkView[] }[];
  refs: {
    id: number;
    handle: number;
    nodeId: number;
    name: string;
    ownerPid: number | null;
    strong: number;
    weak: number;
    wantsDeathNotice: boolean;
  }[];
  mapping: {
    size: number;
    oneWayRoom: number;
    buffers: {
      transactionId: number;
      offset: number;
      size: number;
      oneWay: boolean;
      isReply: boolean;
      isDelivered: boolean;
      /** Its BC_FREE_BUFFER is written, and goes to the driver with the next ioctl. */
      isSpent: boolean;
    }[];
  } | null;
}

export interface ProcessView {
  pid: number;
  state: 'unborn' | 'alive' | 'frozen' | 'dead';
  threads: ThreadView[];
  /** Its own objects, its proxies and, in servicemanager, the names that it has registered. */
  holdings: {
    name: string;
    kind: 'object' | 'proxy' | 'cached proxy' | 'dead proxy' | 'service';
    handle: number | null;
    isHeld: boolean;
  }[];
  locks: { name: string; holder: number }[];
  /** Its `binder_proc`, while it has the driver open. */
  kernel: ProcView | null;
}

export interface ParcelField {
  offset: number;
  length: number;
  label: string;
  value: string;
  /** The first bytes only, for a long field. */
  bytes: number[];
  isObject: boolean;
}

export interface MessageView {
  transactionId: number | null;
  size: number;
  sent: ParcelField[];
  /** With its objects translated. */
  received: ParcelField[] | null;
}

export interface CallView {
  label: string;
  /** The name of the object that is called. */
  object: string;
  code: number;
  handle: number;
  oneWay: boolean;
  from: { pid: number; tid: number };
  to: { pid: number; tid: number } | null;
  request: MessageView;
  reply: MessageView | null;
  /** Why it failed. The step that ends the call tells of it. */
  fault: Fault | null;
  /** Indexes of steps. */
  steps: { sent: number; served: number | null; ended: number | null };
}

/** What does not change during a run. */
export interface Actor {
  /** Its name in the scenario. */
  id: string;
  name: string;
  kind: string;
  pid: number;
  uid: number;
  groups: number[] | null;
  /** Those that the scenario gives it. */
  permissions: string[];
  /** Set when it is a package of the workspace. */
  packageName: string | null;
}

export interface Ending {
  kind: 'finished' | 'stuck' | 'deadlock' | 'limit';
  text: string;
  /** Each thread that is left waiting, and the thread that it waits on, if there is one. */
  waits: { tid: number; onTid: number | null; text: string }[];
}

export interface Run {
  actors: Actor[];
  steps: Step[];
  calls: CallView[];
  chapters: { title: string; firstStep: number; afterVerdict?: boolean }[];
  ending: Ending;
}
