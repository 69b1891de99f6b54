import { groupBy, uniqueBy } from '../../../base/collections';
import { lineFinder, type Source } from '../../../base/source';
import { listed, wholeNumber } from '../../../base/words';
import { readOutline, type OutlineNode } from '../../containers/outline';
import type { TextFile } from '../../problem';
import {
  statedRelease,
  type DeviceRecord,
  type RecordedGrant,
  type RecordedOwner,
  type RecordedPackage,
  type RecordedPermission,
} from './record';

// `dumpsys package`, of a whole device or of one package, from Android 2.3 on.

const BLOCK = /^(Package|SharedUser|Permission) \[([^\]]+)\] \(\w+\):/;
const USER = /^User (\d+):/;

export function looksLikeDumpsys(text: string): boolean {
  return /^[ \t]*Package \[[^\]\n]{1,500}\] \(\w+\):/m.test(text);
}

export function readDumpsys(file: TextFile): DeviceRecord {
  const record: DeviceRecord = { packages: [], sharedUsers: [], permissions: [], listsRuntimeGrants: true };
  const at = ({ line }: OutlineNode): Source => ({ file: file.path, line });
  const factoryPaths = new Map<string, string | undefined>();
  const providers: (NonNullable<RecordedPackage['providers']>[number] & { owner: string })[] = [];

  function visit(nodes: OutlineNode[], heading: string): void {
    for (const node of nodes) {
      const [, kind, name = ''] = BLOCK.exec(node.text) ?? [];
      const api = /^sdkVersion=(\d{1,3})\b/.exec(node.text)?.[1];
      if (api) record.release ??= statedRelease(Number(api), at(node));
      if (kind === 'Permission') record.permissions.push(...readPermission(name, node, at));
      else if (kind === 'SharedUser') record.sharedUsers.push(readOwner(name, node, at));
      else if (kind && heading.startsWith('Hidden system')) factoryPaths.set(name, field(node, /^codePath=(.*)/));
      else if (kind) {
        const found = readPackage(name, node, at);
        if (found.appId !== undefined) record.packages.push(found);
        else
          file.warn(
            node.line,
            `The block of ${name} has no userId, so it is passed over.`,
            'If the dump was cut, take it again.',
          );
      } else if (/^(Registered ContentProviders|ContentProvider Authorities)/.test(heading)) {
        const authority = /^\[([^\]]+)\]:/.exec(node.text)?.[1];
        const [, owner, className] = /\{\w+ ([\w.]+)\/([\w.$]+)\}/.exec(node.children[0]?.text ?? '') ?? [];
        if (authority && owner && className)
          providers.push({ owner, authority, name: className.replace(/^\./, `${owner}.`), source: at(node) });
      } else visit(node.children, node.text);
    }
  }
  visit(readOutline(file.text), '');

  const providersOf = groupBy(providers, ({ owner }) => owner);
  record.packages = uniqueBy(record.packages, ({ name }) => name).map((each) => ({
    ...each,
    factoryPath: factoryPaths.get(each.name),
    providers: providersOf.get(each.name),
  }));
  const sharedUsers = new Set(
    record.sharedUsers.flatMap(({ name, gids }) =>
      gids?.length || record.sharedUsers.at(-1)?.name !== name ? name : [],
    ),
  );
  // Every block has a line of gids or of a user, and a shared user's members have their grants in its block.
  const isCut = ({ gids, sharedUser, grants }: RecordedPackage): boolean =>
    sharedUser ? !sharedUsers.has(sharedUser) && !grants?.length : !gids?.length;
  const cut = record.packages.filter(isCut);
  for (const each of cut) Object.assign(each, { gids: undefined, listsInstallGrants: false });
  if (cut[0])
    file.warn(
      cut[0].source.line,
      `The dump ends before the grants of ${listed(
        cut.map(({ name }) => name),
        'and',
        3,
      )}.`,
      'If it was cut, take it again.',
    );
  const framework = record.packages.find(({ name }) => name === 'android');
  if (framework?.targetSdk) record.release ??= statedRelease(framework.targetSdk, framework.source);
  record.release ??= releaseFromLayout(file);
  return record;
}

// What a package's block first printed in each release, newest first.
const LAYOUT_MARKS: [mark: RegExp, from: number, likeliest: number][] = [
  [/pageSizeCompat=/, 36, 36],
  [/appMetadataSource=|scannedAsStoppedSystemApp=/, 35, 35],
  [/^[ \t]+appId=/m, 34, 34],
  [/packageSource=/, 33, 33],
  [/minExtensionVersions=|usesNonSdkApi=/, 31, 31],
  [/forceQueryable=/, 30, 30],
  [/past signatures:/, 28, 28],
  [/ instant=/, 26, 26],
  [/ minSdk=/, 24, 25],
  [/install permissions:|runtime permissions:/, 23, 23],
  [/primaryCpuAbi=/, 21, 22],
  [/User \d+: /, 17, 19],
  [/userId=/, 10, 10],
];

function releaseFromLayout({ text, path }: TextFile): DeviceRecord['release'] {
  const [mark, from, api] = LAYOUT_MARKS.find(([each]) => each.test(text)) ?? [];
  if (!mark || !api) return undefined;
  const source = { file: path, line: lineFinder(text)(text.search(mark)) };
  return {
    api,
    text: `The dump does not name its release. It is laid out as from API ${from} on, so API ${api} is assumed.`,
    source,
    isGuess: true,
  };
}

function field({ children }: OutlineNode, pattern: RegExp): string | undefined {
  for (const { text } of children) {
    const value = pattern.exec(text)?.[1];
    if (value !== undefined) return value;
  }
  return undefined;
}

const numbersIn = (list = ''): number[] => (list.match(/-?\d{1,10}/g) ?? []).map(Number);
type Locate = (node: OutlineNode) => Source;

function readPermission(name: string, node: OutlineNode, at: Locate): RecordedPermission[] {
  const owner = field(node, /^packageSetting=\w+\{\w+ ([^/]+)\//) ?? field(node, /^sourcePackage=(?!null$)(\S+)/);
  const level = field(node, /\bprot=(\S+)/);
  return owner && level
    ? [{ name, owner, level, gids: numbersIn(field(node, /\bgids=\[([^\]]*)/)), source: at(node) }]
    : [];
}

function readOwner(name: string, node: OutlineNode, at: Locate): RecordedOwner {
  const grants: RecordedGrant[] = [];
  const gids: NonNullable<RecordedOwner['gids']> = [];
  function visit(parent: OutlineNode, user?: number): void {
    for (const child of parent.children) {
      const userNumber = wholeNumber(USER.exec(child.text)?.[1]);
      const printed = /^(?:userId=\d+ )?gids=(\[.*|null)/.exec(child.text)?.[1];
      // The line is left out for a user who has none.
      if (userNumber !== undefined) gids.push({ user: userNumber, gids: [], source: at(child) });
      if (printed) gids.push({ user: user ?? 0, gids: numbersIn(printed), source: at(child) });
      if (userNumber !== undefined && user === undefined) visit(child, userNumber);
      if (!/^(grantedPermissions|install permissions|runtime permissions):/.test(child.text)) continue;
      for (const each of child.children) {
        // From Android 15 an install permission is printed again for each other user.
        if (/, userId=[1-9]/.test(each.text)) continue;
        grants.push({
          name: each.text.replace(/[:,] granted=.*/, ''),
          isGranted: !/granted=false/.test(each.text),
          user,
          source: at(each),
        });
      }
    }
  }
  visit(node);
  const byUser = [...groupBy(gids, ({ user }) => user).values()].flatMap(
    (all) => all.findLast((each) => each.gids.length > 0) ?? all.slice(0, 1),
  );
  return {
    name,
    source: at(node),
    appId: wholeNumber(field(node, /^(?:userId|appId)=(\d+)/)),
    grants,
    listsInstallGrants: true,
    gids: byUser,
  };
}

function readPackage(name: string, node: OutlineNode, at: Locate): RecordedPackage {
  const flags = `${field(node, /^pkgFlags=(\[.*?\]|\w+)/)} ${field(node, /^privateFlags=(.*)/)}`;
  const bits = Number(/^0x[\da-f]+/.exec(flags)?.[0] ?? 0);
  const signatures = field(node, /^signatures=PackageSignatures\{\w+ (.*)/) ?? '';
  const [current, past] = [...signatures.matchAll(/\[([^\]]*)\]/g)].map(([, list = '']) =>
    list
      .split(',')
      .flatMap((item) => /^\s*([\da-f]+)/.exec(item)?.[1] ?? [])
      .map((hashCode) => ({ hashCode })),
  );
  const users = node.children.filter(({ text }) => USER.test(text));
  const having = users
    .filter(({ text }) => !text.includes(' installed=false'))
    .map(({ text }) => Number(USER.exec(text)?.[1]));
  return {
    ...readOwner(name, node, at),
    onlyUsers: having.length > 0 && having.length < users.length ? having : undefined,
    sharedUser: field(node, /^sharedUser=SharedUserSetting\{\w+ (.+)\/\d+\}/),
    codePath: field(node, /^codePath=(.*)/),
    versionCode: field(node, /^versionCode=(\d+)/),
    targetSdk: wholeNumber(field(node, /(?:^| )targetSdk=(\d+)/)),
    isSystem: / SYSTEM /.test(flags) || (bits & 1) !== 0,
    isPrivileged: / PRIVILEGED /.test(flags),
    isDebuggable: / DEBUGGABLE /.test(flags) || (bits & 2) !== 0,
    keys: current,
    pastKeys: past?.slice(0, -1),
    requests: node.children
      .find(({ text }) => text === 'requested permissions:')
      ?.children.map((each) => ({ name: each.text.replace(/: restricted=.*/, ''), source: at(each) })),
  };
}
