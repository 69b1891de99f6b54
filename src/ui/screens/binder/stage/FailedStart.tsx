import { Check, X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { Label } from '../drawing/Label';
import { HUES, PAINT } from '../drawing/paint';
import { FRAME_HEADING } from '../drawing/ProcessFrame';
import type { ColumnProps } from './Threads';

const LINE = 28;
const REFUSALS: Record<string, string | undefined> = { version: 'BINDER_VERSION: no match', mmap: 'mmap: no room' };

/** In the frame of a process that aborted as it started: how far it got. */
export function FailedStart({ column: { frame, actor }, moment: { run, index } }: ColumnProps): ReactNode {
  const own = run.steps.filter(({ pid }, at) => at <= index && pid === actor.pid);
  const refusal = REFUSALS[own.find(({ kind }) => kind === 'start-failed')?.fault?.kind ?? ''];
  if (!refusal) return null;
  const done = own.flatMap(({ kind, label }) =>
    kind === 'open' ? 'open /dev/binder' : kind === 'configure' ? label : [],
  );
  const lines = [...done, refusal].slice(-Math.max(1, Math.floor((frame.height - FRAME_HEADING - 10) / LINE)));
  return lines.map((line, row) => {
    const [Icon, { strong }] = line === refusal ? [X, HUES.error] : [Check, HUES.reply];
    const y = frame.y + FRAME_HEADING + 20 + row * LINE;
    return (
      <Fragment key={line}>
        <Icon x={frame.x + 12} y={y - 9} size={18} color={strong} strokeWidth={2.6} />
        <Label
          x={frame.x + 38}
          y={y}
          size={15}
          mono
          bold={line === refusal}
          fill={line === refusal ? strong : PAINT.ink}
          room={frame.width - 48}
        >
          {line}
        </Label>
      </Fragment>
    );
  });
}
