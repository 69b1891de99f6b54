import type { Reason } from '../../base/source';
import { AID_ROOT, getgrnam, isIsolatedUid } from '../../platform/aids';
import { INTERNET } from '../../platform/names';
import { holds } from '../../platform/rules';
import { answer, type Answer, type Remedy } from '../checks/answer';
import { checkUidPermission } from '../checks/checkPermission';
import { waysToGid, waysToPermission } from '../checks/remedies';
import type { Device } from '../packages/device';
import type { Identity } from '../process/identity';

export const SOCKET_KINDS = ['ip', 'raw', 'bluetooth'] as const;
export type SocketKind = (typeof SOCKET_KINDS)[number];

export const SOCKET_GROUPS: Record<SocketKind, [group: string, what: string]> = {
  ip: ['inet', 'IP sockets'],
  raw: ['net_raw', 'raw sockets'],
  bluetooth: ['net_bt', 'Bluetooth sockets'],
};

export function askSocket(device: Device, who: Identity, kind: SocketKind): Answer {
  const result = judgeSocket(device, who, kind);
  const { verdict, why, remedies } = result;
  const [group] = SOCKET_GROUPS[kind];
  const gate = !holds('socketsAreFilteredByAppId', device.platform.api)
    ? ({ kind: 'group', detail: group, cause: `it is not in the group ${group}` } as const)
    : kind === 'raw'
      ? ({ kind: 'capability', detail: 'CAP_NET_RAW', cause: 'it lacks CAP_NET_RAW' } as const)
      : ({ kind: 'permission', detail: kind === 'ip' ? 'INTERNET' : undefined, cause: 'it lacks INTERNET' } as const);
  return {
    ...result,
    gates: [{ ...gate, cause: verdict === 'denied' ? gate.cause : undefined, verdict, why, remedies }],
  };
}

function judgeSocket(device: Device, who: Identity, kind: SocketKind): Answer {
  const { api, aids } = device.platform;
  const [group, what] = SOCKET_GROUPS[kind];
  const gid = getgrnam(aids, group)?.id ?? -1;
  const deny = (errno: string, why: (Reason | string)[], remedies: Remedy[]): Answer =>
    answer('denied', errno, why, { printed: `java.net.SocketException: socket failed: ${errno}`, remedies });
  const [eacces, eperm] = ['EACCES (Permission denied)', 'EPERM (Operation not permitted)'];
  if (who.uid === AID_ROOT) return answer('granted', 'Allowed', ['Root has CAP_NET_RAW, which opens every socket.']);
  const isMember = who.gid === gid || who.groups?.includes(gid);
  const membership = `${who.name} is ${isMember ? '' : 'not '}in ${group} (${gid}).`;
  const unknown = answer('undetermined', 'It cannot be told', [`The groups of ${who.name} are not known.`]);
  if (!holds('socketsAreFilteredByAppId', api)) {
    const why = [`The kernel's paranoid network option lets only members of ${group} create ${what}.`, membership];
    return isMember === undefined
      ? unknown
      : isMember
        ? answer('granted', 'Allowed', why)
        : deny(kind === 'ip' ? eacces : eperm, why, waysToGid(device, who, gid));
  }
  if (kind === 'raw')
    return deny(
      eperm,
      ['A raw socket needs CAP_NET_RAW, which no gid gives on a kernel without the paranoid network option.'],
      [{ text: 'Give a native service the capability in its init.rc.' }],
    );
  if (kind === 'bluetooth')
    return answer('undetermined', 'It is not decided by a gid', [
      'On this release an app reaches Bluetooth through its service, which checks permissions. Ask about BLUETOOTH or BLUETOOTH_CONNECT.',
    ]);
  const filter = 'From Android 10, on kernel 4.14 or later, a socket filter looks up the app id, and not the gid.';
  if (who.assignments)
    return answer('granted', 'Allowed', [
      filter,
      `It has no entry for uid ${who.uid}, which has no package, and so lets it through.`,
    ]);
  const { verdict, why } = isIsolatedUid(who.uid, api)
    ? { verdict: 'granted', why: [{ text: 'It has no entry for an isolated uid.' }] }
    : checkUidPermission(api, INTERNET, who);
  if (verdict === 'denied') return deny(eperm, [filter, ...why], waysToPermission(device, who, INTERNET));
  if (!holds('zygoteSwitchesNetworkOff', api))
    return verdict === 'granted'
      ? answer('granted', 'Allowed', [filter, ...why])
      : answer('undetermined', 'It cannot be told', [filter, ...why]);
  const steps = [filter, ...why, `Zygote also switches networking off in a process that lacks ${group}. ${membership}`];
  return isMember === undefined
    ? unknown
    : isMember
      ? answer('granted', 'Allowed', steps)
      : deny(eperm, steps, waysToPermission(device, who, INTERNET));
}
