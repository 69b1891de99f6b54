import type { Group } from '../../analysis/review/groups';
import type { Review } from '../../workspace/review/review';
import { entriesOf, placeOfCause, scopeOfReview, storyOf, whereOfChange } from '../../workspace/review/summary';
import { titled } from '../output';

function groupLines(group: Group): string[] {
  const place = placeOfCause(group);
  return titled(
    `${group.title}${place && ` (${place})`}`,
    entriesOf(group).flatMap(({ change }) => [
      `  ${change.severity}: ${change.message}`,
      ...[whereOfChange(change).join(', '), change.nextStep].filter(Boolean).map((line) => `    ${line}`),
      ...(change.snippet?.split('\n') ?? []).map((line) => `      ${line}`),
    ]),
  );
}

export function reviewText(review: Review, link: string | undefined): string[] {
  const { headline, groups, elsewhere } = storyOf(review);
  return [
    headline,
    ...review.context,
    scopeOfReview(review),
    ...groups.flatMap(groupLines),
    ...titled('Only on other releases', elsewhere.flatMap(groupLines)),
    ...(link ? ['', link] : []),
  ];
}
