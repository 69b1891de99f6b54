import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { revealInvisible } from '../../../../base/words';
import { elide } from '../../../kit/wrapIdentifier';
import { HUES, MONO, PAINT, SANS, type Hue } from './paint';

const SMALLEST_SIZE = 9.5;

/** An estimate that needs no page, and errs on the wide side. */
export function textWidth(text: string, size: number, mono = false): number {
  const wide = text.replace(/[^A-Z_mw\d\u0100-\uffff]/g, '').length;
  return size * (mono ? 0.6 * text.length : 0.53 * text.length + 0.13 * wide);
}

interface LabelProps {
  x: number;
  /** The middle of the line. */
  y: number;
  children: string;
  size?: number;
  mono?: boolean;
  bold?: boolean;
  fill?: string;
  anchor?: 'start' | 'middle' | 'end';
  /** Text that is wider shrinks a little, and then loses its middle. */
  room?: number;
}

export function Label({
  x,
  y,
  children,
  size = 12,
  mono,
  bold,
  fill = PAINT.ink,
  anchor,
  room,
}: LabelProps): ReactNode {
  const text = revealInvisible(children);
  const unit = textWidth(text, 1, mono);
  const fitted = room === undefined ? size : Math.min(size, Math.max(SMALLEST_SIZE, size * 0.75, room / unit));
  const isCut = room !== undefined && unit * fitted > room + 1;
  return (
    <text
      x={x}
      y={y + fitted * 0.35}
      fontSize={fitted}
      fontFamily={mono ? MONO : SANS}
      fontWeight={bold ? 600 : undefined}
      fill={fill}
      textAnchor={anchor}
    >
      {isCut && <title>{text}</title>}
      {isCut ? elide(text, Math.max(3, Math.floor((text.length * room) / (unit * fitted)))) : text}
    </text>
  );
}

interface TagProps {
  /** Its centre. */
  x: number;
  y: number;
  children: string;
  hue?: Hue;
  isSolid?: boolean;
  icon?: LucideIcon;
  mono?: boolean;
  size?: number;
  /** It shifts, and then shrinks, to stay between these. */
  within?: readonly [left: number, right: number];
}

/** A few words in a pill. */
export function Tag({
  x,
  y,
  children,
  hue = 'plain',
  isSolid,
  icon: Icon,
  mono,
  size = 12,
  within,
}: TagProps): ReactNode {
  const [least, most] = within ?? [-Infinity, Infinity];
  const lead = Icon ? size + 7 : 0;
  const width = Math.min(most - least, textWidth(children, size, mono) + lead + size * 1.6);
  const left = Math.max(least, Math.min(most - width, x - width / 2));
  const { strong } = HUES[hue];
  const ink = isSolid ? PAINT.panel : strong;
  return (
    <g>
      <rect
        x={left}
        y={y - size}
        width={width}
        height={size * 2}
        rx={size}
        fill={isSolid ? strong : PAINT.panel}
        stroke={strong}
      />
      {Icon && <Icon x={left + size * 0.7} y={y - size / 2 - 1} size={size + 2} color={ink} strokeWidth={2.4} />}
      <Label
        x={left + (lead + width) / 2}
        y={y}
        anchor="middle"
        size={size}
        mono={mono}
        bold
        fill={ink}
        room={width - lead - size}
      >
        {children}
      </Label>
    </g>
  );
}
