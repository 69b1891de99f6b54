import { groupBy, unique, uniqueBy } from '../../base/collections';
import { count, listed } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { SEVERITIES, type Severity } from '../finding';
import type { Cause, Change } from './change';
import type { ChangeKind } from './kinds';

/** The changes that have one cause. */
export interface Group {
  /** What was done. */
  title: string;
  /** The same as a sentence, with what follows from it. */
  headline: string;
  severity: Severity;
  cause?: Cause;
  changes: Change[];
}

const MOST_NAMED = 3;
const CIRCUMSTANCES: Cause['kind'][] = ['release', 'target', 'place', 'key'];

const isHardToSee = (cause: Cause | undefined): boolean =>
  cause !== undefined && (cause.isRename === true || CIRCUMSTANCES.includes(cause.kind));

function permissions(changes: Change[]): string {
  const names = unique(changes.map(({ name }) => shortPermission(name)));
  const isImplied = changes.every((change) => change.isImplied);
  return names.length > MOST_NAMED ? count(names.length, `${isImplied ? 'implied ' : ''}permission`) : listed(names);
}

const permissionsBehind = (changes: Change[]): string =>
  permissions(changes.map((change) => ({ ...change, name: change.via ?? change.name })));

function gids(changes: Change[]): string {
  const numbers = unique(changes.map(({ name }) => name));
  return numbers.length > MOST_NAMED
    ? count(numbers.length, 'gid')
    : `gid${numbers.length > 1 ? 's' : ''} ${listed(numbers)}`;
}

function components(changes: Change[]): string {
  const names = changes.map(({ name }) => name.slice(name.lastIndexOf('.') + 1));
  return names.length > MOST_NAMED ? count(names.length, 'component') : listed(names);
}

/** Who can reach the components, where that is the same for all of them. */
function callers(changes: Change[]): string {
  const [permission, ...more] = unique(
    changes.flatMap(({ access }) => access?.after ?? []).map((lock) => lock.permission),
  );
  return more.length > 0 ? 'other apps' : permission ? `apps that hold ${shortPermission(permission)}` : 'any app';
}

/** Words that follow "so it", the weightiest first. */
const EFFECTS: Partial<Record<ChangeKind, (changes: Change[]) => string>> = {
  'became-debuggable': () => 'can be debugged',
  'boot-fails': () => 'stops the device from booting',
  'install-fails': () => 'does not install',
  'update-fails': () => 'cannot update the old version',
  'protection-weakened': (changes) => `lets more apps get ${permissions(changes)}`,
  'permission-gained': (changes) => `gains ${permissions(changes)}`,
  'gid-gained': (changes) => `gains ${gids(changes)}`,
  'call-added': (changes) => `has new calls that need ${permissionsBehind(changes)}`,
  'component-exposed': (changes) => `opens ${components(changes)} to ${callers(changes)}`,
  'consent-needed': (changes) => `must now ask for ${permissions(changes)}`,
  'consent-bypassed': (changes) => `gets ${permissions(changes)} unasked`,
  'permission-lost': (changes) => `loses ${permissions(changes)}`,
  'permission-requested': (changes) =>
    `asks for ${permissions(changes)} without being granted ${changes.length > 1 ? 'them' : 'it'}`,
  'permission-expected': (changes) => `will probably request ${permissions(changes)}`,
  'gid-lost': (changes) => `loses ${gids(changes)}`,
  'call-removed': (changes) => `has fewer calls that need ${permissionsBehind(changes)}`,
  'component-closed': (changes) => `closes ${components(changes)} to other apps`,
  'feature-mended': (changes) => `is rid of ${count(changes.length, 'problem')}`,
  'install-mended': () => 'now installs',
};

function effectsOf(changes: Change[]): string[] {
  // A gid that comes and goes with its permission is told by that.
  const named = new Set(changes.map(({ name }) => name));
  const byKind = groupBy(
    changes.filter(({ breaks, via }) => !breaks && !named.has(via ?? '')),
    ({ kind }): string => kind,
  );
  return [
    ...uniqueBy(
      changes.flatMap(({ breaks }) => breaks ?? []),
      ({ effect }) => effect,
    ).map(({ phrase }) => phrase),
    ...Object.entries(EFFECTS).flatMap(([kind, say]) => (byKind.has(kind) ? say(byKind.get(kind) ?? []) : [])),
  ].slice(0, MOST_NAMED);
}

const titleOf = ({ package: owner, text }: Cause): string =>
  owner === null ? text.replace(/^./, (first) => first.toUpperCase()) : `${owner}: ${text}`;

function headlineOf(cause: Cause, changes: Change[]): string | undefined {
  const felt = unique(changes.flatMap((change) => change.package ?? []));
  const subject = cause.package ?? (felt.length === 1 ? felt[0] : undefined);
  const effects = effectsOf(changes.filter((change) => subject && (change.package ?? subject) === subject));
  const others = felt.filter((name) => name !== subject);
  if (effects.length + others.length === 0)
    return cause.isRename ? `${titleOf(cause)}. Other apps must request the new name.` : undefined;
  const last = effects.pop();
  const isLong = effects.length > 1 || effects[0]?.includes(' and ');
  const all = effects.length > 0 ? `${effects.join(', ')}${isLong ? ',' : ''} and ${last}` : last;
  const whom = others.length > MOST_NAMED ? count(others.length, 'package') : listed(others);
  return [
    titleOf(cause),
    all ? `, so ${cause.package ? 'it' : subject} ${all}.` : '.',
    whom && ` That ${all ? 'also ' : ''}reaches ${whom}.`,
  ].join('');
}

/** The most severe first. Among equals, a circumstance or a rename comes first, since it is the harder to see in a diff. */
export function groupByCause(changes: Change[]): Group[] {
  const byTitle = groupBy(changes, ({ cause, package: owner }) =>
    titleOf(cause ?? { kind: 'manifest', package: owner, text: owner === null ? 'the device' : 'other changes' }),
  );
  const groups = [...byTitle].map(([title, alike]): Group => {
    const cause = alike[0]?.cause;
    return {
      title,
      headline: (cause && headlineOf(cause, alike)) ?? alike[0]?.message ?? title,
      severity: SEVERITIES.find((each) => alike.some((change) => change.severity === each)) ?? 'note',
      cause,
      changes: alike,
    };
  });
  const rankOf = ({ severity, cause }: Group): number => 2 * SEVERITIES.indexOf(severity) - Number(isHardToSee(cause));
  return groups.sort((a, b) => rankOf(a) - rankOf(b));
}
