import type { CallView, ThreadState, ThreadView } from '../../../../simulation/binder/timeline';
import type { Pose } from '../drawing/ThreadChip';

export const THREAD_LOOKS: Record<ThreadState, { pose: Pose; word: string }> = {
  running: { pose: 'running', word: 'running' },
  ready: { pose: 'ready', word: 'awake' },
  idle: { pose: 'asleep', word: 'asleep' },
  resting: { pose: 'away', word: 'idle' },
  waiting: { pose: 'waiting', word: 'asleep' },
  held: { pose: 'busy', word: 'busy' },
  locked: { pose: 'locked', word: 'blocked' },
};

/** `wifi.getState()` without its object. */
export const methodOf = (call: CallView | undefined): string => call?.label.replace(`${call.object}.`, '') ?? '';

export function doingOf({ state, wait, serving }: ThreadView, calls: CallView[]): string {
  const method = methodOf(calls[serving ?? -1]);
  if (wait?.on === 'lock') return `blocked on ${wait.name}`;
  if (state === 'idle') return 'asleep until a call';
  if (state === 'resting') return 'idle, outside binder';
  if (state === 'waiting') return 'asleep until the reply';
  if (method && state === 'running') return `runs ${method}`;
  return method && state === 'held' ? `busy in ${method}` : THREAD_LOOKS[state].word;
}
