import * as v from 'valibot';
import { numberSet } from '../../base/collections';
import { AID_ROOT, isIsolatedUid } from '../../platform/aids';
import { platformPermission } from '../../platform/names';
import { answer, type Answer } from '../../simulation/checks/answer';
import { askComponent, COMPONENT_ACTIONS } from '../../simulation/checks/askComponent';
import { askPermission, CHECK_FORMS } from '../../simulation/checks/askPermission';
import { askUriPermission } from '../../simulation/checks/askUriPermission';
import { URI_MODES } from '../../simulation/deeds';
import { askFile, FILE_ACCESSES } from '../../simulation/files/askFile';
import { askSocket, SOCKET_KINDS } from '../../simulation/files/askSocket';
import { isInstalled } from '../../simulation/packages/device';
import { viewInstalled } from '../../simulation/packages/viewPackage';
import { identityOfPackage, identityOfUid, type Identity } from '../../simulation/process/identity';
import { launchGroups } from '../../simulation/process/launchGroups';
import { Replay } from '../replay/replay';

const text = v.string();

/** A package's name, with `|` and a process after it if need be; `uid:N`; or `seen:N` for a pasted process. */
const who = text;
const formOfCheck = { form: v.picklist(CHECK_FORMS), enforce: v.boolean(), isRemote: v.boolean() };

export const QUESTION_SCHEMA = v.variant('kind', [
  v.object({ kind: v.literal('file'), who, path: text, access: v.picklist(FILE_ACCESSES) }),
  v.object({ kind: v.literal('socket'), who, socket: v.picklist(SOCKET_KINDS) }),
  v.object({ kind: v.literal('permission'), who, permission: text, ...formOfCheck }),
  v.object({
    kind: v.literal('component'),
    who,
    package: text,
    component: text,
    action: v.picklist(COMPONENT_ACTIONS),
    path: text,
  }),
  v.object({ kind: v.literal('uri'), who, uri: text, modes: URI_MODES, permission: text, ...formOfCheck }),
]);

export type Question = v.InferOutput<typeof QUESTION_SCHEMA>;

export function identityOf({ device, setUp, user }: Replay, written: string): Identity | undefined {
  const [, kind, number] = /^(uid|seen):(\d{1,9})$/.exec(written) ?? [];
  if (kind === 'uid') {
    const bare = identityOfUid(device, Number(number), null);
    // A daemon's groups come from its init.rc, which is not loaded. Root and an isolated process have none.
    return bare.package
      ? { ...identityOfPackage(device, bare.package), name: bare.name }
      : { ...bare, groups: bare.uid === AID_ROOT || isIsolatedUid(bare.uid, device.platform.api) ? [] : null };
  }
  const seen = kind === 'seen' ? setUp.processes[Number(number)] : undefined;
  if (seen) return { ...identityOfUid(device, seen.uid, seen.groups, seen.name), gid: seen.gid, source: seen.source };
  const [name = '', process] = written.split('|');
  const installed = viewInstalled(device, name, user);
  if (installed) return identityOfPackage(device, installed, process || undefined);
  const entry = setUp.listed.find((each) => each.name === name);
  if (!entry || device.absent.has(name)) return undefined;
  const added = launchGroups(device.platform, { uid: entry.uid, members: [], grants: [] }, null).map(({ gid }) => gid);
  return {
    name,
    uid: entry.uid,
    gid: entry.uid,
    groups: entry.gids && numberSet([...entry.gids, ...added]),
    grants: null,
    source: entry.source,
  };
}

export function ask(replay: Replay, question: Question): Answer {
  const { device } = replay;
  const identity = identityOf(replay, question.who);
  const notInstalled = (name: string): Answer =>
    answer('undetermined', 'There is nobody to ask', [`${name || 'The app'} is not installed.`]);
  if (!identity) return notInstalled(question.who);
  switch (question.kind) {
    case 'file':
      return question.path.startsWith('/')
        ? askFile(device, identity, question.path, question.access)
        : answer('undetermined', 'Give a whole path', ['Start it with /.']);
    case 'socket':
      return askSocket(device, identity, question.socket);
    case 'permission':
      return askPermission(device, identity, fullPermission(question.permission), question);
    case 'uri':
      return askUriPermission(
        device,
        identity,
        { ...question, permission: fullPermission(question.permission) },
        question,
      );
    case 'component': {
      const setting = device.settings.get(question.package);
      if (!isInstalled(setting)) return notInstalled(question.package);
      const { app, appId } = setting;
      const component = app.components.find(({ name }) => name === question.component);
      if (!component)
        return answer('undetermined', 'There is no such component', [
          `${app.name} has none named ${question.component || 'at all'}.`,
        ]);
      return askComponent(device, { who: identity, app, appId, component, action: question.action }, question.path);
    }
  }
}

function fullPermission(name: string): string {
  return /^[A-Z0-9_]+$/.test(name) ? platformPermission(name) : name;
}
