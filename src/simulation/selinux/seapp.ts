// How zygote and installd choose the context of an app's process and of its data.

import type { SeappEntry } from '../../formats/selinux/contextFiles';
import { AID_APP_START, AID_USER_OFFSET } from '../../platform/aids';

export interface AppProcess {
  uid: number;
  /** The account's name, for a uid below 10000. */
  account?: string;
  /** As in `default:privapp:targetSdkVersion=34`. */
  seinfo: string;
  name: string;
  isSystemServer?: boolean;
  /** Where isolated uids start, if not where they have since Android 10. */
  firstIsolated?: number;
}

const [FIRST_SANDBOX, FIRST_ISOLATED] = [20000, 90000];

/** Each selector with the word of the seinfo that makes it true. One that a line leaves out must be false. */
const STRICT_FLAGS = Object.entries({
  fromrunas: 'fromRunAs',
  isisolatedcomputeapp: 'isolatedComputeApp',
  issdksandboxaudit: 'isSdkSandboxAudit',
  issdksandboxnext: 'isSdkSandboxNext',
});
/** One that a line leaves out matches anything. */
const LOOSE_FLAGS = Object.entries({
  isephemeralapp: 'ephemeralapp',
  isprivapp: 'privapp',
  isv2app: 'v2',
  isautoplayapp: 'autoplayapp',
});

const isTrue = (value: string | undefined): boolean => value?.toLowerCase() === 'true';

/** The higher comes first. Equals stay in the order of loading, which has the platform's before the vendor's. */
function rankOf({ fields }: SeappEntry): number[] {
  const has = (key: string): number => Number(fields.has(key));
  const exactness = (value?: string): number => (!value ? 0 : value.endsWith('*') ? value.length : Number.MAX_VALUE);
  return [
    Number(isTrue(fields.get('issystemserver'))),
    ...['isephemeralapp', 'isautoplayapp', 'isv2app', 'isowner'].map(has),
    exactness(fields.get('user')),
    has('seinfo'),
    exactness(fields.get('name')),
    has('isprivapp'),
    Number(fields.get('mintargetsdkversion') ?? 0),
    Number(isTrue(fields.get('fromrunas'))),
  ];
}

export function byPrecedence(entries: SeappEntry[]): SeappEntry[] {
  const ranked = entries.map((entry) => ({ entry, rank: rankOf(entry) }));
  ranked.sort((a, b) => b.rank.map((value, at) => value - (a.rank[at] ?? 0)).find((gap) => gap !== 0) ?? 0);
  return ranked.map(({ entry }) => entry);
}

function matchesName(pattern: string | undefined, name: string): boolean {
  const [wanted, given] = [pattern?.toLowerCase() ?? '*', name.toLowerCase()];
  return wanted.endsWith('*') ? given.startsWith(wanted.slice(0, -1)) : given === wanted;
}

/** `entries` are in order of precedence. `output` is `domain` for the process, and `type` for its directory. */
export function seappContext(
  entries: SeappEntry[],
  { uid, account, seinfo, name, isSystemServer = false, firstIsolated = FIRST_ISOLATED }: AppProcess,
  output: 'domain' | 'type',
): { context: string; entry: SeappEntry } | undefined {
  const user = Math.floor(uid / AID_USER_OFFSET);
  const ranges = [
    [firstIsolated, '_isolated'],
    [FIRST_SANDBOX, '_sdksandbox'],
    [AID_APP_START, '_app'],
  ] as const;
  const [start, userName = ''] = ranges.find(([first]) => uid % AID_USER_OFFSET >= first) ?? [0, account];
  const id = (uid % AID_USER_OFFSET) - start;
  const [base = '', ...words] = seinfo.replace(/:complete(:.*)?$/, '').split(':');
  const target = Number(/:targetSdkVersion=(\d+)/.exec(seinfo)?.[1] ?? 0);
  const entry = entries.find(({ fields }) => {
    const agrees = (key: string, truth: boolean): boolean => isTrue(fields.get(key)) === truth;
    return (
      fields.has(output) &&
      // Such a line labels something inside the directory.
      !(output === 'type' && fields.has('path')) &&
      agrees('issystemserver', isSystemServer) &&
      (!fields.has('isowner') || agrees('isowner', user === 0)) &&
      matchesName(fields.get('user'), userName) &&
      (fields.get('seinfo') ?? base).toLowerCase() === base.toLowerCase() &&
      matchesName(fields.get('name'), name) &&
      Number(fields.get('mintargetsdkversion') ?? 0) <= target &&
      STRICT_FLAGS.every(([key, word]) => agrees(key, words.includes(word))) &&
      LOOSE_FLAGS.every(([key, word]) => !fields.has(key) || agrees(key, words.includes(word)))
    );
  });
  if (!entry) return undefined;
  const { fields } = entry;
  const from = fields.get('levelfrom')?.toLowerCase() ?? (isTrue(fields.get('levelfromuid')) ? 'app' : 'none');
  const pair = (number: number, first: number): string[] => [
    `c${first + (number & 0xff)}`,
    `c${first + 256 + ((number >> 8) & 0xff)}`,
  ];
  const categories = [
    ...(from === 'app' || from === 'all' ? pair(id, 0) : []),
    ...(from === 'user' || from === 'all' ? pair(user, 512) : []),
  ];
  const level = categories.length > 0 ? `s0:${categories.join()}` : (fields.get('level') ?? 's0');
  return { context: `u:${output === 'domain' ? 'r' : 'object_r'}:${fields.get(output)}:${level}`, entry };
}
