import { StepBack, StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { STAGE_TITLES } from '../../../../simulation/packages/install/install';
import type { InstallInProgress } from '../../../../workspace/results/assessor';
import { Reasons } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Breakable } from '../../../kit/Prose';
import { StatusIcon } from '../../../kit/Status';
import { showInGraph } from '../../../state/viewStore';
import { stepThrough } from '../../../state/workspaceStore';
import { ConsentPrompt } from './ConsentPrompt';

export function stepThroughInstall(event: number, packageName: string): void {
  showInGraph(packageName, null);
  stepThrough({ event, stage: 1 });
}

/** Takes the Why panel's place while an install is stepped through, beside the graph that it changes. */
export function InstallPanel({
  install: { event, stage, packageName, stages, consent },
  api,
}: {
  install: InstallInProgress;
  api: number;
}): ReactNode {
  const moveTo = (next: number): void => stepThrough({ event, stage: next });
  return (
    <aside aria-label="Install" className="flex min-h-0 flex-col bg-panel max-lg:order-first max-lg:border-b lg:flex-1">
      <div className="border-b px-4 py-3">
        <p className="eyebrow">Installing</p>
        <h2 className="font-mono text-lg font-semibold wrap-anywhere">
          <Breakable>{packageName}</Breakable>
        </h2>
        <div className="mt-2 flex gap-1.5">
          <Button icon={StepBack} label="Previous stage" disabled={stage === 1} onClick={() => moveTo(stage - 1)} />
          <Button
            look="primary"
            icon={StepForward}
            disabled={stage === stages.length}
            onClick={() => moveTo(stage + 1)}
          >
            Next stage
          </Button>
          <Button className="ml-auto" onClick={() => stepThrough(null)}>
            Done
          </Button>
        </div>
      </div>
      <ol className="flex-1 p-2 lg:overflow-y-auto">
        {STAGE_TITLES.map((title, index) => {
          const told = stages[index];
          const isCurrent = index + 1 === stage;
          return (
            <li key={title} className={classes('rounded-lg', isCurrent ? 'bg-sunken' : 'max-lg:hidden')}>
              <button
                type="button"
                disabled={!told}
                aria-current={isCurrent ? 'step' : undefined}
                className={classes(
                  'flex w-full items-center gap-2 px-2 py-1.5 text-left disabled:opacity-50',
                  isCurrent ? 'font-semibold' : 'text-muted',
                )}
                onClick={() => moveTo(index + 1)}
              >
                <StatusIcon status={index >= stage ? 'possible' : told?.hasFailed ? 'error' : 'granted'} />
                {index + 1}. {title}
              </button>
              {isCurrent && told && (
                <div className="flex flex-col gap-3 px-2 pb-3">
                  <Reasons reasons={told.reasons} />
                  {consent && stage === stages.length && (
                    <ConsentPrompt consent={consent} packageName={packageName} api={api} />
                  )}
                </div>
              )}
            </li>
          );
        })}
      </ol>
    </aside>
  );
}
