import type { ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { Label, textWidth } from './Label';
import { HUES, PAINT } from './paint';
import { lookOf, type Pose } from './ThreadChip';

const HEADING = 17;
const LARGEST_PITCH = 34;

interface Props {
  /** The slots are as large as fit in it, under a line of text. */
  box: Box;
  label: string;
  /** As in "16 of 16 busy". */
  note: string;
  /** Null is room for a thread that has not been started. */
  slots: (Pose | null)[];
  isFault?: boolean;
}

export function PoolSlots({ box, label, note, slots, isFault }: Props): ReactNode {
  const pitchAt = (rows: number): number =>
    Math.min(LARGEST_PITCH, (box.height - HEADING) / rows, box.width / Math.ceil(slots.length / rows));
  const rows = [1, 2, 3, 4, 6].reduce((best, each) => (pitchAt(each) > pitchAt(best) ? each : best));
  const [pitch, across] = [pitchAt(rows), Math.ceil(slots.length / rows)];
  const side = pitch * 0.84;
  const noteWidth = Math.min(textWidth(note, 11), box.width * 0.65);
  return (
    <g>
      <Label x={box.x} y={box.y + 7} size={11} fill={PAINT.muted} room={box.width - noteWidth - 6}>
        {label}
      </Label>
      <Label
        x={box.x + box.width}
        y={box.y + 7}
        size={11}
        anchor="end"
        bold={isFault}
        room={noteWidth}
        fill={isFault ? HUES.error.strong : PAINT.muted}
      >
        {note}
      </Label>
      {slots.map((pose, index) => {
        const [x, y] = [box.x + (index % across) * pitch, box.y + HEADING + Math.floor(index / across) * pitch];
        const square = { x, y, width: side, height: side, rx: side / 4 };
        if (!pose) return <rect key={index} {...square} fill="none" stroke={PAINT.edge} strokeOpacity={0.5} />;
        const { icon: Icon } = lookOf(pose);
        const isBusy = pose !== 'asleep' && pose !== 'away';
        const { strong, soft } = HUES[isFault ? 'error' : 'call'];
        const isBlocked = pose === 'waiting' || pose === 'locked';
        return (
          <g key={index}>
            <rect
              {...square}
              fill={isBlocked ? soft : isBusy ? strong : PAINT.edge}
              stroke={isBlocked ? strong : undefined}
            />
            {side >= 10 && (
              <Icon
                x={x + side * 0.18}
                y={y + side * 0.18}
                size={side * 0.64}
                color={isBlocked ? strong : PAINT.panel}
                strokeWidth={2.6}
              />
            )}
          </g>
        );
      })}
    </g>
  );
}
