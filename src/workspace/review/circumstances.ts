// Finds the cause of a change by experiment: the new side is evaluated again with one old circumstance put back.
import { keyOfChange, type Cause, type Change } from '../../analysis/review/change';
import { compareSides, hasRealKey } from '../../analysis/review/compareSides';
import { editFinder } from '../../analysis/review/edits';
import { groupBy } from '../../base/collections';
import { releaseName } from '../../platform/releases';
import type { App } from '../../simulation/packages/device';
import { sortInputs, type AppManifest } from '../inputs/sortInputs';
import { settingsAfter, type Action, type AppSettings } from '../workspace';
import { sideOf, type EvaluatedSide } from './side';

interface Circumstance {
  cause: Cause;
  undo: Action;
}

const targetOf = (side: EvaluatedSide, { name, targetSdk }: App): string =>
  `${side.assumedTargets.has(name) ? 'an assumed ' : ''}${targetSdk}`;

const lineOfTarget = (app: AppManifest | undefined): Cause['source'] =>
  app?.project?.targetSdk.source ?? app?.manifest.usesSdk?.source;

function circumstancesOf(old: EvaluatedSide, now: EvaluatedSide): Circumstance[] {
  const [oldApi, api] = [old.evaluation.api, now.evaluation.api];
  const found: Circumstance[] = [];
  if (oldApi !== api)
    found.push({
      cause: {
        kind: 'release',
        package: null,
        text: `the release goes from ${releaseName(oldApi)} to ${releaseName(api)}`,
      },
      undo: { type: 'set-device', changes: { api: oldApi } },
    });
  const appOf = ({ packages }: EvaluatedSide, name: string): App | undefined =>
    packages.find((account) => account.name === name)?.computed?.app;
  const [oldApps = [], apps = []] = [old, now].map(
    ({ workspace: { inputs, actions } }) => sortInputs(inputs, settingsAfter(actions)).apps,
  );
  for (const loaded of apps) {
    const { name, path } = loaded;
    const [was, app] = [appOf(old, name), appOf(now, name)];
    if (!was || !app || was.recorded || app.recorded) continue;
    const add = (cause: Omit<Cause, 'package'>, changes: AppSettings): number =>
      found.push({ cause: { ...cause, package: name }, undo: { type: 'set-app', file: path, changes } });
    if (was.targetSdk !== app.targetSdk) {
      const text = `the target ${app.targetSdk > was.targetSdk ? 'rose' : 'fell'} from ${targetOf(old, was)} to ${targetOf(now, app)}`;
      const oldSource = lineOfTarget(oldApps.find((each) => each.name === name));
      add({ kind: 'target', text, source: lineOfTarget(loaded), oldSource }, { targetSdk: was.targetSdk });
    }
    if (was.place !== app.place)
      add({ kind: 'place', text: `it moved from ${was.place} to ${app.place}` }, { place: was.place });
    if (was.signer !== app.signer && (hasRealKey(was) || hasRealKey(app)))
      add({ kind: 'key', text: 'its signing key changed' }, { signer: was.signer });
  }
  return found;
}

// A new request is the edit's doing, whether or not it would have been granted before.
const subjectOf = (change: Change): string =>
  keyOfChange(change.kind === 'permission-requested' ? { ...change, kind: 'permission-gained' } : change);

export async function withCauses(changes: Change[], old: EvaluatedSide, now: EvaluatedSide): Promise<Change[]> {
  const causes = new Map<Change, Cause>();
  const { inputs, actions } = now.workspace;
  for (const alike of groupBy(
    changes.length > 0 ? circumstancesOf(old, now) : [],
    ({ cause }) => cause.kind,
  ).values()) {
    if (causes.size === changes.length) break;
    const undone = await sideOf({ inputs, actions: [...actions, ...alike.map(({ undo }) => undo)] });
    const remaining = new Set(compareSides(old, undone).map(subjectOf));
    for (const change of changes.filter((each) => !causes.has(each) && !remaining.has(subjectOf(each)))) {
      const own = alike.find(({ cause }) => cause.package === change.package);
      const cause = (own ?? (alike.length === 1 ? alike[0] : undefined))?.cause;
      if (cause) causes.set(change, cause);
    }
  }
  const editBehind = editFinder(old, now, changes);
  return changes.map((change) => ({ ...change, cause: change.cause ?? causes.get(change) ?? editBehind(change) }));
}
