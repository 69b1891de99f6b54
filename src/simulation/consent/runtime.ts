// A dangerous permission from Android 6.0: restrictions, default grants and roles, and then the user's answer.

import type { Reason } from '../../base/source';
import { isBundled } from '../../platform/bundledFiles';
import { INTERNET, shortPermission } from '../../platform/names';
import type { ProtectionLevel } from '../../platform/protectionLevel';
import { holds } from '../../platform/rules';
import type { Applicant } from '../packages/applicant';
import type { Permission } from '../packages/device';
import type { Request } from '../packages/requests';
import { flagHolds, flagSwitch, unknownFlag } from '../packages/switches';
import { verdict, type Verdict } from '../packages/verdict';
import { binds, routeOf, type Route } from './controller';
import { pregrantOf } from './defaultGrants';
import { heldRoleVerdict, roleOffers, withRoles } from './roles';

export interface RuntimeQuestion extends Applicant {
  permission: Permission;
  level: ProtectionLevel;
  requests: ReadonlyMap<string, Request>;
}

const RUN_TIME_TARGET = 23;
const SCOPED_STORAGE_TARGET = 29;
const SENSOR_FLAG = 'android.permission.flags.replace_body_sensor_permission_enabled';

export function decideAtRunTime(question: RuntimeQuestion): Verdict {
  const { app, permission, choice } = question;
  const isLegacy = app.targetSdk < RUN_TIME_TARGET;
  const offers = roleOffers(question, permission.name);
  const pregrant = isLegacy ? undefined : pregrantOf(question, permission.name);
  const byRole = heldRoleVerdict(offers);
  const restriction = byRole || pregrant?.isExempt ? undefined : restrictionOf(question);
  const choosable = offers.filter(({ isUsersChoice, isHeld }) => isUsersChoice && isHeld === undefined);
  if (restriction) return withRoles(restriction, choosable);
  if (isLegacy) return decideForOldTarget(question);
  if (pregrant?.isFixed) return verdict('default', pregrant.reason, 'The user cannot take it back.');
  const given = byRole ?? (pregrant && verdict('default', pregrant.reason));
  if (given && choice(permission.name) !== false) return { ...given, changeable: 'runtime' };
  const asked = fromNormalSource(question) ?? withSensorFlag(question, askUser(question));
  const decision = { ...asked, why: [...asked.why, ...exemptionOf(question)] };
  return choosable.length > 0 ? { ...decision, roles: choosable } : decision;
}

function exemptionOf({ device, app, systemCopy, permission }: RuntimeQuestion): Reason[] {
  return permission.restriction === 'hard' && systemCopy === app && holds('preloadsStartExempt', device.platform.api)
    ? [{ text: 'It is hard-restricted, but from Android 15 every app of the system image starts exempt.' }]
    : [];
}

function restrictionOf({ device, app, systemCopy, permission: { restriction } }: RuntimeQuestion): Verdict | undefined {
  if (!restriction || (restriction === 'soft' && app.targetSdk >= SCOPED_STORAGE_TARGET)) return undefined;
  const opening = `It is ${restriction}-restricted${restriction === 'soft' ? ` below target ${SCOPED_STORAGE_TARGET}` : ''}`;
  if (app.traits?.includes('restricted'))
    return verdict('restricted', `${opening}, and the installer did not exempt this app.`);
  if (systemCopy !== app || restriction === 'soft' || holds('preloadsStartExempt', device.platform.api))
    return undefined;
  // With its framework at hand, the image is one that was built whole.
  const turnsOn = `first boot with ${app.name}`;
  const isOfBuiltImage = !isBundled(device.permissions.get(INTERNET)?.source.file ?? '');
  if (device.conditions.switches.get(turnsOn) ?? isOfBuiltImage) return undefined;
  return {
    ...verdict(
      'restricted',
      `${opening}, so it cannot be granted until an installer, a role or a default grant exempts the app.`,
      "The app is assumed to have been copied into the image. Had it been there at the build's first boot, it would be exempt.",
    ),
    turnsOn,
  };
}

function decideForOldTarget({ device, app, choice, permission: { name }, level }: RuntimeQuestion): Verdict {
  if (level.flags.includes('runtime'))
    return verdict(
      'needs-new-target',
      `The runtime flag keeps it from apps that target below API 23, and this one targets ${app.targetSdk}.`,
    );
  const why = [`The app targets API ${app.targetSdk}, from before run-time prompts, so it is granted at install.`];
  if (holds('oldTargetsAreReviewed', device.platform.api)) why.push('The user reviews it before the first launch.');
  return switchable(verdict('old-target', ...why), choice(name));
}

function switchable(granted: Verdict, isOn = true): Verdict {
  const text =
    'The user has switched it off. That sets an app-op: the app gets empty data, and the permission stays granted.';
  return { ...granted, why: [...granted.why, ...(isOn ? [] : [{ text }])], changeable: 'app-op', appOp: isOn };
}

/** A run-time permission that was split from a normal one inherits its grant. */
function fromNormalSource({ device, requests, permission: { name }, choice }: RuntimeQuestion): Verdict | undefined {
  const source = requests.get(name)?.splitFrom;
  if (source === undefined || device.permissions.get(source)?.level?.base !== 'normal') return undefined;
  const text = `${shortPermission(source)} is a normal permission, so what is split from it is granted at install too.`;
  return switchable(verdict('install', text), choice(name));
}

/** The ways of a route, for a verdict that `isHeld` has settled. */
export function alongRoute(route: Route, isHeld: boolean | undefined): Partial<Verdict> {
  if ('refusal' in route) return { refusal: route.refusal };
  return 'prompt' in route ? { prompt: route.prompt } : { setting: { ...route.setting, isOn: isHeld } };
}

function askUser(question: RuntimeQuestion): Verdict {
  const { device, choice, requests, permission } = question;
  const { api } = device.platform;
  const route = routeOf({ ...question, api });
  const own = choice(permission.name);
  if ('refusal' in route) {
    const decision = own
      ? verdict('development', ...route.notes, 'It has been granted without the dialog, as pm grant can.')
      : verdict('no-dialog', ...route.notes);
    return { ...decision, refusal: route.refusal, changeable: 'runtime' };
  }
  const splitFrom = holds('splitsAreConfigured', api) ? requests.get(permission.name)?.splitFrom : undefined;
  const chosen = own ?? (splitFrom === undefined ? undefined : choice(splitFrom));
  const isAllowed = chosen ?? device.conditions.runtime === 'granted';
  const cause =
    chosen === undefined
      ? `the user is assumed to ${isAllowed ? 'allow it' : 'refuse'}`
      : own === undefined
        ? `it follows ${shortPermission(splitFrom ?? '')}, from which it was split`
        : `it has been ${isAllowed ? 'granted' : 'revoked'}`;
  const way =
    'setting' in route
      ? 'It is chosen in Settings'
      : route.prompt.shownBy === 'system'
        ? 'The system asks for the app'
        : 'The app must ask at run time';
  return {
    ...verdict(isAllowed ? 'runtime' : 'user-refused', ...route.notes, `${way}, and ${cause}.`),
    ...alongRoute(route, isAllowed),
    changeable: 'runtime',
  };
}

function withSensorFlag({ device, app, permission }: RuntimeQuestion, asked: Verdict): Verdict {
  if (!/^BODY_SENSORS/.test(shortPermission(permission.name))) return asked;
  const isOn = binds('healthReplacesSensors', device.platform.api, app) && flagHolds(device, SENSOR_FLAG);
  const text = `For target ${app.targetSdk}, health permissions such as READ_HEART_RATE take its place, and it has no dialog.`;
  if (isOn === false) return asked;
  return isOn
    ? verdict('no-dialog', text)
    : { ...verdict('conditional', text, unknownFlag(SENSOR_FLAG)), turnsOn: flagSwitch(SENSOR_FLAG) };
}
