import { Braces } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../kit/Button';
import { lazyView } from '../../kit/lazyView';
import { useBinder } from '../../state/binderStore';
import { usePlayer } from '../../state/player';
import { useView } from '../../state/viewStore';
import { CourseBar } from './CourseBar';
import { CourseList } from './CourseList';
import { CAPTURE } from './programme';
import { editScenario, ScenarioDialog } from './ScenarioDialog';
import { Theatre } from './Theatre';
import { usePlayers, useShow } from './useShow';

const CaptureScreen = lazyView(async () => (await import('./capture/CaptureScreen')).CaptureScreen);

export function BinderScreen(): ReactNode {
  const isCapture = useView(({ route }) => route[1] === CAPTURE);
  if (!isCapture) return <Simulation />;
  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <nav aria-label="Binder">
        <CourseBar id={CAPTURE} title="Your capture" />
      </nav>
      <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
        <CourseList current={CAPTURE} />
        <CaptureScreen />
      </div>
    </div>
  );
}

function Simulation(): ReactNode {
  const players = usePlayers();
  const show = useShow(players);
  const draft = useBinder((state) => state.draft);
  const index = usePlayer((state) => state.step);
  const step = show?.run.steps[index];
  return (
    <>
      {show && step ? (
        <Theatre show={show} players={players} index={index} step={step} />
      ) : show?.run.steps.length === 0 ? (
        <main className="m-auto flex flex-col items-center gap-2 p-4">
          Nothing happens in this scenario. Give its story a process to start.
          <Button small icon={Braces} onClick={() => editScenario(show.scenario)}>
            Scenario
          </Button>
        </main>
      ) : (
        <main className="m-auto p-4 text-muted">Running the scenario…</main>
      )}
      {draft !== null && <ScenarioDialog draft={draft} />}
    </>
  );
}
