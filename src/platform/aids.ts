import type { Source } from '../base/source';
import { wholeNumber } from '../base/words';
import type { AidHeader } from '../formats/device/image/aidHeader';
import { holds } from './rules';

export const AID_ROOT = 0;
export const AID_SYSTEM = 1000;
export const AID_EVERYBODY = 9997;
export const AID_APP_START = 10_000;
export const AID_APP_END = 19_999;
export const AID_CACHE_GID_START = 20_000;
export const AID_SHARED_GID_START = 50_000;
export const AID_ISOLATED_START = 99_000;
const AID_APP_ZYGOTE_START = 90_000;
export const AID_USER_OFFSET = 100_000;

export interface Aid {
  name: string;
  id: number;
  macro: string;
  source: Source;
}

/** The fixed ids of one device: what `getgrnam` and `getgrgid` answer from. */
export interface AidTable {
  api: number;
  named: Aid[];
  /** Defined, but left out of the name table that releases before Android 8 need. */
  nameless: Aid[];
  /** Of `etc/passwd`, which `getgrnam` does not look in. */
  users: Aid[];
}

const NOT_AN_ID = /^AID_(APP|USER|UNUSED\d*|\w+_(START|END|OFFSET))$/;
// The build drops the underscore from these three only.
const JOINED_NAMES = /^media_(drm|ex|codec)$/;

const nameOfMacro = (macro: string): string =>
  macro.slice('AID_'.length).toLowerCase().replace(JOINED_NAMES, 'media$1');

/** Later headers win. */
export function buildAidTable(headers: AidHeader[], api: number): AidTable {
  const macros = new Map(headers.flatMap((header) => header.macros).map((entry) => [entry.macro, entry]));
  const named = new Map<string, Aid>();
  const nameless: Aid[] = [];
  const users: Aid[] = [];
  for (const header of headers) {
    const usesTable = header.names.length > 0 && !holds('aidNamesComeFromMacros', api);
    for (const entry of header.macros.filter(({ macro }) => !NOT_AN_ID.test(macro))) {
      const aid = { ...entry, name: nameOfMacro(entry.macro) };
      if (entry.isUser) users.push(aid);
      else if (!usesTable) named.set(aid.name, aid);
      else if (!header.names.some(({ macro }) => macro === entry.macro)) nameless.push(aid);
    }
    for (const { name, macro } of usesTable ? header.names : []) {
      const entry = macros.get(macro);
      if (entry) named.set(name, { ...entry, name });
    }
  }
  return { api, named: [...named.values()], nameless, users };
}

const OEM_RANGES = [
  [2900, 2999],
  [5000, 5999],
] as const;

function isOemId(id: number, api: number): boolean {
  return holds('oemIdsHaveNames', api) && OEM_RANGES.some(([first, last]) => id >= first && id <= last);
}

/** The id of a group name, with the table's entry if it came from there. */
export function getgrnam(table: AidTable, name: string): { id: number; aid?: Aid } | undefined {
  const literal = wholeNumber(name);
  if (literal !== undefined) return { id: literal };
  const aid = table.named.find((entry) => entry.name === name);
  if (aid) return { id: aid.id, aid };
  const [, user = '0', app] = /^(?:app_|u(\d{1,3})_a)(\d{1,4})$/.exec(name) ?? [];
  if (app) return { id: Number(user) * AID_USER_OFFSET + AID_APP_START + Number(app) };
  const oem = Number(/^oem_(\d{4})$/.exec(name)?.[1]);
  return isOemId(oem, table.api) ? { id: oem } : undefined;
}

/** The name that `id` would print for a gid. */
export function getgrgid(table: AidTable, gid: number): { name: string; aid?: Aid } | undefined {
  const aid = table.named.find(({ id }) => id === gid);
  if (aid) return { name: aid.name, aid };
  if (isOemId(gid, table.api)) return { name: `oem_${gid}` };
  if (gid < AID_APP_START) return undefined;
  if (!holds('idsHaveUsers', table.api)) return { name: `app_${gid - AID_APP_START}` };

  const user = Math.floor(gid / AID_USER_OFFSET);
  const appId = gid % AID_USER_OFFSET;
  const index = appId % AID_APP_START;
  const rangeStart = appId - index;
  if (rangeStart === AID_APP_START) return { name: `u${user}_a${index}` };
  if (rangeStart === AID_CACHE_GID_START && holds('launchAddsCacheGid', table.api))
    return { name: `u${user}_a${index}_cache` };
  if (rangeStart === AID_SHARED_GID_START && user === 0) return { name: `all_a${index}` };
  if (appId >= AID_ISOLATED_START) return { name: `u${user}_i${appId - AID_ISOLATED_START}` };
  const perUser = table.named.find(({ id }) => id === appId);
  return perUser && { name: `u${user}_${perUser.name}`, aid: perUser };
}

export function isIsolatedUid(uid: number, api: number): boolean {
  return (
    holds('processesCanBeIsolated', api) &&
    uid % AID_USER_OFFSET >= (holds('appZygotesHaveIsolatedIds', api) ? AID_APP_ZYGOTE_START : AID_ISOLATED_START)
  );
}

/** An owner or group as listings and `config.fs` write it: a number, a macro, or any name that `id` prints. */
export function idOfOwner(table: AidTable, written: string): number | undefined {
  const name = written.startsWith('AID_') ? nameOfMacro(written) : written;
  const [, app, cache] = /^(?:all_a(\d+)|(u\d+_a\d+)_cache)$/.exec(name) ?? [];
  if (app) return AID_SHARED_GID_START + Number(app);
  const [, user = '0', fixed = name] = /^u(\d+)_(?!a\d)(\w+)$/.exec(name) ?? [];
  const id = getgrnam(table, cache ?? fixed)?.id ?? table.users.find((aid) => aid.name === fixed)?.id;
  return id === undefined
    ? undefined
    : id + Number(user) * AID_USER_OFFSET + (cache ? AID_CACHE_GID_START - AID_APP_START : 0);
}
