// Traces a change to the edit that made it, by what differs between the two sides' files.
import { unique } from '../../base/collections';
import { baseName, type Reason, type Source } from '../../base/source';
import { count } from '../../base/words';
import { isBundled } from '../../platform/bundledFiles';
import { shortPermission } from '../../platform/names';
import type { App } from '../../simulation/packages/device';
import { requestsOf } from '../../simulation/packages/requests';
import { sharersOf } from '../../simulation/packages/uidSharers';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Cause, Change, Side } from './change';
import { bringerOf } from './grantChanges';
import { renamesIn } from './renames';

const PLATFORM: Cause = { kind: 'platform', package: null, text: 'the platform files changed' };
const OF_COMPONENTS = /^(component|guard|uri)-/;
const OF_DECLARATIONS = /^(protection-|permission-(un)?declared)/;
const OF_GRANTS = /^(permission|gid|consent|feature)-/;

/** A module by its folder, a source set by its name, and anything else by its file. */
function nameOfPart({ file }: Source, { source }: App, notes: Reason[] = []): string {
  const [[, module, set] = [], [, own] = []] = [file, source.file].map(
    (path) => /^(.*?)\/?src\/([^/]+)\/AndroidManifest\.xml$/.exec(path) ?? [],
  );
  if (module === undefined) return bringerOf(notes) ?? /([^/]+\.aar)\b/.exec(file)?.[1] ?? baseName(file);
  return module === own
    ? `src/${set}`
    : `the module ${/^:.+/.exec(bringerOf(notes) ?? '')?.[0] ?? baseName(module.replace(/\/android$/, ''))}`;
}

const namesOnlyIn = (app: App, other: App): string[] =>
  unique(app.requests.map(({ name }) => name)).filter((name) => !other.requests.some((each) => each.name === name));

/** The edit to the request for a permission, or to the request that Android derives it from. */
function requestEdit(permission: string, was: App, app: App, before: Side, after: Side): Cause | undefined {
  const requests = [...requestsOf(app, after.device), ...requestsOf(was, before.device)];
  const chain = [permission];
  for (const name of chain)
    for (const { splitFrom } of requests.filter((request) => request.name === name))
      if (splitFrom && !chain.includes(splitFrom)) chain.push(splitFrom);

  const cause = (kind: Cause['kind'], text: string): Cause => ({ kind, package: app.name, text });
  for (const [holder, other, verb] of [
    [app, was, 'added'],
    [was, app, 'removed'],
  ] as const) {
    const names = namesOnlyIn(holder, other);
    const edited = holder.requests.filter(({ name }) => names.includes(name));
    const partOf = ({ source, mergeNotes }: App['requests'][number]): string | null =>
      source.file === holder.source.file && !bringerOf(mergeNotes ?? [])
        ? null
        : nameOfPart(source, holder, mergeNotes);
    const request = edited.find(({ name }) => chain.includes(name));
    if (!request) continue;
    const part = partOf(request);
    const { length } = unique(edited.flatMap((each) => (partOf(each) === part ? each.name : [])));
    const what = length === 1 ? 'a request' : count(length, 'request');
    return part === null
      ? cause('manifest', `${what} ${length === 1 ? 'was' : 'were'} ${verb}`)
      : cause('merge', `${part} ${verb === 'added' ? 'now brings' : 'no longer brings'} ${what}`);
  }
  const termsOf = ({ requests: written }: App, name: string): string =>
    JSON.stringify(
      written
        .filter((request) => request.name === name)
        .map((each) => [
          each.sdk23,
          each.minSdkVersion,
          each.maxSdkVersion,
          each.requiredFeature,
          each.usesPermissionFlags,
        ]),
    );
  const reworded = chain.find((name) => termsOf(was, name) !== termsOf(app, name));
  return reworded === undefined ? undefined : cause('manifest', `the request for ${shortPermission(reworded)} changed`);
}

/** That the component came or went, with the others that did. */
function componentEdit(name: string, was: App | undefined, app: App | undefined): string {
  for (const [holder, other, verb] of [
    [app, was, 'added'],
    [was, app, 'removed'],
  ] as const) {
    const kept = new Set(other?.components.map((each) => each.name));
    const edited = holder?.components.filter((each) => !kept.has(each.name)) ?? [];
    const own = edited.find((each) => each.name === name);
    if (!own) continue;
    return edited.length > 1
      ? `${count(edited.length, 'component')} were ${verb}`
      : `${own.kind.startsWith('a') ? 'an' : 'a'} ${own.kind} was ${verb}`;
  }
  return 'its components changed';
}

/** Returns a function from a change to the edit behind it. Undefined: the files show none, as with two dumps. */
export function editFinder(before: Side, after: Side, changes: Change[]): (change: Change) => Cause | undefined {
  const [had, has] = [before, after].map(
    ({ packages }) => new Map<string, InstalledPackage | null>(packages.map(({ name, computed }) => [name, computed])),
  );
  const inManifest = (name: string, text: string): Cause => ({ kind: 'manifest', package: name, text });
  const ofDeclarer = (name: string): Cause => inManifest(name, 'the permissions that it declares changed');
  const ofPresence = (name: string): Cause | undefined =>
    had?.has(name) === has?.has(name)
      ? undefined
      : { kind: 'package', package: name, text: has?.has(name) ? 'the package is new' : 'the package is gone' };
  const redeclared = new Map(changes.flatMap((each) => (OF_DECLARATIONS.test(each.kind) ? [[each.name, each]] : [])));
  const renames = renamesIn(changes);
  const remapped = new Set(changes.flatMap((each) => (each.package === null ? each.name : [])));

  function ofGrant(name: string, permission: string): Cause | undefined {
    const [was, now] = [had?.get(name), has?.get(name)];
    if (!was || !now || now.app.recorded || was.app.recorded) return undefined;
    return requestEdit(permission, was.app, now.app, before, after);
  }

  return (change) => {
    const { package: name, kind, name: subject, via, source } = change;
    if (renames.has(change)) return renames.get(change);
    if (name === null) return kind === 'boot-fails' ? undefined : PLATFORM;
    const presence = ofPresence(name);
    if (presence) return presence;
    const [was, now] = [had?.get(name), has?.get(name)];
    if (OF_COMPONENTS.test(kind)) return inManifest(name, componentEdit(subject, was?.app, now?.app));
    if (OF_DECLARATIONS.test(kind)) return source && isBundled(source.file) ? PLATFORM : ofDeclarer(name);
    const joined =
      was && now && was.app.sharedUserId !== now.app.sharedUserId
        ? inManifest(name, 'its shared user changed')
        : undefined;
    if (subject === 'INSTALL_FAILED_VERSION_DOWNGRADE') return inManifest(name, 'its version code fell');
    if (kind === 'shared-uid-changed' || kind === 'update-fails') return joined;
    if (kind === 'build-fails') return inManifest(name, 'its manifests changed');
    if (
      kind.startsWith('install-') &&
      was &&
      now &&
      was.app.minSdk !== now.app.minSdk &&
      (was.error ?? now.error)?.code === 'INSTALL_FAILED_OLDER_SDK'
    )
      return inManifest(name, 'its minimum release changed');
    if (!OF_GRANTS.test(kind)) return undefined;

    const permission = via ?? subject;
    const own = ofGrant(name, permission);
    if (own) return own;
    const declarer = redeclared.get(permission)?.package;
    if (declarer) return ofPresence(declarer) ?? ofDeclarer(declarer);
    if (remapped.has(permission)) return PLATFORM;
    if (joined) return joined;
    for (const member of unique([...sharersOf(now), ...sharersOf(was)])) {
      const isHolder = [had, has].some((side) =>
        side?.get(member)?.app.requests.some((each) => each.name === permission),
      );
      const edit = (isHolder ? ofPresence(member) : undefined) ?? ofGrant(member, permission);
      if (edit) return edit;
    }
    if (kind.startsWith('feature-')) {
      const component = now?.app.components.find((each) => each.source === source);
      return inManifest(name, component ? componentEdit(component.name, was?.app, now?.app) : 'its manifest changed');
    }
    return now?.app.recorded ? { kind: 'package', package: name, text: 'the device records other grants' } : undefined;
  };
}
