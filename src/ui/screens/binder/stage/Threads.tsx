import type { ReactNode } from 'react';
import type { ProcessView, ThreadView } from '../../../../simulation/binder/timeline';
import { LockBadge } from '../drawing/LockBadge';
import { PoolSlots } from '../drawing/PoolSlots';
import { ThreadChip, type Pose } from '../drawing/ThreadChip';
import { Hit } from './Hit';
import type { Column } from './layout';
import type { Moment } from './moment';
import { rowTids } from './routes';
import { doingOf, THREAD_LOOKS } from './threadWords';

export interface ColumnProps {
  column: Column;
  view: ProcessView;
  moment: Moment;
}

/** Whether the verdict is about this thread: it is in the cycle, or it is the caller that a full pool keeps waiting. */
export function isBlamed({ verdict }: Moment, { tid, wait }: ThreadView): boolean {
  if (verdict?.kind === 'full-pool') return wait?.on === 'queue';
  return verdict?.kind === 'deadlock' && verdict.spots.some(({ id }) => id === tid);
}

const poseOf = ({ state }: ThreadView): Pose => THREAD_LOOKS[state].pose;

export function Threads({ column, view, moment }: ColumnProps): ReactNode {
  const { actor, rows, locks, lockBoxes } = column;
  const tids = rowTids(column, moment);
  return (
    <>
      {rows.map((box, row) => {
        const thread = view.threads.find(({ tid }) => tid === tids[row]);
        if (!thread) return null;
        const says = doingOf(thread, moment.run.calls);
        // Of a thread with nothing to do, one whole word says more than a cut phrase.
        const isBrief = box.width < (thread.state === 'idle' || thread.state === 'resting' ? 250 : 170);
        const whose = moment.isAboutIdentity && thread.serving !== null ? `for uid ${thread.identity.uid}` : undefined;
        return (
          <Hit
            key={row}
            box={box}
            radius={15}
            moment={moment}
            spot={{ kind: 'thread', pid: actor.pid, id: thread.tid }}
            label={`Thread ${thread.name} of ${actor.name}, ${says}`}
          >
            <ThreadChip
              box={box}
              name={thread.name}
              pose={poseOf(thread)}
              says={isBrief ? (whose ?? THREAD_LOOKS[thread.state].word) : whose ? `${says} ${whose}` : says}
              isFault={isBlamed(moment, thread)}
            />
          </Hit>
        );
      })}
      {lockBoxes.map((box, place) => {
        const name = locks[place] ?? '';
        const isFault = view.threads.some(
          (thread) => thread.wait?.on === 'lock' && thread.wait.name === name && isBlamed(moment, thread),
        );
        return (
          <LockBadge
            key={name}
            box={box}
            name={name}
            isHeld={view.locks.some((lock) => lock.name === name)}
            isFault={isFault}
          />
        );
      })}
      <Grids column={column} view={view} moment={moment} />
    </>
  );
}

function Grids({ column: { grids, hasPool, workers, actor }, view, moment: { verdict } }: ColumnProps): ReactNode {
  const pool = view.threads.filter(({ isPooled }) => isPooled);
  const others = view.threads.filter(({ isPooled }) => !isPooled);
  // The first pool thread is started by the process itself, so the driver's limit does not count it.
  const room = Math.max(pool.length, (view.kernel?.pool.max ?? 0) + 1);
  const slots = (threads: ThreadView[], length: number): (Pose | null)[] =>
    Array.from({ length }, (_, index) => (threads[index] ? poseOf(threads[index]) : null));
  const width = hasPool && workers > 0 ? grids.width / 2 - 6 : grids.width;
  return (
    <>
      {hasPool && view.kernel?.mapping && (
        <PoolSlots
          box={{ ...grids, width }}
          label="thread pool"
          note={`${pool.filter(({ serving, state }) => serving !== null || state === 'running').length} of ${room} busy`}
          slots={slots(pool, room)}
          isFault={verdict?.kind === 'full-pool' && verdict.spots[0]?.pid === actor.pid}
        />
      )}
      {workers > 0 && (
        <PoolSlots
          box={{ ...grids, x: grids.x + grids.width - width, width }}
          label="its threads"
          note={`${others.filter(({ wait }) => wait).length} waiting`}
          slots={slots(others, workers)}
        />
      )}
    </>
  );
}
