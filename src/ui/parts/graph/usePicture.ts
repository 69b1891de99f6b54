import { useMemo } from 'react';
import type { PackageAccount } from '../../../analysis/accounts';
import { FRAMEWORK_PACKAGE } from '../../../platform/platform';
import type { Evaluation } from '../../../workspace/results/assessor';
import { useView } from '../../state/viewStore';
import { chainsOf, type Entry } from './chains';
import { narrow } from './search';

export type { Entry };

export const MOST_DRAWN = 6;
const MOST_DRAWN_FROM_LIST = 3;

/** What the search, the filter and the choice of packages leave to be shown. */
export interface Picture {
  /** Every package, with all its chains. */
  all: Entry[];
  matching: Entry[];
  drawn: Entry[];
  /** The packages that the verdict speaks of, with all their chains: those drawn, if any is. */
  judged: Entry[];
  /** Some of their chains are left out. */
  isNarrowed: boolean;
}

// An evaluation keeps the accounts that have not changed, and so their chains can be kept too.
const entries = new WeakMap<PackageAccount, Entry>();

function entryOf(account: PackageAccount, evaluation: Evaluation): Entry {
  const entry = entries.get(account) ?? { account, chains: chainsOf(account, evaluation.globalGroups, evaluation) };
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
        .map((account) => entryOf(account, evaluation))
        .sort((a, b) => Number(b.account.computed !== null) - Number(a.account.computed !== null)),
    [evaluation],
  );
  const matching = useMemo(
    () => (search === '' && filter === 'all' ? all : all.flatMap((entry) => narrow(entry, search, filter) ?? [])),
    [all, search, filter],
  );
  return useMemo(() => {
    const choose = (among: Entry[]): Entry[] => {
      const chosen = among.filter(({ account }) => focus?.includes(account.name));
      return chosen.length > 0 ? chosen : defaultChoice(withOneModule(among, evaluation));
    };
    const drawn = choose(matching);
    const judged = all.filter(({ account }) => drawn.some((entry) => entry.account === account));
    const isNarrowed = drawn.flatMap(({ chains }) => chains).length < judged.flatMap(({ chains }) => chains).length;
    return { all, matching, drawn, judged: judged.length > 0 ? judged : choose(all), isNarrowed };
  }, [all, matching, focus, evaluation]);
}

/** A project opens on its first application module. Its bar offers the others. */
function withOneModule(among: Entry[], { assumptions }: Evaluation): Entry[] {
  const modules = assumptions.flatMap(({ project, name }) =>
    among.filter(({ account }) => project && account.name === name.value),
  );
  return among.filter((entry) => modules.indexOf(entry) <= 0);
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
