import { packageOf } from '../../analysis/explain/reading';
import type { Reason } from '../../base/source';
import { platformPermission } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import { holds } from '../../platform/rules';
import { binds } from '../../simulation/consent/controller';
import type { App } from '../../simulation/packages/device';
import type { Settlement } from './diagnosis';
import { byAsking, componentQuestion } from './settleRequests';
import { loadedApps, type Case } from './settler';

const ABSENT = {
  text: 'It is not installed, is disabled, or has another name.',
  remedy: 'Check with adb shell pm list packages.',
};

function reasonToSee(app: App, { facts, replay }: Case, targets: string[]): Reason | undefined {
  const { api } = replay.device.platform;
  if (!binds('packagesAreFiltered', api, app))
    return { text: `With target ${app.targetSdk} on ${releaseName(api)}, nothing is hidden.`, source: app.source };
  const all = app.requests.find(({ name }) => name === platformPermission('QUERY_ALL_PACKAGES'));
  if (all) return { text: 'It requests QUERY_ALL_PACKAGES.', source: all.source };
  const named = targets.map((target) => app.queries?.find((query) => query.package === target));
  const query =
    (named.every(Boolean) ? named[0] : undefined) ??
    app.queries?.find(
      ({ authorities, intent }) =>
        (facts.authority && authorities?.split(';').includes(facts.authority)) ??
        (facts.scheme
          ? intent?.schemes.includes(facts.scheme)
          : facts.action && intent?.actions.includes(facts.action)),
    );
  return query && { text: 'This entry of <queries> matches it.', source: query.source };
}

/** With both apps loaded, the simulation is asked. With the caller alone, its <queries> are read. */
export async function settleVisibility(error: Case): Promise<Settlement | undefined> {
  const { facts, evaluation } = error;
  const { api } = error.replay.device.platform;
  if (!holds('packagesAreFiltered', api) && error.form !== 'filtered')
    return {
      outcome: 'explains',
      text: `${releaseName(api)} does not filter package visibility, so it really is missing.`,
      why: [],
      possibilities: [ABSENT],
    };
  const targets = (facts.targets ?? facts.target ?? facts.component?.split('/')[0])?.split(' ') ?? [];
  const others = loadedApps(evaluation).filter(({ app }) => !targets.includes(app.name));
  const caller = packageOf(facts) ? error.app : others.length === 1 ? others[0] : undefined;
  if (!caller?.app.queries) return undefined;
  const question = componentQuestion({ ...error, app: caller });
  if (question) return byAsking({ ...error, app: caller }, question);

  const { name, source, queries, targetSdk } = caller.app;
  const reason = reasonToSee(caller.app, error, targets);
  if (reason)
    return {
      outcome: 'passes',
      text: `According to these files, ${name} can see it, so it should have been found.`,
      why: [reason],
      possibilities: [ABSENT],
    };
  const unless = queries.some(({ intent }) => intent) ? ', unless an <intent> there happens to match it' : '';
  return {
    outcome: 'explains',
    text: `${name} targets API ${targetSdk} and does not name it in <queries>, so it is hidden even where it is installed${unless}.`,
    why: [{ text: 'This manifest has no such entry.', source }],
    possibilities: error.possibilities.slice(0, 1),
  };
}
