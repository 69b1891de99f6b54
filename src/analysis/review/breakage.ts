// Changes after which something that worked no longer does.
import { groupBy } from '../../base/collections';
import { count, escapeXml, listed } from '../../base/words';
import { platformPermission, shortPermission } from '../../platform/names';
import { requestsOf } from '../../simulation/packages/requests';
import type { Finding } from '../finding';
import { partsOf } from './buildChanges';
import type { Change, Pair, Side } from './change';

const POST_NOTIFICATIONS = platformPermission('POST_NOTIFICATIONS');

// A failed install or boot is a kind of change of its own.
const lacksOf = (name: string, { findings }: Side): Finding[] =>
  findings.filter(
    // A call is told as a call, and only where the code of both sides has been read.
    ({ package: owner, code, breaks }) =>
      owner === name && code !== 'called-not-requested' && (breaks?.effect === 'crash' || breaks?.effect === 'feature'),
  );

/** Those that one line would mend stand together, the worst first: eight services may lack one permission. */
function onlyIn(lacks: Finding[], others: Finding[]): [Finding, ...Finding[]][] {
  const keyOf = ({ code, permission, breaks }: Finding): string => JSON.stringify([code, permission, breaks?.phrase]);
  const keys = new Set(others.map(keyOf));
  const own = lacks.filter((lack) => !keys.has(keyOf(lack)));
  return [...groupBy(own, ({ permission, code }) => permission ?? code).values()].flatMap(([first, ...rest]) =>
    first ? [[first, ...rest]] : [],
  );
}

/** A next step is read apart from its message, so it names what is to be added. */
function selfContained(remedy: string, { snippet = '' }: Finding): string {
  const names = [...snippet.matchAll(/<uses-permission android:name="([^"]+)" \/>/g)].map(([, name = '']) =>
    shortPermission(name),
  );
  if (names.length === 0) return remedy;
  return remedy
    .replace(/^Request (it|those)\b/, () => `Add ${listed(names)} to the manifest`)
    .replace(/^Request one\b/, () => `Add one, such as ${names[0]}`)
    .replace(/^Request /, 'Add ')
    .replace(', and request ', ', and add ');
}

/** What the manifest lacks for its target now and did not before, and the other way round. */
export function brokenFeatures(name: string, before: Side, after: Side): Change[] {
  const [had, has] = [lacksOf(name, before), lacksOf(name, after)];
  const common = ({ permission, code, source }: Finding) =>
    ({ package: name, name: permission ?? code, source, why: [] }) satisfies Partial<Change>;
  return [
    ...onlyIn(has, had).map(([lack, ...more]): Change => {
      const [message, remedy = 'Add what is missing.'] = partsOf(lack);
      return {
        ...common(lack),
        kind: 'feature-broken',
        severity: lack.severity === 'error' ? 'error' : 'warning',
        message:
          more.length > 0 ? `${message} The same goes for ${count(more.length, 'other part')} of the app.` : message,
        why: more.map((each) => ({ text: partsOf(each)[0], source: each.source })),
        nextStep: selfContained(remedy, lack),
        side: 'after',
        breaks: lack.breaks,
        snippet: lack.snippet,
      };
    }),
    ...onlyIn(had, has).map(([lack]): Change => ({
      ...common(lack),
      kind: 'feature-mended',
      severity: 'note',
      message: `${name} no longer has this problem: ${partsOf(lack)[0]}`,
      nextStep: 'Nothing more is needed.',
      side: 'before',
    })),
  ];
}

/** Gives a loss more weight where the manifest shows that the app still wants what it has lost. */
export function withBreakage(changes: Change[], { was, now, before, after }: Pair): Change[] {
  const features = brokenFeatures(now.app.name, before, after);
  if (!changes.some(({ kind }) => kind === 'permission-lost')) return [...features, ...changes];
  const had = new Map(requestsOf(was.app, before.device).map((request) => [request.name, request]));
  const has = new Map(
    requestsOf(now.app, after.device).flatMap((request) =>
      request.status === 'made' ? [[request.name, request]] : [],
    ),
  );
  const isWritten = (name: string): boolean => has.get(name)?.implicit === false;
  /** The permissions that Android derived it from, the nearest first. */
  function originsOf(name: string): string[] {
    const origins: string[] = [];
    for (let at = had.get(name)?.splitFrom; at && !origins.includes(at); at = had.get(at)?.splitFrom) origins.push(at);
    return origins;
  }
  // An app that now names some of an old permission's successors has chosen among them.
  const succeeded = new Set([...had.keys()].filter(isWritten).flatMap(originsOf));
  const isTold = (names: string[]): boolean =>
    features.some(
      ({ kind, name, snippet }) =>
        kind === 'feature-broken' && names.some((each) => each === name || snippet?.includes(`"${each}"`)),
    );

  // A request that is obsolete, where the app has what replaces it, breaks nothing.
  const isHarmless = (name: string): boolean =>
    after.findings.some(
      (each) => each.package === now.app.name && each.permission === name && each.snippet && !each.breaks,
    );
  const lost = new Set(changes.flatMap(({ kind, name }) => (kind === 'permission-lost' ? name : [])));
  const isOfLoss = ({ kind, name }: Change): boolean => kind === 'feature-broken' && lost.has(name);

  function weighed(change: Change): Change {
    const { name } = change;
    const feature = features.find((each) => isOfLoss(each) && each.name === name);
    if (feature) {
      const { severity, message, nextStep, snippet, breaks } = feature;
      return {
        ...change,
        severity,
        nextStep,
        snippet,
        breaks,
        message: `${now.app.name} loses ${shortPermission(name)}. ${message}`,
      };
    }
    const short = shortPermission(name);
    const origins = originsOf(name);
    if (isTold([name, ...origins]) || [name, ...origins].some((each) => succeeded.has(each) || isHarmless(each)))
      return change;
    const grant = now.grants.find((each) => each.name === name);
    if (isWritten(name) && (grant?.state === 'denied' || grant?.state === 'unknown'))
      return {
        ...change,
        severity: 'warning',
        nextStep: grant.setting
          ? `Add a step that sends the user to "${grant.setting.name}" in Settings, and handle a refusal.`
          : 'The manifest still requests it. Add what it now takes to be granted, or remove the request and the code that relies on it.',
      };
    const isOutgrown = change.isImplied && !has.has(name) && now.app.targetSdk > was.app.targetSdk;
    const isWanted = has.has(origins[0] ?? '') && origins.some(isWritten);
    if (!isOutgrown || !(isWanted || name === POST_NOTIFICATIONS)) return change;
    return {
      ...change,
      severity: 'warning',
      breaks: name === POST_NOTIFICATIONS ? { effect: 'feature', phrase: 'cannot show notifications' } : undefined,
      message: `${now.app.name} loses ${short}, which Android implied for its old target${name === POST_NOTIFICATIONS ? ', so its notifications stop' : ''}.`,
      nextStep: `Add ${short} to the manifest${was.grants.some((each) => each.name === name && each.obtainedBy === 'install') ? '' : ', and ask at run time'}, if the app relies on that.`,
      snippet: `<uses-permission android:name="${escapeXml(name)}" />`,
    };
  }
  return [
    ...features.filter((feature) => !isOfLoss(feature)),
    ...changes.map((change) => (change.kind === 'permission-lost' ? weighed(change) : change)),
  ];
}
