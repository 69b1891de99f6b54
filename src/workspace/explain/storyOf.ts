import type { StoryCue } from '../../analysis/explain/reading';
import type { Scenario } from '../../simulation/binder/scenario';
import { FAILURE_STORIES } from '../../simulation/binder/stories/failures';

/** A larger Parcel fails no differently, and a scenario has a limit. */
const MOST_BYTES = 64 * 1024 * 1024;
const LONGEST_NAME = 100;

/** The failure's story, told with the log's own names and sizes. A lesson has no parts to cast, and gives nothing. */
export function storyOf(
  { id, parcelBytes, oneWay, ...given }: StoryCue,
  userSpace: Scenario['userSpace'],
): Scenario | undefined {
  const names = Object.fromEntries(Object.entries(given).map(([role, name]) => [role, name?.slice(-LONGEST_NAME)]));
  return FAILURE_STORIES.find((story) => story.id === id)?.build(userSpace, {
    ...names,
    client: names.client === names.server ? undefined : names.client,
    oneWay,
    parcelBytes: parcelBytes && Math.min(parcelBytes, MOST_BYTES),
  });
}
