import { Fragment, useEffect, useMemo, useRef, type ReactNode } from 'react';
import { moveAtDepth } from '../../../../analysis/binder/sequence';
import type { Move, ProcessView, Run, Spot, Step } from '../../../../simulation/binder/timeline';
import { classes } from '../../../kit/classes';
import { useWidth } from '../../../kit/useWidth';
import { elide } from '../../../kit/wrapIdentifier';
import { usePlayer } from '../../../state/player';
import { TONE_COLOURS } from '../tones';
import { ProcCard } from './ProcCard';
import { ProcessCard } from './ProcessCard';
import { routeBetween, travelled, type Route } from './route';
import { placed } from './Slot';
import { layOutStage, type StageLayout } from './stageLayout';

const TRAVEL_SHARE = 0.4;
const LABEL_CELLS = 34;

export function Stage({ run, step }: { run: Run; step: Step }): ReactNode {
  const [measure, width] = useWidth();
  const scroller = useRef<HTMLDivElement>(null);
  const depth = usePlayer((state) => state.depth);
  const inspected = usePlayer((state) => state.inspected);
  const layout = useMemo(() => layOutStage(run, Math.max(width, 320)), [run, width]);
  const move = moveAtDepth(step, depth);
  const route = move && routeBetween(layout, move.from, move.to, step.processes);
  const actor: Spot[] = step.pid === null || step.tid === null ? [] : [{ kind: 'thread', pid: step.pid, id: step.tid }];
  const lit = [...actor, ...(step.focus ?? []), ...(move ? [move.to] : [])];
  const tether = tetherOf(layout, [...(inspected ? [inspected] : []), ...lit], step.processes);

  const activeX = layout.processes.find(({ actor: { pid } }) => pid === (move?.to.pid ?? step.pid))?.user.x;
  useEffect(() => {
    const view = scroller.current;
    if (view && activeX !== undefined) view.scrollTo({ left: activeX - view.clientWidth / 3 });
  }, [activeX]);

  return (
    <div ref={scroller} role="group" aria-label="Stage" className="shrink-0 overflow-x-auto overflow-y-hidden">
      <div ref={measure} />
      <div className="relative" style={{ width: layout.width, height: layout.height }}>
        <div
          style={placed(layout.band)}
          className={classes(
            'absolute border-dashed border-edge bg-kernel',
            layout.isStacked ? 'border-l' : 'border-t',
          )}
        />
        <span className="absolute top-1.5 eyebrow" style={{ left: layout.processes[0]?.user.x }}>
          User space
        </span>
        <span
          className={classes('absolute eyebrow', layout.isStacked ? 'top-1.5' : 'bottom-1.5')}
          style={{ left: layout.processes[0]?.kernel.x }}
        >
          Kernel
        </span>
        {layout.processes.map((slots, index) => {
          const view = step.processes[index];
          return (
            view && (
              <Fragment key={slots.actor.pid}>
                <ProcessCard slots={slots} view={view} lit={lit} />
                <ProcCard slots={slots} view={view} lit={lit} />
              </Fragment>
            )
          );
        })}
        <svg
          aria-hidden
          width={layout.width}
          height={layout.height}
          className="pointer-events-none absolute inset-0"
          fill="none"
          strokeLinejoin="round"
          strokeLinecap="round"
        >
          {tether && (
            <polyline
              points={tether.points.join(' ')}
              className="stroke-accent"
              strokeWidth={1.5}
              strokeDasharray="1 4"
            />
          )}
          {move && route && <Packet move={move} route={route} stageWidth={layout.width} />}
        </svg>
      </div>
    </div>
  );
}

/** The line from a ref that is in question to its node. */
function tetherOf(layout: StageLayout, spots: Spot[], views: ProcessView[]): Route | undefined {
  const spot = spots.find(({ kind }) => kind === 'ref');
  const ref = views.flatMap(({ kernel }) => kernel?.refs ?? []).find(({ id }) => id === spot?.id);
  if (!spot || !ref || ref.ownerPid === null) return undefined;
  return routeBetween(layout, spot, { kind: 'node', pid: ref.ownerPid, id: ref.nodeId }, views);
}

function Packet({ move, route, stageWidth }: { move: Move; route: Route; stageWidth: number }): ReactNode {
  const progress = usePlayer(({ phase }) =>
    matchMedia('(prefers-reduced-motion: reduce)').matches ? 1 : Math.min(1, phase / TRAVEL_SHARE),
  );
  const trail = travelled(route.points, progress * progress * (3 - 2 * progress));
  const [x, y] = trail.at(-1) ?? route.labelAt;
  const colour = TONE_COLOURS[move.tone];
  const label = elide(move.label, LABEL_CELLS);
  const width = label.length * 6.6 + 18;
  const left = Math.max(4, Math.min(stageWidth - width - 4, route.labelAt[0] - width / 2));
  return (
    <>
      <polyline points={route.points.join(' ')} stroke={colour} strokeWidth={2} opacity={0.2} />
      <polyline points={trail.join(' ')} stroke={colour} strokeWidth={2} />
      <circle cx={x} cy={y} r={9} fill={colour} opacity={0.2} />
      <circle data-testid="packet" cx={x} cy={y} r={5} fill={colour} />
      <rect x={left} y={route.labelAt[1] - 10} width={width} height={20} rx={10} fill={colour} />
      <text
        x={left + width / 2}
        y={route.labelAt[1] + 4}
        textAnchor="middle"
        className="fill-panel font-mono text-xs font-semibold"
      >
        {label}
      </text>
    </>
  );
}
