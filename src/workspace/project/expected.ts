import { uniqueBy } from '../../base/collections';
import { usualRequests } from '../../platform/libraries/usualRequests';
import type { Merged } from '../../simulation/merger/mergeManifests';
import type { ExpectedRequest, UnseenLibrary } from './project';

/** A list of versions, and Kotlin's own libraries, have no manifest. */
const HAS_NO_MANIFEST = /[-.:]bom([-:]|$)|^org\.jetbrains\.kotlinx?:/;

export function worthNaming(unseen: UnseenLibrary[]): UnseenLibrary[] {
  const libraries = unseen.filter(({ name }) => !HAS_NO_MANIFEST.test(name));
  return uniqueBy(libraries, ({ name }) =>
    name
      .split(':')
      .slice(0, name.startsWith(':') ? undefined : 2)
      .join(),
  );
}

/** What the libraries that could not be seen usually add, less what the app has or removes. */
export function expectedRequests(
  unseen: UnseenLibrary[],
  { manifest, removed }: Merged,
  packageName: string,
): ExpectedRequest[] {
  const settled = new Set([...manifest.requests.map(({ name }) => name), ...removed]);
  // Nearly every AndroidX library brings androidx.core, so that one is blamed for its own request, and listed last.
  const rankOf = ({ name }: UnseenLibrary): number =>
    !usualRequests(name).every((each) => each.startsWith('$')) ? 0 : name.startsWith('androidx.core:') ? 1 : 2;
  const all = unseen
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .flatMap(({ name: library, source }) =>
      usualRequests(library).map((name) => ({ name: name.replace('${applicationId}', packageName), library, source })),
    );
  return uniqueBy(all, ({ name }) => name).filter(({ name }) => !settled.has(name));
}
