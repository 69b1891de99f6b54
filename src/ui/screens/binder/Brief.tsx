import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { DEPTH } from '../../../simulation/binder/timeline';
import { Button } from '../../kit/Button';
import { Prose } from '../../kit/Prose';
import { playFrom, seek, usePlayer } from '../../state/player';
import type { Show } from './useShow';

/** Says what is being watched: a story's point, or a lesson's question and its answers. */
export function Brief({ show }: { show: Show }): ReactNode {
  const { title, point, stops } = show.programme;
  return (
    <section aria-label="About this run" className="shrink-0 border-b bg-accent-soft px-4 py-2.5 wrap-anywhere">
      <h2 className="inline font-semibold text-accent">
        {title}
        {point && '. '}
      </h2>
      {point && <Prose>{point}</Prose>}
      {stops.length > 0 && <Answers show={show} />}
    </section>
  );
}

function Answers({ show: { programme, run, stopSteps } }: { show: Show }): ReactNode {
  const step = usePlayer((state) => state.step);
  const reached = stopSteps.indexOf(step);
  const next = stopSteps.find((stop) => stop > step);
  const leadUp = run.chapters.findLast(({ firstStep }) => firstStep <= step)?.firstStep ?? 0;
  const [first = -1] = stopSteps;
  function jump(stop: number): void {
    usePlayer.setState(({ depth }) => ({ depth: depth === DEPTH.calls ? DEPTH.commands : depth }));
    seek(stop);
  }
  return (
    <div className="mt-0.5 flex min-h-10 flex-wrap items-center gap-x-3 gap-y-1.5">
      <p className="min-w-56 flex-1">
        {reached >= 0 ? (
          <>
            {stopSteps.length > 1 && (
              <b className="font-semibold">
                {reached + 1} of {stopSteps.length}.{' '}
              </b>
            )}
            <Prose>{programme.stops[reached]?.answer ?? ''}</Prose>
          </>
        ) : (
          <span className="text-muted">
            {next !== undefined
              ? 'Play stops at the step that shows the answer.'
              : first < 0
                ? 'The answer is not on this branch of the run.'
                : 'You have gone past the answer.'}
          </span>
        )}
      </p>
      {reached >= 0 && leadUp < step && (
        <Button small icon={RotateCcw} onClick={() => playFrom(leadUp)}>
          Play the lead-up
        </Button>
      )}
      {next !== undefined && (
        <Button small look="primary" onClick={() => jump(next)}>
          {reached >= 0 ? 'Next' : 'Skip to it'}
        </Button>
      )}
      {next === undefined && reached < 0 && first >= 0 && (
        <Button small onClick={() => jump(first)}>
          Back to the answer
        </Button>
      )}
    </div>
  );
}
