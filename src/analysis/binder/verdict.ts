import { count, listed } from '../../base/words';
import { findCycle } from '../../simulation/binder/run/findCycle';
import type { Fault, ProcessView, Run, Spot, ThreadView } from '../../simulation/binder/timeline';

/** What has gone wrong at a step, what a developer would see of it, and what to do. */
export interface Verdict extends Omit<Fault, 'kind'> {
  kind: Fault['kind'] | 'deadlock' | 'full-pool' | 'backlog';
  word: string;
  cure: string;
}

const JUDGEMENTS: Record<Verdict['kind'], [word: string, cure: string]> = {
  deadlock: [
    'deadlock',
    'Never call another process while holding a lock. Copy what you need, let go, and then call; or make the call back one-way.',
  ],
  'full-pool': [
    'pool full',
    'Keep handlers short: hand slow work to another thread and answer by callback. More threads only put it off.',
  ],
  backlog: [
    'backlog',
    'Return from a one-way handler at once, and send less often or in batches. When the one-way half is full, calls fail.',
  ],
  'no-room': [
    'no room',
    'Send less, in pages, or pass large data as a file descriptor or shared memory. Recycle each Parcel: all calls to a process share its buffer.',
  ],
  dead: ['dead object', 'Use linkToDeath, drop the proxy when it fires, and get a new one once the service is back.'],
  frozen: [
    'frozen',
    'Call an app that may be cached only one-way, and hold events back while it is frozen. A two-way call also gets it killed.',
  ],
  denied: [
    'denied',
    'The caller must hold the permission. If the service acts for itself, it should wrap the work in clearCallingIdentity().',
  ],
  policy: [
    'SELinux refuses',
    'If this should be allowed, add an allow rule for that source, target and class to the policy.',
  ],
  'no-label': [
    'no label',
    'Declare a type for the service and give its name that type in service_contexts. Then allow the server to add it, and its clients to find it.',
  ],
  'no-service': [
    'no such service',
    'Check the name, and that the server has started and its addService succeeded. Native code can use waitForService().',
  ],
  version: [
    'wrong version',
    'Build libbinder and the kernel for one protocol. Version 7 is the old 32-bit interface, and 8 the 64-bit one.',
  ],
  mmap: [
    'cannot map',
    'Find what has used up the process’s address space, or its limit on mappings, before binder starts.',
  ],
  nested: [
    'no deadlock',
    'None is needed. But the code runs again inside its own lock, so keep the state whole before calling out.',
  ],
};

function judged(finding: Omit<Verdict, 'word' | 'cure'>): Verdict {
  const [word, cure] = JUDGEMENTS[finding.kind];
  const isLocal = finding.kind === 'deadlock' && finding.spots.every(({ pid }) => pid === finding.spots[0]?.pid);
  return { ...finding, word, cure: isLocal ? 'Take the locks in the same order on every thread.' : cure };
}

/** At the end of what is watched, the last call's fault or else the state itself; before that, only a step's own fault. */
export function verdictAt(run: Run, index: number, isEnd: boolean): Verdict | undefined {
  const step = run.steps[index];
  if (!step || !isEnd) return step?.fault && judged(step.fault);
  const last = run.steps.findLast(({ fault, kind }, at) => at <= index && (fault !== undefined || kind === 'call'));
  const fault = last?.fault?.kind === 'nested' ? step.fault : last?.fault;
  const finding =
    fault ??
    deadlock(run, step.processes) ??
    step.processes.flatMap((process) => fullPool(run, process) ?? backlog(run, process) ?? [])[0];
  return finding && judged(finding);
}

type Finding = Omit<Verdict, 'word' | 'cure'> | undefined;

const nameOf = ({ actors }: Run, pid: number): string => actors.find((actor) => actor.pid === pid)?.name ?? '';

function deadlock(run: Run, processes: ProcessView[]): Finding {
  const cycle = findCycle(processes.flatMap(({ threads }) => threads));
  if (!cycle) return undefined;
  const pidOf = (thread: ThreadView): number => processes.find(({ threads }) => threads.includes(thread))?.pid ?? 0;
  const locks = cycle.flatMap(({ wait }) => (wait?.on === 'lock' ? wait.name : []));
  // Binder has no time-out, so only a main thread that something else watches gets into the log.
  const watched = run.actors.filter(({ pid }) => cycle.some(({ tid }) => tid === pid));
  return {
    kind: 'deadlock',
    cause: `${count(cycle.length, 'thread')} wait on one another in a circle, through ${listed(locks)}. None can ever go on.`,
    log: watched.flatMap(({ kind, name }) =>
      kind === 'app'
        ? `E ActivityManager: ANR in ${name}`
        : kind === 'system_server'
          ? 'W Watchdog: *** WATCHDOG KILLING SYSTEM PROCESS: Blocked in handler on main thread (main) for …s'
          : [],
    ),
    spots: cycle.map((thread): Spot => ({ kind: 'thread', pid: pidOf(thread), id: thread.tid })),
  };
}

function fullPool(run: Run, { pid, state, threads, kernel }: ProcessView): Finding {
  const pool = threads.filter(({ isPooled }) => isPooled);
  const queued = kernel?.todo.filter(({ transactionId }) => transactionId !== null).length ?? 0;
  if (!kernel || state !== 'alive' || queued === 0 || pool.some(({ serving }) => serving === null)) return undefined;
  return {
    kind: 'full-pool',
    cause: `${nameOf(run, pid)} has ${count(pool.length, 'pool thread')}, all busy, so the driver keeps ${count(queued, 'call')} in the queue until one comes free.`,
    // libbinder writes this once a thread comes free, with the time that it measured.
    log: pool.length > 0 ? [`E IPCThreadState: binder thread pool (${kernel.pool.max} threads) starved for … ms`] : [],
    spots: [{ kind: 'todo', pid }],
  };
}

function backlog(run: Run, { pid, kernel }: ProcessView): Finding {
  const node = kernel?.nodes.find(({ oneWayQueue }) => oneWayQueue.length > 0);
  if (!node) return undefined;
  return {
    kind: 'backlog',
    cause: `${node.name} in ${nameOf(run, pid)} takes one-way calls one at a time, so it has ${count(node.oneWayQueue.length, 'call')} waiting behind the first, each holding a buffer.`,
    log: [],
    spots: [{ kind: 'node', pid, id: node.id }],
  };
}
