import type { Change } from '../../analysis/review/change';
import type { Review } from '../../workspace/review/review';
import { storyOf, withoutRepeats } from '../../workspace/review/summary';
import { reasonJson } from '../report/reportJson';

function changeJson(change: Change): object {
  const { package: owner, kind, name, severity, message, nextStep, side, source, why, releases, cause } = change;
  return {
    package: owner,
    kind,
    name,
    severity,
    message,
    nextStep,
    snippet: change.snippet ?? null,
    side,
    file: source?.file ?? null,
    line: source?.line ?? null,
    releases: releases ?? null,
    cause: cause ? { kind: cause.kind, package: cause.package, ...reasonJson(cause) } : null,
    why: why.map(reasonJson),
  };
}

/** Scripts rely on these names: add fields freely, and change none. */
export function reviewJson(review: Review, link: string | undefined): object {
  const { apis, changes, elsewhere, context } = review;
  return {
    schema: 1,
    api: apis.after,
    oldApi: apis.before,
    summary: storyOf(withoutRepeats(review)).headline,
    context,
    changes: changes.map(changeJson),
    onOtherReleases: elsewhere.map(changeJson),
    link: link ?? null,
  };
}
