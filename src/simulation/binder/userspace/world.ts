import type { Caller as Grants } from '../../checks/checkPermission';
import type { Driver } from '../driver/driver';
import type { Command, Return } from '../driver/protocol';
import type { Proc } from '../driver/state';
import type { Decision, ProcessSpec } from '../scenario';
import {
  DEPTH,
  type Actor,
  type CallView,
  type Frame,
  type Note,
  type ProcessView,
  type Spot,
  type ThreadView,
} from '../timeline';
import type { Flavour } from './flavour';
import type { Parcel } from './parcel';

/** Code that a thread runs. It yields wherever another thread, or the user, may cut in. */
export type Task<Result = void> = Generator<void, Result, void>;

export interface World {
  driver: Driver;
  flavour: Flavour;
  processes: UserProcess[];
  calls: CallView[];
  policy: Decision[];
  /** Objects whose handlers are held, and gates that have been opened. */
  heldObjects: Set<string>;
  openGates: Set<string>;
  /** Returns the index of the step. */
  record: (thread: UserThread | null, note: Note, kernelFrames?: string[]) => number;
  spawn: (process: UserProcess, name: string, body: (thread: UserThread) => Task) => UserThread;
  kill: (process: UserProcess) => void;
}

export interface UserProcess extends Omit<Actor, 'permissions'> {
  world: World;
  spec: ProcessSpec;
  state: ProcessView['state'];
  grants: NonNullable<Grants['grants']>;
  /** The open `/dev/binder`. */
  proc: Proc | null;
  threads: UserThread[];
  poolThreadCount: number;
  objects: LocalObject[];
  /** libbinder keeps one proxy for each handle. */
  proxies: Map<number, Proxy>;
  /** Java's `ServiceManager.sCache`. */
  cachedServices: Set<string>;
  /** In servicemanager: the handle behind each name. */
  services: Map<string, number>;
  locks: Map<string, UserThread>;
}

/** Why a thread is not running. */
export type Block =
  | { on: 'driver' }
  | { on: 'work' }
  | { on: 'gate'; name: string }
  | { on: 'hold'; name: string }
  | { on: 'lock'; name: string };

export interface UserThread {
  process: UserProcess;
  tid: number;
  name: string;
  block: (Block & { isOver: () => boolean }) | null;
  frames: Frame[];
  /** Code waiting for this thread to run it. */
  jobs: ((thread: UserThread) => Task)[];
  mOut: Command[];
  mIn: Return[];
  exchange: ThreadView['exchange'];
  isLooper: boolean;
  /** Calls that it is serving, one inside another. */
  serving: number[];
  /** What `getCallingPid` and `getCallingUid` answer. */
  identity: { pid: number; uid: number };
}

export interface Incoming {
  code: number;
  data: Parcel;
  oneWay: boolean;
  /** Set by a handler that never recycles the Parcel. */
  isKept: boolean;
}

/** A `BBinder`. Returning null answers `UNKNOWN_TRANSACTION`. */
export interface LocalObject {
  name: string;
  ptr: number;
  cookie: number;
  onTransact: (thread: UserThread, incoming: Incoming) => Task<Parcel | null>;
}

/** A `BpBinder`. */
export interface Proxy {
  name: string;
  handle: number;
  isDead: boolean;
  onDeath: ((thread: UserThread) => Task) | null;
}

/** What travels with a message for the sake of the story. The driver does not see it. */
export interface Payload {
  parcel: Parcel;
  call: number;
}

/** Stops a run that would otherwise not end. */
export class RunLimit extends Error {}

/** `note` tells of the wait, with the thread already blocked. */
export function* blockUntil(thread: UserThread, block: Block, isOver: () => boolean, note?: Omit<Note, 'depth'>): Task {
  if (note && !isOver()) {
    thread.block = { ...block, isOver };
    yield* say(thread, { ...note, depth: DEPTH.calls });
  }
  while (!isOver()) {
    thread.block = { ...block, isOver };
    yield;
  }
  thread.block = null;
}

/** Runs `task` with `name` on the call stack. `text` makes entering it a step of its own. */
export function* within<Result>(
  thread: UserThread,
  name: string,
  task: () => Task<Result>,
  text?: string,
): Task<Result> {
  thread.frames = [...thread.frames, { name, inKernel: false }];
  try {
    if (text) yield* say(thread, { kind: 'function', depth: DEPTH.functions, label: name, text });
    return yield* task();
  } finally {
    thread.frames = thread.frames.slice(0, -1);
  }
}

/** Records a step of the running thread, and returns its index. */
export function* say(thread: UserThread, note: Note): Task<number> {
  const index = thread.process.world.record(thread, note);
  yield;
  return index;
}

export function spotOf({ process, tid }: UserThread): Spot {
  return { kind: 'thread', pid: process.pid, id: tid };
}

/** The subject of a sentence: a process acts through its main thread unless another is named. */
export function who({ process, name }: UserThread): string {
  return name === 'main' ? process.name : `${name} in ${process.name}`;
}
