import type { Capture } from '../../formats/capture/capture';
import type { AnrHeading, ProcessStacks, ThreadStack } from '../../formats/capture/stacks';

/** The process that a stack dump is about. Android dumps it first. */
export interface Anr {
  pid: number;
  heading?: AnrHeading;
  /** Its main thread, if that has Java frames. */
  main?: Pick<ThreadStack, 'frames' | 'source'> & {
    isIdle: boolean;
    method: string;
    /** The innermost method that is not of Android or its runtime. */
    ownMethod?: string;
  };
}

const PLATFORM = /^(?:android|androidx|com\.android\.internal|dalvik|java|javax|jdk|kotlin|kotlinx|libcore|sun)\./;

function mainOf({ frames, source }: ThreadStack): Anr['main'] {
  const methods = frames.flatMap((frame) => /^at ([^(]+)/.exec(frame)?.[1] ?? []);
  const [method] = methods;
  if (!method) return undefined;
  // The looper also runs native callbacks from inside its poll, so the native frames must agree.
  const native = frames.filter((frame) => frame.startsWith('native: '));
  const isPolling = native.length === 0 || native.some((frame) => frame.includes('epoll_'));
  return {
    frames,
    source,
    method,
    isIdle: method === 'android.os.MessageQueue.nativePollOnce' && isPolling,
    ownMethod: methods.find((each) => !PLATFORM.test(each)),
  };
}

/** A bugreport has none: it dumps every process, and its last ANR is of another time. */
export function anrOf({ stacks, reportedAt }: Capture, latest: ProcessStacks[]): Anr | null {
  const first = stacks.find(({ heading }) => heading) ?? stacks[0];
  if (!first || reportedAt !== undefined) return null;
  const { heading } = first;
  const pid = heading?.pid ?? first.pid;
  const main = latest.find((dump) => dump.pid === pid)?.threads.find(({ tid }) => tid === pid);
  return heading || main ? { pid, heading, main: main && mainOf(main) } : null;
}

/** What the main thread was doing, to follow the words "its main thread". */
export function doingOf({ isIdle, method, ownMethod }: NonNullable<Anr['main']>): string {
  if (isIdle) return 'was idle when it was dumped';
  return `was in ${method}${ownMethod && ownMethod !== method ? `, called from ${ownMethod}` : ''}`;
}
