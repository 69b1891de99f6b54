import { groupBy } from '../../base/collections';
import type { Snapshot } from '../../formats/capture/debugfs';
import type { Pool, Rankings, Share } from './shares';
import type { StackPool } from './stackCalls';
import type { CallTable } from './trace/traceCalls';
import { rankTrace } from './trace/traceRankings';
import { isLooper, procKey, type Wait } from './waits';

const sharesOf = (pids: (number | null)[]): Share[] =>
  [...groupBy(pids, (pid) => pid)].flatMap(([pid, alike]) => (pid ? { pid, calls: alike.length } : []));

function poolsOf(snapshot: Snapshot | undefined, polls: Wait[]): Pool[] {
  const queued = groupBy(
    snapshot?.calls.values() ?? [],
    ({ isQueued, toPid, context }) => isQueued && procKey({ pid: toPid, context }),
  );
  const polled = new Set(polls.map(({ call }) => call?.toTid));
  return (snapshot?.procs ?? []).map((proc) => {
    const loopers = proc.threads.filter(isLooper);
    const busy = loopers.filter((thread) => thread.stack.length > 0 && !polled.has(thread.tid));
    return {
      pid: proc.pid,
      context: proc.context,
      busy: busy.length,
      threads: loopers.length,
      queued: queued.get(procKey(proc))?.length ?? 0,
    };
  });
}

interface Evidence {
  trace: CallTable | null;
  snapshot: Snapshot | undefined;
  stats: Snapshot | undefined;
  stackPools: StackPool[];
  calls: { toPid: number | null }[];
  waits: Wait[];
}

function rankMoment({ snapshot, stats, stackPools, calls, waits }: Evidence): Rankings {
  const taken = groupBy(stats?.procs.filter(({ callsTaken }) => callsTaken) ?? [], ({ pid }) => pid);
  const polls = waits.filter(({ isPoll }) => isPoll);
  const pools = poolsOf(snapshot, polls).filter(({ threads }) => threads > 0);
  return {
    counted: taken.size > 0 ? 'stats' : 'calls',
    servers:
      taken.size > 0
        ? [...taken].map(([pid, procs]) => ({
            pid,
            calls: procs.reduce((sum, { callsTaken = 0 }) => sum + callsTaken, 0),
          }))
        : sharesOf(calls.map(({ toPid }) => toPid)),
    pools:
      pools.length > 0
        ? pools
        : stackPools
            .filter(({ threads }) => threads > 0)
            .map(({ pid, busy, threads }) => ({
              pid,
              busy: busy.length,
              threads,
              queued: waits.filter(({ kind, onPid }) => kind === 'pool' && onPid === pid).length,
            })),
    slowest: [],
    mainThreads: sharesOf(
      waits.filter(({ pid, tid, kind }) => pid === tid && kind !== 'monitor').map(({ pid }) => pid),
    ),
    polls: sharesOf(polls.map(({ onPid }) => onPid)),
  };
}

export function rank(evidence: Evidence): Rankings {
  const rankings = evidence.trace ? rankTrace(evidence.trace) : rankMoment(evidence);
  rankings.servers.sort((a, b) => b.calls - a.calls || a.pid - b.pid);
  rankings.pools.sort((a, b) => b.busy + b.queued - a.busy - a.queued || b.threads - a.threads);
  return rankings;
}
