import { Lock, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { Label } from './Label';
import { HUES, PAINT } from './paint';

interface Props {
  /** About 28 px high. */
  box: Box;
  name: string;
  isHeld?: boolean;
  isFault?: boolean;
}

export function LockBadge({ box, name, isHeld = true, isFault }: Props): ReactNode {
  const Icon = isHeld ? Lock : LockOpen;
  const colour = isFault ? HUES.error.strong : isHeld ? PAINT.ink : PAINT.edge;
  const ink = isHeld ? PAINT.panel : PAINT.muted;
  const middle = box.y + box.height / 2;
  return (
    <g>
      <rect {...box} rx={6} fill={isHeld ? colour : PAINT.panel} stroke={colour} />
      <Icon x={box.x + 7} y={middle - 7} size={14} color={ink} strokeWidth={2.4} />
      <Label x={box.x + 26} y={middle} mono bold fill={ink} room={box.width - 31}>
        {name}
      </Label>
    </g>
  );
}
