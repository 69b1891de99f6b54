// Who in an app's code refers to what: its own classes, and each library.
import { compareText, groupBy } from '../../base/collections';
import { isOwn, type CodeAccount, type CodeUse } from './codeUses';

export const OWN_CODE = 'own code';
/** A shrinker renames the app's classes and its libraries' alike. */
export const RENAMED_CODE = 'obfuscated code';

export interface Reference {
  /** `OWN_CODE`, `RENAMED_CODE`, or a library's package. */
  user: string;
  caller: string;
  use: CodeUse;
}

/** How many parts of a package name it takes to name a library. */
const DEPTHS: [start: RegExp, parts: number][] = [
  [/^com\.google\.android\.(gms|libraries)\./, 5],
  [/^com\.google\.(android|firebase)\./, 4],
  [/^(androidx|android|kotlinx|expo)\./, 2],
  [/^(com|org|net|dev|app|[a-z]{2})\./, 3],
];

function userOf(account: Pick<CodeAccount, 'ownPrefixes'>, caller: string): string {
  if (isOwn(account, caller)) return OWN_CODE;
  const parts = caller.slice(1, caller.indexOf(';')).split('/').slice(0, -1);
  const depth = DEPTHS.find(([start]) => start.test(parts.join('.')))?.[1] ?? 1;
  const kept = parts.slice(0, depth);
  while (/^([a-zA-Z]\d?|[a-zA-Z]{2}\d?|_COROUTINE)$/.test(kept.at(-1) ?? '')) kept.pop();
  return kept.join('.') || RENAMED_CODE;
}

const rankOf = (user: string): number => (user === OWN_CODE ? 0 : user === RENAMED_CODE ? 2 : 1);

/** The app's own code first, then its libraries by name. */
export const compareUsers = (a: string, b: string): number => rankOf(a) - rankOf(b) || compareText(a, b);

const references = new WeakMap<CodeAccount, Reference[]>();

/** In the order of their users. Within one, a call that cannot do without its permission comes first. */
export function referencesOf(account: CodeAccount): Reference[] {
  const weakness = ({ use }: Reference): number => Number(use.rules.every(({ conditional }) => conditional));
  const found =
    references.get(account) ??
    account.uses
      .flatMap((use) => use.callers.map((caller) => ({ user: userOf(account, caller), caller, use })))
      .sort((a, b) => compareUsers(a.user, b.user) || weakness(a) - weakness(b));
  references.set(account, found);
  return found;
}

export const callersOf = (account: CodeAccount, permission: string): Reference[] =>
  referencesOf(account).filter(({ use }) => use.permissions.includes(permission));

export const usersOf = (account: CodeAccount, permission: string): string[] => [
  ...groupBy(callersOf(account, permission), ({ user }) => user).keys(),
];
