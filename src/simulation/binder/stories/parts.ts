// The pieces that the built-in scenarios share.
import {
  SCENARIO_FORMAT,
  SCENARIO_VERSION,
  type Directive,
  type ObjectSpec,
  type Op,
  type ProcessSpec,
  type Scenario,
} from '../scenario';

export const SERVICE_MANAGER_PROCESS: ProcessSpec = { name: 'servicemanager', kind: 'servicemanager', uid: 1000 };

/** The title of a first chapter that a watcher may skip. */
export const SET_UP = 'Set-up';

export const chapter = (title: string): Directive => ({ do: 'chapter', title });
/** A chapter that shows the recovery. The story stops before it, on its verdict. */
export const aftermath = (title: string): Directive => ({ do: 'chapter', title, afterVerdict: true });
export const start = (process: string): Directive => ({ do: 'start', process });
export const run = (process: string, ...ops: Op[]): Directive => ({ do: 'run', process, ops });
export const runOn = (process: string, thread: string, ...ops: Op[]): Directive => ({
  do: 'run',
  process,
  thread,
  ops,
});
export const addService = (object: string): Op => ({ op: 'addService', object });
export const getService = (object: string): Op => ({ op: 'getService', object });

export const locked = (lock: string, ...ops: Op[]): Op => ({ op: 'synchronized', lock, ops });
export const hold = (object: string): Directive => ({ do: 'hold', object });
export const release = (object: string): Directive => ({ do: 'release', object });

export function call(
  object: string,
  method: string,
  extras: { oneWay?: boolean; bytes?: number; pass?: string[] } = {},
): Op {
  return { op: 'call', object, method, ...extras };
}

export function scenario(
  title: string,
  userSpace: Scenario['userSpace'],
  processes: ProcessSpec[],
  story: Directive[],
): Scenario {
  return {
    format: SCENARIO_FORMAT,
    version: SCENARIO_VERSION,
    title,
    userSpace,
    processes: [SERVICE_MANAGER_PROCESS, ...processes],
    story,
  };
}

export function exampleObject(name: string, methods: Record<string, Op[]>): ObjectSpec {
  return {
    name,
    interface: `org.example.I${name.charAt(0).toUpperCase()}${name.slice(1)}`,
    methods: Object.entries(methods).map(([method, ops]) => ({ name: method, ...(ops.length > 0 && { ops }) })),
  };
}

/** A part of the picture. A story names those that it needs, and the stage leaves out the rest. */
export type Layer =
  'threads' | 'pool' | 'memory' | 'queue' | 'references' | 'file' | 'thread-record' | 'transactions' | 'zygote';
