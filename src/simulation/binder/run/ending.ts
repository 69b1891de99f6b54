import { count } from '../../../base/words';
import type { Ending, ProcessView, ThreadView } from '../timeline';
import { who, type World } from '../userspace/world';
import { findCycle } from './findCycle';

/** Says who is left waiting when nothing more can run, and whether they wait in a circle. */
export function explainEnding({ processes, calls }: World, views: ProcessView[]): Ending {
  const threads = views.flatMap((view) => view.threads);
  const names = new Map(processes.flatMap((process) => process.threads.map((thread) => [thread.tid, who(thread)])));
  function describe({ tid, wait, waitsFor }: ThreadView): Ending['waits'][number] {
    const onTid = wait && wait.on !== 'queue' ? wait.tid : null;
    const other = names.get(onTid ?? -1) ?? 'a thread';
    const what = !wait
      ? `is busy until ${waitsFor}`
      : wait.on === 'lock'
        ? `waits for the lock ${wait.name}, which ${other} holds`
        : `waits for ${other} to answer ${calls[wait.call]?.label}`;
    return { tid, onTid, text: `${names.get(tid)} ${what}.` };
  }

  const cycle = findCycle(threads);
  const waiting = threads.filter(({ wait, state }) => wait !== null || state === 'held');
  if (cycle) {
    const text = `Deadlock: ${count(cycle.length, 'thread')} wait on one another in a circle.`;
    return { kind: 'deadlock', text, waits: cycle.map(describe) };
  }
  if (waiting.length === 0)
    return { kind: 'finished', text: 'Every call has ended, and every thread is at rest.', waits: [] };
  const text = `The run ends with ${count(waiting.length, 'thread')} still waiting, though not in a circle.`;
  return { kind: 'stuck', text, waits: waiting.map(describe) };
}
