import type { ThreadView } from '../timeline';

/** Threads that each wait for the next, and the last for the first. */
export function findCycle(threads: ThreadView[]): ThreadView[] | undefined {
  const byTid = new Map(threads.map((thread) => [thread.tid, thread]));
  // A thread that has been woken, as for a call back, still has its call open, but is not stuck.
  const next = ({ wait, state }: ThreadView): ThreadView | undefined =>
    wait && wait.on !== 'queue' && state !== 'ready' ? byTid.get(wait.tid) : undefined;
  for (const start of threads) {
    const path: ThreadView[] = [];
    let thread: ThreadView | undefined = start;
    for (; thread && !path.includes(thread); thread = next(thread)) path.push(thread);
    if (thread) return path.slice(path.indexOf(thread));
  }
  return undefined;
}
