import { Fragment, type ReactNode } from 'react';
import type { ProcessView, ThreadView } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';
import { WaitArrow } from '../drawing/Arrow';
import { Label, Tag } from '../drawing/Label';
import { HUES, PAINT } from '../drawing/paint';
import type { Point } from '../drawing/path';
import { centreOf, columnOf, edgeOf, middleOf, type Column, type Layout } from './layout';
import type { Moment } from './moment';
import { threadBox } from './routes';
import { isBlamed } from './Threads';
import { methodOf } from './threadWords';

interface Props {
  layout: Layout;
  views: ProcessView[];
  moment: Moment;
}

/** An arrow from each thread that waits to what it waits for, and from each lock to its holder. */
export function Waits({ layout, views, moment }: Props): ReactNode {
  return layout.columns.map((column) => {
    const view = views.find(({ pid }) => pid === column.actor.pid);
    const threads = view?.threads ?? [];
    const served = threads.filter(({ wait }) => wait?.on === 'thread');
    const shared = { layout, views, moment, column };
    return (
      <Fragment key={column.actor.pid}>
        {threads.map((thread) => {
          const row = threadBox(column, moment, thread.tid);
          return (
            row &&
            !(column.workers > 0 && served.includes(thread)) && (
              <CallWait key={thread.tid} {...shared} thread={thread} from={row} />
            )
          );
        })}
        {threads.map((thread) => {
          // A thread that is called back still has its own call open.
          const call = moment.run.calls.findLastIndex(
            ({ from, oneWay, steps }) =>
              from.tid === thread.tid &&
              !oneWay &&
              (steps.served ?? Infinity) < moment.index &&
              moment.index < (steps.ended ?? Infinity),
          );
          const server = views
            .flatMap((each) => each.threads)
            .find(({ serving, wait }) => serving === call && wait?.on === 'thread' && wait.tid === thread.tid);
          const row = threadBox(column, moment, thread.tid);
          if (!row || !server || thread.wait) return null;
          const open: ThreadView = { ...thread, state: 'waiting', wait: { on: 'thread', tid: server.tid, call } };
          return (
            <CallWait
              key={thread.tid}
              {...shared}
              thread={open}
              from={row}
              isRaised
              words={`still inside ${methodOf(moment.run.calls[call])}`}
            />
          );
        })}
        {column.workers > 0 && served[0] && (
          <CallWait {...shared} thread={served[0]} from={column.grids} words={`${served.length} being served`} />
        )}
        {view?.locks.map(({ name, holder }) => {
          const lock = column.lockBoxes[column.locks.indexOf(name)];
          const waiters = threads.filter(({ wait }) => wait?.on === 'lock' && wait.name === name);
          const isFault = waiters.some((thread) => isBlamed(moment, thread));
          return [holder, ...waiters.map(({ tid }) => tid)].map((tid) => {
            const row = threadBox(column, moment, tid);
            return (
              lock &&
              row && (
                <LockLine
                  key={`${name} ${tid}`}
                  lock={lock}
                  row={row}
                  side={-column.facing}
                  isHolder={tid === holder}
                  isFault={isFault}
                  isAmongOthers={column.locks.length > 1}
                  hasWords={!layout.isCompact}
                />
              )
            );
          });
        })}
      </Fragment>
    );
  });
}

interface LockProps {
  lock: Box;
  row: Box;
  side: number;
  isHolder: boolean;
  isFault: boolean;
  isAmongOthers: boolean;
  hasWords: boolean;
}

function LockLine({ lock, row, side, isHolder, isFault, isAmongOthers, hasWords }: LockProps): ReactNode {
  const [start, y, x] = [edgeOf(row, side), middleOf(row), centreOf(lock)];
  // A line from above or below would run through the other locks. Straight ones may cross, and never coincide.
  const shift = isAmongOthers ? (isHolder ? -7 : 7) : 0;
  const isLevel = isAmongOthers || Math.abs(y - middleOf(lock)) < lock.height / 2 + 8;
  const isAbove = y < lock.y;
  const points: Point[] = isLevel
    ? [
        [start, y + shift],
        [edgeOf(lock, -side), isAmongOthers ? middleOf(lock) + shift : y],
      ]
    : [
        [start, y],
        [x, y],
        [x, isAbove ? lock.y : lock.y + lock.height],
      ];
  return (
    <>
      <WaitArrow points={isHolder ? points.toReversed() : points} isFault={isFault} />
      {hasWords && !isLevel && (
        <Label
          x={(start + x) / 2}
          y={y + (isAbove ? -12 : 13)}
          anchor="middle"
          size={11.5}
          bold
          fill={isFault ? HUES.error.strong : PAINT.muted}
        >
          {isHolder ? 'held by' : 'waits for'}
        </Label>
      )}
    </>
  );
}

function CallWait({
  layout,
  views,
  moment,
  column,
  thread,
  from,
  words,
  isRaised,
}: Props & { column: Column; thread: ThreadView; from: Box; words?: string; isRaised?: boolean }): ReactNode {
  const { wait } = thread;
  if (!wait || wait.on === 'lock' || thread.state !== 'waiting') return null;
  const pid =
    wait.on === 'queue' ? wait.pid : views.find(({ threads }) => threads.some(({ tid }) => tid === wait.tid))?.pid;
  const other = columnOf(layout, pid);
  if (!other) return null;
  const queue = layout.layers.has('queue') ? { ...other.queue, y: other.queue.y + 16, height: 30 } : other.proc;
  const to =
    wait.on === 'queue'
      ? queue
      : ((from === column.grids ? undefined : threadBox(other, moment, wait.tid)) ?? other.grids);
  const side = Math.sign(other.frame.x - column.frame.x);
  const [start, end] = [edgeOf(column.frame, side), edgeOf(other.frame, -side)];
  const isAdjacent = Math.abs(layout.columns.indexOf(other) - layout.columns.indexOf(column)) === 1;
  // A line that bends keeps off the middle of its row, which a straight one may need.
  const lift = isRaised ? 12 : middleOf(from) === middleOf(to) ? 0 : side * 6;
  const [y, toY] = [middleOf(from) - lift, middleOf(to) - lift];
  const bend = end - side * Math.min(32, Math.abs(end - start) / 2);
  const way: Point[] = isAdjacent
    ? y === toY
      ? []
      : [
          [bend, y],
          [bend, toY],
        ]
    : [
        [start + side * 14, y],
        [start + side * 14, 7],
        [bend, 7],
        [bend, toY],
      ];
  const isFault = isBlamed(moment, thread);
  const room = [
    Math.min(start, way.length > 0 ? bend : end) + 4,
    Math.max(start, way.length > 0 ? bend : end) - 4,
  ] as const;
  const label =
    words ??
    (wait.on === 'queue'
      ? 'waits for a thread'
      : layout.layers.has('memory')
        ? 'waits for the reply'
        : `waits on ${methodOf(moment.run.calls[wait.call])}`);
  return (
    <>
      <WaitArrow points={[[edgeOf(from, side), y], ...way, [edgeOf(to, -side), toY]]} isFault={isFault} />
      {isAdjacent && room[1] - room[0] > 100 && (
        <Tag x={(room[0] + room[1]) / 2} y={y - side * 18} size={11} hue={isFault ? 'error' : 'plain'} within={room}>
          {label}
        </Tag>
      )}
    </>
  );
}
