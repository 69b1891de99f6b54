import { baseName, type Reason, type Source } from '../../base/source';
import { listed } from '../../base/words';
import { isBundled } from '../../platform/bundledFiles';
import { shortPermission } from '../../platform/names';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import { parseProtectionLevel } from '../../platform/protectionLevel';
import { NEWEST_API } from '../../platform/releases';
import type { Grant } from '../../simulation/packages/grants';
import { gidsOf } from '../../simulation/packages/linuxGroups';
import { sharersOf } from '../../simulation/packages/uidSharers';
import { OUTCOMES } from '../../simulation/packages/verdict';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { PackageAccount } from '../accounts';
import type { Severity } from '../finding';
import type { Change } from './change';

const heldBy = (account: PackageAccount | undefined): Map<string, Grant> =>
  new Map(account?.computed?.grants.filter(({ state }) => state === 'granted').map((grant) => [grant.name, grant]));

/** Null where the files do not say. A package that is not there has none. */
function gidsHeldBy(account: PackageAccount | undefined): number[] | null {
  return account ? (account.computed?.gids ?? account.observed?.gids?.map(({ gid }) => gid) ?? null) : [];
}

export const ownSource = (why: Reason[]): Source | undefined =>
  why.find(({ source }) => source && !isBundled(source.file))?.source;

/** The library or file that the merger took a request from. */
export function bringerOf(why: Reason[]): string | undefined {
  const [bringer] = why.flatMap(({ text }) => /^The merge brings it in from (.+)\.$/.exec(text)?.[1] ?? []);
  return bringer && (/src\/[^/]+(?=\/AndroidManifest\.xml$)/.exec(bringer)?.[0] ?? baseName(bringer));
}

function howHeld({ outcome, implicit, why }: Grant): string {
  if (outcome === 'shared-uid') return ' through its shared uid';
  const brought = bringerOf(why);
  return implicit && outcome !== 'recorded'
    ? ', which Android implies'
    : brought
      ? ` from ${brought}`
      : outcome === 'runtime'
        ? ' if the user allows it'
        : '';
}

function sharers(installed: InstalledPackage, grant: Grant): string {
  const [{ app }, others] = [installed, sharersOf(installed)];
  if (grant.outcome === 'shared-uid' || app.recorded || app.sharedUserId === undefined) return '';
  if (others.length === 0) return `, and so does every app in the shared user ${app.sharedUserId}`;
  return others.length === 1
    ? `, and so does ${others[0]}, which shares its uid`
    : `, and so do the ${others.length} apps that share its uid (${listed(others)})`;
}

function severityOfGain({ protectionLevel, linuxGroups, declaredBy }: Grant, owner: string): Severity {
  const level = parseProtectionLevel(protectionLevel ?? '', NEWEST_API)?.base;
  if (declaredBy === owner && linuxGroups.length === 0) return 'note';
  if ((level === 'signature' || level === 'internal') && declaredBy === FRAMEWORK_PACKAGE) return 'error';
  return level === 'normal' && linuxGroups.length === 0 ? 'note' : 'warning';
}

export function permissionChanges(
  name: string,
  before: PackageAccount | undefined,
  after: PackageAccount | undefined,
): Change[] {
  if ((before && !before.computed) || (after && !after.computed)) return [];
  const [had, has] = [heldBy(before), heldBy(after)];
  const [earlier, now] = [before, after].map(
    (account) => new Map(account?.computed?.grants.map((grant) => [grant.name, grant])),
  );
  const gidsBefore = gidsHeldBy(before) ?? [];
  const changes: Change[] = [];

  for (const grant of now?.values() ?? []) {
    const common = {
      package: name,
      name: grant.name,
      side: 'after',
      source: ownSource(grant.why),
      why: grant.why,
      isImplied: grant.implicit && grant.outcome !== 'shared-uid' && !after?.computed?.app.recorded,
    } as const;
    const short = shortPermission(grant.name);
    const was = earlier?.get(grant.name);
    if (grant.state === 'granted' && !had.has(grant.name) && after?.computed) {
      const gids = gidsOf(grant.linuxGroups).filter((gid) => !gidsBefore.includes(gid));
      const message = `${name} gains ${short}${howHeld(grant)}${gids.length > 0 ? `, so ${gids.length > 1 ? 'gids' : 'gid'} ${listed(gids)}` : ''}${sharers(after.computed, grant)}.`;
      const nextStep =
        grant.outcome === 'shared-uid'
          ? 'Check that this app may have it too: all in a uid hold what any one does.'
          : grant.implicit
            ? 'Android adds it because of another request, or of an old target. If it is not wanted, remove that cause.'
            : 'Check that the app needs it. If a library brought it, remove it with tools:node="remove".';
      changes.push({ ...common, kind: 'permission-gained', severity: severityOfGain(grant, name), message, nextStep });
    } else if (
      grant.state !== 'granted' &&
      grant.state !== 'dropped' &&
      !grant.implicit &&
      (!was || was.state === 'dropped') &&
      !after?.computed?.app.recorded
    ) {
      const isAskable = grant.changeable !== undefined || grant.state === 'undetermined';
      changes.push({
        ...common,
        kind: 'permission-requested',
        severity: isAskable ? 'warning' : 'note',
        message: `${name} now requests ${short}, which is ${grant.state} (${OUTCOMES[grant.outcome].label}).`,
        nextStep: isAskable
          ? 'Review it as a gain: it can still be granted.'
          : 'Check how the real app is signed and installed. As assumed here, the request does nothing.',
      });
    }
  }
  for (const grant of had.values()) {
    if (has.has(grant.name) || !after) continue;
    const still = now?.get(grant.name);
    const why = still?.why ?? grant.why;
    const message = `${name} loses ${shortPermission(grant.name)}${still ? `, which is now ${still.state} (${OUTCOMES[still.outcome].label})` : ''}.`;
    changes.push({
      package: name,
      kind: 'permission-lost',
      name: grant.name,
      severity: 'note',
      message,
      nextStep: 'Check that no code still relies on that.',
      side: still ? 'after' : 'before',
      source: ownSource(why),
      why,
      isImplied: grant.implicit && grant.outcome !== 'shared-uid' && !before?.computed?.app.recorded,
    });
  }
  return changes;
}

export function gidChanges(
  name: string,
  before: PackageAccount | undefined,
  after: PackageAccount | undefined,
): Change[] {
  const [had, has] = [gidsHeldBy(before), gidsHeldBy(after)];
  if (!had || !has || !after) return [];
  function change(gid: number, account: PackageAccount | undefined, isGain: boolean): Change {
    const grant = [...heldBy(account).values()].find(({ linuxGroups }) => gidsOf(linuxGroups).includes(gid));
    const group = grant?.linuxGroups.find((each) => each.gid === gid);
    const groupName = group?.name ?? account?.observed?.gids?.find((each) => each.gid === gid)?.name;
    const why =
      grant && group
        ? [...grant.why, ...group.why]
        : [
            {
              text: `${isGain ? 'Only the new' : 'Only the old'} files give it gid ${gid}.`,
              source: account?.observed?.entry.source,
            },
          ];
    // Where the permission was held all along, it is the mapping that changed.
    const isRemapped = grant && heldBy(isGain ? before : after).has(grant.name);
    return {
      package: name,
      kind: isGain ? 'gid-gained' : 'gid-lost',
      name: String(gid),
      severity: isGain ? 'warning' : 'note',
      message: `${name} ${isGain ? 'gains' : 'loses'} gid ${gid}${groupName && groupName !== String(gid) ? ` (${groupName})` : ''}${grant ? `, ${isGain ? 'from' : 'which came from'} ${shortPermission(grant.name)}` : ''}.`,
      nextStep: isGain
        ? 'Check what the gid opens. The kernel honours it with no further check by the framework.'
        : 'Check that no code opens a file or socket by it.',
      side: isGain ? 'after' : 'before',
      via: grant?.name,
      isRepeat: isGain && grant !== undefined && !isRemapped && (!before || before.computed !== null),
      source: (isRemapped ? ownSource(group?.why ?? []) : undefined) ?? ownSource(why),
      why,
    };
  }
  return [
    ...has.filter((gid) => !had.includes(gid)).map((gid) => change(gid, after, true)),
    ...had.filter((gid) => !has.includes(gid)).map((gid) => change(gid, before, false)),
  ];
}
