import type { Scenario } from '../../../simulation/binder/scenario';
import { coldStart, type GuardedCall } from '../../../simulation/binder/stories/coldStart';
import { FAILURE_STORIES } from '../../../simulation/binder/stories/failures';
import { LESSONS, type Stop } from '../../../simulation/binder/stories/lessons';
import { DEPTH, type Depth } from '../../../simulation/binder/timeline';
import { OWN_SCENARIO } from '../../state/binderStore';

/** Something to watch: the cold start, a lesson, a failure story, or the user's own scenario. */
export interface Programme {
  id: string;
  title: string;
  point?: string;
  scenario: Scenario;
  stops: Stop[];
  depth: Depth;
  /** Its user space is part of the scenario, and cannot be chosen. */
  isFixed?: boolean;
}

export const COLD_START = 'cold-start';
export const CAPTURE = 'capture';

export function programmeOf(
  id: string | undefined,
  userSpace: Scenario['userSpace'],
  guarded: GuardedCall,
  own: Scenario | null,
): Programme {
  const lesson = LESSONS.find((each) => each.id === id);
  if (lesson) {
    return {
      id: lesson.id,
      title: lesson.question,
      scenario: lesson.build(userSpace),
      stops: lesson.stops,
      depth: DEPTH.commands,
    };
  }
  const story = FAILURE_STORIES.find((each) => each.id === id);
  if (story) {
    const { title, point, needs } = story;
    return {
      id: story.id,
      title,
      point,
      scenario: story.build(userSpace),
      stops: [],
      depth: DEPTH.calls,
      isFixed: needs !== undefined,
    };
  }
  if (id === OWN_SCENARIO && own)
    return { id, title: own.title, scenario: own, stops: [], depth: DEPTH.commands, isFixed: true };
  return {
    id: COLD_START,
    title: 'Cold start',
    point:
      'Three processes start binder. The app then finds a system service and calls it, and the service checks its permission.',
    scenario: coldStart(userSpace, guarded),
    stops: [],
    depth: DEPTH.commands,
  };
}
