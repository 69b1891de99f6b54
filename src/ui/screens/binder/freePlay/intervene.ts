import type { Directive } from '../../../../simulation/binder/scenario';
import { DEPTH, type Actor, type Run, type Step } from '../../../../simulation/binder/timeline';
import { setInterventions } from '../../../state/binderStore';
import { usePlayer } from '../../../state/player';
import type { Show } from '../watching';

/** Two threads each take a lock and reach the gate, before it opens. */
const STEPS_TO_GATE = 4;

/** Cuts in after the current step. What the user did later on the old branch is dropped. Several changes play in a hurry. */
export function intervene({ programme, scenario }: Show, ...directives: Directive[]): void {
  const { step, depth, isGuided } = usePlayer.getState();
  const afterStep = step + 1;
  const kept = (scenario.interventions ?? []).filter((earlier) => earlier.afterStep <= afterStep);
  usePlayer.setState({
    isPlaying: false,
    isGuided: false,
    depth: isGuided ? DEPTH.calls : depth,
    resumes: directives.length > 1 ? 'hurried' : 'playing',
  });
  const changes = directives.map((directive) => ({
    afterStep: afterStep + (directive.do === 'open' ? STEPS_TO_GATE : 0),
    directive,
  }));
  setInterventions(programme.id, [...kept, ...changes]);
}

/** The living processes that hold a proxy for an object other than servicemanager. */
export function readyCallers({ actors }: Run, { processes }: Step): Actor[] {
  return actors.filter(
    ({ kind }, index) =>
      kind !== 'servicemanager' && processes[index]?.holdings.some(({ handle }) => (handle ?? 0) > 0),
  );
}

/** The main thread if it has nothing to do, and otherwise a new one. */
export function freeThread({ run, scenario }: Show, step: Step, process: string): string {
  const threads = step.processes[run.actors.findIndex(({ id }) => id === process)]?.threads ?? [];
  const { interventions = [] } = scenario;
  const isFree = threads[0]?.state === 'resting' || (threads[0]?.state === 'running' && step === run.steps.at(-1));
  const isPromised = interventions.some(({ afterStep }) => afterStep === run.steps.indexOf(step) + 1);
  return isFree && !isPromised ? 'main' : `thread-${interventions.length + 1}`;
}
