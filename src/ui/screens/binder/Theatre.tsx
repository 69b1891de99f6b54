import { Activity, Braces, Gamepad2, ScanSearch, X } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { PIPE } from '../../../simulation/binder/stories/course';
import { ONE_CALL } from '../../../simulation/binder/stories/firstCall';
import type { Step } from '../../../simulation/binder/timeline';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { Segmented } from '../../kit/Segmented';
import { showPanel, togglePanel, useBinder } from '../../state/binderStore';
import { usePlayer } from '../../state/player';
import { go } from '../../state/viewStore';
import { Caption } from './Caption';
import { CourseBar } from './CourseBar';
import { CourseList } from './CourseList';
import { FollowBar } from './FollowBar';
import { Footlights } from './Footlights';
import { FreePlay } from './freePlay/FreePlay';
import { Inspector } from './inspector/Inspector';
import { CAPTURE, EVERY_LAYER } from './programme';
import { editScenario } from './ScenarioDialog';
import { SequencePane } from './sequence/SequencePane';
import { FOLLOWS_HANDLE } from './stage/moment';
import { Stage } from './stage/Stage';
import { Transport } from './Transport';
import { useClock } from './useClock';
import type { Players } from './useShow';
import { frameAt, visibleSteps, type Show } from './watching';

const VIEWS = [
  ['stage', 'Stage'],
  ['sequence', 'Sequence'],
] as const;
const CHANNELS = [
  [ONE_CALL.id, 'Binder'],
  [PIPE.id, 'Pipe'],
] as const;
const [SHORT_MOVE, LONG_MOVE] = [900, 2200];

/** The steps that are watched. Going to one outside them widens the choice, for as long as the run is cued. */
function useVisible(show: Show, index: number): { visible: number[]; isGuided: boolean } {
  const depth = usePlayer((state) => state.depth);
  const isGuided = usePlayer((state) => state.isGuided) && show.stopSteps.includes(index);
  const hasSetUp = usePlayer((state) => state.hasSetUp) || index < show.opening;
  const hasAftermath = usePlayer((state) => state.hasAftermath) || index > show.finale;
  useEffect(() => usePlayer.setState({ isGuided, hasSetUp, hasAftermath }), [isGuided, hasSetUp, hasAftermath, index]);
  const visible = useMemo(
    () => visibleSteps(show, { depth, isGuided, hasSetUp, hasAftermath }),
    [show, depth, isGuided, hasSetUp, hasAftermath],
  );
  return { visible, isGuided };
}

export function Theatre({
  show,
  players,
  index,
  step,
}: {
  show: Show;
  players: Players;
  index: number;
  step: Step;
}): ReactNode {
  const { run, scenario, programme, opening } = show;
  const panel = useBinder((state) => state.panel);
  const [view, setView] = useState<'stage' | 'sequence'>('stage');
  const { visible, isGuided } = useVisible(show, index);
  const { moment, caption } = useMemo(
    () => frameAt(show, visible, index, step, isGuided),
    [show, visible, index, step, isGuided],
  );
  const steps = useMemo(() => visible.flatMap((each) => run.steps[each] ?? []), [run, visible]);
  useClock(
    visible,
    caption,
    step.kind === 'copy' || moment.flight || step.label === FOLLOWS_HANDLE ? LONG_MOVE : SHORT_MOVE,
  );
  useEffect(
    () =>
      usePlayer.subscribe(
        ({ inspected }, before) => inspected && inspected !== before.inspected && showPanel('inspect'),
      ),
    [],
  );

  const isPipe = programme.id === PIPE.id;
  const isAsWritten =
    isGuided || (programme.stops.length === 0 && (visible[0] ?? 0) >= opening && !scenario.interventions?.length);
  const isLast = index >= (visible.at(-1) ?? 0);
  const side = isPipe || panel === 'course' ? null : panel;
  return (
    <main className="flex min-h-0 min-w-0 flex-1 flex-col">
      <CourseBar {...programme}>
        <div className="flex flex-wrap items-center gap-1 sm:gap-1.5">
          {CHANNELS.some(([id]) => id === programme.id) && (
            <Segmented
              label="Send it through"
              value={programme.id}
              options={CHANNELS}
              onChange={(id) => go(`binder/${id}`)}
            />
          )}
          <fieldset disabled={isPipe} className="flex items-center gap-1 sm:gap-1.5 disabled:opacity-45">
            <Segmented label="View" value={isPipe ? 'stage' : view} options={VIEWS} onChange={setView} />
            <Button small icon={ScanSearch} aria-expanded={side === 'inspect'} onClick={() => togglePanel('inspect')}>
              <span className="max-sm:sr-only">Inspect</span>
            </Button>
            <Button small icon={Gamepad2} aria-expanded={side === 'play'} onClick={() => togglePanel('play')}>
              <span className="max-sm:sr-only">Free play</span>
            </Button>
          </fieldset>
          <Button
            small
            icon={Activity}
            title="See who waits on whom in your own bugreport, ANR or trace"
            className="text-accent group-data-embedded/shell:hidden"
            onClick={() => go(`binder/${CAPTURE}`)}
          >
            <span className="max-sm:sr-only">Your capture</span>
          </Button>
        </div>
      </CourseBar>
      {programme.followed && <FollowBar show={show} call={programme.followed} index={index} />}
      <div className="flex min-h-0 flex-1 max-lg:flex-col">
        <CourseList current={isPipe ? ONE_CALL.id : programme.id} />
        <div className="flex min-h-0 min-w-0 flex-1 flex-col sm:max-lg:min-h-120">
          {view === 'stage' || isPipe ? (
            <>
              <Stage
                moment={moment}
                steps={steps}
                layers={(isAsWritten && programme.layers) || EVERY_LAYER}
                named={isAsWritten ? programme.cast : undefined}
                objects={isAsWritten ? programme.objects : undefined}
              />
              <Footlights show={show} players={players} moment={moment} caption={caption} />
            </>
          ) : (
            <SequencePane run={run} first={Math.max(opening + 1, visible[0] ?? 0)} last={visible.at(-1) ?? index} />
          )}
        </div>
        {side && (
          <aside aria-label="Inspector" className="flex shrink-0 flex-col bg-panel max-lg:border-t lg:w-76 lg:border-l">
            <div className="flex items-center gap-1 border-b py-1 pr-2 pl-4">
              <h2 className="mr-auto font-semibold">{side === 'play' ? 'Free play' : 'Inspect'}</h2>
              <Button small look="quiet" icon={Braces} onClick={() => editScenario(scenario)}>
                Scenario
              </Button>
              <Button small look="quiet" icon={X} label="Fold away" onClick={() => showPanel(null)} />
            </div>
            <div className="min-h-48 flex-1 lg:overflow-y-auto">
              {side === 'play' ? (
                <FreePlay show={show} step={step} />
              ) : (
                <Inspector
                  run={run}
                  step={step}
                  isLast={
                    isLast &&
                    !isGuided &&
                    index >= show.finale &&
                    !run.chapters.some(({ firstStep }) => firstStep > index)
                  }
                />
              )}
            </div>
          </aside>
        )}
      </div>
      <section
        aria-label="Playback"
        className={classes(
          'bottom-0 z-20 flex shrink-0 flex-col gap-1 border-t bg-panel px-4 pt-1 pb-2 max-lg:pt-2',
          !moment.verdict && panel !== 'course' && 'max-lg:sticky',
        )}
      >
        <Caption show={show} caption={caption} verdict={moment.verdict} isLast={isLast && visible.length > 1} />
        <Transport show={show} step={step} visible={visible} isGuided={isGuided} />
      </section>
    </main>
  );
}
