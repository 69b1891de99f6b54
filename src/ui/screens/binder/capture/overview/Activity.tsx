import type { MouseEvent, ReactNode } from 'react';
import { useMemo } from 'react';
import { activityOf, ALL_CALLS, firstFrom, rowsPassing, spanEnd } from '../../../../../analysis/capture/trace/lanes';
import type { CallTable } from '../../../../../analysis/capture/trace/traceCalls';
import { Breakable } from '../../../../kit/Prose';
import { useWidth } from '../../../../kit/useWidth';
import { HUES, PAINT } from '../../drawing/paint';
import type { Names } from '../names';
import { timeTicks } from '../timeline/timeTicks';

const [BARS, AXIS, PITCH] = [56, 18, 7];

interface Props {
  table: CallTable;
  busiest: number;
  slowest?: number;
  names: Names;
  onChoose: (row: number) => void;
}

export function Activity({ table, busiest, slowest, names, onChoose }: Props): ReactNode {
  const [measure, width] = useWidth();
  const parts = Math.max(1, Math.floor(width / PITCH));
  const series = useMemo(
    () =>
      [ALL_CALLS, { ...ALL_CALLS, server: busiest }].map((filter) =>
        activityOf(table, rowsPassing(table, filter), parts),
      ),
    [table, busiest, parts],
  );
  const most = Math.max(1, ...(series[0] ?? []));
  const xOf = (time: number): number => (time / (table.end || 1)) * width;
  const slow = slowest !== undefined && {
    row: slowest,
    from: xOf(table.sent[slowest] ?? 0) - 2,
    to: xOf(spanEnd(table, slowest, false)) + 2,
  };
  function choose({ clientX, currentTarget }: MouseEvent): void {
    const x = clientX - currentTarget.getBoundingClientRect().left;
    if (slow && x >= slow.from && x <= slow.to) return onChoose(slow.row);
    const part = Math.floor((x / width) * parts);
    onChoose(Math.min(table.rows - 1, firstFrom(table.sent, (part / parts) * table.end)));
  }
  return (
    <section
      aria-label="Calls over time"
      className="col-span-full min-w-0 rounded-xl border bg-panel px-3.5 pt-2.5 pb-1 shadow-card"
    >
      <div ref={measure} className="flex flex-wrap items-baseline gap-x-3 text-xs text-muted">
        <h3 className="text-base font-semibold text-ink">Calls over time</h3>
        <p className="wrap-anywhere">
          <span className="mr-1.5 inline-block size-2 rounded-xs bg-accent" />
          to <Breakable>{names.process(busiest)}</Breakable>
          <span className="mr-1.5 ml-3 inline-block size-2 rounded-xs bg-edge" />
          to the others
          {slow && (
            <>
              <span className="mr-1.5 ml-3 inline-block size-2 rounded-xs border border-bad bg-bad-soft" />
              the slowest call
            </>
          )}
        </p>
      </div>
      <svg aria-hidden width="100%" height={BARS + AXIS} className="cursor-pointer" onClick={choose}>
        {slow && (
          <rect
            x={slow.from}
            y={1}
            width={slow.to - slow.from}
            height={BARS - 1}
            rx={2}
            fill={HUES.error.soft}
            stroke={HUES.error.strong}
          />
        )}
        {series.map((counts, layer) => (
          <path
            key={layer}
            fill={layer === 0 ? PAINT.edge : HUES.call.strong}
            d={counts
              .map(
                (calls, part) =>
                  `M${(part * width) / parts} ${BARS}v${-Math.ceil((calls / most) * (BARS - 4))}h${PITCH - 1.5}V${BARS}z`,
              )
              .join('')}
          />
        ))}
        <path d={`M0 ${BARS + 0.5}H${width}`} stroke={PAINT.line} />
        {timeTicks(0, table.end, width / 110)
          .filter(({ time }) => xOf(time) < width - 30)
          .map(({ time, label }) => (
            <text
              key={time}
              x={xOf(time)}
              y={BARS + 14}
              fontSize={11}
              fill={PAINT.muted}
              textAnchor={time > 0 ? 'middle' : 'start'}
            >
              {label}
            </text>
          ))}
      </svg>
    </section>
  );
}
