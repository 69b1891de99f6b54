import { readStacks } from '../../formats/capture/stacks';
import { hangsAmong } from './cycles';
import { latestStacks, waitsOf, type Wait } from './waits';

export interface TextWait extends Wait {
  threadName: string;
  processName?: string;
  /** Innermost first. */
  frames: string[];
  isDeadlocked: boolean;
}

/** Who waits on whom in a text of stacks: an ANR, or a report from Play Console or Crashlytics. A main thread has `tid === pid`. */
export function waitsInText(path: string, text: string): TextWait[] {
  const stacks = latestStacks(readStacks({ path, text, warn: () => undefined }));
  const stackOf = new Map(stacks.flatMap(({ threads }) => threads.map((thread) => [thread.tid, thread])));
  const names = new Map(stacks.map(({ pid, name }) => [pid, name]));
  const waits = waitsOf(undefined, stacks, () => undefined);
  const { stuck } = hangsAmong(waits, stackOf);
  return waits.map((wait) => ({
    ...wait,
    threadName: stackOf.get(wait.tid)?.name ?? '',
    processName: names.get(wait.pid),
    frames: stackOf.get(wait.tid)?.frames ?? [],
    isDeadlocked: stuck.has(wait.tid),
  }));
}
