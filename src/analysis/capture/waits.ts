import { compareText, groupBy, uniqueBy } from '../../base/collections';
import type { Source } from '../../base/source';
import { formatDuration } from '../../base/words';
import type { CapturedCall, CapturedThread, Snapshot } from '../../formats/capture/debugfs';
import type { ProcessStacks, ThreadStack } from '../../formats/capture/stacks';
import { fullName, shortName, type CallName } from './naming/callName';
import { calledBy, isFull, poolOf, servedBy } from './stackCalls';

export interface ThreadId {
  pid: number;
  tid: number;
}

/** Why one thread cannot go on. */
export interface Wait extends ThreadId {
  /** `pool`: its call is queued, so any one thread of the callee could end the wait. */
  kind: 'call' | 'pool' | 'monitor';
  /** Null where the capture does not say who was called. */
  onPid: number | null;
  on: ThreadId[];
  text: string;
  call?: CapturedCall;
  name?: CallName;
  /** The class of the object that it waits to lock. */
  lock?: string;
  /** That object's address, as the stacks print it. */
  lockAddress?: string;
  /** A HAL holds the call open until it has something to report. */
  isPoll?: boolean;
  /** Read from the stacks, for want of the driver's state. */
  isInferred?: boolean;
  source: Source;
}

type NameOf = (call: CapturedCall) => CallName | undefined;

const MOST_ALIKE = 100;
const LOOPER = { joined: 0x03, exited: 0x04, waiting: 0x10 };

export const isLooper = ({ looper }: CapturedThread): boolean =>
  (looper & LOOPER.joined) !== 0 && !(looper & LOOPER.exited);
export const isIdle = (thread: CapturedThread): boolean =>
  isLooper(thread) && (thread.looper & LOOPER.waiting) !== 0 && thread.stack.length === 0;
export const procKey = ({ pid, context }: { pid: number; context: string }): string => `${pid} ${context}`;

/** Only the innermost entry of a thread's stack counts: a thread that is serving a nested call is not waiting. */
function callWaits({ procs, calls }: Snapshot, nameOf: NameOf): Wait[] {
  const loopers = new Map(
    procs.map((proc) => [procKey(proc), proc.threads.filter(isLooper).map(({ tid }) => ({ pid: proc.pid, tid }))]),
  );
  const isHealthy = new Set(procs.filter(({ threads, pool }) => threads.some(isIdle) || pool?.requested).map(procKey));
  return procs.flatMap(({ pid, threads }) =>
    threads.flatMap(({ tid, stack: [innermost] }): Wait[] => {
      const call = innermost?.isOutgoing ? calls.get(innermost.id) : undefined;
      if (!call) return [];
      const { id, code, toPid, toTid, isQueued, elapsedMs, source } = call;
      const name = nameOf(call);
      const what = `call ${id} (${name?.method ? `${name.isLikely ? 'likely ' : ''}${shortName(name)}` : `code ${code}`})`;
      if (toPid === 0) {
        const text = `Its ${what} has lost its receiver, which has died or exited.`;
        return [{ pid, tid, kind: 'call', onPid: null, on: [], text, call, name, source }];
      }
      const callee = procKey({ pid: toPid, context: call.context });
      const on = isQueued ? (isHealthy.has(callee) ? [] : (loopers.get(callee) ?? [])) : [{ pid: toPid, tid: toTid }];
      const time = elapsedMs === undefined ? '' : ` for ${formatDuration(elapsedMs / 1000)}`;
      const text = isQueued
        ? `Its ${what} has been queued${time}, and no thread has taken it.`
        : `It has waited${time} for the reply to ${what}.`;
      return [{ pid, tid, kind: isQueued ? 'pool' : 'call', onPid: toPid, on, text, call, name, source }];
    }),
  );
}

function monitorWaits({ pid, threads }: ProcessStacks): Wait[] {
  const byRuntimeId = new Map(threads.map((thread) => [thread.runtimeId, thread]));
  const byLock = new Map(threads.flatMap((thread) => thread.locks.map((lock) => [lock, thread])));
  return threads.flatMap(({ tid, waitsFor }): Wait[] => {
    if (!waitsFor) return [];
    const { holder, lock, className, source } = waitsFor;
    const owner = holder === undefined ? byLock.get(lock) : byRuntimeId.get(holder);
    const held = owner ? `, which "${owner.name}" holds.` : '. The stacks do not say who holds it.';
    const text = `It waits to lock ${className ? `a ${className}` : 'an object'}${held}`;
    return [
      {
        pid,
        tid,
        kind: 'monitor',
        lock: className,
        lockAddress: lock || undefined,
        onPid: pid,
        on: owner && owner.tid !== tid ? [{ pid, tid: owner.tid }] : [],
        text,
        source,
      },
    ];
  });
}

/**
 * A caller and a server are paired only when each is the other's one candidate. With no candidate, a call is taken to
 * be queued if one full pool is serving its interface.
 */
function inferredWaits(stacks: ProcessStacks[]): Wait[] {
  const all = stacks.flatMap(({ pid, threads }) =>
    threads.map((thread) => ({ pid, tid: thread.tid, thread, called: calledBy(thread), served: servedBy(thread) })),
  );
  const servers = groupBy(all, ({ served }) => served && fullName(served));
  const fullPools = stacks.map(poolOf).filter(isFull);
  return [...groupBy(all, ({ called }) => called && fullName(called))].flatMap(([method, alike]) => {
    if (method === undefined) return [];
    const candidates = servers.get(method) ?? [];
    return alike.map(({ pid, tid, called: name, thread: { source } }): Wait => {
      const base = { pid, tid, name, isInferred: true, source };
      const waits = `It waits for the reply to ${method}`;
      const [server, rival] = alike.length > MOST_ALIKE ? [] : candidates.filter((other) => other.pid !== pid);
      if (server && !rival && alike.filter((other) => other.pid !== server.pid).length === 1) {
        const on = [{ pid: server.pid, tid: server.tid }];
        return { ...base, kind: 'call', onPid: server.pid, on, text: `${waits}, which only that thread is serving.` };
      }
      const [pool, other] = fullPools.filter((each) => each.pid !== pid && each.interfaces.has(name?.interface ?? ''));
      if (pool && !other && candidates.length === 0) {
        const on = pool.busy.map((thread) => ({ pid: pool.pid, tid: thread.tid }));
        const text = `${waits}. Every thread that serves that interface is busy, so the call is likely queued.`;
        return { ...base, kind: 'pool', onPid: pool.pid, on, text };
      }
      return { ...base, kind: 'call', onPid: null, on: [], text: `${waits}. The stacks do not say who is serving it.` };
    });
  });
}

/** These files leave out no process that is in a call. The others may be of a few only. */
export const coversAll = (snapshot: Snapshot | undefined): boolean =>
  snapshot?.kind === 'state' || snapshot?.kind === 'transactions';

/** One wait for each thread that has one. For the processes that the driver speaks of, its word outranks a stack's. */
export function waitsOf(snapshot: Snapshot | undefined, stacks: ProcessStacks[], nameOf: NameOf): Wait[] {
  const spokenOf = new Set(snapshot?.kind === 'stats' ? [] : snapshot?.procs.map(({ pid }) => pid));
  const waits = uniqueBy(
    [
      ...(snapshot ? callWaits(snapshot, nameOf) : []),
      ...(coversAll(snapshot) ? [] : inferredWaits(stacks).filter(({ pid }) => !spokenOf.has(pid))),
      ...stacks.flatMap(monitorWaits),
    ],
    ({ tid }) => tid,
  );
  const [waiting, awaited] = [waits, waits.flatMap(({ on }) => on)].map((list) => new Set(list.map(({ tid }) => tid)));
  // A call to a HAL is no poll if a main thread made it, or if it is a link in a chain.
  const isPoll = ({ pid, tid, kind, call }: Wait): boolean =>
    kind === 'call' &&
    call !== undefined &&
    call.context !== 'binder' &&
    call.toTid !== 0 &&
    tid !== pid &&
    !awaited?.has(tid) &&
    !waiting?.has(call.toTid);
  return waits.map((wait) => (isPoll(wait) ? { ...wait, isPoll: true } : wait));
}

/** A file may hold a process several times. Its latest Java stacks count, since native ones name no lock. */
export function latestStacks(stacks: ProcessStacks[]): ProcessStacks[] {
  const ranked = stacks
    .filter(({ threads }) => threads.length > 0)
    .map((dump) => ({ dump, hasJava: dump.threads.some(({ runtimeId }) => runtimeId !== undefined) }))
    .sort((a, b) => Number(a.hasJava) - Number(b.hasJava) || compareText(a.dump.time, b.dump.time));
  const latest = new Map(ranked.map(({ dump }) => [dump.pid, dump]));
  return stacks.filter((dump) => latest.get(dump.pid) === dump);
}

/** The stacks and the driver's state are taken at different moments. A stack that is not in a call belies a wait on one. */
export function isBeliedBy(stack: ThreadStack | undefined, { kind }: Wait): boolean {
  return (
    kind !== 'monitor' &&
    stack !== undefined &&
    stack.frames.length > 0 &&
    !stack.frames.slice(0, 16).some((frame) => /transact|ioctl|talkWithDriver/.test(frame))
  );
}
