import { Pause, Play, StepBack, StepForward } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { ownValue } from '../../../base/collections';
import type { Run, Step } from '../../../simulation/binder/timeline';
import { Button } from '../../kit/Button';
import { isTyping } from '../../kit/isTyping';
import { Prose } from '../../kit/Prose';
import { StatusIcon } from '../../kit/Status';
import { seek, stepBack, stepForward, togglePlaying, usePlayer } from '../../state/player';

const SPEEDS = [0.5, 1, 2, 4, 8];

/** The sentence for the current step, and the controls that move through the run. */
export function Transport({ run, step, visible }: { run: Run; step: Step; visible: number[] }): ReactNode {
  const index = usePlayer((state) => state.step);
  const isPlaying = usePlayer((state) => state.isPlaying);
  const speed = usePlayer((state) => state.speed);
  const place = Math.max(
    0,
    visible.findLastIndex((each) => each <= index),
  );
  const chapter = run.chapters.findLast(({ firstStep }) => firstStep <= index);

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const taken = event.key === ' ' ? 'button, a, summary, select, dialog, [type=checkbox]' : 'select, input, dialog';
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
    <section
      aria-label="Playback"
      className="sticky bottom-0 z-20 flex shrink-0 flex-col gap-1.5 border-y bg-panel px-4 pt-2.5 pb-2 max-lg:order-last"
    >
      <p
        role="status"
        aria-live={isPlaying ? 'off' : 'polite'}
        className="min-h-11 text-lg wrap-anywhere max-sm:min-h-20 max-sm:text-base"
      >
        {step.tone === 'error' && <StatusIcon status="error" className="mr-1.5 mb-0.5 inline" />}
        <Prose>{step.text}</Prose>
      </p>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <div className="flex gap-1">
          <Button icon={StepBack} label="Step back" disabled={index === 0} onClick={() => stepBack(visible)} />
          <Button
            look="primary"
            icon={isPlaying ? Pause : Play}
            className="w-21"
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
            {run.chapters.map(({ firstStep }, order) => (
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
        <span className="text-sm text-muted tabular-nums max-sm:hidden">
          {place + 1} / {visible.length}
        </span>
        {chapter && (
          <select
            aria-label="Chapter"
            className="field w-40 truncate text-sm max-sm:w-0 max-sm:flex-1"
            value={chapter.firstStep}
            onChange={({ target }) => seek(Number(target.value))}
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
    </section>
  );
}
