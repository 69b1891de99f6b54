import type { ReactNode } from 'react';
import type { Spot } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';
import { inspect, usePlayer } from '../../../state/player';
import { HUES, type Hue } from '../drawing/paint';
import { isSameSpot, type Moment } from './moment';

export function Halo({ box, hue, radius = 8 }: { box: Box; hue: Hue; radius?: number }): ReactNode {
  const { x, y, width, height } = box;
  return (
    <rect
      x={x - 3}
      y={y - 3}
      width={width + 6}
      height={height + 6}
      rx={radius + 3}
      fill="none"
      stroke={HUES[hue].strong}
      strokeWidth={5}
      strokeOpacity={0.3}
    />
  );
}

interface Props {
  box: Box;
  spot: Spot;
  label: string;
  moment: Moment;
  radius?: number;
  hue?: Hue;
  children?: ReactNode;
}

/** One thing on the stage. It glows while the step is about it, and a click opens it in the inspector. */
export function Hit({ box, spot, label, moment, radius, hue = 'call', children }: Props): ReactNode {
  const isInspected = usePlayer(({ inspected }) => isSameSpot(inspected, spot));
  const toggle = (): void => inspect(isInspected ? null : spot);
  const isLit = moment.lit.some((each) => isSameSpot(each, spot));
  return (
    <g
      role="button"
      tabIndex={0}
      aria-label={label}
      aria-pressed={isInspected}
      className="cursor-pointer"
      onClick={toggle}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        toggle();
      }}
    >
      {(isLit || isInspected) && (
        <Halo box={box} radius={radius} hue={isLit && moment.step.tone === 'error' ? 'error' : hue} />
      )}
      <rect {...box} fill="none" pointerEvents="all" />
      {children}
    </g>
  );
}
