import type { ReactNode } from 'react';
import type { Box } from '../../../kit/geometry';
import { Label, textWidth } from './Label';
import { HUES, PAINT, type Hue } from './paint';

const HEADING = 16;
const NARROWEST = 14;

interface Props {
  /** About 44 px high, with its line of text. */
  box: Box;
  label: string;
  /** The next to be taken comes first. */
  items: { label: string; hue?: Hue }[];
  /** The open end, at which items join. */
  entry?: 'left' | 'right';
  isFault?: boolean;
}

export function Queue({ box, label, items, entry = 'left', isFault }: Props): ReactNode {
  const { x, y, width } = box;
  const [top, height] = [y + HEADING, box.height - HEADING];
  const [open, closed] = entry === 'left' ? [x, x + width] : [x + width, x];
  const shown = items.slice(0, Math.floor((width - 6) / NARROWEST));
  const pitch = Math.min(160, (width - 6) / Math.max(1, shown.length));
  const note = items.length > 0 ? `${items.length}${width > 100 ? ' waiting' : ''}` : 'empty';
  const ink = isFault ? HUES.error.strong : PAINT.muted;
  return (
    <g>
      <Label x={x} y={y + 7} size={11} fill={PAINT.muted} room={width - textWidth(note, 11) - 6}>
        {label}
      </Label>
      <Label x={x + width} y={y + 7} size={11} anchor="end" bold={items.length > 0} fill={ink}>
        {note}
      </Label>
      <rect x={x} y={top} width={width} height={height} fill={PAINT.panel} fillOpacity={0.6} />
      <path
        d={`M${open} ${top}H${closed}v${height}H${open}`}
        fill="none"
        stroke={isFault ? ink : PAINT.edge}
        strokeWidth={1.5}
        strokeLinejoin="round"
      />
      {shown.map((item, index) => {
        const left = entry === 'left' ? closed - 1 - (index + 1) * pitch : closed + 4 + index * pitch;
        return (
          <g key={index}>
            <title>{item.label}</title>
            <rect
              x={left}
              y={top + 4}
              width={pitch - 3}
              height={height - 8}
              rx={4}
              fill={HUES[isFault ? 'error' : (item.hue ?? 'call')].strong}
            />
            {pitch > 40 && (
              <Label
                x={left + (pitch - 3) / 2}
                y={top + height / 2}
                size={11}
                anchor="middle"
                mono
                fill={PAINT.panel}
                room={pitch - 8}
              >
                {item.label}
              </Label>
            )}
          </g>
        );
      })}
    </g>
  );
}
