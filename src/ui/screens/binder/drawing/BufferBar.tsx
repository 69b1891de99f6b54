import type { ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { bufferSpans, type Stretch } from './bufferSpans';
import { Label, textWidth } from './Label';
import { HUES, PAINT, type Hue } from './paint';

const CELL = 8;

/** A run of bytes. It looks the same in a Parcel, on its way, and in a buffer. */
export function Bytes({
  box,
  hue,
  label,
  isFaint,
}: {
  box: Box;
  hue: Hue;
  label?: string;
  isFaint?: boolean;
}): ReactNode {
  const { x, y, width, height } = box;
  const labelWidth = label && textWidth(label, 11, true) + 8 <= width ? textWidth(label, 11, true) + 6 : 0;
  const cells = Array.from({ length: Math.max(0, Math.ceil(width / CELL) - 1) }, (_, index) => (index + 1) * CELL)
    .filter((at) => at < width - 3 && Math.abs(at - width / 2) >= labelWidth / 2)
    .map((at) => `M${x + at} ${y}v${height}`);
  const { strong, soft } = HUES[hue];
  const ink = isFaint ? strong : PAINT.panel;
  return (
    <g>
      <rect {...box} rx={3} fill={isFaint ? soft : strong} stroke={isFaint ? strong : undefined} />
      <path d={cells.join('')} stroke={ink} strokeOpacity={0.35} />
      {label && labelWidth > 0 && (
        <Label x={x + width / 2} y={y + height / 2} size={11} mono bold anchor="middle" fill={ink}>
          {label}
        </Label>
      )}
    </g>
  );
}

interface Props {
  /** The bar alone, about 26 px high. */
  box: Box;
  /** Of the whole mapping, in bytes. */
  size: number;
  buffers: (Stretch & { hue?: Hue; label?: string; isFaint?: boolean })[];
  isFault?: boolean;
}

/** A process's binder memory, which fills and fragments. */
export function BufferBar({ box, size, buffers, isFault }: Props): ReactNode {
  return (
    <g>
      <rect
        {...box}
        rx={5}
        fill={PAINT.panel}
        stroke={isFault ? HUES.error.strong : PAINT.edge}
        strokeWidth={isFault ? 2 : 1}
      />
      {bufferSpans(buffers, size, box.width - 4).map(({ buffer, left, width }) => (
        <Bytes
          key={buffer.offset}
          box={{ x: box.x + 2.5 + left, y: box.y + 3, width: Math.max(0.5, width - 1), height: box.height - 6 }}
          hue={buffer.hue ?? 'call'}
          label={buffer.label}
          isFaint={buffer.isFaint}
        />
      ))}
    </g>
  );
}
