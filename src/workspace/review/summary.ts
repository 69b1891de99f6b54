import { SEVERITIES } from '../../analysis/finding';
import { describeReleases, type Change } from '../../analysis/review/change';
import { groupByCause, type Group } from '../../analysis/review/groups';
import { groupBy, numberSet } from '../../base/collections';
import { count, listed } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { releaseAndLevel } from '../../platform/releases';
import type { Review } from './review';

function releasesOfReview({ apis: { before, after } }: Review): string {
  return before === after ? releaseAndLevel(after) : `${releaseAndLevel(before)} to ${releaseAndLevel(after)}`;
}

/** As in "3 changes in effect: 1 error and 2 notes". */
function tallyOf(changes: Change[]): string {
  const parts = [...groupBy(changes, ({ severity }) => severity)].map(([severity, alike]) =>
    count(alike.length, severity),
  );
  return `${count(changes.length, 'change')} in effect: ${listed(parts)}`;
}

/** The release that was compared, and how many changes there are on it and on others. */
export function scopeOfReview(review: Review): string {
  const { changes, elsewhere } = review;
  const here = changes.length > 0 ? `, ${tallyOf(changes)}` : elsewhere.length > 0 ? ', no change' : '';
  return `On ${releasesOfReview(review)}${here}.${elsewhere.length > 0 ? ` On other releases, ${tallyOf(elsewhere)}.` : ''}`;
}

export function placeOfCause({ cause }: Group): string {
  return cause?.source ? `${cause.source.file}:${cause.source.line}` : '';
}

/** The line that a change comes from, and the releases that it holds on. */
export function whereOfChange({ source, side, releases }: Change): string[] {
  return [
    ...(source ? [`${source.file}:${source.line}${side === 'before' ? ' (before)' : ''}`] : []),
    ...(releases ? [`on ${describeReleases(releases)}`] : []),
  ];
}

/** For people, a gid that comes with a permission is told with it, and not again. */
export function withoutRepeats(review: Review): Review {
  const told = (changes: Change[]): Change[] => changes.filter(({ isRepeat }) => !isRepeat);
  return { ...review, changes: told(review.changes), elsewhere: told(review.elsewhere) };
}

/** A review as people read it: the opening sentence, then the changes under their causes. */
export interface Story {
  headline: string;
  groups: Group[];
  elsewhere: Group[];
}

export function storyOf(review: Review): Story {
  const [groups, elsewhere] = [groupByCause(review.changes), groupByCause(review.elsewhere)];
  const [[here], [there]] = [groups, elsewhere];
  const isWorseThere = there && (!here || SEVERITIES.indexOf(there.severity) < SEVERITIES.indexOf(here.severity));
  const releases = numberSet(there?.changes.flatMap((change) => change.releases ?? []) ?? []);
  const headline = isWorseThere
    ? `On ${describeReleases(releases)}, ${there.headline.replace(/^The /, 'the ')}`
    : (here?.headline ?? 'No change in effect.');
  return { headline, groups, elsewhere };
}

export interface Entry {
  change: Change;
  /** The changes that it stands for. Several differ only in the permission that they name. */
  members: Change[];
}

const FEWEST_FOLDED = 3;

/** Notes that would repeat one sentence for one permission after another are told once. */
export function entriesOf({ changes }: Group): Entry[] {
  const byShape = groupBy(changes, (change) =>
    change.severity === 'note' && /^permission-(gained|lost)$/.test(change.kind)
      ? JSON.stringify([change.message.replace(shortPermission(change.name), ''), change.nextStep])
      : change,
  );
  return [...byShape.values()].flatMap(([change, ...alike]): Entry[] => {
    if (!change) return [];
    const all = [change, ...alike];
    if (all.length < FEWEST_FOLDED) return all.map((each) => ({ change: each, members: [each] }));
    const names = listed(
      all.map(({ name }) => shortPermission(name)),
      'and',
      12,
    );
    const shared = <Value>(of: (each: Change) => Value): Value | undefined =>
      all.every((each) => JSON.stringify(of(each)) === JSON.stringify(of(change))) ? of(change) : undefined;
    const message = change.message
      .replace(` ${shortPermission(change.name)}`, () => ` ${names}`)
      .replace(', which is now', ', each now');
    return [
      {
        change: {
          ...change,
          message,
          why: [],
          source: shared(({ source }) => source),
          releases: shared(({ releases }) => releases),
        },
        members: all,
      },
    ];
  });
}
