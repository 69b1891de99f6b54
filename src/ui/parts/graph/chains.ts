import type { PackageAccount } from '../../../analysis/accounts';
import { callersOf, usersOf, type Reference } from '../../../analysis/code/codeUsers';
import type { Finding } from '../../../analysis/finding';
import { possibleCandidates } from '../../../analysis/observed';
import { groupTitleOf, isUsable, missingOf, problemsOf, stateWords } from '../../../analysis/verdict/bands';
import type { Guard } from '../../../platform/code/guards';
import type { ObtainedBy } from '../../../simulation/consent/obtainedBy';
import type { Grant } from '../../../simulation/packages/grants';
import type { LinuxGroup } from '../../../simulation/packages/linuxGroups';
import type { ExpectedRequest } from '../../../workspace/project/project';
import type { Evaluation } from '../../../workspace/results/assessor';
import type { Subject } from '../../../workspace/results/subject';
import type { Status } from '../../kit/Status';

/** The ways to a gid that are not a permission. */
export const ORIGINS = {
  launch: { title: 'Added at launch', caption: 'groups that Android adds' },
  global: { title: 'Given to every package', caption: 'by platform.xml' },
  device: { title: 'Only in the list', caption: 'no known permission' },
};
export type Origin = keyof typeof ORIGINS;

/** `missing`: needed and not requested. `listed`: it could have given a gid that a device lists. */
export type BandName = ObtainedBy | 'missing' | 'listed' | 'expected' | 'origin';

/** One path across the graph: from a package through a permission, or another origin, to a gid or to what checks it. */
export interface Chain {
  account: PackageAccount;
  via: Subject;
  status: Status;
  grant?: Grant;
  permissionGroup: string | null;
  protectionLevel: string | null;
  linuxGroup: string | null;
  gid: number | null;
  /** The likeliest first. */
  guards: Guard[];
  /** Who in the app's code refers to it: its own classes first, then libraries. */
  users?: string[];
  references?: Reference[];
  /** The worst error or warning about this permission. */
  problem?: Finding;
  /** It is not requested, but a library whose manifest is not loaded usually adds it. */
  expected?: ExpectedRequest;
  /** In a review: whether the permission, and whether the gid, is gained or lost. */
  mark?: Mark;
  gidMark?: Mark;
}

export interface Entry {
  account: PackageAccount;
  chains: Chain[];
}

export type Mark = 'gained' | 'lost' | 'requested';

type End = Pick<Chain, 'linuxGroup' | 'gid'>;
const NOWHERE: End = { linuxGroup: null, gid: null };
const endsOf = (groups: LinuxGroup[]): End[] => groups.map(({ name, gid }) => ({ linuxGroup: name, gid }));

export function chainsOf(
  account: PackageAccount,
  globalGroups: LinuxGroup[],
  {
    guards,
    code,
    findings = [],
    assumptions = [],
  }: Partial<Pick<Evaluation, 'guards' | 'code' | 'findings' | 'assumptions'>> = {},
): Chain[] {
  const { computed, observed } = account;
  const read = code?.get(account.name);
  const problems = problemsOf(account, findings);
  const unrequested = (name: string, rest: Pick<Chain, 'status' | 'problem' | 'expected'>): Chain => ({
    account,
    via: { kind: 'permission', name },
    permissionGroup: null,
    protectionLevel: null,
    guards: guards?.get(name) ?? [],
    users: read && usersOf(read, name),
    references: read && callersOf(read, name),
    ...NOWHERE,
    ...rest,
  });
  const project = assumptions.find(({ name }) => name.value === account.name)?.project;
  const chains = [
    ...missingOf(account, problems).map((problem) =>
      unrequested(problem.permission, { status: problem.severity, problem }),
    ),
    ...(project?.expected ?? []).map((expected) => unrequested(expected.name, { status: 'undetermined', expected })),
  ];
  const from = (origin: Origin, status: Status, end: End): number =>
    chains.push({
      account,
      via: { kind: 'origin', name: origin },
      status,
      permissionGroup: null,
      protectionLevel: null,
      guards: [],
      ...end,
    });

  for (const grant of computed?.grants ?? []) {
    const { name, state, permissionGroup, protectionLevel, linuxGroups } = grant;
    for (const end of linuxGroups.length > 0 ? endsOf(linuxGroups) : [NOWHERE]) {
      chains.push({
        account,
        via: { kind: 'permission', name },
        status: state,
        grant,
        permissionGroup,
        protectionLevel,
        guards: guards?.get(name) ?? [],
        users: read && usersOf(read, name),
        references: read && callersOf(read, name),
        problem: problems.find(({ permission }) => permission === name),
        ...end,
      });
    }
  }
  for (const end of computed ? endsOf(globalGroups) : []) from('global', 'granted', end);
  for (const { name, gid } of computed?.launchGroups ?? []) from('launch', 'granted', { linuxGroup: name, gid });

  for (const observedGid of observed?.gids ?? []) {
    const { gid, name, isGlobal } = observedGid;
    if (computed && chains.some((chain) => chain.gid === gid && chain.via.name !== 'launch')) continue;
    const candidates = possibleCandidates(observedGid).filter(
      (candidate) => !computed?.grants.some((grant) => grant.name === candidate.name),
    );
    if (isGlobal || candidates.length === 0)
      from(isGlobal ? 'global' : 'device', isGlobal ? 'granted' : 'possible', { linuxGroup: name, gid });
    for (const { name: permission, permissionGroup, protectionLevel, linuxGroups } of candidates) {
      const linuxGroup = linuxGroups.find((group) => group.gid === gid)?.name ?? name;
      chains.push({
        account,
        via: { kind: 'permission', name: permission },
        status: 'possible',
        permissionGroup,
        protectionLevel,
        linuxGroup,
        gid,
        guards: [],
      });
    }
  }
  return chains;
}

export function bandOf({ via, grant, problem, expected }: Chain): BandName {
  if (grant) return grant.obtainedBy;
  return via.kind === 'origin' ? 'origin' : problem ? 'missing' : expected ? 'expected' : 'listed';
}

export function frameTitleOf({ grant, permissionGroup }: Chain): string | null {
  return groupTitleOf(grant ?? { permissionGroup });
}

export const leadsToGid = ({ gid, linuxGroup }: Chain): boolean => gid !== null || linuxGroup !== null;

/** Whether the package has it now, or may have. */
export const isHeld = ({ grant, status }: Chain): boolean =>
  grant ? isUsable(grant) : status === 'granted' || status === 'possible';

/** A switch that is off is no refusal: it waits for the user. */
export function badgeOf(grant: Grant): Status {
  return grant.obtainedBy !== 'settings' ? grant.state : isUsable(grant) ? 'granted' : 'undetermined';
}

/** How a permission stands for the chain's package, in a few words. */
export function stateOfChain({ grant, problem, expected }: Chain): string {
  if (grant) return stateWords(grant);
  return problem ? 'missing from the manifest' : expected ? 'expected, not seen' : 'could have given it';
}

export function passesThrough(chain: Chain, { kind, name }: Subject): boolean {
  if (kind === 'permission-group') return chain.permissionGroup === name || frameTitleOf(chain) === name;
  if (kind === 'checker') return chain.guards.some((guard) => guard.name === name);
  if (kind === 'code') return chain.users?.includes(name) ?? false;
  if (kind === 'package') return chain.account.name === name;
  if (kind === 'linux-group') return chain.linuxGroup === name;
  return kind === 'gid' ? String(chain.gid) === name : chain.via.kind === kind && chain.via.name === name;
}

export function matchesSearch(texts: (string | number | null | undefined)[], search: string): boolean {
  const haystack = texts.join('\n').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

/** A package's uid, or why it has none. */
export function standingOf({ computed, observed }: PackageAccount): string {
  if (computed?.error) return 'install fails';
  if (computed?.app.recorded?.hasUid === false) return 'uid not known';
  if (computed?.presence === 'data-kept') return 'uninstalled, data kept';
  if (computed?.uid === null) return computed.presence === 'installing' ? 'no uid yet' : 'not installed';
  return `uid ${computed?.uid ?? observed?.entry.uid ?? 'not known'}`;
}
