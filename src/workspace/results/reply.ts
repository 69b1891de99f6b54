// Answers a question of the Ask view, and says the answer in a sentence.

import { platformPermission, qualifiedName, shortPermission } from '../../platform/names';
import { answer, throughGates, type Answer, type Gate, type GateKind } from '../../simulation/checks/answer';
import { askComponent } from '../../simulation/checks/askComponent';
import { askPermission } from '../../simulation/checks/askPermission';
import { askUriPermission } from '../../simulation/checks/askUriPermission';
import { askFile } from '../../simulation/files/askFile';
import { askSocket, SOCKET_GROUPS, type SocketKind } from '../../simulation/files/askSocket';
import { isInstalled } from '../../simulation/packages/device';
import type { Identity } from '../../simulation/process/identity';
import { askService } from '../../simulation/selinux/askService';
import type { Enforcer } from '../../simulation/selinux/domains';
import { confine, policyGate, type Confined } from '../../simulation/selinux/policyGate';
import type { Reason } from '../../base/source';
import type { Replay } from '../replay/replay';
import { enforcerOf } from '../selinux/enforcerOf';
import { identityOf, type Question } from './question';

export interface Reply extends Answer {
  sentence: string;
  gates: Gate[];
  /** The place in `gates` of the one that refuses, else of the first that cannot be told. -1 when all pass. */
  decisive: number;
  asker?: { name: string; uid: number; context?: string; why: Reason[] };
  /** What it wants to do, in a word. */
  verb: string;
}

const fullPermission = (name: string): string => (/^[A-Z0-9_]+$/.test(name) ? platformPermission(name) : name);

const notInstalled = (name: string): Answer =>
  answer('undetermined', 'There is nobody to ask', [`${name || 'The app'} is not installed.`]);

/** The kernel asks the policy before it looks at groups or filters. */
function askSocketConfined({ device }: Replay, who: Identity, kind: SocketKind, confined?: Confined): Answer {
  const plain = askSocket(device, who, kind);
  const place = 'socket()';
  const [own] = plain.gates ?? [];
  if (!confined || kind === 'bluetooth' || !own) return plain;
  const { context } = confined.domain;
  const label = context ? { context, reason: { text: 'A socket has the context of its maker.' } } : null;
  const className = kind === 'ip' ? 'tcp_socket' : 'rawip_socket';
  const first = policyGate(confined, { place, label, className, permissions: ['create'] });
  const errno = 'EACCES (Permission denied)';
  return throughGates([first, { ...own, place }], confined.domain.why, (gate) =>
    gate === first
      ? { headline: errno, printed: `java.net.SocketException: socket failed: ${errno}` }
      : { headline: plain.headline, printed: plain.printed },
  );
}

function answerOf(replay: Replay, question: Question, who: Identity, confined?: Confined): Answer {
  const { device } = replay;
  switch (question.kind) {
    case 'file':
      return question.path.startsWith('/')
        ? askFile(device, who, question.path, question.access, confined)
        : answer('undetermined', 'Give a whole path', ['Start the path with /.']);
    case 'service':
      return question.service.trim()
        ? askService(confined, question.service.trim())
        : answer('undetermined', 'Name a service', ['Give the name that servicemanager knows it by.']);
    case 'socket':
      return askSocketConfined(replay, who, question.socket, confined);
    case 'permission':
      return askPermission(device, who, fullPermission(question.permission), question);
    case 'uri':
      return askUriPermission(device, who, { ...question, permission: fullPermission(question.permission) }, question);
    case 'component': {
      const setting = device.settings.get(question.package);
      if (!isInstalled(setting)) return notInstalled(question.package);
      const { app, appId } = setting;
      const wanted = qualifiedName(app.name, question.component);
      const component = app.components.find(({ name }) => qualifiedName(app.name, name) === wanted);
      if (!component)
        return answer('undetermined', 'There is no such component', [
          `${app.name} has no component named ${question.component || 'at all'}.`,
        ]);
      return askComponent(device, { who, app, appId, component, action: question.action }, question.path);
    }
  }
}

/** The verb, and what it is done to. */
function wishOf(question: Question): [verb: string, object: string] {
  switch (question.kind) {
    case 'file':
      return [question.access, question.path];
    case 'service':
      return ['call', `the service “${question.service.trim()}”`];
    case 'socket':
      return ['open', SOCKET_GROUPS[question.socket][1]];
    case 'permission':
      return ['use', shortPermission(question.permission)];
    case 'uri':
      return [question.modes.join(' and ') || 'use', question.uri];
    case 'component': {
      const verb = { start: 'start', bind: 'bind', broadcast: 'broadcast to', read: 'query', write: 'write to' };
      return [verb[question.action], question.component.replace(/.*\./, '')];
    }
  }
}

const REFUSALS: Partial<Record<GateKind, string>> = {
  selinux: 'SELinux refuses',
  mount: 'the partition is read-only',
  storage: 'the rules of shared storage refuse',
  permission: 'it lacks the permission',
  enabled: 'it is disabled',
  visibility: 'it cannot see that package',
  exported: 'it is not exported',
};

/** `enforcer` is absent where no policy is enforced, or none is needed. */
export function replyTo(replay: Replay, question: Question, enforcer?: Enforcer): Reply {
  const who = identityOf(replay, question.who);
  const confined = who && enforcer && confine(enforcer, who);
  const result = who ? answerOf(replay, question, who, confined) : notInstalled(question.who);
  const { verdict, why, remedies } = result;
  const [verb, object] = wishOf(question);
  const isOneCheck = who && (question.kind === 'permission' || question.kind === 'uri');
  const detail = isOneCheck && question.permission ? shortPermission(question.permission) : undefined;
  const found: Gate[] = result.gates ?? (isOneCheck ? [{ kind: 'permission', detail, verdict, why, remedies }] : []);
  const place = question.kind === 'component' ? object : question.kind === 'socket' ? 'socket()' : 'system_server';
  const gates = found.map((each) => ({ place, ...each }));
  const decisive = verdict === 'granted' ? -1 : gates.findIndex((gate) => gate.verdict === verdict);
  const gate: Gate | undefined = gates[decisive];
  const cause = gate?.cause ?? (gate?.verdict === 'denied' ? REFUSALS[gate.kind] : undefined);
  const wish = `${who?.name} may${verdict === 'denied' ? ' not' : ''} ${verb} ${object}`;
  // Opening the first gate is no use while the policy, which has the last word, stays shut.
  const isShutTwice = gate?.verdict === 'denied' && gate.kind !== 'selinux';
  const policy = isShutTwice
    ? gates.find(({ kind, verdict: own }) => kind === 'selinux' && own === 'denied')
    : undefined;
  const sentence =
    verdict === 'undetermined' && !gate
      ? (why.at(-1)?.text ?? result.headline)
      : `${verdict === 'undetermined' ? `It cannot be told whether ${wish.replace(/^An /, 'an ')}` : wish}${cause ? `: ${cause}` : ''}.${policy ? ' SELinux would refuse too.' : ''}`;
  const groups = who?.groups ? `the groups ${who.groups.join(' ') || '(none)'}` : 'groups that are not known';
  const asker = who && {
    name: who.name,
    uid: who.uid,
    context: confined?.domain.context,
    why: [{ text: `It has uid ${who.uid} and ${groups}.`, source: who.source }, ...(confined?.domain.why ?? [])],
  };
  const forPolicy = (policy?.remedies ?? []).map((each) => ({ ...each, text: `For SELinux too: ${each.text}` }));
  return { ...result, remedies: [...remedies, ...forPolicy], sentence, gates, decisive, asker, verb };
}

export async function replyWithPolicy(replay: Replay, question: Question): Promise<Reply> {
  const meetsPolicy = ['file', 'service', 'socket'].includes(question.kind);
  return replyTo(replay, question, meetsPolicy ? await enforcerOf(replay) : undefined);
}
