import { CircleDot, Hourglass, Lock, Minus, Moon, Play, Timer, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { Label, textWidth } from './Label';
import { HUES, PAINT } from './paint';

/** `away` is outside binder. `asleep` sleeps in the driver until a call, `waiting` until a reply, `locked` until a lock, and `busy` is in slow code of its own. */
export type Pose = 'running' | 'ready' | 'away' | 'asleep' | 'waiting' | 'locked' | 'busy';

interface Look {
  icon: LucideIcon;
  fill: string;
  ink: string;
  stroke: string;
  dash?: string;
}

const SLEEPING = { fill: PAINT.sunken, ink: PAINT.muted, stroke: PAINT.edge, dash: '3 3' };
const LOOKS: Record<Pose, Look> = {
  running: { icon: Play, fill: HUES.call.strong, ink: PAINT.panel, stroke: HUES.call.strong },
  ready: { icon: CircleDot, fill: HUES.call.soft, ink: HUES.call.strong, stroke: HUES.call.strong },
  busy: { icon: Timer, fill: HUES.call.soft, ink: HUES.call.strong, stroke: HUES.call.strong },
  away: { icon: Minus, ...SLEEPING },
  asleep: { icon: Moon, ...SLEEPING },
  waiting: { icon: Hourglass, ...SLEEPING },
  locked: { icon: Lock, ...SLEEPING },
};

export function lookOf(pose: Pose, isFault = false): Look {
  const { strong, soft } = HUES.error;
  return isFault ? { ...LOOKS[pose], fill: soft, ink: strong, stroke: strong } : LOOKS[pose];
}

interface Props {
  /** From 36 px high, the name and the words take a line each. */
  box: Box;
  name: string;
  pose: Pose;
  /** What it is doing, in a few words. */
  says: string;
  /** It is part of what went wrong. */
  isFault?: boolean;
}

export function ThreadChip({ box, name, pose, says, isFault }: Props): ReactNode {
  const { icon: Icon, fill, ink, stroke, dash } = lookOf(pose, isFault);
  const { x, y, width, height } = box;
  const middle = y + height / 2;
  const isTall = height >= 36;
  const [left, room] = [x + 30, width - 38];
  const nameRoom = isTall ? room : Math.min(textWidth(name, 13, true), room * 0.55);
  return (
    <g>
      <rect {...box} rx={Math.min(15, height / 2)} fill={fill} stroke={stroke} strokeDasharray={dash} />
      <Icon
        x={x + 9}
        y={middle - 7.5}
        size={15}
        color={ink}
        fill={pose === 'running' || pose === 'asleep' ? ink : 'none'}
      />
      <Label x={left} y={isTall ? middle - 8 : middle} size={13} mono bold fill={ink} room={nameRoom}>
        {name}
      </Label>
      <Label
        x={isTall ? left : x + width - 12}
        y={isTall ? middle + 8 : middle}
        anchor={isTall ? 'start' : 'end'}
        fill={ink}
        room={isTall ? room : room - nameRoom - 14}
      >
        {says}
      </Label>
    </g>
  );
}
