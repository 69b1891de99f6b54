import type { ReactNode } from 'react';
import { Tag } from './Label';
import { HUES } from './paint';
import { labelPoint, lengthOf, roundedPath, travelled, type Point } from './path';

interface ArrowProps {
  /** Its corners, which are rounded. The head is at the last. */
  points: Point[];
  colour: string;
  width?: number;
  dash?: string;
  hasHead?: boolean;
}

export function Arrow({ points, colour, width = 1.5, dash, hasHead = true }: ArrowProps): ReactNode {
  const head = 5 + width * 1.8;
  const shaft = hasHead ? travelled(points, Math.max(0, 1 - (head - 1) / (lengthOf(points) || 1))) : points;
  const [[x, y] = [0, 0], [fromX, fromY] = [0, 0]] = [points.at(-1), shaft.at(-1)];
  const angle = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  return (
    <g>
      <path
        d={roundedPath(shaft)}
        fill="none"
        stroke={colour}
        strokeWidth={width}
        strokeDasharray={dash}
        strokeLinecap="round"
      />
      {hasHead && (
        <path
          d={`M0 0l${-head} ${-head / 2}v${head}z`}
          transform={`translate(${x} ${y}) rotate(${angle})`}
          fill={colour}
        />
      )}
    </g>
  );
}

interface WaitProps {
  /** From the one who waits to what is waited for. */
  points: Point[];
  /** It stands on the longest leg. */
  label?: string;
  /** Part of a cycle, or of whatever else went wrong. */
  isFault?: boolean;
}

export function WaitArrow({ points, label, isFault }: WaitProps): ReactNode {
  const hue = isFault ? 'error' : 'plain';
  const [x, y] = labelPoint(points);
  return (
    <g>
      <Arrow points={points} colour={HUES[hue].strong} width={isFault ? 3 : 1.6} dash={isFault ? undefined : '5 5'} />
      {label && (
        <Tag x={x} y={y} hue={hue} size={11}>
          {label}
        </Tag>
      )}
    </g>
  );
}
