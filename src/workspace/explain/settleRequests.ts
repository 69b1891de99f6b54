import { SHARED_STORAGE } from '../../analysis/explain/kernelErrors';
import { NO_CONSENT } from '../../analysis/explain/serviceTypeErrors';
import { authoritiesOf } from '../../formats/app/manifest/components';
import { AID_APP_START } from '../../platform/aids';
import { qualifiedName } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import { ask, type Question } from '../results/ask';
import { ANY_APP } from '../results/question';
import type { Settlement } from './diagnosis';
import { settlePermission } from './settlePermission';
import { OTHER_BUILD, type Case } from './settler';

/** Puts the refused request to the simulation. Of several, the first that it refuses. */
export async function byAsking({ replay, app }: Case, ...questions: Question[]): Promise<Settlement | undefined> {
  const answers = await Promise.all(
    questions.map(async (question) => ({ question, ...(await ask(replay, question)) })),
  );
  const answer = answers.find(({ verdict }) => verdict === 'denied') ?? answers[0];
  if (!answer || answer.verdict === 'undetermined') return undefined;
  const { question, why, remedies } = answer;
  const release = releaseName(replay.device.platform.api);
  const known = { why, question, package: app?.app.name };
  if (answer.verdict === 'granted')
    return {
      ...known,
      outcome: 'passes',
      text: `According to these files, on ${release}, it should have passed.`,
      possibilities: [OTHER_BUILD],
    };
  const text = `According to these files, ${release} refuses it too.`;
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

export function componentQuestion({ facts, app, replay }: Case): Question | undefined {
  const [owner = '', written = ''] = facts.component?.split('/') ?? [];
  const authority = facts.authority ?? facts.uri?.split('/')[2] ?? '';
  for (const { app: target } of replay.device.settings.values()) {
    const component = target.components.find((each) =>
      facts.component
        ? qualifiedName(target.name, each.name) === qualifiedName(owner, written)
        : facts.target === target.name && facts.action
          ? each.filters?.some(({ actions }) => actions.includes(facts.action ?? ''))
          : authoritiesOf(each).includes(authority) || qualifiedName(target.name, each.name) === facts.provider,
    );
    const who =
      app && app.app.name !== target.name
        ? app.app.name
        : facts.uid && (Number(facts.uid) < AID_APP_START ? `uid:${facts.uid}` : ANY_APP);
    if (!component || !who) continue;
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
export function settleByFindings(
  { facts, app, evaluation, possibilities }: Case,
  codes: RegExp,
): Settlement | undefined {
  const findings = evaluation.findings.filter(
    ({ code, package: name }) => codes.test(code) && (!name || !app || name === app.app.name),
  );
  const hint =
    facts.type ?? facts.attribute ?? (facts.permission ?? facts.entries)?.split('.').at(-1) ?? facts.other ?? '';
  const finding = findings.find(({ message }) => message.includes(hint));
  if (!finding) return undefined;
  const { message, source, snippet, permission } = finding;
  return {
    outcome: 'explains',
    text: 'These files have the same fault.',
    why: [{ text: message, source }],
    possibilities:
      codes.test('allowlist') || !snippet
        ? possibilities.slice(0, 1)
        : [{ text: 'These files have the same fault.', remedy: "Put this in the app's manifest.", snippet }],
    package: finding.package,
    permission,
  };
}

/** A type's own permission comes first. Where the app holds that, the fault is in those of which it needs one. */
export function settleServiceType(error: Case): Settlement | undefined {
  const own = error.app && (settleByFindings(error, /foreground-service/) ?? settlePermission(error));
  const anyOf = error.facts.anyOf?.match(/android\.permission\.[\w.]*\w/g);
  if (own?.outcome !== 'passes' || !anyOf) return own;
  if (error.facts.type === 'mediaProjection')
    return {
      ...own,
      outcome: 'explains',
      text: "The manifest is in order, so what was missing is the user's consent.",
      possibilities: [NO_CONSENT],
    };
  const second = settlePermission({ ...error, permissions: anyOf });
  // A while-in-use permission may be held and still not count, so that cause stays.
  return second && error.facts.whileInUse
    ? { ...second, possibilities: [...(second.possibilities ?? []), ...error.possibilities.slice(-1)] }
    : second;
}
