// Guarded calls that are new or gone, by library. A caller that is renamed or moved within its library is no change.
import { groupBy, unique } from '../../base/collections';
import { listed } from '../../base/words';
import { shortMember } from '../../platform/code/descriptors';
import { shortPermission } from '../../platform/names';
import type { Grant } from '../../simulation/packages/grants';
import { OWN_CODE, referencesOf, RENAMED_CODE, type Reference } from '../code/codeUsers';
import type { CodeAccount } from '../code/codeUses';
import { isUsable } from '../verdict/bands';
import type { Change, Side } from './change';

const MOST_CALLERS = 12;

export const isOfCode = ({ kind }: Change): boolean => kind === 'call-added' || kind === 'call-removed';

export const reasonFor = ({ caller, use }: Reference): string =>
  `${shortMember(caller)} refers to ${shortMember(use.api)}.`;

const keyOf = ({ user, use }: Reference): string => `${user} ${shortMember(use.api)}`;
const guardedIn = (code: CodeAccount): Reference[] =>
  referencesOf(code).filter(({ use }) => use.permissions.length > 0);
const wordsFor = (user: string): string => (user === OWN_CODE || user === RENAMED_CODE ? `its ${user}` : user);

/** What one side's code refers to and the other's does not, for each library and permission. */
function onlyIn(code: CodeAccount, other: CodeAccount, grants: Grant[]): [permission: string, Reference[]][] {
  const known = new Set(referencesOf(other).map(keyOf));
  function permissionOf({ use: { permissions } }: Reference): string {
    const requested = permissions.filter((name) => grants.some((grant) => grant.name === name));
    // Where either would do, a call gets what the fuller one gives.
    return requested.find((name) => name.endsWith('FINE_LOCATION')) ?? requested[0] ?? permissions[0] ?? '';
  }
  const fresh = guardedIn(code).filter((reference) => !known.has(keyOf(reference)));
  return [...groupBy(fresh, ({ user }) => user).values()].flatMap((own) => [...groupBy(own, permissionOf)]);
}

function changesOf(name: string, before: Side, after: Side, side: Change['side']): Change[] {
  const [own, other] = side === 'after' ? [after, before] : [before, after];
  const [code, otherCode] = [own.code.get(name), other.code.get(name)];
  // What could not be read is not known to be absent.
  if (!code || !otherCode || otherCode.faults.length > 0 || code.api !== otherCode.api) return [];
  const [installed, otherInstalled] = [own, other].map(
    ({ packages }) => packages.find((each) => each.name === name)?.computed,
  );
  return onlyIn(code, otherCode, installed?.grants ?? []).map(([permission, references]): Change => {
    const { user = '' } = references[0] ?? {};
    const [who, short] = [wordsFor(user), shortPermission(permission)];
    const grant = installed?.grants.find((each) => each.name === permission);
    const apis = unique(references.map(({ use }) => shortMember(use.api)));
    const verb = references.every(({ use }) => use.kind === 'method') ? 'calls' : 'uses';
    const what = `${verb} ${listed(apis, 'and', 3)}, which ${apis.length > 1 ? 'need' : 'needs'} ${short}`;
    const isFirstUse = !referencesOf(otherCode).some(
      (each) => each.user === user && each.use.permissions.includes(permission),
    );
    const wasHeld = otherInstalled?.grants.some((each) => each.name === permission && isUsable(each));
    const isSensitive =
      grant?.obtainedBy === 'prompt' || grant?.obtainedBy === 'settings' || grant?.obtainedBy === 'system';
    const standing = !grant ? ' The app does not request it.' : wasHeld ? ' The app already held it.' : '';
    const common = {
      package: name,
      name: `${user} ${permission}`,
      via: permission,
      side,
      source: installed?.app.requests.find((request) => request.name === permission)?.source,
      cause: { kind: 'code', package: name, text: `${who} changed` } as const,
      why: unique(references.map(reasonFor))
        .slice(0, MOST_CALLERS)
        .map((text) => ({ text })),
    };
    return side === 'after'
      ? {
          ...common,
          kind: 'call-added',
          severity: isFirstUse && isSensitive ? 'warning' : 'note',
          message: `In ${name}, ${who} now ${what}.${standing}`,
          nextStep: grant
            ? 'Check that it should, and that the app’s privacy notice covers it.'
            : 'If that code is meant to run, request the permission.',
        }
      : {
          ...common,
          kind: 'call-removed',
          severity: 'note',
          message: `In ${name}, ${who} no longer ${what}.`,
          nextStep: grant ? `Check whether the app still needs ${short}.` : 'Nothing more is needed.',
        };
  });
}

export function callChanges(before: Side, after: Side): Change[] {
  return [...after.code.keys()].flatMap((name) => [
    ...changesOf(name, before, after, 'after'),
    ...changesOf(name, before, after, 'before'),
  ]);
}

/** Why calls that are new or gone may be missing. */
export function codeContext(before: Side, after: Side): string[] {
  return [...after.code].flatMap(([name, now]) => {
    const was = before.code.get(name);
    if (!was) return [];
    if (was.api !== now.api) return `The code of ${name} is not compared, since the sides are on different releases.`;
    return was.faults.length + now.faults.length > 0
      ? `Some code of ${name} could not be read, so calls that are new or gone may be missing.`
      : [];
  });
}
