import { groupBy, uniqueBy } from '../../../base/collections';
import { lineFinder, type Source } from '../../../base/source';
import { listed, wholeNumber } from '../../../base/words';
import type { TextFile } from '../../problem';
import { blocksOf, numbersIn, type Block } from './dumpsysBlocks';
import {
  statedRelease,
  type DeviceRecord,
  type RecordedOwner,
  type RecordedPackage,
  type RecordedPermission,
} from './record';

// `dumpsys package`, of a whole device or of one package, from Android 2.3 on.

export function looksLikeDumpsys(text: string): boolean {
  return /^[ \t]*Package \[[^\]\n]{1,500}\] \(\w+\):/m.test(text);
}

/** A whole dump has megabytes of other parts before its first package. */
export function startsAsDumpsys(head: string): boolean {
  return /^(Database versions|Activity Resolver Table|Permissions|Packages):/m.test(head) || looksLikeDumpsys(head);
}

export function readDumpsys(file: TextFile, linesAbove = 0): DeviceRecord {
  const record: DeviceRecord = { packages: [], sharedUsers: [], permissions: [], listsRuntimeGrants: true };
  const factoryPaths = new Map<string, string | undefined>();
  const providers: (NonNullable<RecordedPackage['providers']>[number] & { owner: string })[] = [];
  let authority: { authority: string; source: Source } | undefined;
  let last: RecordedOwner | undefined;

  function readOther(text: string, section: string, source: Source): void {
    const api = /^sdkVersion=(\d{1,3})\b/.exec(text)?.[1];
    if (api) record.release ??= statedRelease(Number(api), source);
    if (!section.includes('ContentProvider')) return;
    const [, owner, className] = /\{\w+ ([\w.]+)\/([\w.$]+)\}/.exec(text) ?? [];
    if (authority && owner && className)
      providers.push({ ...authority, owner, name: className.replace(/^\./, `${owner}.`) });
    const name = /^\[([^\]]+)\]:/.exec(text)?.[1];
    authority = name ? { authority: name, source } : undefined;
  }

  for (const block of blocksOf(file, linesAbove, readOther)) {
    const { kind, name, fields, source } = block;
    if (kind === 'Permission') record.permissions.push(...readPermission(block));
    else if (kind === 'SharedUser') record.sharedUsers.push(readOwner(block));
    else if (block.section.startsWith('Hidden system')) factoryPaths.set(name, fields.get('codePath'));
    else if (appIdOf(block) !== undefined) record.packages.push(readPackage(block));
    // From Android 14, modules and SDK libraries are listed too, and have no uid.
    else if (fields.get('appId') !== '-1')
      file.warn(source.line, `The block of ${name} has no userId, so it is passed over.`, TAKE_AGAIN);
    if (block.isLast)
      last = [record.packages.at(-1), record.sharedUsers.at(-1)].find((each) => each?.source === source);
  }

  const providersOf = groupBy(providers, ({ owner }) => owner);
  record.packages = uniqueBy(record.packages, ({ name }) => name);
  for (const each of record.packages)
    Object.assign(each, { factoryPath: factoryPaths.get(each.name), providers: providersOf.get(each.name) });
  markMissingGrants(record, last, file);
  const framework = record.packages.find(({ name }) => name === 'android');
  if (framework?.targetSdk) record.release ??= statedRelease(framework.targetSdk, framework.source);
  record.release ??= releaseFromLayout(file, linesAbove);
  return record;
}

const TAKE_AGAIN = 'If the dump was cut or filtered, take it again, whole.';

/** What a block does not list counts as not granted only if the block is whole. `last` is the one that the text ends in. */
function markMissingGrants(
  { packages, sharedUsers }: DeviceRecord,
  last: RecordedOwner | undefined,
  file: TextFile,
): void {
  const holders = new Map(sharedUsers.map((user) => [user.name, user]));
  // A shared user's members have their grants in its block, which comes after all packages.
  const orphans = packages.filter(
    ({ sharedUser, gids }) => sharedUser && !holders.has(sharedUser) && !gids?.some((each) => each.gids.length > 0),
  );
  const doubted: RecordedOwner[] = [
    ...orphans,
    ...(last && orphans.length > 0 ? [last] : []),
    ...packages.filter(({ sharedUser, gids }) => !sharedUser && !gids?.length),
    ...(last && sharedUsers.includes(last) && !last.gids?.length ? [last] : []),
  ];
  for (const each of doubted) Object.assign(each, { gids: undefined, listsInstallGrants: false });
  const cut = packages.filter((each) => !(holders.get(each.sharedUser ?? '') ?? each).listsInstallGrants);
  const names = listed(
    cut.map(({ name }) => name),
    'and',
    3,
  );
  if (cut[0])
    file.warn(
      cut[0].source.line,
      last ? `The dump ends before the grants of ${names}.` : `The grants of ${names} could not all be found.`,
      TAKE_AGAIN,
    );
}

// What a package's block first printed in each release, newest first.
const LAYOUT_MARKS: [mark: RegExp, from: number, likeliest: number][] = [
  [/pageSizeCompat=/, 36, 36],
  [/appMetadataSource=|scannedAsStoppedSystemApp=/, 35, 35],
  [/^[ \t]+appId=/m, 34, 34],
  [/packageSource=/, 33, 33],
  [/minExtensionVersions=|usesNonSdkApi=/, 31, 31],
  [/forceQueryable=/, 30, 30],
  [/distractionFlags=|USER_SENSITIVE_WHEN_/, 29, 29],
  [/past signatures:/, 28, 28],
  [/ instant=/, 26, 26],
  [/ minSdk=/, 24, 25],
  [/install permissions:|runtime permissions:/, 23, 23],
  [/primaryCpuAbi=/, 21, 22],
  [/User \d+: /, 17, 19],
  [/userId=/, 10, 10],
];

function releaseFromLayout({ text, path }: TextFile, linesAbove: number): DeviceRecord['release'] {
  const [mark, from, api] = LAYOUT_MARKS.find(([each]) => each.test(text)) ?? [];
  if (!mark || !from || !api) return undefined;
  const source = { file: path, line: linesAbove + lineFinder(text)(text.search(mark)) };
  return {
    api,
    text: `The dump does not name its release. It is laid out as from API ${from} on, so API ${api} is assumed.`,
    source,
    isGuess: true,
    // Android 14 renamed the line of the uid. Other lines may have come with a quarterly update of the release before.
    range: [from >= 34 ? 34 : from - 1, /^[ \t]+userId=/m.test(text) ? 33 : Infinity],
  };
}

const appIdOf = ({ fields }: Block): number | undefined =>
  wholeNumber(/^\d+/.exec(fields.get('userId') ?? fields.get('appId') ?? '')?.[0]);

function readPermission({ name, fields, source }: Block): RecordedPermission[] {
  const owner =
    /^\w+\{\w+ ([^/]+)\//.exec(fields.get('packageSetting') ?? '')?.[1] ??
    /^(?!null$)\S+/.exec(fields.get('sourcePackage') ?? '')?.[0];
  const facts = fields.get('uid') ?? '';
  const level = /\bprot=(\S+)/.exec(facts)?.[1];
  return owner && level ? [{ name, owner, level, gids: numbersIn(/\bgids=\[([^\]]*)/.exec(facts)?.[1]), source }] : [];
}

/** The text ends between the first user's line and the run-time grants, which a dump of one package always heads. */
function endsBeforeRuntimeGrants({ isLast, kind, users, fields, grants, gids }: Block): boolean {
  const isOwn = kind === 'Package' && !fields.has('sharedUser');
  const hasRuntime = !gids && (grants.length > 0 || fields.get('versionCode')?.includes('minSdk=') === true);
  return isLast === true && isOwn && hasRuntime && !users.some(({ listsRuntime }) => listsRuntime);
}

function readOwner(block: Block): RecordedOwner {
  const { name, source, users, exceptions = [] } = block;
  // An app that only another user has, as in a car or a work profile, is shown as that user has it.
  const first = users.find(({ isInstalled }) => isInstalled)?.user;
  const own = exceptions.filter(({ user }) => user === first).map((grant) => ({ ...grant, user: undefined }));
  const grants =
    own.length > 0
      ? [...block.grants.filter((grant) => !own.some((each) => each.name === grant.name)), ...own]
      : block.grants;
  // The line of gids is left out for a user who has none.
  const ofUsers = users.map(({ user, gids, source: place }) => ({ user, gids, source: place }));
  const isWhole = !block.isDamaged && !endsBeforeRuntimeGrants(block);
  const gids = block.gids ? [{ user: 0, ...block.gids }] : ofUsers;
  return { name, source, appId: appIdOf(block), grants, listsInstallGrants: isWhole, gids: isWhole ? gids : undefined };
}

function readPackage(block: Block): RecordedPackage {
  const { fields, users, requests } = block;
  const flags = `${/^(\[.*?\]|\w+)/.exec(fields.get('pkgFlags') ?? '')?.[0]} ${fields.get('privateFlags')} ${fields.get('privatePkgFlags')}`;
  const bits = Number(/^0x[\da-f]+/.exec(flags)?.[0] ?? 0);
  const [current, past] = [...(fields.get('signatures') ?? '').matchAll(/\[([^\]]*)\]/g)].map(([, list = '']) =>
    list
      .split(',')
      .flatMap((item) => /^\s*([\da-f]+)/.exec(item)?.[1] ?? [])
      .map((hashCode) => ({ hashCode })),
  );
  const having = users.filter(({ isInstalled }) => isInstalled).map(({ user }) => user);
  const version = fields.get('versionCode') ?? '';
  return {
    ...readOwner(block),
    onlyUsers: having.length > 0 && having.length < users.length ? having : undefined,
    sharedUser: /^SharedUserSetting\{\w+ (.+)\/\d+\}/.exec(fields.get('sharedUser') ?? '')?.[1],
    codePath: fields.get('codePath'),
    versionCode: /^\d+/.exec(version)?.[0],
    targetSdk: wholeNumber(/ targetSdk=(\d+)/.exec(version)?.[1] ?? fields.get('targetSdk')),
    isSystem: / SYSTEM /.test(flags) || (bits & 1) !== 0,
    isPrivileged: / PRIVILEGED /.test(flags),
    isDebuggable: / DEBUGGABLE /.test(flags) || (bits & 2) !== 0,
    keys: current,
    pastKeys: past?.slice(0, -1),
    requests,
  };
}
