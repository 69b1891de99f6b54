import { groupBy } from '../../base/collections';
import { wholeNumber } from '../../base/words';
import type { Manifest, ManifestEntry, PermissionRequest } from '../../formats/app/manifest/manifest';
import { platformPermission } from '../../platform/names';

/** Merges a manifest with its flavours and libraries, each highest priority first, and carries out the `tools:` markers. */
export function mergeManifests(main: Manifest, libraries: Manifest[], flavours: Manifest[] = []): Manifest {
  const manifests = [...flavours, main, ...libraries.map((library) => withImpliedRequests(library, main))];
  const merge = <Entry extends ManifestEntry>(
    listOf: (manifest: Manifest) => Entry[],
    tagOf?: (entry: Entry) => string,
  ): Entry[] =>
    mergeEntries(
      manifests.map((manifest) => ({ entries: listOf(manifest), owner: manifest.packageName })),
      tagOf,
    );
  const requests = merge(({ requests: own }) => own, requestTag);
  return {
    ...main,
    sharedUserId: flavours.find(({ sharedUserId }) => sharedUserId)?.sharedUserId ?? main.sharedUserId,
    application: Object.assign(
      {},
      ...manifests.map(({ application }) => application).reverse(),
    ) as Manifest['application'],
    requests: manifests.length > 1 ? withOrigins(requests, manifests, main) : requests,
    permissions: merge(({ permissions }) => permissions),
    permissionGroups: merge(({ permissionGroups }) => permissionGroups),
    permissionTrees: merge(({ permissionTrees }) => permissionTrees),
    components: merge(
      ({ components }) => components,
      ({ kind }) => kind,
    ),
  };
}

const requestTag = ({ sdk23 }: PermissionRequest): string => (sdk23 ? 'sdk-23' : '');
const isRemoval = ({ mergeRule }: ManifestEntry): boolean => mergeRule === 'remove' || mergeRule === 'removeAll';

/** A library that was built for an old target could count on these, so the merger requests them for it. */
function withImpliedRequests(library: Manifest, main: Manifest): Manifest {
  const targetOf = ({ usesSdk }: Manifest): number | undefined =>
    wholeNumber(usesSdk?.targetSdkVersion ?? usesSdk?.minSdkVersion);
  // A source manifest with no <uses-sdk> gets its target from Gradle, and is taken to be as new as the app.
  const [target = Infinity, appTarget = Infinity] = [targetOf(library), wholeNumber(main.usesSdk?.targetSdkVersion)];
  const names = new Set(library.requests.map(({ name }) => name));
  const implied: PermissionRequest[] = [];
  function imply(name: string, below: number, trigger?: string): void {
    if (
      target >= below ||
      appTarget < below ||
      names.has(platformPermission(name)) ||
      (trigger && !names.has(platformPermission(trigger)))
    )
      return;
    const source = library.usesSdk?.source ?? library.source;
    const text = `The merger adds it because the library targets API ${target}${trigger ? ` and requests ${trigger}` : ''}.`;
    names.add(platformPermission(name));
    implied.push({ name: platformPermission(name), sdk23: false, source, mergeNotes: [{ text, source }] });
  }
  imply('WRITE_EXTERNAL_STORAGE', 4);
  imply('READ_PHONE_STATE', 4);
  imply('READ_EXTERNAL_STORAGE', 16, 'WRITE_EXTERNAL_STORAGE');
  imply('READ_CALL_LOG', 16, 'READ_CONTACTS');
  imply('WRITE_CALL_LOG', 16, 'WRITE_CONTACTS');
  return { ...library, requests: [...library.requests, ...implied] };
}

/** Says which file brought each request, which others ask for it too, and which capped it. */
function withOrigins(merged: PermissionRequest[], manifests: Manifest[], main: Manifest): PermissionRequest[] {
  const written = groupBy(
    manifests.flatMap(({ requests }) => requests).filter((request) => !isRemoval(request)),
    ({ name }) => name,
  );
  return merged.map((request) => {
    const { source, maxSdkVersion, name } = request;
    const others = (written.get(name) ?? []).filter((other) => other.source.file !== source.file);
    const isOwnCap = written.get(name)?.some((each) => each.source === source && each.maxSdkVersion !== undefined);
    const capper =
      isOwnCap || maxSdkVersion === undefined
        ? undefined
        : others.find((other) => other.maxSdkVersion === maxSdkVersion);
    const mergeNotes = [
      ...(source.file === main.source.file ? [] : [{ text: `The merge brings it in from ${source.file}.`, source }]),
      ...(request.mergeNotes ?? []).filter((note) => note.source?.file === source.file),
      ...others.map((other) => ({
        text:
          other === capper
            ? `${other.source.file} caps it with maxSdkVersion ${maxSdkVersion}. tools:remove="android:maxSdkVersion" would lift that.`
            : `${other.source.file} requests it too.`,
        source: other.source,
      })),
    ];
    return { ...request, mergeNotes };
  });
}

function mergeEntries<Entry extends ManifestEntry>(
  lists: { entries: Entry[]; owner?: string }[],
  tagOf: (entry: Entry) => string = () => '',
): Entry[] {
  const merged: Entry[] = [];
  const placeOfKey = new Map<string, number>();
  const markers: Entry[] = [];
  const keyOf = (entry: Entry): string => `${tagOf(entry)} ${entry.name}`;
  for (const { entries, owner } of lists) {
    // Markers act on lower manifests only, so repeats within one file all stand.
    const firstOwnPlace = merged.length;
    const inForce = markers.filter(({ selector }) => selector === undefined || selector === owner);
    const isRemoved = (entry: Entry): boolean =>
      inForce.some((marker) =>
        marker.mergeRule === 'removeAll' ? tagOf(marker) === tagOf(entry) : keyOf(marker) === keyOf(entry),
      );
    for (const entry of entries) {
      if (isRemoval(entry)) markers.push(entry);
      if (isRemoval(entry) || isRemoved(entry)) continue;
      const place = placeOfKey.get(keyOf(entry));
      const higher = place !== undefined && place < firstOwnPlace ? merged[place] : undefined;
      if (place === undefined) placeOfKey.set(keyOf(entry), merged.length);
      if (place === undefined || !higher) merged.push(entry);
      else if (higher.mergeRule !== 'replace') merged[place] = withAttributesOf(higher, entry);
    }
  }
  return merged;
}

/** An attribute that the higher element lacks is taken from the lower, which is how a library caps a permission. */
function withAttributesOf<Entry extends ManifestEntry>(higher: Entry, lower: Entry): Entry {
  const inherited = Object.entries(lower).filter(([name]) => !higher.removedAttributes?.includes(name));
  const own = Object.entries(higher).filter(([, value]) => value !== undefined);
  return { ...higher, ...Object.fromEntries([...inherited, ...own]) };
}
