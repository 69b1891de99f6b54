import type { Reason } from '../../base/source';
import { listed } from '../../base/words';
import { eventsOf, replay, type Replay } from '../../workspace/replay/replay';
import { ask, identityOf, type Question } from '../../workspace/results/ask';
import type { Reply } from '../../workspace/results/reply';
import { setUpDevice } from '../../workspace/setup/setUpDevice';
import { checkFlagNames, openWorkspace, type DeviceOptions } from '../deviceOptions';
import { Failure } from '../failure';
import { alignColumns, printJson, printLines, titled } from '../output';
import { readPaths, reportProblems } from '../readPaths';
import { reasonJson } from '../report/reportJson';

const FLAGS = ['read', 'write', 'permission', 'find', 'bind', 'query'] as const;
type Flag = (typeof FLAGS)[number];
type Options = DeviceOptions & Partial<Record<Flag, string>> & { as: string; json?: boolean };

const ANSWERS = { granted: 'allowed', denied: 'denied', undetermined: 'undetermined' };

function questionOf({ device }: Replay, who: string, flag: Flag, value: string): Question {
  switch (flag) {
    case 'read':
    case 'write':
      if (!value.startsWith('/')) throw new Failure(`--${flag} ${value}: give the whole path on the device, from /.`);
      return { kind: 'file', who, path: value, access: flag };
    case 'permission':
      return { kind: 'permission', who, permission: value, form: '', enforce: false, isRemote: true };
    case 'find':
      return { kind: 'service', who, service: value };
    case 'bind': {
      const [name, component] = value.split('/');
      if (!name || !component)
        throw new Failure(`--bind ${value}: write PACKAGE/CLASS, as in org.example/.SyncService.`);
      return { kind: 'component', who, package: name, component, action: 'bind', path: '' };
    }
    case 'query': {
      const [, authority = '', path = ''] = /^(?:content:\/\/)?([^/]*)(.*)/.exec(value) ?? [];
      const found = device.providers.get(authority);
      const [name, component] = found ? [found.app.name, found.component.name] : [`A provider of ${authority}`, ''];
      return { kind: 'component', who, package: name, component, action: 'read', path };
    }
  }
}

const placed = ({ text, source }: Reason): string => (source ? `${text} (${source.file}:${source.line})` : text);

function replyText({ sentence, gates, decisive, verdict, why, printed, remedies }: Reply): string[] {
  const words = { granted: 'passes', denied: 'STOPS', undetermined: 'unknown' };
  const met = verdict === 'denied' ? gates.slice(0, decisive + 1) : gates;
  const rows = met.map((gate) => [
    words[gate.verdict],
    [gate.kind, gate.step].join(' ').trim(),
    gate.place ?? '',
    gate.detail ?? '',
  ]);
  const indented = (lines: (string | undefined)[]): string[] => lines.flatMap((line) => (line ? `  ${line}` : []));
  return [
    sentence,
    ...titled('Gates', alignColumns(rows, '  ')),
    ...titled('Why', indented(why.map(placed))),
    ...titled('Android prints', indented([printed, ...met.map(({ logged }) => logged)])),
    ...titled(
      'What would change it',
      indented(remedies.flatMap((remedy) => [placed(remedy), ...indented(remedy.snippet?.split('\n') ?? [])])),
    ),
  ];
}

function replyJson({ verdict, sentence, gates, decisive, why, asker, printed, remedies }: Reply): object {
  const stop = verdict === 'denied' ? gates[decisive] : undefined;
  const met = stop ? gates.slice(0, decisive + 1) : gates;
  const decided = met.filter(({ isStock }) => isStock !== undefined);
  return {
    schema: 1,
    answer: ANSWERS[verdict],
    deniedBy: stop?.kind ?? null,
    summary: sentence,
    why: why.map(reasonJson),
    gates: met.map((gate) => ({
      kind: gate.kind,
      place: gate.place ?? null,
      detail: gate.detail ?? null,
      answer: ANSWERS[gate.verdict],
    })),
    context: asker?.context ?? null,
    policy: decided.length === 0 ? null : decided.some(({ isStock }) => isStock) ? 'stock' : 'device',
    avc: met.findLast(({ logged }) => logged)?.logged ?? null,
    printed: printed ?? null,
    remedies: remedies.map(({ text, snippet }) => ({ text, snippet: snippet ?? null })),
  };
}

export async function askOnce(paths: string[], options: Options): Promise<void> {
  const [flag, second] = FLAGS.filter((each) => options[each] !== undefined);
  if (!flag || second)
    throw new Failure(`Ask one question, with one of ${FLAGS.map((each) => `--${each}`).join(', ')}.`);
  const workspace = await openWorkspace(await readPaths(paths), options);
  checkFlagNames(options, [workspace]);
  if (!reportProblems(workspace.inputs)) return;
  const setUp = await setUpDevice(workspace);
  const state = replay(setUp, eventsOf(setUp, workspace.actions));
  const who = /^\d+$/.test(options.as) ? `uid:${options.as}` : options.as;
  if (!identityOf(state, who)) {
    const error = state.device.absent.get(who)?.error;
    const names = [...new Set([...state.device.settings.keys(), ...setUp.listed.map(({ name }) => name)])];
    throw new Failure(
      error
        ? `--as ${options.as}: it does not install. ${error.code}: ${error.cause}`
        : `--as ${options.as}: no such package is on the device. Give a uid, or ${listed(names, 'or', 8)}.`,
    );
  }
  const reply = await ask(state, questionOf(state, who, flag, options[flag] ?? ''));
  if (options.json) printJson(replyJson(reply));
  else printLines(process.stdout, replyText(reply));
}
