import type { Reason } from '../../base/source';
import { holds } from '../../platform/rules';
import { obtainedByOf, type ObtainedBy } from '../consent/obtainedBy';
import { withRecordedRoute } from '../consent/recordedConsent';
import { withSpecialAccess } from '../consent/specialAccess';
import { findPermission } from '../consent/stockPermissions';
import type { Applicant } from './applicant';
import { isSystemApp, type App, type Device, type Permission } from './device';
import type { LinuxGroup } from './linuxGroups';
import { groupsForUser } from './linuxGroups';
import { decide } from './protection';
import { recordedRequests, recordedVerdict } from './recorded';
import { requestsOf, type Request } from './requests';
import { explainUndeclared } from './undeclared';
import { isGranted, OUTCOMES, verdict, type GrantState, type Verdict } from './verdict';

/** What became of one permission for one package. `why` ends at the verdict; `linuxGroups` carries on to the gids. */
export interface Grant extends Verdict {
  name: string;
  state: GrantState;
  obtainedBy: ObtainedBy;
  /** Not in the package's own manifest: added by the release, or held through a shared uid. */
  implicit: boolean;
  permissionGroup: string | null;
  protectionLevel: string | null;
  declaredBy: string | null;
  /** The groups that it is mapped to, whether or not it is granted. */
  linuxGroups: LinuxGroup[];
}

/** The package's grants before a shared uid pools them. `wouldDeclare` is for one that is not installed. */
export function ownGrants(
  applicant: Applicant,
  user: number,
  isPending: boolean,
  wouldDeclare?: Map<string, Permission>,
): Grant[] {
  const { device, app } = applicant;
  const made = app.recorded ? recordedRequests(app, app.recorded, user) : requestsOf(app, device);
  const requests = new Map(made.map((request) => [request.name, request]));
  return made.map((request) => {
    const { name } = request;
    const permission =
      device.permissions.get(name) ?? (isPending ? undefined : wouldDeclare?.get(name)) ?? findPermission(device, name);
    const decided = isPending
      ? verdict('pending', 'The install has not reached the stage that grants.')
      : app.recorded
        ? withRecordedRoute(applicant, requests, permission, user, recordedVerdict(applicant, name, permission, user))
        : decideRequest(applicant, request, permission, requests);
    const decision = permission && request.status === 'made' ? withSpecialAccess(applicant, name, decided) : decided;
    const mapped = device.gidTable.byPermission.get(name) ?? [];
    const lostGids = mapped.length > 0 && !app.recorded ? whyNoGids(device, permission) : [];
    return {
      ...decision,
      why: openingWithSwitch(decision, request.why.concat(decision.why, lostGids)),
      name: request.name,
      state: OUTCOMES[decision.outcome].state,
      obtainedBy: obtainedByOf(decision),
      implicit: request.implicit,
      permissionGroup: permission?.permissionGroup ?? null,
      protectionLevel: permission?.level?.text ?? null,
      declaredBy: permission?.owner.name ?? null,
      linuxGroups:
        (permission || decision.outcome === 'module' || app.recorded) && lostGids.length === 0
          ? groupsForUser(mapped, user)
          : [],
    };
  });
}

function whyNoGids({ platform, settings }: Device, permission: Permission | undefined): Reason[] {
  const owner = permission?.owner;
  return owner &&
    holds('gidsNeedSystemDeclarer', platform.api) &&
    !isSystemApp(owner) &&
    !settings.get(owner.name)?.systemCopy
    ? [{ text: `Its mapping to a Linux group is ignored, because ${owner.name}, which declares it, is no system app.` }]
    : [];
}

/** The first reason keeps its place in the manifest, which findings and views point at. */
function openingWithSwitch({ setting }: Verdict, why: Reason[]): Reason[] {
  const [first, ...rest] = why;
  if (!setting || !first) return why;
  const opening = setting.isOnByDefault
    ? `The switch "${setting.name}" in Settings decides it, and is on by default.`
    : `It needs a switch in Settings, "${setting.name}", which starts off.`;
  return [{ ...first, text: `${opening} ${first.text}` }, ...rest];
}

function decideRequest(
  applicant: Applicant,
  request: Request,
  permission: Permission | undefined,
  requests: ReadonlyMap<string, Request>,
): Verdict {
  if (request.status === 'dropped') return verdict('dropped');
  if (!permission) return explainUndeclared(request.name, applicant.device);
  const decision = decide(applicant, permission, requests);
  return request.status === 'conditional' && isGranted(decision)
    ? { why: decision.why, outcome: 'conditional', turnsOn: request.turnsOn }
    : decision;
}

/** Grants belong to the uid, so each member of a shared user holds what any member was granted. */
export function poolGrants(own: Grant[], app: App, members: { app: App; grants: Grant[] }[]): Grant[] {
  const pooled = new Map(own.map((grant) => [grant.name, grant]));
  for (const member of members.filter((other) => other.app !== app)) {
    for (const grant of member.grants) {
      const mine = pooled.get(grant.name);
      if (grant.state !== 'granted' || mine?.state === 'granted') continue;
      const text = `${app.name} shares its uid with ${member.app.name} (${app.sharedUserId}), and grants belong to the uid.`;
      const why = [{ text, source: app.source }, ...grant.why];
      pooled.set(grant.name, {
        ...grant,
        outcome: 'shared-uid',
        caveat: undefined,
        implicit: mine?.implicit ?? true,
        why,
      });
    }
  }
  return [...pooled.values()];
}
