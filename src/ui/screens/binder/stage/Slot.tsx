import type { ReactNode } from 'react';
import type { Spot } from '../../../../simulation/binder/timeline';
import { classes } from '../../../kit/classes';
import type { Box } from '../../../kit/geometry';
import { inspect, usePlayer } from '../../../state/player';

const isSameSpot = (a: Spot | null, b: Spot): boolean => a?.kind === b.kind && a.pid === b.pid && a.id === b.id;

export const placed = ({ x, y, width, height }: Box): Record<'left' | 'top' | 'width' | 'height', number> => ({
  left: x,
  top: y,
  width,
  height,
});

interface Props {
  box: Box;
  spot: Spot;
  label: string;
  /** The spots that the current step is about. */
  lit: Spot[];
  className?: string;
  children?: ReactNode;
}

/** One thing on the stage, which a click opens in the inspector. */
export function Slot({ box, spot, label, lit, className, children }: Props): ReactNode {
  const isInspected = usePlayer(({ inspected }) => isSameSpot(inspected, spot));
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      aria-pressed={isInspected}
      style={placed(box)}
      onClick={() => inspect(isInspected ? null : spot)}
      className={classes(
        'absolute flex items-center gap-1.5 rounded-[5px] text-left text-xs whitespace-nowrap transition-colors',
        isInspected && 'ring-2 ring-accent',
        lit.some((each) => isSameSpot(each, spot)) ? 'bg-accent-soft ring-1 ring-accent' : 'hover:bg-hover',
        className,
      )}
    >
      {children}
    </button>
  );
}
