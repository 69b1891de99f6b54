import type { Capture } from '../../formats/capture/capture';
import type { AnrHeading, ProcessStacks, ThreadStack } from '../../formats/capture/stacks';
import { activityIn, methodOf } from './activity';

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

function mainOf({ frames, source }: ThreadStack): Anr['main'] {
  const { method, isIdle, ownFrame } = activityIn(frames);
  return method ? { frames, source, method, isIdle, ownMethod: methodOf(ownFrame) } : undefined;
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
