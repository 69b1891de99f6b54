import type { ReactNode } from 'react';
import { callLabel } from '../../../../../analysis/capture/naming/callName';
import type { ServerWork } from '../../../../../analysis/capture/trace/meanwhile';
import { callAt, phasesOf, type CallTable, type TracedCall } from '../../../../../analysis/capture/trace/traceCalls';
import { countCalls, withCommas } from '../../../../../analysis/capture/verdict';
import { count, formatDuration } from '../../../../../base/words';
import { Breakable } from '../../../../kit/Prose';
import type { Names } from '../names';

const MOST_LISTED = 3;

function ownWork({ made, waited }: ServerWork, served: number): string {
  if (made === 0) return 'The serving thread made no binder call, so the time went on its own work or waits.';
  const own = formatDuration(Math.max(0, served - waited));
  return waited > 0
    ? `The serving thread spent ${formatDuration(waited)} in ${countCalls(made)} of its own, and ${own} outside binder.`
    : `The serving thread made ${countCalls(made)}, and is not seen to wait for a reply.`;
}

function otherWork({ others: { length }, tids }: ServerWork): string {
  if (length === 0) return 'The server had no other call.';
  const threads = tids.length > 0 ? `, on ${count(tids.length, 'thread')}` : '';
  return `The server had ${withCommas(length)} other ${length > 1 ? 'calls' : 'call'}${threads}${length > MOST_LISTED ? '. The longest' : ''}:`;
}

interface Props {
  call: TracedCall;
  work: ServerWork;
  table: CallTable;
  names: Names;
  onChoose: (row: number) => void;
}

/** Where the chosen call's time went, and what else its server had to do. */
export function Meanwhile({ call, work, table, names, onChoose }: Props): ReactNode {
  const { served } = phasesOf(call);
  return (
    <section aria-label="During this call" className="flex flex-col gap-1 text-sm">
      <p className="eyebrow">During this call</p>
      {served !== null && <p>{ownWork(work, served)}</p>}
      <p>{otherWork(work)}</p>
      <ul className="flex flex-col gap-1">
        {work.others.slice(0, MOST_LISTED).map((row) => {
          const other = callAt(table, row);
          const took = phasesOf(other).served;
          return (
            <li key={row} className="flex items-baseline gap-2">
              <button type="button" className="min-h-6 text-left wrap-anywhere" onClick={() => onChoose(row)}>
                <span className="link">
                  <Breakable>{callLabel(other.name, other.code)}</Breakable>
                </span>{' '}
                <span className="block text-xs text-muted">
                  from <Breakable>{names.process(other.fromPid)}</Breakable>
                </span>
              </button>
              <span className="ml-auto shrink-0 tabular-nums">
                {took === null ? 'no end seen' : formatDuration(took)}
              </span>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
