// The diagram's parts carry their own styles, so that the same elements serve the page and an exported file.

import type { ReactNode } from 'react';
import type { Lane, SequenceRow } from '../../../../analysis/binder/sequence';
import { elide } from '../../../kit/wrapIdentifier';
import { TONE_COLOURS } from '../tones';

export const ROW_HEIGHT = 24;
export const HEADING_HEIGHT = 38;
const CELL = 6.6;
const LABEL_CELLS = 44;

export const TEXT_STYLE = { fontFamily: 'var(--font-mono)', fontSize: 11, textAnchor: 'middle' } as const;

interface Frame {
  lanes: Lane[];
  laneWidth: number;
}

const centreOf = (lane: number, laneWidth: number): number => (lane + 0.5) * laneWidth;

export function LaneHeadings({ lanes, laneWidth }: Frame): ReactNode {
  const cells = Math.floor(laneWidth / CELL) - 1;
  return lanes.map(({ tid, process, thread }, index) => (
    <g key={tid} transform={`translate(${centreOf(index, laneWidth)})`}>
      <text y={16} fontWeight={600} fill="var(--color-ink)">
        {elide(process, cells)}
      </text>
      <text y={30} fill="var(--color-muted)">
        {elide(thread, cells)}
      </text>
    </g>
  ));
}

export function Lifelines({ lanes, laneWidth, height }: Frame & { height: number }): ReactNode {
  return lanes.map(({ tid }, index) => (
    <g key={tid}>
      {tid === null && <rect x={index * laneWidth} width={laneWidth} height={height} fill="var(--color-kernel)" />}
      <path d={`M${centreOf(index, laneWidth)},0 v${height}`} stroke="var(--color-line)" strokeWidth={1.5} />
    </g>
  ));
}

const labelWidthOf = (label: string): number => elide(label, LABEL_CELLS).length * CELL + 14;

/** A long arrow is labelled beside its thread, where the eye is. */
export function labelCentreOf({ from, to, label }: SequenceRow, { lanes, laneWidth }: Frame): number {
  const half = labelWidthOf(label) / 2 + 2;
  const reach = Math.min((Math.abs(from - to) * laneWidth) / 2, Math.max(half, laneWidth / 2));
  return Math.max(half, Math.min(lanes.length * laneWidth - half, centreOf(Math.max(from, to), laneWidth) - reach));
}

/** One row, drawn from y = 0. */
export function RowShape({ row, lanes, laneWidth }: Frame & { row: SequenceRow }): ReactNode {
  const { from, to, label, tone } = row;
  const [start, end] = [centreOf(from, laneWidth), centreOf(to, laneWidth)];
  const colour = TONE_COLOURS[tone];
  const [text, width, middle] = [
    elide(label, LABEL_CELLS),
    labelWidthOf(label),
    labelCentreOf(row, { lanes, laneWidth }),
  ];
  if (from === to) {
    return (
      <>
        <rect
          x={middle - width / 2}
          y={3}
          width={width}
          height={18}
          rx={4}
          fill="var(--color-raised)"
          stroke={tone === 'plain' ? 'var(--color-line)' : colour}
        />
        <text x={middle} y={16} fill={colour}>
          {text}
        </text>
      </>
    );
  }
  const back = Math.sign(start - end) * 7;
  return (
    <>
      <path
        d={`M${start},19 H${end}`}
        stroke={colour}
        strokeWidth={1.25}
        strokeDasharray={tone === 'reply' || tone === 'error' ? '4 3' : undefined}
      />
      <path d={`M${end},19 l${back},-3.5 v7 z`} fill={colour} />
      <text x={middle} y={13} fill={colour}>
        {text}
      </text>
    </>
  );
}
