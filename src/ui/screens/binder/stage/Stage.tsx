import { useCallback, useMemo, useState, type ReactNode } from 'react';
import type { Layer } from '../../../../simulation/binder/stories/parts';
import type { Actor, Step } from '../../../../simulation/binder/timeline';
import { Label } from '../drawing/Label';
import { PAINT } from '../drawing/paint';
import { actorsIn, castOf, type Cast } from './cast';
import { COMPACT_WIDTH, layOut, narrowestWidth, type Layout } from './layout';
import type { Moment } from './moment';
import { PipeScene } from './PipeScene';
import { Scene } from './Scene';

export const STAGE_ID = 'binder-stage';
const NARROW_SCREEN = 640;
const TWO_AT_A_TIME = 900;
const [SMALLEST_SCALE, LARGEST_SCALE] = [0.66, 1.8];

interface Size {
  width: number;
  height: number;
}

interface Props {
  moment: Moment;
  /** Every step that is being watched. */
  steps: Step[];
  layers: Layer[];
  /** The processes to show. Otherwise, those that act. */
  named?: string[];
  objects?: string[];
}

/** A narrow screen has room for two: those of the latest call, or whoever acts and its neighbour. */
function pairOf(actors: Actor[], { run, index, step, pinPid }: Moment): Actor[] {
  const call = run.calls[step.call ?? -1] ?? run.calls.findLast(({ steps }) => steps.sent <= index);
  const refs = step.processes.find(({ pid }) => pid === step.pid)?.kernel?.refs ?? [];
  const owner =
    step.kind === 'proxy' ? refs.find(({ handle }) => step.label.endsWith(` ${handle}`))?.ownerPid : undefined;
  const wanted = [
    step.pid,
    owner,
    step.kind === 'copy' ? undefined : pinPid,
    step.focus?.[0]?.pid,
    call?.from.pid,
    call?.to?.pid,
    ...actors.map(({ pid }) => pid),
  ];
  const two = [...new Set(wanted.filter((pid) => actors.some((actor) => actor.pid === pid)))].slice(0, 2);
  return actors.filter(({ pid }) => two.includes(pid));
}

/** As large as fits, so that a projector is filled and a busy scene is still whole. */
function fitted(cast: Cast, { width, height }: Size): { layout: Layout; scale: number } {
  if (width < NARROW_SCREEN) return { layout: layOut(cast, COMPACT_WIDTH, true), scale: width / COMPACT_WIDTH };
  const least = narrowestWidth(cast);
  const scale = Math.max(
    SMALLEST_SCALE,
    Math.min(LARGEST_SCALE, width / least, height / layOut(cast, least, false).height),
  );
  return { layout: layOut(cast, Math.max(least, width / scale), false), scale };
}

export function Stage({ moment, steps, layers, named, objects }: Props): ReactNode {
  const [size, setSize] = useState<Size | null>(null);
  const measure = useCallback((element: HTMLDivElement) => {
    const read = (): void => setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(() => requestAnimationFrame(read));
    observer.observe(element);
    read();
    return () => observer.disconnect();
  }, []);
  const { run } = moment;
  const actors = useMemo(() => actorsIn(run, steps, named), [run, steps, named]);
  const isNarrow = size !== null && size.width < NARROW_SCREEN;
  const isTight = isNarrow || (size !== null && size.width < TWO_AT_A_TIME);
  const shown = (isTight ? pairOf(actors, moment) : actors).map(({ pid }) => pid).join();
  const cast = useMemo(
    () =>
      castOf(
        actors.filter(({ pid }) => shown.split(',').includes(String(pid))),
        steps,
        layers,
        objects,
      ),
    [actors, shown, steps, layers, objects],
  );
  const fit = useMemo(() => size && fitted(cast, size), [cast, size]);
  return (
    <div role="group" aria-label="Stage" className="relative min-h-0 flex-1 bg-kernel sm:min-h-72">
      <div ref={measure} className="absolute inset-0" />
      {size && fit && (
        <div className="relative overflow-auto sm:absolute sm:inset-0">
          <Picture {...fit} moment={moment} room={isNarrow ? 0 : size.height} />
        </div>
      )}
    </div>
  );
}

function Picture({
  layout,
  scale,
  moment,
  room,
}: {
  layout: Layout;
  scale: number;
  moment: Moment;
  room: number;
}): ReactNode {
  const { width, boundary, isCompact } = layout;
  const height = Math.max(layout.height, room / scale);
  const top = (layout.height - height) / 2;
  return (
    <svg
      id={STAGE_ID}
      width={Math.floor(width * scale + 0.01)}
      height={Math.floor(height * scale + 0.01)}
      viewBox={`0 ${top} ${width} ${height}`}
      className="block select-none"
    >
      <rect x={-2} y={top - 2} width={width + 4} height={height + 4} fill={PAINT.canvas} />
      <rect x={-2} y={boundary} width={width + 4} height={height} fill={PAINT.kernel} />
      <path d={`M0 ${boundary}H${width}`} stroke={PAINT.kernelLine} strokeWidth={2} />
      {isCompact ? (
        <Label x={8} y={layout.height - 8} size={11} bold fill={PAINT.muted}>
          KERNEL
        </Label>
      ) : (
        <g transform={`translate(16 ${boundary}) rotate(-90)`} letterSpacing={1}>
          <Label x={10} y={0} size={11} bold fill={PAINT.muted}>
            USER SPACE
          </Label>
          <Label x={-10} y={0} size={11} bold anchor="end" fill={PAINT.muted}>
            KERNEL
          </Label>
        </g>
      )}
      {moment.step.pipe ? <PipeScene layout={layout} moment={moment} /> : <Scene layout={layout} moment={moment} />}
    </svg>
  );
}
