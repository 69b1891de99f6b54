import type { Reason } from '../../base/source';
import { hasPlaceholder } from '../../platform/names';
import type { Platform } from '../../platform/platform';
import { obtainedByOf, type ObtainedBy } from '../consent/obtainedBy';
import type { Applicant } from './applicant';
import type { App, Permission } from './device';
import type { LinuxGroup } from './linuxGroups';
import { groupsForUser } from './linuxGroups';
import { decide } from './protection';
import { recordedRequests, recordedVerdict } from './recorded';
import { requestsOf, type Request } from './requests';
import { belongsToModule, otherReleasesOf, usualDeclarerOf } from './undeclared';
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
  return (app.recorded ? recordedRequests(app, app.recorded, user) : requestsOf(app, device)).map((request) => {
    const permission =
      device.permissions.get(request.name) ?? (isPending ? undefined : wouldDeclare?.get(request.name));
    const decision = isPending
      ? verdict('pending', 'The install has not reached the stage that grants.')
      : app.recorded
        ? recordedVerdict(applicant, request.name, permission, user)
        : decideRequest(applicant, request, permission);
    return {
      ...decision,
      why: [...request.why, ...decision.why],
      name: request.name,
      state: OUTCOMES[decision.outcome].state,
      obtainedBy: obtainedByOf(decision),
      implicit: request.implicit,
      permissionGroup: permission?.permissionGroup ?? null,
      protectionLevel: permission?.level?.text ?? null,
      declaredBy: permission?.owner.name ?? null,
      linuxGroups:
        permission || decision.outcome === 'module' || app.recorded
          ? groupsForUser(device.gidTable.byPermission.get(request.name) ?? [], user)
          : [],
    };
  });
}

function decideRequest(applicant: Applicant, request: Request, permission: Permission | undefined): Verdict {
  if (request.status === 'dropped') return verdict('dropped');
  if (!permission) return explainUndeclared(request.name, applicant.device.platform);
  const decision = decide(applicant, permission, request.splitFrom);
  return request.status === 'conditional' && isGranted(decision)
    ? { why: decision.why, outcome: 'conditional', turnsOn: request.turnsOn }
    : decision;
}

function explainUndeclared(name: string, platform: Platform): Verdict {
  if (hasPlaceholder(name) || name.startsWith('@')) {
    return verdict('placeholder', 'The build fills in this name, and its value is not known.');
  }
  if (belongsToModule(name, platform)) {
    return verdict(
      'module',
      "A system module declares it, not the framework. That module's manifest is not loaded, so its level is not known.",
    );
  }
  const why: Reason[] = [
    { text: 'No loaded package declares it, so Android passes over the request and installs the app.' },
  ];
  const elsewhere = otherReleasesOf(name, platform) ?? usualDeclarerOf(name);
  if (elsewhere) why.push({ text: elsewhere });
  const mapping = platform.config.mappings.find(({ permission }) => permission === name);
  if (mapping)
    why.push({ text: 'It is mapped to a Linux group, but a mapping is no declaration.', source: mapping.source });
  return verdict('undeclared', ...why);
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
