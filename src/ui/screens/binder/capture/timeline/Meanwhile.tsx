import type { ReactNode } from 'react';
import { codeText } from '../../../../../analysis/capture/naming/callName';
import type { ServerLoad } from '../../../../../analysis/capture/trace/openCalls';
import { callAt, type CallTable } from '../../../../../analysis/capture/trace/traceCalls';
import { count } from '../../../../../base/words';
import { Breakable } from '../../../../kit/Prose';
import type { Names } from '../names';

const MOST_LISTED = 4;

interface Props {
  row: number;
  load: ServerLoad;
  table: CallTable;
  names: Names;
  onChoose: (row: number) => void;
}

/** The other calls that the chosen call's server has in hand where the replay stands. */
export function Meanwhile({ row, load, table, names, onChoose }: Props): ReactNode {
  const others = [...load.served, ...load.queued].filter((each) => each !== row);
  if (others.length === 0) return null;
  return (
    <section aria-label="At the same time" className="text-sm">
      <p className="text-muted">At this moment the server has {count(others.length, 'other call')}:</p>
      <ul>
        {others.slice(0, MOST_LISTED).map((other) => {
          const { name, code, fromPid } = callAt(table, other);
          const label = `${name?.method ?? codeText(code)} from ${names.process(fromPid)}`;
          return (
            <li key={other} className="flex gap-2">
              <button type="button" className="link min-h-6 text-left wrap-anywhere" onClick={() => onChoose(other)}>
                <Breakable>{label}</Breakable>
              </button>
              <span className="ml-auto shrink-0 self-center text-muted">
                {load.served.includes(other) ? 'being served' : 'queued'}
              </span>
            </li>
          );
        })}
      </ul>
      {others.length > MOST_LISTED && <p className="text-muted">and {others.length - MOST_LISTED} more</p>}
    </section>
  );
}
