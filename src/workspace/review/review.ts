import { bySeverity } from '../../analysis/finding';
import { callChanges, isOfCode } from '../../analysis/review/callChanges';
import { keyOfChange, type Change } from '../../analysis/review/change';
import { compareSides } from '../../analysis/review/compareSides';
import { contextOf } from '../../analysis/review/context';
import { unique } from '../../base/collections';
import { API_LEVELS, NEWEST_API, OLDEST_API } from '../../platform/releases';
import { detectRelease } from '../inputs/detectRelease';
import type { Evaluation } from '../results/assessor';
import { sortInputs, type AppManifest } from '../inputs/sortInputs';
import { settingsAfter, type Action, type Workspace } from '../workspace';
import { completed, type Baseline } from './baseline';
import { withCauses } from './circumstances';
import { areIdentical } from './sameness';
import { sideOf, type EvaluatedSide } from './side';

export type { Baseline };

export interface Review {
  apis: { before: number; after: number };
  changes: Change[];
  /** Those that hold only on other releases. */
  elsewhere: Change[];
  /** What is no change, and must be known to read the changes right. */
  context: string[];
}

const MOST_APPS_ACROSS_RELEASES = 12;
// AndroidX runs on nothing older, so few apps do.
const USUAL_MINIMUM = 21;

const onRelease = ({ inputs, actions }: Workspace, api: number): Workspace => ({
  inputs,
  actions: [...actions, { type: 'set-device', changes: { api } }],
});
const appsOf = ({ inputs, actions }: Workspace): AppManifest[] => sortInputs(inputs, settingsAfter(actions)).apps;

/** Gives both sides the names and the release that only one of them, or neither, states. */
export function alignSides(baseline: Baseline, workspace: Workspace): [before: Workspace, after: Workspace] {
  const sides = [completed(baseline, workspace), workspace];
  const lone = sides.map((side, index) => {
    const others = appsOf(sides[1 - index] ?? side).map(({ name }) => name);
    const [only, second] = appsOf(side).filter(
      ({ name, nameOrigin }) => nameOrigin !== 'path' && !others.includes(name),
    );
    return second ? undefined : only;
  });
  const isPair = lone.every(Boolean) && lone.some((app) => app?.nameOrigin === 'assumed');
  const applicationId = lone.find((app) => app?.nameOrigin !== 'assumed')?.name ?? 'unnamed.app';
  const stated = sides.map(({ inputs, actions }) => {
    const settings = settingsAfter(actions);
    const { api, reason } = detectRelease(sortInputs(inputs, settings));
    return settings.api ?? (reason.source ? api : undefined);
  });
  const aligned = (side: Workspace, index: number): Workspace => {
    const naming: Action[] = isPair
      ? [{ type: 'set-app', file: lone[index]?.path ?? '', changes: { applicationId } }]
      : [];
    return onRelease(
      { inputs: side.inputs, actions: [...side.actions, ...naming] },
      stated[index] ?? stated[1 - index] ?? NEWEST_API,
    );
  };
  return [aligned(sides[0] ?? baseline, 0), aligned(workspace, 1)];
}

const hasPolicy = ({ inputs }: Workspace): boolean =>
  inputs.some((file) => file.status === 'read' && file.content.kind === 'selinux');

async function changesOfPolicy(before: Workspace, after: Workspace): Promise<Change[]> {
  if (!hasPolicy(before) || !hasPolicy(after)) return [];
  const changes = await (await import('../selinux/policyChanges')).policyChanges(before.inputs, after.inputs);
  const cause = { kind: 'platform', package: null, text: 'the SELinux policy changed' } as const;
  return changes.map((change) => ({ ...change, cause }));
}

export async function reviewOf(
  before: Workspace,
  after: Workspace,
): Promise<Review & { evaluations: { before: Evaluation; after: Evaluation } }> {
  const [old, now] = [await sideOf(before), await sideOf(after)];
  const changes = bySeverity([
    ...(await withCauses(compareSides(old, now), old, now)),
    // The same code means other calls on another release, so it is compared on this one alone.
    ...callChanges(old, now),
    ...(await changesOfPolicy(before, after)),
  ]);
  return {
    apis: { before: old.evaluation.api, after: now.evaluation.api },
    changes,
    elsewhere: [],
    context: contextOf(old, now, changes),
    evaluations: { before: old.evaluation, after: now.evaluation },
  };
}

/** A target that only one side assumes must not follow the release, or each release would show a change of target. */
function withSteadyTargets(before: EvaluatedSide, after: EvaluatedSide, api: number): [Workspace, Workspace] {
  const [old, now] = [before.assumedTargets, after.assumedTargets];
  const steadied = ({ inputs, actions }: Workspace, own: typeof old, other: typeof old): Workspace => ({
    inputs,
    actions: [
      ...actions,
      ...[...own].flatMap(([name, file]): Action[] =>
        other.has(name) ? [] : [{ type: 'set-app', file, changes: { targetSdk: api } }],
      ),
    ],
  });
  return [steadied(before.workspace, old, now), steadied(after.workspace, now, old)];
}

/** Compares the sides again on each release that the apps run on. A device's own files are of one release, and are left as they are. */
export async function acrossReleases(
  { apis, changes, context }: Review,
  before: Workspace,
  after: Workspace,
): Promise<Review> {
  const sorted = [before, after].map(({ inputs, actions }) => sortInputs(inputs, settingsAfter(actions)));
  const isOfOneRelease = sorted.some(
    ({ apps, record, listed, overlays }) =>
      apps.length > MOST_APPS_ACROSS_RELEASES ||
      record.packages.length + listed.length > 0 ||
      overlays.some(({ mode }) => mode === 'replace'),
  );
  if (isOfOneRelease || hasPolicy(after) || apis.before !== apis.after || areIdentical(before, after))
    return { apis, changes, context, elsewhere: [] };

  const evaluated = [await sideOf(before), await sideOf(after)] as const;
  const apps = evaluated[1].packages.flatMap(({ computed }) => computed?.app ?? []);
  const minimums = new Map(apps.map(({ name, minSdk }) => [name, minSdk ?? OLDEST_API]));
  const oldest = Math.min(apis.after, ...(apps.length > 0 ? minimums.values() : [OLDEST_API]));
  const found = new Map<string, Change & { releases: number[] }>();
  const here = new Set(changes.map(keyOfChange));
  const [earlier, later] = withSteadyTargets(...evaluated, apis.after);
  // The newest first, so that a change is told as it is on the newest release that it holds on.
  for (const api of API_LEVELS.filter((level) => level >= oldest).toReversed()) {
    let there = changes.filter((change) => !isOfCode(change));
    if (api !== apis.after) {
      const [old, now] = [await sideOf(onRelease(earlier, api)), await sideOf(onRelease(later, api))];
      // That an app does not run there, or that a permission does not exist there yet, is no news.
      const isAbsent = ({ package: owner, kind, name }: Change): boolean =>
        api < (minimums.get(owner ?? '') ?? OLDEST_API) ||
        (kind === 'permission-requested' && !now.declarations.has(name) && evaluated[1].declarations.has(name));
      there = compareSides(old, now).filter((change) => !isAbsent(change));
      const isNews = (change: Change): boolean => !here.has(keyOfChange(change)) && !found.has(keyOfChange(change));
      if (there.some(isNews)) there = await withCauses(there, old, now);
    }
    for (const change of there) {
      const known = found.get(keyOfChange(change)) ?? { ...change, releases: [] };
      found.set(keyOfChange(change), { ...known, releases: unique([api, ...known.releases]) });
    }
  }
  const built = new Set(sorted[1]?.apps.flatMap(({ name, facts }) => (facts ? name : [])));
  const hasNoMinimum = new Set(apps.flatMap(({ name, minSdk }) => (minSdk || built.has(name) ? [] : name)));
  for (const change of found.values()) {
    if (!hasNoMinimum.has(change.package ?? '') || change.releases.some((api) => api >= USUAL_MINIMUM)) continue;
    change.severity = 'note';
    change.nextStep =
      'The manifest gives no minSdkVersion, so the app is assumed not to run there. Check its minSdk in Gradle.';
  }
  const named = new Set(changes.map(({ name }) => name));
  return {
    apis,
    context,
    changes: changes.map((change) => ({ ...change, releases: found.get(keyOfChange(change))?.releases })),
    // A request that is told here is not told again for where it is refused.
    elsewhere: bySeverity(
      [...found].flatMap(([key, change]) =>
        here.has(key) || (change.kind === 'permission-requested' && named.has(change.name))
          ? []
          : {
              ...change,
              isRepeat:
                change.isRepeat &&
                !here.has(keyOfChange({ ...change, kind: 'permission-gained', name: change.via ?? '' })),
            },
      ),
    ),
  };
}
