import { useEffect, useRef, useState, type ReactNode, type SVGProps } from 'react';
import type { Sequence } from '../../../../analysis/binder/sequence';
import { lastIndexUpTo } from '../../../../base/collections';
import { classes } from '../../../kit/classes';
import { useWidth } from '../../../kit/useWidth';
import { HEADING_HEIGHT, labelCentreOf, LaneHeadings, Lifelines, ROW_HEIGHT, RowShape, TEXT_STYLE } from './shapes';

const NARROWEST_LANE = 118;
/** A few lanes are drawn larger, to be read from the back of a room. */
const [ROOMY_LANE, LARGEST_ZOOM] = [170, 1.45];
const ROWS_DRAWN = 80;

/** Only the rows near the viewport are drawn, so a run of any length scrolls alike. */
export function SequenceDiagram({
  sequence: { lanes, rows },
  step,
  onSeek,
}: {
  sequence: Sequence;
  step: number;
  onSeek: (step: number) => void;
}): ReactNode {
  const [measure, available] = useWidth();
  const scroller = useRef<HTMLDivElement>(null);
  const [first, setFirst] = useState(0);
  const share = available / Math.max(1, lanes.length);
  const zoom = Math.max(1, Math.min(LARGEST_ZOOM, share / ROOMY_LANE));
  const frame = { lanes, laneWidth: Math.max(NARROWEST_LANE, Math.floor(share / zoom)) };
  const [width, height] = [frame.laneWidth * lanes.length, (rows.length + 1) * ROW_HEIGHT];
  const sized = (tall: number): SVGProps<SVGSVGElement> => ({
    width: width * zoom,
    height: tall * zoom,
    viewBox: `0 0 ${width} ${tall}`,
  });
  const current = lastIndexUpTo(rows, step, (row) => row.step);
  const currentX = rows[current] ? labelCentreOf(rows[current], frame) : 0;

  useEffect(() => {
    const view = scroller.current;
    if (!view) return undefined;
    // It reports once at the start too.
    const observer = new ResizeObserver(() =>
      view.scrollTo({
        top: (current + 1) * ROW_HEIGHT * zoom - (view.clientHeight - HEADING_HEIGHT * zoom) * 0.7,
        left: currentX * zoom - view.clientWidth / 2,
      }),
    );
    observer.observe(view);
    return () => observer.disconnect();
  }, [current, currentX, zoom]);

  return (
    <div
      ref={scroller}
      role="group"
      aria-label="Sequence diagram"
      tabIndex={0}
      className="min-h-0 flex-1 overflow-x-auto overflow-y-scroll bg-panel"
      onScroll={({ currentTarget }) =>
        setFirst(Math.max(0, Math.floor(currentTarget.scrollTop / zoom / ROW_HEIGHT / 10) * 10 - 10))
      }
    >
      <div ref={measure} />
      <svg {...sized(HEADING_HEIGHT)} style={TEXT_STYLE} className="sticky top-0 box-content border-b bg-panel">
        <LaneHeadings {...frame} />
      </svg>
      <svg {...sized(height)} style={TEXT_STYLE}>
        <Lifelines {...frame} height={height} />
        {rows.slice(first, first + ROWS_DRAWN).map((row, offset) => (
          <g
            key={row.step}
            transform={`translate(0 ${(first + offset) * ROW_HEIGHT + 4})`}
            className="group cursor-pointer"
            onClick={() => onSeek(row.step)}
          >
            <rect
              width={width}
              height={ROW_HEIGHT}
              className={classes(
                'fill-accent',
                first + offset === current ? 'opacity-15' : 'opacity-0 group-hover:opacity-5',
              )}
            />
            <g opacity={row.step > step ? 0.55 : 1}>
              <RowShape {...frame} row={row} />
            </g>
          </g>
        ))}
      </svg>
    </div>
  );
}
