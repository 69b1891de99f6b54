import { asReason, type Reason } from '../../base/source';
import { listed } from '../../base/words';
import { AID_ISOLATED_START, AID_ROOT, AID_USER_OFFSET, getgrgid } from '../../platform/aids';
import { shortPermission } from '../../platform/names';
import type { Platform } from '../../platform/platform';
import { holds } from '../../platform/rules';
import type { Device } from '../packages/device';
import { gidsOf } from '../packages/linuxGroups';
import type { InstalledPackage } from '../packages/viewPackage';
import { levelOf, typeOf } from '../selinux/context';
import type { Domain } from '../selinux/domains';
import { identityOfPackage, type Identity } from './identity';

export interface Credentials {
  uid: number;
  gid: number;
  groups: number[];
  /** Its SELinux context, where a policy is enforced and says which. */
  context?: string;
}

export interface LaunchStep {
  actor: 'ActivityManager' | 'PackageManager' | 'zygote' | 'child';
  call: string;
  why: Reason[];
  /** Of the new process after this step. Null before the fork. */
  credentials: Credentials | null;
}

export interface LaunchStory {
  steps: LaunchStep[];
  id: string;
  status: string;
}

const ZYGOTE_CONTEXT = 'u:r:zygote:s0';
const COMM_LENGTH = 15;

/** From the activity manager's request to a process that runs as the app. */
export function launchProcess(
  device: Device,
  installed: InstalledPackage,
  process: { name?: string; isIsolated?: boolean },
  findDomain?: (who: Identity) => Domain,
): LaunchStory {
  const identity = identityOfPackage(device, installed, process.name);
  const isIsolated = process.isIsolated && holds('processesCanBeIsolated', device.platform.api);
  const uid = isIsolated ? identity.uid - (identity.uid % AID_USER_OFFSET) + AID_ISOLATED_START : identity.uid;
  const groups = isIsolated ? [] : (identity.groups ?? []);
  const step = (
    actor: LaunchStep['actor'],
    call: string,
    credentials: Credentials | null,
    ...why: (Reason | string)[]
  ): LaunchStep => ({ actor, call, credentials, why: why.map(asReason) });
  const { mount } = installed;
  const gathering = isIsolated
    ? [
        step(
          'ActivityManager',
          'newProcessRecord',
          null,
          `An isolated process gets a uid of its own, from ${AID_ISOLATED_START}, with no groups, no storage and no permissions.`,
        ),
      ]
    : [
        step(
          'PackageManager',
          'getPackageGids',
          null,
          `The package manager answers with the gids of the granted permissions: ${installed.gids.join(', ') || 'none'}.`,
          ...gidReasons(installed),
        ),
        step(
          'ActivityManager',
          'startProcessLocked',
          null,
          installed.launchGroups.length > 0
            ? 'The activity manager adds groups that are in no packages.list.'
            : 'On this release the activity manager adds no group of its own.',
          ...installed.launchGroups.map(({ gid, why }) => `${gid}: ${why[0]?.text}`),
          ...(identity.denied ?? []).map(({ name, source }) => ({
            text: `This process denies itself ${shortPermission(name)}, and so loses its gids.`,
            source,
          })),
        ),
      ];
  const domain = findDomain?.({ ...identity, uid });
  const root: Credentials = { uid: AID_ROOT, gid: AID_ROOT, groups: [], context: domain && ZYGOTE_CONTEXT };
  const asApp = { ...root, uid, gid: uid, groups };
  const final = { ...asApp, context: domain?.context };
  const steps = [
    ...gathering,
    step(
      'ActivityManager',
      'Process.start',
      null,
      `It writes to zygote's socket: --setuid=${uid} --setgid=${uid}${groups.length > 0 ? ` --setgroups=${groups.join()}` : ''}`,
    ),
    step('zygote', 'fork', root, 'Zygote forks. The child is a copy of it, and so is still root.'),
    ...(mount && !isIsolated
      ? [step('child', 'mount', root, `It mounts its own view of external storage: ${mount.mode}. ${mount.cause}.`)]
      : []),
    step(
      'child',
      'setgroups',
      { ...root, groups },
      'It takes its supplementary groups. They never change afterwards, so a gid that is granted later reaches only a new process.',
    ),
    step('child', 'setrlimit', { ...root, groups }, 'It sets its resource limits, while it still may.'),
    step('child', 'setgid', { ...asApp, uid: AID_ROOT }, `Its primary gid becomes ${uid}.`),
    step('child', 'setuid', asApp, `Its uid becomes ${uid}, which gives up the right to do any of the above.`),
    ...(domain ? [step('child', 'setcon', final, describeDomain(domain), ...domain.why)] : []),
  ];
  return { steps, id: formatId(device.platform, final), status: formatStatus(identity.name, final) };
}

function describeDomain({ context, expected }: Domain): string {
  if (!context) return 'It leaves zygote’s SELinux domain, but the files do not say for which.';
  const categories = levelOf(context).includes(':') ? ', with categories that set it apart from others there' : '';
  return `It leaves zygote’s SELinux domain for ${typeOf(context)}${categories}.${expected ? ` The policy’s files would give ${expected}.` : ''}`;
}

function gidReasons({ grants }: InstalledPackage): Reason[] {
  return grants
    .filter(({ state, linuxGroups }) => state === 'granted' && linuxGroups.length > 0)
    .map(({ name, linuxGroups }) => ({
      text: `${shortPermission(name)} gives ${listed(gidsOf(linuxGroups))}.`,
      source: linuxGroups[0]?.why[0].source,
    }));
}

function formatId({ aids }: Platform, { uid, gid, groups, context }: Credentials): string {
  const named = (id: number): string => {
    const name = getgrgid(aids, id)?.name;
    return name ? `${id}(${name})` : String(id);
  };
  return `uid=${named(uid)} gid=${named(gid)}${groups.length > 0 ? ` groups=${groups.map(named).join()}` : ''}${context ? ` context=${context}` : ''}`;
}

/** The kernel keeps the end of a long name. */
function formatStatus(name: string, { uid, gid, groups }: Credentials): string {
  const four = (id: number): string => Array<number>(4).fill(id).join('\t');
  return `Name:\t${name.slice(-COMM_LENGTH)}\nUid:\t${four(uid)}\nGid:\t${four(gid)}\nGroups:\t${groups.join(' ')}`;
}
