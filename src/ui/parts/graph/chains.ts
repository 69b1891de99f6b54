import type { PackageAccount } from '../../../analysis/accounts';
import { possibleCandidates } from '../../../analysis/observed';
import type { Grant } from '../../../simulation/packages/grants';
import type { LinuxGroup } from '../../../simulation/packages/linuxGroups';
import type { Subject } from '../../../workspace/results/subject';
import type { Status } from '../../kit/Status';
import type { Filter } from '../../state/viewStore';

/** The ways to a gid that are not a permission. */
export const ORIGINS = {
  launch: { title: 'Added at launch', caption: 'by the activity manager' },
  global: { title: 'Given to every package', caption: 'by platform.xml' },
  device: { title: 'Only in the list', caption: 'no known permission' },
};
export type Origin = keyof typeof ORIGINS;

/** One path across the graph: from a package through a permission, or another origin, to at most one gid. */
export interface Chain {
  account: PackageAccount;
  via: Subject;
  status: Status;
  grant?: Grant;
  permissionGroup: string | null;
  protectionLevel: string | null;
  linuxGroup: string | null;
  gid: number | null;
  /** In a review: whether the permission, and whether the gid, is gained or lost. */
  mark?: Mark;
  gidMark?: Mark;
}

export type Mark = 'gained' | 'lost';

type End = Pick<Chain, 'linuxGroup' | 'gid'>;
const NOWHERE: End = { linuxGroup: null, gid: null };
const endsOf = (groups: LinuxGroup[]): End[] => groups.map(({ name, gid }) => ({ linuxGroup: name, gid }));

export function chainsOf(account: PackageAccount, globalGroups: LinuxGroup[]): Chain[] {
  const { computed, observed } = account;
  const chains: Chain[] = [];
  const from = (origin: Origin, status: Status, end: End): number =>
    chains.push({
      account,
      via: { kind: 'origin', name: origin },
      status,
      permissionGroup: null,
      protectionLevel: null,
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
      });
    }
  }
  return chains;
}

/** Everything that a chain passes, in order. The permission group frames the path, and is not a stop on it. */
export function stopsOf({ account, via, linuxGroup, gid }: Chain): Subject[] {
  return [
    { kind: 'package', name: account.name },
    via,
    ...(linuxGroup === null ? [] : [{ kind: 'linux-group', name: linuxGroup } as const]),
    ...(gid === null ? [] : [{ kind: 'gid', name: String(gid) } as const]),
  ];
}

export function passesThrough(chain: Chain, subject: Subject): boolean {
  if (subject.kind === 'permission-group') return chain.permissionGroup === subject.name;
  return stopsOf(chain).some(({ kind, name }) => kind === subject.kind && name === subject.name);
}

export const FILTERS: Record<Filter, { title: string; keeps: (chain: Chain) => boolean }> = {
  all: { title: 'All', keeps: () => true },
  gid: { title: 'With a gid', keeps: ({ gid, linuxGroup }) => gid !== null || linuxGroup !== null },
  granted: { title: 'Granted', keeps: ({ status }) => status === 'granted' },
  withheld: { title: 'Denied', keeps: ({ status }) => status === 'denied' || status === 'dropped' },
  unknown: { title: 'Unknown', keeps: ({ status }) => status === 'unknown' || status === 'undetermined' },
};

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
  return `uid ${computed?.uid ?? observed?.entry.uid}`;
}
