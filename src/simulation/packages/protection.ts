import { shortPermission } from '../../platform/names';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import type { ProtectionLevel } from '../../platform/protectionLevel';
import { releaseName } from '../../platform/releases';
import { holds } from '../../platform/rules';
import { decideAtRunTime } from '../consent/runtime';
import { stockDeclarer } from '../consent/stockPermissions';
import type { Applicant } from './applicant';
import type { Permission } from './device';
import type { Request } from './requests';
import { decideBySignatureOrFlags } from './signatureProtection';
import { flagSwitch, unknownFlag } from './switches';
import { isGranted, verdict, type Verdict } from './verdict';

type Requests = ReadonlyMap<string, Request>;

/** Whether an app that requests a declared permission gets it. `requests` is all that it asks for. */
export function decide(applicant: Applicant, permission: Permission, requests: Requests): Verdict {
  const decision = decideDeclaration(applicant, permission, requests);
  if (!permission.featureFlag) return decision;
  const grantedOtherwise =
    permission.otherwise !== undefined && isGranted(decideDeclaration(applicant, permission.otherwise, requests));
  if (isGranted(decision) === grantedOtherwise) return decision;
  return {
    ...verdict('conditional', ...decision.why, unknownFlag(permission.featureFlag)),
    turnsOn: flagSwitch(permission.featureFlag),
  };
}

function decideDeclaration(applicant: Applicant, permission: Permission, requests: Requests): Verdict {
  const { level, owner, tree, adoptedFrom } = permission;
  const stock = stockDeclarer(applicant.device, permission);
  const source = stock ? undefined : permission.source;
  const declarer = stock ?? (owner.name === FRAMEWORK_PACKAGE ? 'The platform' : owner.name);
  const declares = `${declarer} ${tree ? 'added' : 'declares'} ${shortPermission(permission.name)}`;
  if (!level)
    return verdict('unread-level', { text: `${declares}, with a protectionLevel that cannot be read.`, source });
  const decision =
    applicant.app.traits?.includes('instant') &&
    holds('instantAppsExist', applicant.device.platform.api) &&
    !level.flags.includes('instant')
      ? verdict('not-instant', 'An instant app can hold only permissions that have the instant flag.')
      : level.base === 'normal' || level.base === 'dangerous'
        ? decideOpenPermission(applicant, permission, level, requests)
        : decideBySignatureOrFlags({ ...applicant, permission, level });
  const origin = tree
    ? `, at run time, in its tree ${tree}`
    : adoptedFrom
      ? `, having adopted it from ${adoptedFrom}`
      : '';
  return { ...decision, why: [{ text: `${declares} as ${level.text}${origin}.`, source }, ...decision.why] };
}

function decideOpenPermission(
  applicant: Applicant,
  permission: Permission,
  level: ProtectionLevel,
  requests: Requests,
): Verdict {
  const { device, app, systemCopy, installedAt } = applicant;
  const { api } = device.platform;
  if (level.base === 'dangerous' && holds('dangerousIsGrantedAtRunTime', api))
    return decideAtRunTime({ ...applicant, permission, level, requests });
  if (!systemCopy && permission.since > installedAt && permission.owner.name !== app.name) {
    return verdict(
      'declared-late',
      `It came to exist after ${app.name} was installed, and that app's permissions were fixed by then. Reinstalling ${app.name} would grant it.`,
    );
  }
  return level.base === 'normal'
    ? verdict('install', 'A normal permission is granted at install, with no question asked.')
    : verdict('install', `On ${releaseName(api)} the user accepts every dangerous permission by installing the app.`);
}
