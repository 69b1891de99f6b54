import { DEPTH, type Fault } from '../timeline';
import { blockUntil, say, spotOf, who, type Task, type UserThread } from './world';

/** Java's `synchronized`, which a thread may enter again. */
export function* holdingLock(thread: UserThread, lock: string, body: () => Task): Task {
  const { locks } = thread.process;
  const owner = locks.get(lock);
  if (owner === thread) {
    const text = `${who(thread)} needs the lock ${lock}, and holds it already, so it goes straight in.`;
    const cause = `The call back runs on the very thread that was waiting, which already holds ${lock}.`;
    const isCalledBack = thread.serving.length > (thread.isLooper ? 1 : 0);
    const fault: Fault | undefined = isCalledBack
      ? { kind: 'nested', cause, log: [], spots: [spotOf(thread)] }
      : undefined;
    yield* say(thread, { kind: 'lock', depth: DEPTH.calls, label: `re-enter ${lock}`, text, fault });
    return yield* body();
  }
  yield* blockUntil(thread, { on: 'lock', name: lock }, () => !locks.has(lock), {
    kind: 'lock',
    label: `wait for ${lock}`,
    tone: 'error',
    text: `${who(thread)} needs the lock ${lock}, which its ${owner?.name} thread holds.`,
  });
  locks.set(lock, thread);
  try {
    const text = `${who(thread)} takes the lock ${lock}.`;
    yield* say(thread, { kind: 'lock', depth: DEPTH.calls, label: `take ${lock}`, text });
    yield* body();
  } finally {
    locks.delete(lock);
  }
}
