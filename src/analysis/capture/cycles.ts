import { groupBy } from '../../base/collections';
import type { ThreadStack } from '../../formats/capture/stacks';
import { isBeliedBy, type Wait } from './waits';

/** The threads that can never go on: each waits only on threads that are among them. */
function stuckThreads(waits: Wait[]): Map<number, Wait> {
  const stuck = new Map(waits.filter(({ on }) => on.length > 0).map((wait) => [wait.tid, wait]));
  const waiters = groupBy(
    waits.flatMap((wait) => wait.on.map(({ tid }) => ({ tid, wait }))),
    ({ tid }) => tid,
  );
  const free = [...waiters.keys()].filter((tid) => !stuck.has(tid));
  for (const tid of free)
    for (const { wait } of waiters.get(tid) ?? []) if (stuck.delete(wait.tid)) free.push(wait.tid);
  return stuck;
}

/** Depth first without recursion, since a chain may be long. Returns the threads as they are finished. */
function walk(start: number, nextOf: (tid: number) => number[], seen: Set<number>): number[] {
  const finished: number[] = [];
  const open: { tid: number; next: number[] }[] = [];
  function enter(tid: number): void {
    if (!seen.has(tid)) open.push({ tid, next: [...nextOf(tid)] });
    seen.add(tid);
  }
  enter(start);
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const next = top.next.pop();
    if (next === undefined) finished.push(open.pop()?.tid ?? 0);
    else enter(next);
  }
  return finished;
}

/** Each set of stuck threads that wait on one another, in the order of their waiting. */
function cyclesAmong(stuck: Map<number, Wait>): Wait[][] {
  const ahead = (tid: number): number[] => stuck.get(tid)?.on.map((each) => each.tid) ?? [];
  const edges = groupBy(
    [...stuck.keys()].flatMap((from) => ahead(from).map((to) => ({ from, to }))),
    ({ to }) => to,
  );
  const behind = (tid: number): number[] => edges.get(tid)?.map(({ from }) => from) ?? [];
  const [first, second] = [new Set<number>(), new Set<number>()];
  return [...stuck.keys()]
    .flatMap((tid) => walk(tid, ahead, first))
    .reverse()
    .map((tid) => walk(tid, behind, second))
    .filter(([tid = 0, ...rest]) => rest.length > 0 || ahead(tid).includes(tid))
    .map((tids) => {
      const members = new Set(tids);
      const start = tids.reduce((a, b) => Math.min(a, b));
      return walk(start, (tid) => ahead(tid).filter((next) => members.has(next)), new Set())
        .reverse()
        .flatMap((tid) => stuck.get(tid) ?? []);
    });
}

/** The threads that can never go on, and the cycles among them, without those that the capture gives cause to doubt. */
export function hangsAmong(
  waits: Wait[],
  stackOf: Map<number, ThreadStack>,
): { stuck: Map<number, Wait>; cycles: Wait[][] } {
  // The driver hands a call that comes back to the thread that waits, so calls alone close no cycle: lines are missing.
  const isTrusted = (cycle: Wait[]): boolean =>
    cycle.some(({ kind }) => kind === 'monitor')
      ? !cycle.some((wait) => isBeliedBy(stackOf.get(wait.tid), wait))
      : cycle.some(({ kind }) => kind === 'pool');
  const doubted = new Set(
    cyclesAmong(stuckThreads(waits))
      .filter((cycle) => !isTrusted(cycle))
      .flat(),
  );
  const stuck = stuckThreads(waits.filter((wait) => !doubted.has(wait)));
  return { stuck, cycles: cyclesAmong(stuck) };
}
