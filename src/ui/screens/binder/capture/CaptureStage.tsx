import type { ReactNode } from 'react';
import type { Tone } from '../../../../simulation/binder/timeline';
import { TONE_COLOURS } from '../tones';
import { useWidth } from '../../../kit/useWidth';
import { elide } from '../../../kit/wrapIdentifier';

export interface StageProcess {
  pid: number;
  title: string;
  caption: string;
  threads: { tid: number; name: string; state: string; tone: Tone }[];
  /** What the driver holds for it. */
  kernel: string[];
}

export interface StageArrow {
  from: number;
  /** With no thread, it ends at the process's queue. */
  to: { pid: number; tid?: number };
  label: string;
  tone: Tone;
  /** A wait for a lock never enters the kernel's band. */
  isLock?: boolean;
  isFaint?: boolean;
}

const [TOP, HEAD, ROW, LANE, LINE] = [14, 46, 44, 24, 16];
const CELL = 7.2;

/** Real processes above the kernel's band, as on the simulation's stage. A call runs down through the band and up again. */
export function CaptureStage({
  label,
  processes,
  arrows,
}: {
  label: string;
  processes: StageProcess[];
  arrows: StageArrow[];
}): ReactNode {
  const [measure, available] = useWidth();
  const calls = arrows.filter(({ isLock }) => !isLock);
  const margin = calls.length < arrows.length ? 40 : available < 600 ? 8 : 24;
  const gutter = Math.max(44, Math.min(220, (available - 2 * margin) / (processes.length * 4 - 4)));
  const cardWidth = Math.max(
    160,
    Math.min(300, (available - 2 * margin - gutter * (processes.length - 1)) / processes.length),
  );
  const used = processes.length * (cardWidth + gutter) - gutter;
  const width = Math.max(available, used + 2 * margin);
  const leftOf = (column: number): number => (width - used) / 2 + column * (cardWidth + gutter);
  const band = TOP + HEAD + Math.max(1, ...processes.map(({ threads }) => threads.length)) * ROW + 18;
  const procTop = band + 30 + Math.max(2, calls.length) * LANE;
  const height = procTop + 40 + Math.max(0, ...processes.map(({ kernel }) => kernel.length)) * LINE;
  const cells = Math.floor((cardWidth - 28) / CELL);
  const spots = new Map(
    processes.flatMap(({ threads }, column) =>
      threads.map(({ tid }, row) => [tid, { column, y: TOP + HEAD + row * ROW + 19 }] as const),
    ),
  );
  const edge = (column: number, side: number): number => leftOf(column) + (side > 0 ? cardWidth - 8 : 8);

  function shapeOf(
    { from, to, isLock }: StageArrow,
    order: number,
  ): { path: string; head: string; x: number; y: number } | undefined {
    const [start, end] = [spots.get(from), spots.get(to.tid ?? -1)];
    const column = end?.column ?? processes.findIndex(({ pid }) => pid === to.pid);
    if (!start || column < 0 || (isLock && !end)) return undefined;
    const side = isLock ? (column === 0 ? -1 : 1) : column < start.column ? -1 : 1;
    const spacing = Math.min(22, gutter / 10);
    const reach = 16 + (order % 4) * spacing;
    const [x0, y0] = [edge(start.column, side), start.y - 6];
    const arrival = isLock || column === start.column ? side : -side;
    const [x1, y1] = [edge(column, arrival), (end?.y ?? 0) + 6];
    const head = `M${x1},${y1} l${arrival * 8},-4 v8 z`;
    if (isLock)
      return {
        path: `M${x0},${y0} C${x0 + side * 44},${y0} ${x1 + side * 44},${y1} ${x1},${y1}`,
        head,
        x: x0 + side * 33,
        y: (y0 + y1) / 2,
      };
    const [down, lane] = [x0 + side * reach, band + 30 + order * LANE];
    const up = end ? x1 + arrival * (reach + spacing / 2) : leftOf(column) + cardWidth / 2 + ((order % 7) - 3) * 10;
    const path = `M${x0},${y0} H${down} V${lane} H${up} ${end ? `V${y1} H${x1}` : `V${procTop}`}`;
    return { path, head: end ? head : `M${up},${procTop} l-4,-8 h8 z`, x: (down + up) / 2, y: lane };
  }
  const shapes = arrows.flatMap((arrow) => {
    const shape = shapeOf(arrow, calls.indexOf(arrow));
    return shape ? [{ ...arrow, ...shape, colour: TONE_COLOURS[arrow.tone] }] : [];
  });

  return (
    <div role="group" aria-label={label} tabIndex={0} className="shrink-0 overflow-x-auto">
      <div ref={measure} />
      <svg aria-hidden width={width} height={height} fontSize={11} fill="var(--color-muted)">
        <rect y={band} width={width} height={height - band} fill="var(--color-kernel)" />
        <path d={`M0,${band} H${width}`} stroke="var(--color-kernel-line)" />
        <text x={12} y={band + 17} className="eyebrow">
          Kernel
        </text>
        {processes.map(({ pid, title, caption, threads, kernel }, column) => (
          <g key={pid} transform={`translate(${leftOf(column)})`}>
            <title>{title}</title>
            <rect
              y={TOP}
              width={cardWidth}
              height={band - TOP - 14}
              rx={12}
              fill="var(--color-panel)"
              stroke="var(--color-line)"
            />
            <text x={12} y={TOP + 20} className="font-mono text-sm font-semibold" fill="var(--color-ink)">
              {elide(title, cells)}
            </text>
            <text x={12} y={TOP + 36}>
              {caption}
            </text>
            {threads.map(({ tid, name, state, tone }, row) => (
              <g key={tid} transform={`translate(8 ${TOP + HEAD + row * ROW})`}>
                <rect
                  width={cardWidth - 16}
                  height={ROW - 6}
                  rx={8}
                  fill="var(--color-raised)"
                  stroke={tone === 'plain' ? 'var(--color-line)' : TONE_COLOURS[tone]}
                />
                <text x={8} y={16} className="font-mono text-sm" fill="var(--color-ink)">
                  {elide(name, cells)}
                </text>
                <text x={8} y={30} fill={TONE_COLOURS[tone]}>
                  {state}
                </text>
              </g>
            ))}
            <rect
              y={procTop}
              width={cardWidth}
              height={height - procTop - 12}
              rx={8}
              fill="var(--color-panel)"
              stroke="var(--color-kernel-line)"
            />
            <text x={10} y={procTop + 18} className="font-mono font-semibold" fill="var(--color-ink)">
              binder_proc {pid || '?'}
            </text>
            {kernel.map((line, row) => (
              <text key={row} x={10} y={procTop + 34 + row * LINE}>
                {elide(line, Math.floor((cardWidth - 16) / 5.6))}
              </text>
            ))}
          </g>
        ))}
        {shapes.map(({ path, head, colour, isLock, isFaint, tone }, index) => (
          <g key={index} opacity={isFaint ? 0.45 : 1}>
            <path
              d={path}
              fill="none"
              stroke={colour}
              strokeWidth={1.75}
              strokeLinejoin="round"
              strokeDasharray={isLock || tone === 'reply' ? '4 3' : undefined}
            />
            <path d={head} fill={colour} />
          </g>
        ))}
        {shapes.map(({ label: text, x, y, colour }, index) => (
          <g key={index} transform={`translate(${x} ${y})`}>
            <rect
              x={-text.length * 3.3 - 6}
              y={-9}
              width={text.length * 6.6 + 12}
              height={18}
              rx={9}
              fill="var(--color-panel)"
              stroke={colour}
            />
            <text y={4} textAnchor="middle" className="font-mono" fill={colour}>
              {text}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}
