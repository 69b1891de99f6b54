// Which steps of a run are watched, and what is said at each.
import { stepsAtDepth } from '../../../analysis/binder/sequence';
import { verdictAt } from '../../../analysis/binder/verdict';
import { groupBy } from '../../../base/collections';
import type { Scenario } from '../../../simulation/binder/scenario';
import { SET_UP } from '../../../simulation/binder/stories/parts';
import { findStops } from '../../../simulation/binder/stories/stops';
import { DEPTH, type Depth, type Run, type Step } from '../../../simulation/binder/timeline';
import type { Programme } from './programme';
import { momentOf, type Moment } from './stage/moment';

/** A programme with its finished run. */
export interface Show {
  programme: Programme;
  /** With the user's interventions. */
  scenario: Scenario;
  run: Run;
  /** The step of each of the lesson's stops, or -1 where it does not happen. */
  stopSteps: number[];
  /** The scene once it is set up, or -1 where there is no set-up. */
  opening: number;
  /** The step of the verdict, or else the last. */
  finale: number;
}

export function showOf(programme: Programme, scenario: Scenario, run: Run): Show {
  const { chapters, steps } = run;
  const cuts = (scenario.interventions ?? []).map(({ afterStep }) => afterStep);
  const opening = chapters[0]?.title === SET_UP ? Math.min(chapters[1]?.firstStep ?? steps.length, ...cuts) - 1 : -1;
  const end = (chapters.find(({ afterVerdict }) => afterVerdict)?.firstStep ?? steps.length) - 1;
  const nested = run.ending.kind === 'finished' ? steps.findLastIndex(({ fault }) => fault?.kind === 'nested') : -1;
  const finale = cuts.length > 0 ? steps.length - 1 : nested >= 0 ? nested : end;
  // The last step of the set-up stands for the scene alone, without what happened in it.
  const scene = (step: Step): Step => ({
    kind: 'direct',
    depth: step.depth,
    label: 'ready',
    text: programme.point ?? 'Everything is set up.',
    pid: null,
    tid: null,
    stack: [],
    processes: step.processes,
  });
  const staged = { ...run, steps: steps.map((step, index) => (index === opening ? scene(step) : step)) };
  return {
    programme,
    scenario,
    run: staged,
    opening,
    finale,
    stopSteps: cuts.length > 0 ? [] : findStops(run, programme.stops),
  };
}

interface Choices {
  depth: Depth;
  isGuided: boolean;
  hasSetUp: boolean;
  hasAftermath: boolean;
}

/** Of steps that are alike, the first and the last two stay, and each in which a thread takes a call. */
function withoutRepeats({ steps }: Run, indexes: number[]): number[] {
  const alike = groupBy(indexes, (index) => `${steps[index]?.kind} ${steps[index]?.label}`);
  return [...alike.values()].flatMap((group) =>
    group.filter((index, place) => place === 0 || place >= group.length - 2 || steps[index]?.kind === 'serve'),
  );
}

export function visibleSteps(
  { programme, run, stopSteps, opening, finale }: Show,
  { depth, isGuided, hasSetUp, hasAftermath }: Choices,
): number[] {
  if (isGuided) return stopSteps.filter((index) => index >= 0);
  const [first, last] = [hasSetUp ? 0 : opening, hasAftermath ? Infinity : finale];
  const all = stepsAtDepth(run, depth).filter((index) => index >= first && index <= last);
  const between = programme.isRepetitive && depth === DEPTH.calls && !hasSetUp ? withoutRepeats(run, all) : all;
  // The last step may be a deep one, such as the caller falling asleep, and yet complete the verdict's picture.
  const ends = [opening, ...(verdictAt(run, finale, true) ? [finale] : [])].filter((index) => index >= 0);
  return [...new Set([...between, ...ends])].sort((a, b) => a - b);
}

export function frameAt(
  show: Show,
  visible: number[],
  index: number,
  step: Step,
  isGuided: boolean,
): { moment: Moment; caption: string } {
  const { programme, run, stopSteps, opening, finale } = show;
  const stop = isGuided ? programme.stops[stopSteps.indexOf(index)] : undefined;
  const isFinale = index === finale && !stop;
  const found = verdictAt(run, index, isFinale);
  const verdict = found?.kind === 'denied' && programme.followed ? { ...found, cure: programme.followed.cure } : found;
  const isOpening = index === opening;
  const previous = stop ? index - 1 : (visible.findLast((each) => each < index) ?? index - 1);
  const moment = momentOf(run, index, step, {
    previous,
    stop,
    verdict,
    isStill: isOpening || (isFinale && verdict !== undefined),
  });
  const limit = isFinale && run.ending.kind === 'limit' ? run.ending.text : undefined;
  const told = isFinale && verdict ? verdict.cause : step.text;
  return { moment, caption: stop?.answer ?? limit ?? told };
}

/** In milliseconds: a glance at the picture, and 240 words a minute. */
export const readingTime = (caption: string): number => 700 + caption.split(/\s+/).length * 250;
