import { SHARED_STORAGE } from '../../analysis/explain/kernelErrors';
import { authoritiesOf } from '../../formats/app/manifest/components';
import { qualifiedName } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import { ask, type Question } from '../results/ask';
import type { Settlement } from './diagnosis';
import type { Case } from './settler';

/** Puts the refused request to the simulation. Of several, the first that it refuses. */
async function byAsking({ replay, app }: Case, ...questions: Question[]): Promise<Settlement | undefined> {
  const answers = await Promise.all(
    questions.map(async (question) => ({ question, ...(await ask(replay, question)) })),
  );
  const answer = answers.find(({ verdict }) => verdict === 'denied') ?? answers[0];
  if (!answer || answer.verdict === 'undetermined') return undefined;
  const { question, why, remedies, headline } = answer;
  const release = releaseName(replay.device.platform.api);
  const known = { why, question, package: app?.app.name };
  if (answer.verdict === 'granted')
    return { ...known, outcome: 'passes', text: `By these files, on ${release}, it should have passed.` };
  const text = `These files give the same refusal on ${release}: ${headline}.`;
  return {
    ...known,
    outcome: 'explains',
    text,
    possibilities: remedies[0] && [{ text, remedy: remedies[0].text, snippet: remedies[0].snippet }],
  };
}

export async function settleFile(error: Case): Promise<Settlement | undefined> {
  const [who, path] = [error.app?.app.name, error.facts.path?.trim()];
  // Who made a file in shared storage decides it, and no loaded file says that.
  if (!who || !path || error.form === 'execute') return undefined;
  const settlement = await byAsking(
    error,
    { kind: 'file', who, path, access: 'read' },
    { kind: 'file', who, path, access: 'write' },
  );
  return SHARED_STORAGE.test(path) && settlement ? { ...settlement, possibilities: undefined } : settlement;
}

const ACTIONS = { service: 'bind', provider: 'read', receiver: 'broadcast' } as const;

function componentQuestion({ facts, app, replay, evaluation }: Case): Question | undefined {
  const [owner = '', written = ''] = facts.component?.split('/') ?? [];
  const authority = facts.authority ?? facts.uri?.split('/')[2] ?? '';
  for (const { app: target } of replay.device.settings.values()) {
    const component = target.components.find((each) =>
      facts.component
        ? qualifiedName(target.name, each.name) === qualifiedName(owner, written)
        : authoritiesOf(each).includes(authority),
    );
    const who = app && app.app.name !== target.name ? app.app.name : facts.uid && `uid:${facts.uid}`;
    const isOwnUid = evaluation.packages.some(
      ({ name, computed }) => name === target.name && `uid:${computed?.uid}` === who,
    );
    if (!component || !who || isOwnUid) continue;
    const action = component.kind in ACTIONS ? ACTIONS[component.kind as keyof typeof ACTIONS] : 'start';
    return {
      kind: 'component',
      who,
      package: target.name,
      component: component.name,
      action,
      path: `/${facts.uri?.split('/').slice(3).join('/') ?? ''}`,
    };
  }
  return undefined;
}

export async function settleComponent(error: Case): Promise<Settlement | undefined> {
  const question = componentQuestion(error);
  const settlement = question && (await byAsking(error, question));
  // A grant is made at run time, so the text's advice stands.
  return settlement && error.facts.uri ? { ...settlement, possibilities: undefined } : settlement;
}

export async function settleVisibility(error: Case): Promise<Settlement | undefined> {
  const question = componentQuestion(error);
  return question && byAsking(error, question);
}

export function settleInstall({ facts, evaluation }: Case): Settlement | undefined {
  const refused = evaluation.packages.flatMap(({ computed }) =>
    computed?.error ? { name: computed.app.name, ...computed.error } : [],
  );
  const same = refused.find(({ code }) => code === facts.code);
  if (same)
    return {
      outcome: 'explains',
      text: `${same.name} fails here with the same code.`,
      why: [{ text: same.cause, source: same.source }, ...(same.offenders ?? [])],
      possibilities: [{ text: same.cause, remedy: same.remedy }],
      package: same.name,
    };
  // Most codes turn on what else is on the device. A parser's does not.
  const isOfManifest = facts.code?.includes('MANIFEST') && evaluation.assumptions.length > 0 && refused.length === 0;
  return isOfManifest
    ? {
        outcome: 'passes',
        text: `The loaded app installs on ${releaseName(evaluation.api)}, so the fault may be in a library that was merged in.`,
        why: [],
      }
    : undefined;
}

/** The finding that foretells the error. */
export function settleByFindings({ facts, app, evaluation }: Case, codes: RegExp): Settlement | undefined {
  const findings = evaluation.findings.filter(
    ({ code, package: name }) => codes.test(code) && (!name || name === app?.app.name),
  );
  const hint = facts.service?.split('.').at(-1) ?? facts.attribute ?? facts.permission?.split('.').at(-1) ?? '';
  const finding = findings.find(({ message }) => message.includes(hint));
  if (!finding) return undefined;
  const { message, source, snippet, permission } = finding;
  return {
    outcome: 'explains',
    text: 'These files show it.',
    why: [{ text: message, source }],
    possibilities: snippet ? [{ text: message, remedy: 'Add this.', snippet }] : undefined,
    package: finding.package,
    permission,
  };
}
