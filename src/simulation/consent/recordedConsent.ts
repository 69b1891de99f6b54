import { holds } from '../../platform/rules';
import { recordedUser } from '../../formats/device/packages/record';
import type { Applicant } from '../packages/applicant';
import type { Permission } from '../packages/device';
import type { Request } from '../packages/requests';
import { isGranted, type Verdict } from '../packages/verdict';
import { routeOf } from './controller';
import { alongRoute } from './runtime';

const UNASKED_FLAGS = ['GRANTED_BY_DEFAULT', 'GRANTED_BY_ROLE', 'SYSTEM_FIXED'];

/** A device records whether a permission is held. This adds how the app comes by it. */
export function withRecordedRoute(
  { device, app }: Applicant,
  requests: ReadonlyMap<string, Request>,
  permission: Permission | undefined,
  user: number,
  recorded: Verdict,
): Verdict {
  const { api } = device.platform;
  const isHeld = recorded.outcome === 'unrecorded' ? undefined : isGranted(recorded);
  const base = permission?.level?.base;
  if (!permission || !base) return { ...recorded, obtainedBy: recorded.outcome === 'undeclared' ? 'never' : 'unknown' };
  if (base !== 'normal' && base !== 'dangerous') {
    const isForOldTarget = isHeld && permission.level?.flags.includes('pre23') && app.targetSdk < 23;
    return isForOldTarget ? { ...recorded, obtainedBy: 'install' } : recorded;
  }
  if (base === 'normal' || !holds('dangerousIsGrantedAtRunTime', api) || app.targetSdk < 23)
    return { ...recorded, obtainedBy: isHeld === false ? 'never' : 'install' };

  const own = recordedUser(app.recorded?.onlyUsers, user);
  const entry = app.recorded?.grants.find((grant) => grant.name === permission.name && grant.user === own);
  const flags = entry?.flags ?? [];
  if (isHeld && flags.some((flag) => UNASKED_FLAGS.includes(flag))) return { ...recorded, obtainedBy: 'system' };
  if (!isHeld && permission.restriction === 'hard' && flags.includes('APPLY_RESTRICTION')) {
    const text =
      'It is hard-restricted, and APPLY_RESTRICTION says that nothing has exempted this app, so neither the user nor pm can grant it.';
    return { outcome: 'restricted', why: [...recorded.why, { text, source: entry?.source }] };
  }
  if (isHeld && flags.includes('REVOKE_WHEN_REQUESTED') && /\.BLUETOOTH_/.test(permission.name))
    return { ...recorded, obtainedBy: 'install' };
  const route = routeOf({ api, app, permission, requests });
  if (!('refusal' in route)) return { ...recorded, ...alongRoute(route, isHeld) };
  // Without its requests, what the app lacks cannot be told.
  if (isHeld || app.requests.length === 0) return { ...recorded, obtainedBy: 'unknown' };
  return { ...recorded, obtainedBy: 'never', why: [...recorded.why, ...route.notes.map((text) => ({ text }))] };
}
