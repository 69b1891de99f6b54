import { escapeXml, listed } from '../../base/words';
import { AID_APP_START, AID_ROOT, AID_SYSTEM, AID_USER_OFFSET, getgrgid, isIsolatedUid } from '../../platform/aids';
import { shortPermission } from '../../platform/names';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import { holds } from '../../platform/rules';
import { findPermission } from '../consent/stockPermissions';
import { SYSTEM_SHARED_USER } from '../packages/appIds';
import type { Device, Permission } from '../packages/device';
import { gidsOf } from '../packages/linuxGroups';
import type { Identity } from '../process/identity';
import type { Remedy } from './answer';

export const requestLine = (permission: string): string =>
  `<uses-permission android:name="${escapeXml(permission)}" />`;

/** What an app must be, beyond requesting it, to get a permission of this level. */
function barOf({ platform: { api } }: Device, { level, owner }: Permission): string {
  if (!level) return 'Its level is not known.';
  if (level.base === 'normal') return 'It is normal, so that is enough.';
  if (level.base === 'dangerous')
    return holds('dangerousIsGrantedAtRunTime', api)
      ? 'It is dangerous, so also ask the user at run time.'
      : 'It is dangerous, so the user accepts it at install.';
  const ways = [
    level.base === 'signature' && `sign the app like ${owner.name === FRAMEWORK_PACKAGE ? 'the platform' : owner.name}`,
    level.flags.includes('privileged') &&
      `put it ${holds('privilegedNeedsPrivApp', api) ? 'in priv-app' : 'on the system image'}${holds('privilegedNeedsAllowlist', api) ? ' with an allowlist entry' : ''}`,
    level.flags.includes('preinstalled') && 'put it on the system image',
    level.flags.includes('development') && 'use pm grant',
    level.flags.includes('role') && 'give it the role',
  ].filter((way) => way !== false);
  return `It is ${level.text}, so ${ways.length > 0 ? listed(ways, 'or') : 'only a package that the system names gets it'}.`;
}

export function waysToPermission(device: Device, who: Identity, name: string): Remedy[] {
  const permission = findPermission(device, name);
  const short = shortPermission(name);
  if (isIsolatedUid(who.uid, device.platform.api))
    return [{ text: 'Do the work in a process that is not isolated, and pass the result in.' }];
  const denial = who.denied?.find((entry) => entry.name === name);
  if (denial) return [{ text: 'Remove the <deny-permission>, or use another process.', source: denial.source }];
  if (!permission) return [{ text: `Nobody declares ${short}. Check its spelling, or install the package that does.` }];
  if (who.assignments)
    return [
      {
        text: `Assign ${short} to the uid in platform.xml.`,
        snippet: `<assign-permission name="${escapeXml(name)}" uid="${escapeXml(getgrgid(device.platform.aids, who.uid)?.name ?? String(who.uid))}" />`,
      },
    ];
  const grant = who.package?.grants.find((each) => each.name === name);
  if (!grant || !who.package)
    return [{ text: `Request ${short}. ${barOf(device, permission)}`, snippet: requestLine(name) }];
  const packageName = who.package.app.name;
  if (grant.state === 'dropped')
    return [
      { text: `Its request for ${short} is dropped on this release. Remove the limit.`, source: grant.why[0]?.source },
    ];
  if (grant.outcome === 'declared-late') return [{ text: `Install ${packageName} again, now that ${short} exists.` }];
  if (grant.changeable === 'runtime' || grant.changeable === 'development') {
    return [
      {
        text: `Grant ${short}, which it already requests.`,
        deed: { type: 'grant', package: packageName, permission: name, user: Math.floor(who.uid / AID_USER_OFFSET) },
      },
    ];
  }
  return [
    {
      text: `It requests ${short}, but does not reach its level. ${barOf(device, permission)}`,
      source: permission.source,
    },
  ];
}

/** Each permission that is mapped to a gid, and the mapping that would do without them. */
export function waysToGid(device: Device, who: Identity, gid: number): Remedy[] {
  const name = getgrgid(device.platform.aids, gid)?.name ?? String(gid);
  if (gid >= AID_APP_START || gid === AID_ROOT)
    return [{ text: `No permission gives ${name}: it belongs to ${gid === AID_ROOT ? 'root' : 'one app or user'}.` }];
  if (gid === AID_SYSTEM)
    return [
      {
        text: 'Run as the system uid, which needs the platform key.',
        snippet: `android:sharedUserId="${SYSTEM_SHARED_USER}"`,
      },
    ];
  if (who.assignments)
    return [{ text: `Add ${name} to the group line of its service in init.rc. An <assign-permission> gives no gid.` }];
  const givers = [...device.gidTable.byPermission].filter(
    ([permission, groups]) => device.permissions.has(permission) && gidsOf(groups).includes(gid),
  );
  const held = who.package?.grants.filter(({ state }) => state === 'granted') ?? [];
  const carrier = held.find((grant) => grant.protectionLevel?.includes('signature')) ?? held.at(-1);
  const mapping = {
    text: `${givers.length > 0 ? 'Or, in' : `No permission is mapped to ${name} on this release. In`} a ROM of your own, map a permission that it holds to ${name} in platform.xml, inside that permission's entry if it has one. Every holder of that permission gains the group.`,
    snippet: `<permission name="${escapeXml(carrier?.name ?? 'YOUR_PERMISSION')}">\n    <group gid="${escapeXml(name)}" />\n</permission>`,
  };
  return [...givers.flatMap(([permission]) => waysToPermission(device, who, permission)), mapping];
}
