import { groupBy, numberSet } from '../../base/collections';
import type { Reason } from '../../base/source';
import { recordedUser, type RecordedGrant } from '../../formats/device/packages/record';
import { shortPermission } from '../../platform/names';
import { holds } from '../../platform/rules';
import type { Applicant } from './applicant';
import type { App, Device, Permission, RecordedGrants } from './device';
import { installPackage } from './install/install';
import type { Request } from './requests';
import { verdict, type Verdict } from './verdict';

// A real device has decided its packages' grants already. They are read from its record, and only the gids are computed.

const RUN_TIME_TARGET = 23;
const MOST_UNINDEXED = 64;
const byName = new WeakMap<RecordedGrants, Map<string, RecordedGrant[]>>();

const isFor = (user: number, grant: RecordedGrant, { onlyUsers }: RecordedGrants): boolean =>
  grant.user === undefined || grant.user === recordedUser(onlyUsers, user);

function entryFor(recorded: RecordedGrants, name: string, user: number): RecordedGrant | undefined {
  if (recorded.grants.length > MOST_UNINDEXED && !byName.has(recorded))
    byName.set(
      recorded,
      groupBy(recorded.grants, (grant) => grant.name),
    );
  const candidates = byName.has(recorded) ? byName.get(recorded)?.get(name) : recorded.grants;
  const entries = candidates?.filter((grant) => grant.name === name && isFor(user, grant, recorded));
  return entries?.find(({ isGranted }) => isGranted) ?? entries?.[0];
}

/** Nothing is known of its grants, so nothing can be computed from them. */
export function hasUnknownGrants({ recorded }: App): boolean {
  return recorded !== undefined && !recorded.isWhole && recorded.grants.length === 0;
}

/** What it requests, and what else its uid holds. Many dumps list only the second. */
export function recordedRequests(app: App, recorded: RecordedGrants, user: number): Request[] {
  const requests = new Map<string, Request>();
  for (const { name, source } of app.requests)
    requests.set(name, {
      name,
      implicit: false,
      status: 'made',
      why: [{ text: `${app.name} requests ${shortPermission(name)}.`, source }],
    });
  const text = `The package is in the shared user ${app.sharedUserId}, and grants belong to the uid.`;
  for (const grant of recorded.grants)
    if (!requests.has(grant.name) && isFor(user, grant, recorded))
      requests.set(grant.name, {
        name: grant.name,
        implicit: recorded.isOfSharedUser || app.requests.length > 0,
        status: 'made',
        why: recorded.isOfSharedUser ? [{ text, source: grant.source }] : [],
      });
  return [...requests.values()];
}

// A device has few declarations and kinds of record, and each is cited by thousands of grants.
const declarations = new WeakMap<Permission, Reason>();
const recordTexts = new Map<string, string>();

function declarationOf(permission: Permission): Reason[] {
  const { owner, level, source } = permission;
  if (!level) return [];
  const [text, known] = [`${owner.name} declares it as ${level.text}.`, declarations.get(permission)];
  const reason = known?.text === text && known.source === source ? known : { text, source };
  declarations.set(permission, reason);
  return [reason];
}

function recordText({ isGranted, user }: RecordedGrant): string {
  const text = `The device records it as ${isGranted ? '' : 'not '}granted${user === undefined ? '' : ` for user ${user}`}.`;
  if (!recordTexts.has(text)) recordTexts.set(text, text);
  return recordTexts.get(text) ?? text;
}

export function recordedVerdict(
  { app, device, choice }: Applicant,
  name: string,
  permission: Permission | undefined,
  user: number,
): Verdict {
  const entry = app.recorded && entryFor(app.recorded, name, user);
  const isDangerous =
    permission?.level?.base === 'dangerous' && holds('dangerousIsGrantedAtRunTime', device.platform.api);
  const isRunTime = isDangerous && (entry ? entry.user !== undefined : app.targetSdk >= RUN_TIME_TARGET);
  const changeable = isRunTime
    ? 'runtime'
    : permission?.level?.flags.includes('development')
      ? 'development'
      : undefined;
  const chosen = changeable && choice(name, changeable === 'development');
  if (chosen !== undefined && chosen !== (entry?.isGranted ?? false))
    return {
      ...verdict(
        chosen ? (isRunTime ? 'runtime' : 'development') : 'user-refused',
        `It has been ${chosen ? 'granted' : 'revoked'} here, unlike on the device.`,
      ),
      changeable,
    };

  const declared = permission ? declarationOf(permission) : [];
  if (entry) {
    const text = recordText(entry);
    return {
      ...verdict(entry.isGranted ? 'recorded' : 'recorded-denied', ...declared, { text, source: entry.source }),
      changeable,
    };
  }
  if (!app.recorded?.isWhole)
    return verdict('unrecorded', ...declared, 'The loaded files do not say whether it is granted.');
  if (!permission)
    return verdict('undeclared', 'No package that these files name declares it, and the device records no grant.');
  return { ...verdict('recorded-denied', ...declared, 'The device records no grant of it.'), changeable };
}

/** Puts a real device's packages, users and run-time grants on a booted one. An update then finds them there. */
export function restoreDevice(device: Device, apps: App[]): void {
  device.users = numberSet([
    ...device.users,
    ...apps.flatMap(({ recorded }) => recorded?.grants.flatMap(({ user }) => user ?? []) ?? []),
  ]);
  for (const app of apps) {
    const { setting } = installPackage(device, app);
    if (!setting) continue;
    const choices = device.choices.get(setting.appId) ?? new Map<string, Map<number, boolean>>();
    device.choices.set(setting.appId, choices);
    for (const { name, user, isGranted } of app.recorded?.grants ?? []) {
      if (user === undefined) continue;
      for (const each of device.users.filter((other) => recordedUser(app.recorded?.onlyUsers, other) === user))
        choices.set(name, (choices.get(name) ?? new Map<number, boolean>()).set(each, isGranted));
    }
  }
}
