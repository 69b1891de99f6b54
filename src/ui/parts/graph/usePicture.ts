import { useMemo } from 'react';
import type { PackageAccount } from '../../../analysis/accounts';
import { shortPermission } from '../../../platform/names';
import { FRAMEWORK_PACKAGE } from '../../../platform/platform';
import type { LinuxGroup } from '../../../simulation/packages/linuxGroups';
import type { Evaluation } from '../../../workspace/results/assessor';
import { useView } from '../../state/viewStore';
import { chainsOf, FILTERS, matchesSearch, stopsOf, type Chain } from './chains';

export const MOST_DRAWN = 6;
const MOST_DRAWN_FROM_LIST = 3;

export interface Entry {
  account: PackageAccount;
  chains: Chain[];
}

/** What the search, the filter and the choice of packages leave to be shown. */
export interface Picture {
  /** Every package, with all its chains. */
  all: Entry[];
  matching: Entry[];
  drawn: Entry[];
}

// An evaluation keeps the accounts that have not changed, and so their chains can be kept too.
const entries = new WeakMap<PackageAccount, Entry>();

function entryOf(account: PackageAccount, globalGroups: LinuxGroup[]): Entry {
  const entry = entries.get(account) ?? { account, chains: chainsOf(account, globalGroups) };
  entries.set(account, entry);
  return entry;
}

export function usePicture(evaluation: Evaluation): Picture {
  const search = useView((view) => view.search);
  const filter = useView((view) => view.filter);
  const focus = useView((view) => view.focus);

  const all = useMemo(
    () =>
      evaluation.packages
        .map((account) => entryOf(account, evaluation.globalGroups))
        .sort((a, b) => Number(b.account.computed !== null) - Number(a.account.computed !== null)),
    [evaluation],
  );
  const matching = useMemo(
    () =>
      search === '' && filter === 'all'
        ? all
        : all.flatMap(({ account, chains }) => {
            const uid = account.computed?.uid ?? account.observed?.entry.uid;
            const [, field, exact] = /^(uid|gid|holds):(\S+)$/.exec(search.trim()) ?? [];
            if (field === 'uid')
              return String(uid) === exact ? [{ account, chains: chains.filter(FILTERS[filter].keeps) }] : [];
            if (field) {
              const held = chains.filter(({ gid, via, status }) =>
                field === 'gid'
                  ? String(gid) === exact && (status === 'granted' || status === 'possible')
                  : status === 'granted' && [via.name, shortPermission(via.name)].includes(exact ?? ''),
              );
              return held.length > 0 ? [{ account, chains: held }] : [];
            }
            const kept = chains.filter(
              (chain) =>
                FILTERS[filter].keeps(chain) &&
                matchesSearch([uid, chain.permissionGroup, ...stopsOf(chain).map(({ name }) => name)], search),
            );
            const isKept = kept.length > 0 || (filter === 'all' && matchesSearch([account.name, uid], search));
            return isKept ? [{ account, chains: kept }] : [];
          }),
    [all, search, filter],
  );
  const drawn = useMemo(() => {
    const chosen = matching.filter(({ account }) => focus?.includes(account.name));
    return chosen.length > 0 ? chosen : defaultChoice(matching);
  }, [matching, focus]);
  return { all, matching, drawn };
}

/** The user's own packages. Of a whole device, one that shows some gids and is quick to read; of a list, a few that show different gids. */
function defaultChoice(matching: Entry[]): Entry[] {
  const computed = matching.filter(({ account }) => account.computed);
  const own = computed.filter(
    ({ account }) => !account.computed?.app.recorded && (account.name !== FRAMEWORK_PACKAGE || computed.length === 1),
  );
  const loose = own.filter(({ account }) => !account.computed?.systemPlace);
  if (own.length > 0 && (own.length <= MOST_DRAWN || loose.length > 0))
    return (own.length <= MOST_DRAWN ? own : loose).slice(0, MOST_DRAWN);
  const interest = ({ account, chains }: Entry): number =>
    Math.min(2, account.computed?.gids.length ?? 0) * 100 - Math.abs(chains.length - 10);
  if (computed.length > 0) return [computed.reduce((a, b) => (interest(b) > interest(a) ? b : a))];
  if (matching.length <= MOST_DRAWN) return matching;

  const chosen: Entry[] = [];
  const seen = new Set<number | null>();
  const novelty = ({ chains }: Entry): number =>
    new Set(chains.map(({ gid }) => gid).filter((gid) => !seen.has(gid))).size;
  while (chosen.length < MOST_DRAWN_FROM_LIST) {
    const best = matching
      .filter((entry) => !chosen.includes(entry))
      .reduce((a, b) => (novelty(b) > novelty(a) ? b : a));
    chosen.push(best);
    for (const { gid } of best.chains) seen.add(gid);
  }
  return chosen;
}
