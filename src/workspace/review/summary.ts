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
export function withoutRepeats<Told extends Review>(review: Told): Told {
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

// More names than that no longer read as a sentence.
const FOLDED = { fewest: 3, most: 12 };

/** Notes and losses that would repeat one sentence for one permission after another are told once. */
export function entriesOf({ changes }: Group): Entry[] {
  const naming = (text: string, { name }: Change, names: string): string =>
    text.replace(` ${shortPermission(name)}`, () => ` ${names}`);
  const byShape = groupBy(changes, (change) =>
    change.kind === 'permission-lost' ||
    change.kind === 'permission-expected' ||
    (change.kind === 'permission-gained' && change.severity === 'note')
      ? [change.severity, ...[change.message, change.nextStep].map((text) => naming(text, change, ''))].join()
      : change,
  );
  return [...byShape.values()].flatMap((members): Entry[] => {
    const [first] = members;
    if (!first || members.length < FOLDED.fewest || members.length > FOLDED.most)
      return members.map((change) => ({ change, members: [change] }));
    const names = members.map(({ name }) => shortPermission(name));
    const shared = <Key extends keyof Change>(key: Key): Change[Key] | undefined =>
      members.every((each) => JSON.stringify(each[key]) === JSON.stringify(first[key])) ? first[key] : undefined;
    const change: Change = {
      ...first,
      message: naming(first.message, first, listed(names, 'and', Infinity)).replace(', which is now', ', each now'),
      nextStep: naming(first.nextStep, first, 'them'),
      snippet: members.flatMap(({ snippet }) => snippet ?? []).join('\n') || undefined,
      why: [],
      source: shared('source'),
      releases: shared('releases'),
    };
    return [{ change, members }];
  });
}
