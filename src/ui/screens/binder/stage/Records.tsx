import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WorkView } from '../../../../simulation/binder/timeline';
import { Arrow } from '../drawing/Arrow';
import { Label } from '../drawing/Label';
import { HUES, PAINT, type Hue } from '../drawing/paint';
import { Queue } from '../drawing/Queue';
import { Hit } from './Hit';
import { backlogBox, centreOf, edgeOf, middleOf, type Layout } from './layout';
import type { ColumnProps } from './Threads';

/** The driver's record of one process, with its queues. */
export function ProcRecord({ column, view, moment, layout: { layers } }: ColumnProps & { layout: Layout }): ReactNode {
  const { proc, queue, inner, actor, facing, backlogs } = column;
  const { pid, name } = actor;
  if (!view.kernel) return null;
  const isFault = (kind: string): boolean =>
    moment.verdict?.spots.some((spot) => spot.kind === kind && spot.pid === pid) ?? false;
  const item = ({ label, transactionId }: WorkView): { label: string; hue: Hue } =>
    label.startsWith('reply to')
      ? { label: 'reply', hue: 'reply' }
      : transactionId === null
        ? { label, hue: 'plain' }
        : { label: queue.width < 130 ? 'call' : label.replace(/^[^.(]*\./, ''), hue: 'call' };
  const handedTo = view.threads.filter(({ kernel }) =>
    kernel?.todo.some(({ transactionId }) => transactionId !== null),
  );
  const handed = handedTo.flatMap(
    ({ kernel }) => kernel?.todo.filter(({ transactionId }) => transactionId !== null) ?? [],
  );
  const entry = facing > 0 ? 'right' : 'left';
  const title = layers.has('memory') || layers.has('references') ? inner : { x: proc.x + 12, width: proc.width - 24 };
  return (
    <>
      <Hit box={proc} radius={14} moment={moment} spot={{ kind: 'proc', pid }} label={`binder_proc of ${name}`}>
        <rect {...proc} rx={14} fill={PAINT.panel} fillOpacity={0.45} stroke={PAINT.kernelLine} strokeWidth={1.5} />
        <Label x={title.x} y={proc.y + 16} mono bold fill={PAINT.muted} room={title.width}>
          {title.width > 170 ? `binder_proc · pid ${pid}` : 'binder_proc'}
        </Label>
      </Hit>
      {layers.has('queue') && (
        <Hit box={queue} radius={4} moment={moment} spot={{ kind: 'todo', pid }} label={`Todo queues of ${name}`}>
          <Queue
            box={queue}
            entry={entry}
            label={handed.length > 0 && queue.width > 130 ? 'thread’s todo' : 'todo'}
            items={[...handed, ...view.kernel.todo].map(item)}
            isFault={isFault('todo')}
          />
        </Hit>
      )}
      {layers.has('queue') &&
        backlogs.map((object) => (
          <Queue
            key={object}
            box={backlogBox(column, object)}
            entry={entry}
            label={queue.width > 130 ? 'node’s one-way queue' : 'node'}
            items={view.kernel?.nodes.find((node) => node.name === object)?.oneWayQueue.map(item) ?? []}
            isFault={isFault('node')}
          />
        ))}
    </>
  );
}

/** The open `/dev/binder`, which leads to the `binder_proc`. */
export function OpenFile({ column: { parcel, proc }, view }: ColumnProps): ReactNode {
  if (!view.kernel) return null;
  const box = { ...parcel, y: parcel.y - 15, height: 34 };
  const { strong, soft } = HUES.reference;
  return (
    <>
      <rect {...box} rx={8} fill={soft} stroke={strong} />
      <FileText x={box.x + 8} y={middleOf(box) - 8} size={16} color={strong} />
      <Label x={box.x + 30} y={middleOf(box)} mono bold room={box.width - 36}>
        {box.width > 170 ? 'open file /dev/binder' : '/dev/binder'}
      </Label>
      <Arrow
        points={[
          [centreOf(box), box.y + box.height],
          [centreOf(box), proc.y],
        ]}
        colour={strong}
        width={2}
      />
    </>
  );
}

/** The `binder_thread` of the thread in the first row. */
export function ThreadRecord({
  column: {
    pages,
    rows: [row],
    tids,
  },
  view,
}: ColumnProps): ReactNode {
  const thread = view.threads.find(({ tid }) => tid === tids[0]);
  if (!row || !thread?.kernel) return null;
  const box = { ...pages, y: pages.y - 16 };
  const x = (edgeOf(box, 1) + edgeOf(box, -1)) / 2;
  return (
    <>
      <Arrow
        points={[
          [x, row.y + row.height],
          [x, box.y],
        ]}
        colour={HUES.call.strong}
        dash="4 4"
      />
      <rect {...box} rx={14} fill={HUES.call.soft} stroke={HUES.call.strong} />
      <Label x={x} y={middleOf(box)} anchor="middle" mono bold fill={HUES.call.strong} room={box.width - 12}>
        binder_thread
      </Label>
    </>
  );
}
