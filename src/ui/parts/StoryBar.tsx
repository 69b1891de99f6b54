import { ChevronLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { EXAMPLES } from '../../workspace/examples/gallery';
import { Button } from '../kit/Button';
import { Prose } from '../kit/Prose';
import { showStep } from '../state/openExample';
import { showDialog, useView } from '../state/viewStore';
import { useWorkspace } from '../state/workspaceStore';

/** The current step of the open example. `screen` hides it where the step has nothing to show. */
export function StoryBar({ screen }: { screen: string }): ReactNode {
  const revision = useWorkspace((state) => state.revision);
  const place = revision.example;
  const isCapture = useView(({ route }) => route[1] === 'capture');
  const example = EXAMPLES.find(({ id }) => id === place?.id);
  const step = place && example?.steps[place.step];
  const [home = 'permissions', view] = step?.route?.split('/') ?? [];
  const isElsewhere =
    screen === 'permissions'
      ? home !== screen && (home !== 'binder' || view === 'capture')
      : home !== screen || isCapture !== (view === 'capture');
  if (!example || !step || isElsewhere) return null;
  const move = (by: number): void => void showStep(example, revision, { step: place.step + by });
  const isLast = place.step === example.steps.length - 1;
  return (
    <section
      aria-label="Example"
      className="flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1.5 border-b bg-accent-soft px-4 py-1.5"
    >
      <p aria-live="polite" className="min-w-44 flex-1 max-sm:text-sm">
        <span className="font-semibold text-accent">Example: {example.title}. </span>
        <Prose>{step.text}</Prose>
      </p>
      <div className="flex items-center gap-1.5">
        {example.steps.length > 1 && (
          <>
            <span className="mr-1 text-sm text-muted tabular-nums max-sm:hidden">
              {place.step + 1} of {example.steps.length}
            </span>
            <Button
              small
              icon={ChevronLeft}
              label="Previous step"
              disabled={place.step === 0}
              onClick={() => move(-1)}
            />
          </>
        )}
        <Button small look={isLast ? 'plain' : 'primary'} onClick={() => (isLast ? showDialog('gallery') : move(1))}>
          {isLast ? 'More examples' : 'Next step'}
        </Button>
      </div>
    </section>
  );
}
