import type { ReactNode } from 'react';
import { activityIn } from '../../../../analysis/capture/activity';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { codeText } from '../../../../analysis/capture/naming/callName';
import type { Wait } from '../../../../analysis/capture/waits';
import { useWidth } from '../../../kit/useWidth';
import { WaitArrow } from '../drawing/Arrow';
import { Label, Tag } from '../drawing/Label';
import { LockBadge } from '../drawing/LockBadge';
import { PAINT } from '../drawing/paint';
import { PoolSlots } from '../drawing/PoolSlots';
import { ProcessFrame } from '../drawing/ProcessFrame';
import { Queue } from '../drawing/Queue';
import { ThreadChip } from '../drawing/ThreadChip';
import { VerdictStamp } from '../drawing/Verdict';
import type { Names } from './names';
import { pictureOf } from './waitPicture';

const STATES = { call: 'waits for a reply', pool: 'call is queued', monitor: 'waits for a lock' };
const SHORT_STATES = { call: 'waits', pool: 'queued', monitor: 'blocked' };
const STAMP = 50;
const MOST_SLOTS = 64;

const whatIsCalled = ({ name, call }: Wait): string => name?.method ?? (call ? codeText(call.code) : 'a call');

interface Props {
  tids: number[];
  /** The threads whose waiting is the fault. */
  victims: number[];
  inspection: Inspection;
  names: Names;
  /** As in "deadlock". */
  stamp?: string;
}

/** A real hang, drawn with the parts of the lessons' stage. */
export function CaptureStage({ tids, victims, inspection, names, stamp }: Props): ReactNode {
  const [measure, available] = useWidth();
  const { width, height, kernel, isStacked, frames, threads, locks, pools, queues, arrows } = pictureOf(
    tids,
    inspection,
    names,
    available,
  );
  const isStuck = ({ tid }: { tid: number }): boolean => inspection.stuck.includes(tid) || victims.includes(tid);
  const whole = height + (stamp ? STAMP : 0);
  const scale = available / width;
  return (
    <div role="group" aria-label="Stage. The list below tells the same." className="shrink-0 overflow-hidden">
      <div ref={measure} />
      <svg aria-hidden viewBox={`0 0 ${width} ${whole}`} width={width * scale} height={whole * scale}>
        {height > kernel && (
          <>
            <rect y={kernel} width={width} height={whole - kernel} fill={PAINT.kernel} />
            <path d={`M0 ${kernel}H${width}`} stroke={PAINT.kernelLine} />
            <Label x={12} y={kernel + 12} size={11} bold fill={PAINT.muted}>
              KERNEL
            </Label>
          </>
        )}
        {frames.map(({ pid, box }) => (
          <ProcessFrame
            key={pid}
            box={box}
            name={pid ? names.process(pid) : 'the server'}
            detail={
              pid > 0 && !names.processOf(pid)?.name
                ? 'name not known'
                : pid
                  ? names.caption(pid)
                  : 'these files do not say which'
            }
          />
        ))}
        {threads.map(({ tid, box }) => {
          const wait = arrows.find((arrow) => arrow.wait.tid === tid)?.wait;
          const isHolder = locks.some(({ waits }) => waits[0]?.on[0]?.tid === tid);
          const { isServing, frames: stack = [] } = names.threadOf(tid) ?? {};
          const role = isHolder ? 'holds the lock' : isServing ? 'serves a call' : undefined;
          const words = [activityIn(stack).doing, role].filter(Boolean).slice(0, box.width < 260 ? 1 : 2);
          return (
            <ThreadChip
              key={tid}
              box={box}
              name={names.thread(tid)}
              pose={wait ? (wait.kind === 'monitor' ? 'locked' : 'waiting') : 'busy'}
              says={
                wait
                  ? isStacked && wait.kind !== 'monitor'
                    ? `${SHORT_STATES[wait.kind]}: ${whatIsCalled(wait)}`
                    : (box.width < 120 ? SHORT_STATES : STATES)[wait.kind]
                  : words.join(' · ') || 'not seen to wait'
              }
              isFault={wait !== undefined && isStuck(wait)}
            />
          );
        })}
        {locks.map(({ name, box, waits }) => (
          <LockBadge key={waits[0]?.tid} box={box} name={name} isFault={waits.some(isStuck)} />
        ))}
        {pools.map(({ pool: { pid, busy, threads: size }, box }) => (
          <PoolSlots
            key={pid}
            box={box}
            label={box.width < 170 ? 'pool' : 'thread pool'}
            note={`${busy} of ${size} busy`}
            slots={Array.from({ length: Math.min(size, MOST_SLOTS) }, () => 'busy')}
            isFault={stamp !== undefined}
          />
        ))}
        {queues.map(({ waits, size, box }) => (
          <Queue
            key={`${box.x} ${box.y}`}
            box={box}
            label="queue"
            entry={isStacked ? 'right' : 'left'}
            items={Array.from({ length: size }, (_, place) => ({
              label: waits[place] ? whatIsCalled(waits[place]) : 'a call',
            }))}
            isFault={stamp !== undefined}
          />
        ))}
        {arrows.map(({ wait, points }) => (
          <WaitArrow key={wait.tid} points={points} isFault={isStuck(wait)} />
        ))}
        {arrows.map(({ wait, points: [, , [from, y] = [0, 0], [to] = [0, 0]] }) =>
          isStacked || wait.kind === 'monitor' ? null : (
            <Tag
              key={wait.tid}
              x={(from + to) / 2}
              y={y}
              size={11}
              mono
              hue={isStuck(wait) ? 'error' : 'plain'}
              within={[4, width - 4]}
            >
              {whatIsCalled(wait)}
            </Tag>
          ),
        )}
        {stamp && <VerdictStamp x={width / 2} y={height + STAMP / 2 - 5} word={stamp} />}
      </svg>
    </div>
  );
}
