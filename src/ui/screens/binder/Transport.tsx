import { Pause, Play, StepBack, StepForward } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { ownValue } from '../../../base/collections';
import { DEPTH, type Step } from '../../../simulation/binder/timeline';
import { Button } from '../../kit/Button';
import { isTyping } from '../../kit/isTyping';
import { seek, stepBack, stepForward, togglePlaying, usePlayer } from '../../state/player';
import type { Show } from './watching';

const SPEEDS = [0.5, 1, 2, 4, 8];

const KEY_STEPS = 0;
const DEPTHS = [
  [DEPTH.calls, 'Calls'],
  [DEPTH.commands, 'Commands'],
  [DEPTH.functions, 'Functions'],
] as const;

interface Props {
  show: Show;
  step: Step;
  visible: number[];
  isGuided: boolean;
}

/** The controls that move through the run, and choose how closely it is watched. */
export function Transport({ show: { run, programme, stopSteps }, step, visible, isGuided }: Props): ReactNode {
  const depth = usePlayer((state) => state.depth);
  const index = usePlayer((state) => state.step);
  const isPlaying = usePlayer((state) => state.isPlaying);
  const speed = usePlayer((state) => state.speed);
  const place = Math.max(
    0,
    visible.findLastIndex((each) => each <= index),
  );
  const chapter = run.chapters.findLast(({ firstStep }) => firstStep <= index);
  const stops = stopSteps.filter((stop) => stop >= 0);
  function chooseDepth(value: number): void {
    const chosen = DEPTHS.find(([each]) => each === value)?.[0];
    if (!chosen) seek(stops.findLast((stop) => stop <= index) ?? stops[0] ?? 0);
    usePlayer.setState({ isGuided: !chosen, depth: chosen ?? programme.depth });
  }

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const taken =
        event.key === ' '
          ? 'button, [role=button], a, summary, select, dialog, [type=checkbox]'
          : 'select, input, dialog';
      if (
        isTyping(event) ||
        event.altKey ||
        event.ctrlKey ||
        event.metaKey ||
        (event.target instanceof Element && event.target.closest(taken))
      )
        return;
      const action = ownValue({ ' ': togglePlaying, ArrowRight: stepForward, ArrowLeft: stepBack }, event.key);
      if (action) event.preventDefault();
      action?.(visible);
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [visible]);

  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
      <div className="flex gap-1">
        <Button
          icon={StepBack}
          label="Step back"
          disabled={index <= (visible[0] ?? 0)}
          onClick={() => stepBack(visible)}
        />
        <Button
          look="primary"
          icon={isPlaying ? Pause : Play}
          className="w-24 whitespace-nowrap"
          onClick={() => togglePlaying(visible)}
        >
          {isPlaying ? 'Pause' : 'Play'}
        </Button>
        <Button
          icon={StepForward}
          label="Step forward"
          disabled={place >= visible.length - 1}
          onClick={() => stepForward(visible)}
        />
      </div>
      <div className="relative flex h-8 min-w-40 flex-1 items-center max-sm:order-last max-sm:h-6 max-sm:basis-full">
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={`${place + 1} of ${visible.length}: ${step.label}`}
          className="w-full"
          min={0}
          max={visible.length - 1}
          value={place}
          onChange={({ target }) => seek(visible[target.valueAsNumber] ?? 0)}
        />
        <div aria-hidden className="pointer-events-none absolute inset-x-2 bottom-0">
          {run.chapters
            .filter(({ firstStep }) => firstStep > (visible[0] ?? 0) + 1 && firstStep <= (visible.at(-1) ?? 0))
            .map(({ firstStep }, order) => (
              <span
                key={order}
                className="absolute bottom-0 h-1.5 w-px bg-edge"
                style={{
                  left: `${(100 * visible.findIndex((each) => each >= firstStep)) / Math.max(1, visible.length - 1)}%`,
                }}
              />
            ))}
        </div>
      </div>
      <span className="min-w-12 text-sm text-muted tabular-nums max-sm:hidden">
        {place + 1} / {visible.length}
      </span>
      {!step.pipe && (
        <select
          aria-label="Depth"
          className="field text-sm max-sm:w-0 max-sm:flex-1"
          value={isGuided ? KEY_STEPS : depth}
          onChange={({ target }) => chooseDepth(Number(target.value))}
        >
          {stops.length > 0 && <option value={KEY_STEPS}>Key steps</option>}
          {DEPTHS.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
      {chapter && run.chapters.length > 1 && !isGuided && (
        <select
          aria-label="Chapter"
          className="field w-40 truncate text-sm max-sm:hidden"
          value={chapter.firstStep}
          onChange={({ target }) =>
            seek(
              run.steps.findIndex(
                (each, at) => at >= Number(target.value) && (each.depth <= depth || at === run.steps.length - 1),
              ),
            )
          }
        >
          {run.chapters.map(({ title, firstStep }, order) => (
            <option key={order} value={firstStep}>
              {title}
            </option>
          ))}
        </select>
      )}
      <select
        aria-label="Speed"
        className="field text-sm"
        value={speed}
        onChange={({ target }) => usePlayer.setState({ speed: Number(target.value) })}
      >
        {SPEEDS.map((each) => (
          <option key={each} value={each}>
            {each}×
          </option>
        ))}
      </select>
    </div>
  );
}
