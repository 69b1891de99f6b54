// Who and what needs a place on the stage. It is settled for all the watched steps at once, so nothing shifts as they play.
import { numberSet, unique, uniqueBy } from '../../../../base/collections';
import type { Layer } from '../../../../simulation/binder/stories/parts';
import type { Actor, ProcessView, Run, Step } from '../../../../simulation/binder/timeline';
import { SERVICE_MANAGER } from '../../../../simulation/binder/userspace/flavour';

const MOST_ROWS = 4;
const ROLES = ['app', 'system_server', 'daemon', 'servicemanager'];

export interface Member {
  actor: Actor;
  /** The threads that have a row. With more than fit, it is empty, and one row follows whichever acts. */
  tids: number[];
  isCrowded: boolean;
  hasPool: boolean;
  /** How many threads outside the pool a crowded process has. */
  workers: number;
  locks: string[];
  /** Its objects and proxies, by name. */
  holdings: string[];
  /** The objects whose one-way calls queue up. */
  backlogs: string[];
}

export interface Cast {
  members: Member[];
  /** Each node, and the processes that hold a ref to it. */
  nodes: { name: string; owner: number; holders: number[] }[];
  layers: ReadonlySet<Layer>;
  /** The most two-way calls that are open at once, where they are drawn. */
  openCalls: number;
}

const pidsOf = ({ pid, shortcut, move, focus = [], fault }: Step): number[] =>
  [
    pid,
    shortcut?.from.pid,
    move?.from.pid,
    move?.to.pid,
    ...[...focus, ...(fault?.spots ?? [])].map((spot) => spot.pid),
  ].filter((each) => typeof each === 'number');

const tidsOf = ({ tid, shortcut, focus = [] }: Step): (number | null | undefined)[] => [
  tid,
  ...[shortcut?.from, ...focus].map((spot) => (spot?.kind === 'thread' ? spot.id : null)),
];

/** The ids of the transactions on any thread's stack in the driver, the oldest first. */
export const openTransactions = (views: ProcessView[]): number[] =>
  numberSet(views.flatMap(({ threads }) => threads.flatMap(({ kernel }) => kernel?.openCalls ?? [])));

/** Callers stand on the left. */
export function actorsIn({ actors }: Run, steps: Step[], named?: string[]): Actor[] {
  const pids = new Set(steps.flatMap(pidsOf));
  const needed = actors.filter(({ id, pid }) => (named ? named.includes(id) : pids.has(pid)));
  return (needed.length > 0 ? needed : actors).toSorted((a, b) => ROLES.indexOf(a.kind) - ROLES.indexOf(b.kind));
}

export function castOf(actors: Actor[], steps: Step[], layers: Layer[], objects?: string[]): Cast {
  const views = unique(steps.flatMap(({ processes }) => processes));
  const viewsOf = ({ pid }: Actor): ProcessView[] => views.filter((view) => view.pid === pid);
  const acting = unique(steps.flatMap(tidsOf));
  // Every process has a line to servicemanager, which is only clutter until it is used.
  const asksManager = steps.some(({ kind, label }) => kind === 'context-manager' || /^(ping|\w+Service\()/.test(label));
  const isWanted = (name: string): boolean => objects?.includes(name) ?? (name !== SERVICE_MANAGER || asksManager);
  const nodes = actors.flatMap((owner) =>
    unique(viewsOf(owner).flatMap(({ kernel }) => kernel?.nodes.map(({ name }) => name).filter(isWanted) ?? [])).map(
      (name) => ({
        name,
        owner: owner.pid,
        holders: actors
          .filter((actor) => viewsOf(actor).some(({ kernel }) => kernel?.refs.some((ref) => ref.name === name)))
          .map(({ pid }) => pid),
      }),
    ),
  );

  const members = actors.map((actor): Member => {
    const own = viewsOf(actor);
    const threads = uniqueBy(
      own.flatMap((view) => view.threads),
      ({ tid }) => tid,
    );
    const stuck = own.flatMap((view) => view.threads.filter(({ wait, serving }) => wait !== null || serving !== null));
    const rows = unique([...acting, ...stuck.map(({ tid }) => tid)]).flatMap(
      (tid) => threads.find((thread) => thread.tid === tid) ?? [],
    );
    // A server's pool threads come first, level with the callers that they serve.
    if (actor !== actors[0]) rows.sort((a, b) => Number(b.isPooled) - Number(a.isPooled));
    const isCrowded = rows.length > MOST_ROWS;
    const holdings = own.flatMap((view) => view.holdings).filter(({ name }) => isWanted(name));
    const startsPool = steps.some(({ label, pid }) => label === 'start the pool' && pid === actor.pid);
    const workers = isCrowded ? threads.filter(({ isPooled }) => !isPooled).length : 0;
    return {
      actor,
      tids: isCrowded ? [] : (rows.length > 0 ? rows : threads.slice(0, 1)).map(({ tid }) => tid),
      isCrowded,
      hasPool:
        actor.kind !== 'servicemanager' &&
        (startsPool ||
          ((layers.includes('pool') || isCrowded) &&
            (rows.some(({ isPooled }) => isPooled) || holdings.some(({ kind }) => kind === 'object')))),
      workers: workers > MOST_ROWS ? workers : 0,
      locks: unique(own.flatMap(({ locks }) => locks.map(({ name }) => name))),
      holdings: unique(holdings.map(({ name }) => name)),
      backlogs: unique(
        own.flatMap(
          ({ kernel }) =>
            kernel?.nodes.filter(({ oneWayQueue }) => oneWayQueue.length > 0).map(({ name }) => name) ?? [],
        ),
      ),
    };
  });
  const openCalls = layers.includes('transactions')
    ? steps.reduce((most, { processes }) => Math.max(most, openTransactions(processes).length), 1)
    : 0;
  return { members, nodes, layers: new Set(layers), openCalls: Math.min(MOST_ROWS, openCalls) };
}
