import { Braces } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { stepsAtDepth } from '../../../analysis/binder/sequence';
import { Button } from '../../kit/Button';
import { lazyView } from '../../kit/lazyView';
import { Segmented } from '../../kit/Segmented';
import { useBinder } from '../../state/binderStore';
import { useClock, usePlayer } from '../../state/player';
import { useView } from '../../state/viewStore';
import { Brief } from './Brief';
import { FreePlay } from './FreePlay';
import { Inspector } from './inspector/Inspector';
import { CAPTURE, COLD_START } from './programme';
import { ProgrammeList } from './ProgrammeList';
import { RunBar } from './RunBar';
import { editScenario, ScenarioDialog } from './ScenarioDialog';
import { SequencePane } from './sequence/SequencePane';
import { Stage } from './stage/Stage';
import { Transport } from './Transport';
import { useCast, useShow, type Cast, type Show } from './useShow';

const PANELS = [
  ['inspect', 'Inspect'],
  ['play', 'Free play'],
] as const;

const CaptureScreen = lazyView(async () => (await import('./capture/CaptureScreen')).CaptureScreen);

export function BinderScreen(): ReactNode {
  const isCapture = useView(({ route }) => route[1] === CAPTURE);
  if (!isCapture) return <Simulation />;
  return (
    <div className="flex min-h-0 flex-1 flex-col xl:flex-row">
      <ProgrammeList current={CAPTURE} />
      <CaptureScreen />
    </div>
  );
}

function Simulation(): ReactNode {
  const cast = useCast();
  const show = useShow(cast);
  const draft = useBinder((state) => state.draft);
  return (
    <div className="flex min-h-0 flex-1 flex-col xl:flex-row">
      <ProgrammeList current={show?.programme.id ?? COLD_START} />
      {show ? (
        <Theatre show={show} cast={cast} />
      ) : (
        <main className="m-auto p-4 text-muted">Running the scenario…</main>
      )}
      {draft !== null && <ScenarioDialog draft={draft} />}
    </div>
  );
}

function Theatre({ show, cast }: { show: Show; cast: Cast }): ReactNode {
  const { run, scenario, stopSteps } = show;
  const index = usePlayer((state) => state.step);
  const depth = usePlayer((state) => state.depth);
  const [panel, setPanel] = useState<'inspect' | 'play'>('inspect');
  const [hasStage, setHasStage] = useState(true);
  const visible = useMemo(() => stepsAtDepth(run, depth), [run, depth]);
  useClock(visible, stopSteps);
  useEffect(
    () =>
      usePlayer.subscribe(
        ({ inspected }, before) => inspected && inspected !== before.inspected && setPanel('inspect'),
      ),
    [],
  );

  const editButton = (
    <Button small icon={Braces} onClick={() => editScenario(scenario)}>
      Scenario
    </Button>
  );
  const step = run.steps[index];
  if (!step)
    return (
      <main className="m-auto flex flex-col items-center gap-2 p-4">
        Nothing happens in this scenario. Give its story a process to start.{editButton}
      </main>
    );
  return (
    <div className="flex min-h-0 min-w-0 flex-1 flex-col lg:flex-row">
      <main className="flex min-h-0 min-w-0 flex-1 flex-col max-lg:contents lg:overflow-y-auto">
        <Brief show={show} />
        <RunBar show={show} cast={cast} />
        {hasStage && (
          <div className="shrink-0">
            <Stage run={run} step={step} />
          </div>
        )}
        <Transport run={run} step={step} visible={visible} />
        <SequencePane run={run} hasStage={hasStage} onToggleStage={() => setHasStage(!hasStage)} />
      </main>
      <aside aria-label="Inspector" className="flex shrink-0 flex-col bg-panel max-lg:border-t lg:w-80 lg:border-l">
        <div className="flex items-center justify-between border-b px-4 py-2">
          <Segmented label="Panel" value={panel} options={PANELS} onChange={setPanel} />
          {editButton}
        </div>
        <div className="min-h-48 flex-1 lg:overflow-y-auto">
          {panel === 'play' ? (
            <FreePlay show={show} step={step} />
          ) : (
            <Inspector run={run} step={step} isLast={index >= (visible.at(-1) ?? 0)} />
          )}
        </div>
      </aside>
    </div>
  );
}
