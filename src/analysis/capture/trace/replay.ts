import { spanEnd } from './lanes';
import { callAt, type CallTable, type TracedCall } from './traceCalls';

const PHASES = ['sent', 'received', 'replied', 'ended'] as const;
const MOST_CALLS = 30;

export interface ReplayStep {
  call: TracedCall;
  phase: (typeof PHASES)[number];
  time: number;
}

/** One call from its sending to its return, with the calls that were made to serve it. */
export function replayOf(table: CallTable, row: number): ReplayStep[] {
  const family = new Set([row]);
  const end = spanEnd(table, row, false);
  for (let next = row + 1; (table.sent[next] ?? Infinity) <= end && family.size < MOST_CALLS; next++)
    if (family.has(table.during[next] as number)) family.add(next);
  return [...family]
    .map((member) => callAt(table, member))
    .flatMap((call) =>
      (call.isOneWay && call.row !== row ? PHASES.slice(0, 1) : PHASES).flatMap((phase) => {
        const time = call[phase];
        return time === null ? [] : [{ call, phase, time }];
      }),
    )
    .sort((a, b) => a.time - b.time);
}
