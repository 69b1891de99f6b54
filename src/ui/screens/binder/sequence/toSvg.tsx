import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { Sequence } from '../../../../analysis/binder/sequence';
import { withThemeColours } from '../../../kit/themeColours';
import { HEADING_HEIGHT, LaneHeadings, Lifelines, ROW_HEIGHT, RowShape, TEXT_STYLE } from './shapes';

const LANE_WIDTH = 190;

/** The whole diagram as a file that stands alone, in the page's present colours. */
export function toSvg({ lanes, rows }: Sequence): string {
  const frame = { lanes, laneWidth: LANE_WIDTH };
  const [width, body] = [lanes.length * LANE_WIDTH, (rows.length + 1) * ROW_HEIGHT];
  const holder = document.createElement('div');
  const root = createRoot(holder);
  flushSync(() =>
    root.render(
      <svg
        width={width}
        height={HEADING_HEIGHT + body}
        {...TEXT_STYLE}
        fontFamily="JetBrains Mono, Menlo, Consolas, monospace"
      >
        <rect width="100%" height="100%" fill="var(--color-panel)" />
        <LaneHeadings {...frame} />
        <g transform={`translate(0 ${HEADING_HEIGHT})`}>
          <Lifelines {...frame} height={body} />
          {rows.map((row, index) => (
            <g key={row.step} transform={`translate(0 ${index * ROW_HEIGHT + 4})`}>
              <RowShape {...frame} row={row} />
            </g>
          ))}
        </g>
      </svg>,
    ),
  );
  const markup = [...holder.children].map((svg) => new XMLSerializer().serializeToString(svg)).join('');
  root.unmount();
  return withThemeColours(markup);
}
