import type { Scenario } from '../../../simulation/binder/scenario';
import { coldStart, type GuardedCall } from '../../../simulation/binder/stories/coldStart';
import { COLD_START, PIPE } from '../../../simulation/binder/stories/course';
import { FAILURE_STORIES } from '../../../simulation/binder/stories/failures';
import { COLD_START_STOPS, FINDING, ONE_CALL } from '../../../simulation/binder/stories/firstCall';
import { LESSONS } from '../../../simulation/binder/stories/lessons';
import type { Layer } from '../../../simulation/binder/stories/parts';
import { FREE_PLAY } from '../../../simulation/binder/stories/playground';
import type { Stop } from '../../../simulation/binder/stories/stops';
import { DEPTH, type Depth } from '../../../simulation/binder/timeline';
import type { FollowedCall } from '../../../workspace/code/followCall';
import { FOLLOW, OWN_SCENARIO } from '../../state/binderStore';

/** Something to watch: a lesson, the cold start, a failure story, or the user's own scenario. */
export interface Programme {
  id: string;
  title: string;
  question?: string;
  /** Said of the scene as it opens. */
  point?: string;
  scenario: Scenario;
  stops: Stop[];
  depth: Depth;
  /** What is on stage while the programme is watched as it was written. */
  layers?: Layer[];
  cast?: string[];
  objects?: string[];
  isRepetitive?: boolean;
  followed?: FollowedCall;
}

export const CAPTURE = 'capture';
export const EVERY_LAYER: Layer[] = ['threads', 'pool', 'memory', 'queue', 'references'];

export function followedProgramme(followed: FollowedCall): Programme {
  const { scenario, stops } = followed;
  const layers: Layer[] = ['threads', 'memory', 'references'];
  return {
    id: FOLLOW,
    objects: followed.objects,
    title: 'Follow this call',
    scenario,
    stops,
    layers,
    depth: DEPTH.commands,
    followed,
  };
}

export function programmeOf(
  id: string,
  userSpace: Scenario['userSpace'],
  guarded: GuardedCall,
  own: Scenario | null,
): Programme {
  const lesson = [ONE_CALL, FINDING, ...LESSONS].find((each) => each.id === id);
  if (lesson) return { ...lesson, scenario: lesson.build(userSpace), depth: DEPTH.commands };
  const story = [...FAILURE_STORIES, FREE_PLAY].find((each) => each.id === id);
  if (story) {
    const cast = story === FREE_PLAY ? ['client', 'server'] : undefined;
    return { ...story, cast, scenario: story.build(userSpace), stops: [], depth: DEPTH.calls };
  }
  if (id === PIPE.id)
    return { ...PIPE, scenario: ONE_CALL.build(userSpace), stops: [], depth: DEPTH.calls, layers: ONE_CALL.layers };
  if (id === OWN_SCENARIO && own) {
    // A failure story that is told with other names keeps its picture.
    const told = FAILURE_STORIES.find(({ title }) => title === own.title);
    return {
      id,
      title: own.title,
      point: told?.point,
      layers: told?.layers,
      scenario: own,
      stops: [],
      depth: DEPTH.calls,
    };
  }
  return {
    ...COLD_START,
    scenario: coldStart(userSpace, guarded),
    stops: COLD_START_STOPS,
    layers: ['threads', 'memory', 'references'],
    depth: DEPTH.commands,
  };
}
