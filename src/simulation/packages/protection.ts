import { shortPermission } from '../../platform/names';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import type { ProtectionLevel } from '../../platform/protectionLevel';
import { releaseName } from '../../platform/releases';
import { holds } from '../../platform/rules';
import type { Applicant } from './applicant';
import type { Permission } from './device';
import { decideBySignatureOrFlags } from './signatureProtection';
import { flagSwitch, unknownFlag } from './switches';
import { isGranted, verdict, type Verdict } from './verdict';

const RUN_TIME_TARGET = 23;
const SCOPED_STORAGE_TARGET = 29;

/** Whether an app that requests a declared permission gets it. `splitFrom` is the request that brought this one. */
export function decide(applicant: Applicant, permission: Permission, splitFrom?: string): Verdict {
  const decision = decideDeclaration(applicant, permission, splitFrom);
  if (!permission.featureFlag) return decision;
  const grantedOtherwise =
    permission.otherwise !== undefined && isGranted(decideDeclaration(applicant, permission.otherwise, splitFrom));
  if (isGranted(decision) === grantedOtherwise) return decision;
  return {
    ...verdict('conditional', ...decision.why, unknownFlag(permission.featureFlag)),
    turnsOn: flagSwitch(permission.featureFlag),
  };
}

function decideDeclaration(applicant: Applicant, permission: Permission, splitFrom?: string): Verdict {
  const { level, owner, source, tree, adoptedFrom } = permission;
  const declarer = owner.name === FRAMEWORK_PACKAGE ? 'The platform' : owner.name;
  const declares = `${declarer} ${tree ? 'added' : 'declares'} ${shortPermission(permission.name)}`;
  if (!level)
    return verdict('unread-level', { text: `${declares}, with a protectionLevel that cannot be read.`, source });
  const decision =
    applicant.app.traits?.includes('instant') &&
    holds('instantAppsExist', applicant.device.platform.api) &&
    !level.flags.includes('instant')
      ? verdict('not-instant', 'An instant app can hold only permissions that have the instant flag.')
      : level.base === 'normal' || level.base === 'dangerous'
        ? decideOpenPermission(applicant, permission, level, splitFrom)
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
  splitFrom?: string,
): Verdict {
  const { device, app, systemCopy, installedAt } = applicant;
  const { api } = device.platform;
  if (level.base === 'dangerous' && holds('dangerousIsGrantedAtRunTime', api))
    return decideAtRunTime(applicant, permission, level, splitFrom);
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

function decideAtRunTime(
  { device, app, choice }: Applicant,
  { name, restriction, permissionGroup }: Permission,
  level: ProtectionLevel,
  splitFrom?: string,
): Verdict {
  if (
    restriction &&
    app.traits?.includes('restricted') &&
    (restriction === 'hard' || app.targetSdk < SCOPED_STORAGE_TARGET)
  ) {
    return verdict(
      'restricted',
      `It is ${restriction}-restricted, and the installer did not exempt this app${restriction === 'soft' ? `, which targets below API ${SCOPED_STORAGE_TARGET}` : ''}.`,
    );
  }
  if (app.targetSdk < RUN_TIME_TARGET) {
    if (level.flags.includes('runtime'))
      return verdict(
        'needs-new-target',
        `The runtime flag keeps it from apps that target below API 23, and this one targets ${app.targetSdk}.`,
      );
    const why = [`The app targets API ${app.targetSdk}, from before run-time prompts, so it is granted at install.`];
    if (holds('oldTargetsAreReviewed', device.platform.api)) why.push('The user reviews it before the first launch.');
    if (choice(name) === false)
      why.push(
        'The user has switched it off. That sets an app-op: the app gets empty data, and the permission stays granted.',
      );
    return { ...verdict('old-target', ...why), changeable: 'app-op', appOp: choice(name) ?? true };
  }
  const inherited =
    splitFrom !== undefined && holds('splitsAreConfigured', device.platform.api) ? choice(splitFrom) : undefined;
  const chosen = choice(name) ?? inherited;
  const isAllowed = chosen ?? device.conditions.runtime === 'granted';
  const cause =
    chosen === undefined
      ? `the user is assumed to ${isAllowed ? 'allow it' : 'refuse'}`
      : choice(name) === undefined
        ? `it follows ${shortPermission(splitFrom ?? '')}, from which it was split`
        : `it has been ${isAllowed ? 'granted' : 'revoked'}`;
  return {
    ...verdict(isAllowed ? 'runtime' : 'user-refused', `The app must ask at run time, and ${cause}.`),
    changeable: 'runtime',
    prompt: {
      group: shortPermission(permissionGroup?.endsWith('UNDEFINED') ? name : (permissionGroup ?? name)),
      shownBy: 'app',
    },
  };
}
