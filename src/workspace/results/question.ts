import * as v from 'valibot';
import { numberSet } from '../../base/collections';
import { AID_APP_START, AID_ROOT, isIsolatedUid } from '../../platform/aids';
import { COMPONENT_ACTIONS } from '../../simulation/checks/askComponent';
import { CHECK_FORMS } from '../../simulation/checks/askPermission';
import { URI_MODES } from '../../simulation/deeds';
import { FILE_ACCESSES } from '../../simulation/files/filesystem';
import { SOCKET_KINDS } from '../../simulation/files/askSocket';
import { viewInstalled } from '../../simulation/packages/viewPackage';
import { identityOfPackage, identityOfUid, type Identity } from '../../simulation/process/identity';
import { launchGroups } from '../../simulation/process/launchGroups';
import type { Replay } from '../replay/replay';

const text = v.string();

/** A package's name, with `|` and a process after it if need be; `uid:N`; or `seen:N` for a pasted process. */
const who = text;
const formOfCheck = { form: v.picklist(CHECK_FORMS), enforce: v.boolean(), isRemote: v.boolean() };

export const QUESTION_SCHEMA = v.variant('kind', [
  v.object({ kind: v.literal('file'), who, path: text, access: v.picklist(FILE_ACCESSES) }),
  v.object({ kind: v.literal('service'), who, service: text }),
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

/** An ordinary app that requests nothing, for when no app is loaded. */
export const ANY_APP = 'uid:19999';

const FIRST_API_THAT_HIDES_PROC = 26;

/** What Ask opens on: something that an app might well try, and that a gate stops. */
export function openingQuestion(who: string, api: number): Question {
  return api >= FIRST_API_THAT_HIDES_PROC
    ? { kind: 'file', who, path: '/proc/stat', access: 'read' }
    : { kind: 'file', who, path: '/sdcard/notes.txt', access: 'write' };
}

export function identityOf(replay: Replay, written: string): Identity | undefined {
  const { device, setUp, user } = replay;
  const [, kind, number] = /^(uid|seen):(\d{1,9})$/.exec(written) ?? [];
  if (kind === 'uid') {
    const bare = identityOfUid(device, Number(number), null);
    const owner = !bare.package && setUp.listed.find(({ uid }) => uid === bare.uid && bare.uid >= AID_APP_START);
    if (owner) return identityOf(replay, owner.name);
    if (written === ANY_APP && !bare.package) {
      const groups = launchGroups(device.platform, { uid: bare.uid, members: [], grants: [] }, null).map(
        ({ gid }) => gid,
      );
      return { ...bare, name: 'An ordinary app', groups: numberSet(groups), grants: [] };
    }
    // A daemon's groups come from its init.rc, which is not loaded. Root and an isolated process have none.
    return bare.package
      ? { ...identityOfPackage(device, bare.package), name: bare.name }
      : { ...bare, groups: bare.uid === AID_ROOT || isIsolatedUid(bare.uid, device.platform.api) ? [] : null };
  }
  const seen = kind === 'seen' ? setUp.processes[Number(number)] : undefined;
  if (seen)
    return {
      ...identityOfUid(device, seen.uid, seen.groups, seen.name),
      gid: seen.gid,
      context: seen.context,
      source: seen.source,
    };
  const [name = '', process] = written.split('|');
  const installed = viewInstalled(device, name, user);
  if (installed) return identityOfPackage(device, installed, process || undefined);
  const entry = setUp.listed.find((each) => each.name === name);
  if (entry?.uid === undefined || device.absent.has(name)) return undefined;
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
