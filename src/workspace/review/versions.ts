// Tells two versions of one app from two apps, and which of them is the older.
import { groupBy } from '../../base/collections';
import type { Manifest } from '../../formats/app/manifest/manifest';
import type { InputFile } from '../../formats/intake/inputFile';
import type { AppAssumptions } from '../setup/appFromManifest';

export interface TwoVersions {
  /** Undefined if neither file names the app. */
  name?: string;
  older: string;
  newer: string;
}

interface Loaded {
  path: string;
  manifest: Manifest;
  name?: string;
}

// Each is compared with every other app.
const MOST_NAMELESS = 12;
// Apps made from one template share a MainActivity and a FileProvider.
const FEWEST_SHARED = 3;

/** Negative for a path that says it is the old side, positive for the new. */
function ageInName(path: string): number {
  const words = path
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);
  const has = (...wanted: string[]): number => Number(wanted.some((word) => words.includes(word)));
  return has('after', 'new', 'head') - has('before', 'old', 'base');
}

/** Negative if the names say that `a` is the older, by a word or by their numbers alone. Zero if they do not say. */
export function byAgeInName(a: string, b: string): number {
  const differInNumbers = a.replace(/\d+/g, '0') === b.replace(/\d+/g, '0');
  return ageInName(a) - ageInName(b) || (differInNumbers ? a.localeCompare(b, 'en', { numeric: true }) : 0);
}

/** Requests do not count, since unrelated apps make the same ones. */
const ownNamesOf = ({ components, permissions }: Manifest): Set<string> =>
  new Set([...components, ...permissions].map(({ name }) => name.slice(name.lastIndexOf('.') + 1)));

function areAlike(a: Loaded, b: Loaded): boolean {
  const [ours, theirs] = [ownNamesOf(a.manifest), ownNamesOf(b.manifest)];
  const shared = [...ours].filter((name) => theirs.has(name)).length;
  if (ageInName(a.path) * ageInName(b.path) < 0) return 2 * shared >= Math.min(ours.size, theirs.size);
  return shared >= FEWEST_SHARED && 2 * shared > Math.max(ours.size, theirs.size);
}

/** An app that is loaded twice. The version code says which is the older, else the names, else the order of arrival. */
export function twoVersionsIn(apps: AppAssumptions[], inputs: InputFile[]): TwoVersions | undefined {
  const names = new Map(apps.flatMap(({ file, name, project }) => (project ? [] : [[file, name]])));
  const loaded = inputs.flatMap((file): Loaded[] => {
    const name = names.get(file.path);
    // A source set is named by its path, and is a part of its app, not a version.
    if (!name || name.origin === 'path' || file.status !== 'read' || file.content.kind !== 'manifest') return [];
    return [
      { path: file.path, manifest: file.content.manifest, name: name.origin === 'assumed' ? undefined : name.value },
    ];
  });
  const [named, nameless] = [loaded.filter(({ name }) => name), loaded.filter(({ name }) => !name)];
  const [older, newer] =
    [
      ...groupBy(named, ({ name }) => name).values(),
      ...nameless.slice(0, MOST_NAMELESS).map((app) => loaded.filter((other) => other === app || areAlike(app, other))),
    ]
      .find(({ length }) => length === 2)
      ?.sort(
        (a, b) => Number(a.manifest.versionCode) - Number(b.manifest.versionCode) || byAgeInName(a.path, b.path),
      ) ?? [];
  return older && newer && { name: newer.name ?? older.name, older: older.path, newer: newer.path };
}
