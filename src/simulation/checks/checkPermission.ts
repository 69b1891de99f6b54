import { asReason, type Reason, type Source } from '../../base/source';
import type { ManifestEntry } from '../../formats/app/manifest/manifest';
import { AID_ROOT, AID_SYSTEM, AID_USER_OFFSET, isIsolatedUid } from '../../platform/aids';
import { platformPermission, shortPermission } from '../../platform/names';
import { holds, type Rule } from '../../platform/rules';
import type { Grant } from '../packages/grants';

export interface Caller {
  uid: number;
  /** The grants of the packages in that uid. Null when it has none, or none that is loaded. */
  grants: readonly Pick<Grant, 'name' | 'state' | 'why'>[] | null;
  /** Set for a uid that has neither a package nor a shared user. */
  assignments?: { permission: string; source: Source }[];
  /** The `<deny-permission>` elements of its process. */
  denied?: ManifestEntry[];
}

export interface Check {
  verdict: 'granted' | 'denied' | 'undetermined';
  why: Reason[];
}

const check = (verdict: Check['verdict'], ...why: (Reason | string)[]): Check => ({ verdict, why: why.map(asReason) });

/** A permission that also passes a check for a lesser one. */
const FULLER_PERMISSIONS: [lesser: string, fuller: string, Rule][] = [
  ['ACCESS_COARSE_LOCATION', 'ACCESS_FINE_LOCATION', 'fineLocationCoversCoarse'],
  ['INTERACT_ACROSS_USERS', 'INTERACT_ACROSS_USERS_FULL', 'fullCrossUserCoversPlain'],
];

/** The activity manager's short cuts, which come before any look at the grants. */
export function checkShortCuts(api: number, { uid }: Caller): Check | undefined {
  const id = holds('systemPassesInEveryUser', api) ? uid % AID_USER_OFFSET : uid;
  if (id === AID_ROOT || id === AID_SYSTEM)
    return check(
      'granted',
      `Uid ${uid} is ${id === AID_ROOT ? 'root' : 'the system'}, which passes every check, even for a permission that does not exist.`,
    );
  if (isIsolatedUid(uid, api)) return check('denied', `Uid ${uid} is an isolated process's, which passes no check.`);
  return undefined;
}

/** `Context.checkPermission`, which goes through the activity manager. */
export function checkPermission(api: number, permission: string, caller: Caller): Check {
  const denial = caller.denied?.find(({ name }) => name === permission);
  if (denial)
    return check('denied', {
      text: `This process denies itself ${shortPermission(permission)}.`,
      source: denial.source,
    });
  return checkShortCuts(api, caller) ?? checkUidPermission(api, permission, caller);
}

/** The package manager's own check, which has no short cut for root or the system. */
export function checkUidPermission(api: number, permission: string, { uid, grants, assignments }: Caller): Check {
  const name = shortPermission(permission);
  if (permission === platformPermission('READ_EXTERNAL_STORAGE') && holds('everyAppReadsStorage', api))
    return check('granted', `${name} is not yet enforced on this release, so every uid passes.`);
  if (!grants && !assignments)
    return check(
      'undetermined',
      `The manifests of the packages in uid ${uid} are not loaded, so its grants are not known.`,
    );
  const fuller = FULLER_PERMISSIONS.find(
    ([lesser, , rule]) => permission === platformPermission(lesser) && holds(rule, api),
  )?.[1];
  const accepted = fuller ? [permission, platformPermission(fuller)] : [permission];
  if (!grants) {
    const entry = assignments?.find((each) => accepted.includes(each.permission));
    const lookUp = `Uid ${uid} has no package, so its <assign-permission> entries decide.`;
    return entry
      ? check('granted', lookUp, { text: `One assigns it ${shortPermission(entry.permission)}.`, source: entry.source })
      : check('denied', lookUp, `None assigns it ${name}.`);
  }
  const [own, full] = accepted.map((each) => grants.find((grant) => grant.name === each));
  if (own?.state !== 'granted' && full?.state === 'granted')
    return check('granted', ...full.why, `${fuller} also passes a check for ${name}.`);
  if (!own) return check('denied', `No package in uid ${uid} requests ${name}.`);
  return { verdict: own.state === 'granted' || own.state === 'undetermined' ? own.state : 'denied', why: own.why };
}

export function enforcementMessage(api: number, permission: string, uid: number, selfToo: boolean): string {
  return `${selfToo ? `Neither user ${uid} nor current process has` : `${holds('messagesSayUid', api) ? 'uid' : 'User'} ${uid} does not have`} ${permission}.`;
}
