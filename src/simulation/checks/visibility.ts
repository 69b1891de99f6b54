// Package visibility: from Android 11 an app finds only the packages that it has a reason to see.

import type { Reason } from '../../base/source';
import { escapeXml } from '../../base/words';
import { authoritiesOf, truthOf } from '../../formats/app/manifest/components';
import type { IntentFilter, Query } from '../../formats/app/manifest/intentFilters';
import { AID_APP_START, AID_USER_OFFSET } from '../../platform/aids';
import { platformPermission } from '../../platform/names';
import { holds } from '../../platform/rules';
import { binds } from '../consent/controller';
import { isPlatformSigned, membersOfUid, type App, type Device } from '../packages/device';
import type { Identity } from '../process/identity';
import type { Remedy } from './answer';
import type { Check } from './checkPermission';
import { exposureOf } from './components';

const ALWAYS_QUERYABLE = ['com.android.settings', 'com.android.providers.settings'];

function matchesType(wanted: string, offered: string): boolean {
  const [ours, theirs] = [wanted.split('/'), offered.split('/')];
  return ours.every((part, at) => part === '*' || theirs[at] === '*' || part === theirs[at]);
}

function matchesHost(wanted: string | undefined, offered: string): boolean {
  if (wanted === undefined) return false;
  return wanted === '*' || wanted === offered || (offered.startsWith('*') && wanted.endsWith(offered.slice(1)));
}

/** A queried intent takes `*` for any action, scheme or host. With only a type, it stands for any content: URI. */
function matchesFilter(
  { actions: [action], categories, schemes, hosts, types: [type] }: IntentFilter,
  filter: IntentFilter,
): boolean {
  if (action !== undefined && !(action === '*' ? filter.actions.length > 0 : filter.actions.includes(action)))
    return false;
  if (!categories.every((category) => filter.categories.includes(category))) return false;
  if (type === undefined ? filter.types.length > 0 : !filter.types.some((offered) => matchesType(type, offered)))
    return false;
  const [scheme, host] = schemes[0] === undefined && type !== undefined ? ['content', '*'] : [schemes[0], hosts[0]];
  if (filter.schemes.length === 0)
    return scheme === undefined || (type !== undefined && /^(content|file|\*)$/.test(scheme));
  return (
    (scheme === '*' || filter.schemes.includes(scheme ?? '')) &&
    (filter.hosts.length === 0 || filter.hosts.some((offered) => matchesHost(host, offered)))
  );
}

/** Undefined where it matches only a receiver of one of Android's broadcasts: a protected one does not count. */
function reveals(api: number, { package: name, authorities, intent }: Query, target: App): boolean | undefined {
  const exported = target.components.filter((component) => exposureOf(api, target, component).isExported !== false);
  if (!intent)
    return (
      name === target.name || exported.flatMap(authoritiesOf).some((each) => authorities?.split(';').includes(each))
    );
  const matching = exported.filter(({ filters }) => filters?.some((filter) => matchesFilter(intent, filter)));
  const mayBeProtected = matching.every(({ kind }) => kind === 'receiver') && intent.actions[0]?.startsWith('android.');
  return matching.length > 0 && (mayBeProtected ? undefined : true);
}

function reasonToSee({ platform: { api }, permissions }: Device, caller: App, target: App): Reason | undefined {
  if (!binds('packagesAreFiltered', api, caller))
    return { text: `${caller.name} targets API ${caller.targetSdk}, so it sees every package.` };
  const all = caller.requests.find(({ name }) => name === platformPermission('QUERY_ALL_PACKAGES'));
  if (all) return { text: `${caller.name} requests QUERY_ALL_PACKAGES, so it sees every package.`, source: all.source };
  const query = caller.queries?.find((each) => reveals(api, each, target));
  if (query) return { text: `An entry in <queries> makes ${target.name} visible.`, source: query.source };
  const library = caller.packaging?.usedLibraries.find(
    (used) => used.tag === 'uses-library' && target.packaging?.ownLibraries.some(({ name }) => name === used.name),
  );
  if (library && holds('librariesRevealPackages', api))
    return { text: `It uses a library of ${target.name}, which makes that visible.`, source: library.source };
  const request = caller.requests.find(({ name }) => permissions.get(name)?.owner.name === target.name);
  return request && holds('permissionsRevealPackages', api)
    ? {
        text: `It requests a permission that ${target.name} declares, which makes that visible.`,
        source: request.source,
      }
    : undefined;
}

/** Undefined where nothing is filtered: before Android 11, within one uid, and for the system's own uids. */
export function checkVisibility(device: Device, who: Identity, targetName: string): Check | undefined {
  const { api } = device.platform;
  const target = device.settings.get(targetName);
  const caller = device.settings.get(who.package?.app.name ?? '');
  const appId = who.uid % AID_USER_OFFSET;
  if (!holds('packagesAreFiltered', api) || !target || !caller) return undefined;
  if (appId === target.appId || Math.min(appId, target.appId) < AID_APP_START) return undefined;
  const visible = (reason: Reason): Check => ({ verdict: 'granted', why: [reason] });
  const [callers, targets] = [membersOfUid(device, caller).map(({ app }) => app), membersOfUid(device, target)];
  const isOpenToAll = targets.some(
    ({ app, systemCopy }) =>
      systemCopy &&
      (isPlatformSigned(api, app) ||
        truthOf(app.application.forceQueryable ?? '') ||
        ALWAYS_QUERYABLE.includes(app.name)),
  );
  if (isOpenToAll) return visible({ text: `${targetName} is a system app that every app can see.` });
  for (const app of callers) {
    const reason = targets.map((each) => reasonToSee(device, app, each.app)).find(Boolean);
    if (reason) return visible(reason);
  }
  if (device.uriGrants.some(({ uid, provider }) => uid === who.uid && provider === targetName))
    return visible({ text: `It has been granted a URI of ${targetName}, which makes that visible.` });
  const isUnsure = callers.some(
    ({ queries }) =>
      !queries ||
      (!target.app.queries && (target.systemCopy ?? queries.some((query) => !query.package))) ||
      queries.some((query) => reveals(api, query, target.app) === undefined),
  );
  const text = isUnsure
    ? `The loaded files do not show whether ${who.name} can see ${targetName}. That depends on <queries>, and on what it matches.`
    : `${who.name} targets API ${caller.app.targetSdk} and has nothing in <queries> that matches ${targetName}, so it cannot see that package, unless that package has started or bound it first.`;
  return { verdict: isUnsure ? 'undetermined' : 'denied', why: [{ text, source: caller.app.source }] };
}

export function wayToSee(targetName: string): Remedy {
  return {
    text: "Name the package in the caller's manifest, as a child of <manifest>.",
    snippet: `<queries>\n    <package android:name="${escapeXml(targetName)}" />\n</queries>`,
  };
}
