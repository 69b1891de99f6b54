import { Fragment, type ReactNode } from 'react';
import type { ProcessView } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';
import { Arrow } from '../drawing/Arrow';
import { Label } from '../drawing/Label';
import { HUES, PAINT } from '../drawing/paint';
import { openTransactions } from './cast';
import { centreOf, columnOf, edgeOf, middleOf, WIRE_ROW, type Column, type Layout } from './layout';
import type { Moment } from './moment';
import { methodOf } from './threadWords';

const slotOf = ({ proc }: Column, row: number): Box => ({
  x: proc.x + 10,
  y: proc.y + 29 + row * WIRE_ROW,
  width: proc.width - 20,
  height: WIRE_ROW - 4,
});

function End({ box, children }: { box: Box; children: string }): ReactNode {
  const { strong, soft } = HUES.call;
  return (
    <>
      <rect {...box} rx={12} fill={soft} stroke={strong} />
      <Label x={centreOf(box)} y={middleOf(box)} anchor="middle" mono fill={strong} room={box.width - 14}>
        {children}
      </Label>
    </>
  );
}

/** All that the driver knows of a wait: which thread sent each open call, and which took it. Locks are not its business. */
export function Transactions({
  layout,
  views,
  moment,
}: {
  layout: Layout;
  views: ProcessView[];
  moment: Moment;
}): ReactNode {
  const open = openTransactions(views).slice(0, layout.openCalls);
  if (open.length === 0)
    return layout.columns.map((column) => {
      const box = slotOf(column, 0);
      return (
        <Label key={column.actor.pid} x={box.x + 2} y={middleOf(box)} fill={PAINT.muted}>
          no call is open
        </Label>
      );
    });
  return open.map((id, row) => {
    const call = moment.run.calls.find(({ request }) => request.transactionId === id);
    const [from, to] = [columnOf(layout, call?.from.pid), columnOf(layout, call?.to?.pid)];
    const holder = (tid: number | undefined): string | undefined =>
      views.flatMap(({ threads }) => threads).find((each) => each.tid === tid && each.kernel?.openCalls.includes(id))
        ?.name;
    const [caller, server] = [holder(call?.from.tid), holder(call?.to?.tid)];
    if (!from || !caller) return null;
    const [start, end] = [slotOf(from, row), to && slotOf(to, row)];
    const side = Math.sign((end?.x ?? 0) - start.x);
    return (
      <Fragment key={id}>
        <End box={start}>{`${caller} sent ${methodOf(call)}`}</End>
        {end && server && (
          <>
            <End box={end}>{`${server} took it`}</End>
            <Arrow
              points={[
                [edgeOf(start, side), middleOf(start)],
                [edgeOf(end, -side), middleOf(end)],
              ]}
              colour={HUES.call.strong}
            />
            {!layout.isCompact && (
              <Label
                x={(centreOf(start) + centreOf(end)) / 2}
                y={middleOf(start) - 9}
                anchor="middle"
                size={11}
                fill={HUES.call.strong}
              >
                {`transaction ${id}`}
              </Label>
            )}
          </>
        )}
      </Fragment>
    );
  });
}
