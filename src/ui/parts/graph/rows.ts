// Sorts chains into bands, frames and rows. The names in one row all lead to the same place.
import { BAND_ORDER, BANDS, framesOf, MISSING_TITLE } from '../../../analysis/verdict/bands';
import { commonest, groupBy, unique, uniqueBy } from '../../../base/collections';
import { shortPermission } from '../../../platform/names';
import { openTo } from '../../../simulation/files/openings';
import type { Evaluation } from '../../../workspace/results/assessor';
import { idOf } from '../../../workspace/results/subject';
import { checkerCards, gidCards, groupCard, launchCard, nameCard, type Card } from './cards';
import { bandOf, frameTitleOf, leadsToGid, type BandName, type Chain, type Entry } from './chains';

export interface Row {
  names: Card[];
  /** The same, without the words that they have in common. */
  shortNames: Card[];
  /** Where it leads: each is a line of cards, such as a Linux group, its gid and what that opens. */
  ends: Card[][];
  /** Its ends are many and small, and stand side by side. */
  isPacked?: boolean;
  chains: Chain[];
}

export interface Frame {
  /** Null around a permission that is in no group. */
  title: Card | null;
  rows: Row[];
  staysOpen: boolean;
}

export interface Band {
  name: BandName;
  title: string;
  frames: Frame[];
  chains: Chain[];
}

const TITLES = new Map<BandName, string>([
  ['missing', MISSING_TITLE],
  ...BAND_ORDER.map((name): [BandName, string] => [name, BANDS[name].title]),
  ['listed', 'Could have given the gids that the device lists'],
  ['expected', 'Expected from libraries'],
  ['origin', ''],
]);

const chainsIn = (parts: { chains: Chain[] }[]): Chain[] => parts.flatMap(({ chains }) => chains);
const checkerOf = ({ chains: [first] }: { chains: Chain[] }): string | undefined => first?.guards[0]?.name;
// A request that this release drops leads nowhere, whatever it is mapped to.
const staysOpen = (chain: Chain): boolean =>
  (leadsToGid(chain) && chain.status !== 'dropped') || (chain.problem ?? chain.mark) !== undefined;
const isLaunch = ({ via }: Chain): boolean => via.kind === 'origin' && via.name === 'launch';

/** With `isTight`, a frame's names share a row even where different services check them. */
export function bandsOf(entries: Entry[], openings: Evaluation['openings'], isTight: boolean): Band[] {
  const all = chainsIn(entries);
  const byBand = groupBy(all, bandOf);
  const gidEndsOf = gidEnds(all, openings);
  return [...TITLES].flatMap(([name, title]): Band[] => {
    const chains = byBand.get(name);
    if (!chains) return [];
    const names = [...groupBy(chains, ({ via }) => idOf(via)).values()].map((own) => nameCard(own as [Chain]));
    const frames = framesOf(names, (card) => ({
      name: card.subject.name,
      group: card.chains[0] ? frameTitleOf(card.chains[0]) : null,
      isBroken: card.chains.some(({ problem }) => problem),
      hasGid: card.chains.some(leadsToGid),
      checker: checkerOf(card),
    })).map(({ title: group, members }): Frame => {
      const own = chainsIn(members);
      return {
        title: group === null ? null : frameCard(name, group, own),
        rows: [...groupBy(members, (card) => rowKeyOf(card, isTight)).values()].map((cards) => ({
          names: cards,
          shortNames: shortened(cards),
          ends: gidEndsOf(chainsIn(cards)),
          isPacked: chainsIn(cards).some(isLaunch),
          chains: chainsIn(cards),
        })),
        staysOpen: name === 'prompt' || own.some(staysOpen),
      };
    });
    leadToCheckers(frames.flatMap(({ rows }) => rows));
    const isOfMany = name === 'never' && entries.length > 1;
    return [{ name, title: isOfMany ? 'Never, for these apps' : title, frames, chains }];
  });
}

function frameCard(band: BandName, title: string, chains: Chain[]): Card {
  const declared = unique(chains.map(({ permissionGroup }) => permissionGroup));
  const name = declared.length === 1 && !chains[0]?.grant?.prompt ? (declared[0] ?? title) : title;
  return {
    id: `${band}:frame:${title}`,
    shape: 'frame',
    subject: { kind: 'permission-group', name },
    title,
    isProse: true,
    label: `Permission group ${shortPermission(name)}`,
    chains,
  };
}

function rowKeyOf(card: Card, isTight: boolean): string {
  const holders = unique(card.chains.map(({ account }) => account.name));
  const gids = unique(card.chains.filter(leadsToGid).map(({ linuxGroup, gid }) => `${linuxGroup} ${gid}`));
  if (card.tone) return card.id;
  return JSON.stringify([holders, gids, gids.length > 0 || isTight ? '' : checkerOf(card)]);
}

/** Each Linux group and each gid is drawn once, with every chain that reaches it. */
function gidEnds(all: Chain[], openings: Evaluation['openings']): (chains: Chain[]) => Card[][] {
  const [byGroup, byGid] = [groupBy(all, ({ linuxGroup }) => linuxGroup), groupBy(all, ({ gid }) => gid)];
  return (chains) =>
    uniqueBy(chains.filter(leadsToGid), ({ linuxGroup, gid }) => `${linuxGroup} ${gid}`).map((chain) => {
      const { linuxGroup, gid } = chain;
      const reaching = byGid.get(gid) ?? [];
      if (gid !== null && reaching.every(isLaunch)) return [launchCard(gid, reaching)];
      const opened = openTo(openings.get(gid ?? -1) ?? [], unique(reaching.map(({ account }) => account.name)));
      return [
        ...(linuxGroup === null ? [] : [groupCard(linuxGroup, byGroup.get(linuxGroup) ?? [])]),
        ...(gid === null ? [] : gidCards(gid, reaching, opened)),
      ];
    });
}

/** A row with no gid leads to its likeliest checker. Neighbours share one box, so that no link runs far. */
function leadToCheckers(rows: Row[]): void {
  const guardOf = ({ ends, chains }: Row): Chain['guards'][number] | undefined => {
    const firsts = ends.length > 0 ? [] : chains.flatMap(({ guards }) => guards[0] ?? []);
    const [name] = commonest(firsts.map((guard) => guard.name));
    return firsts.find((guard) => guard.name === name);
  };
  const runs: Row[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run?.[0] && guardOf(run[0])?.name === guardOf(row)?.name) run.push(row);
    else runs.push([row]);
  }
  for (const run of runs) {
    const guard = run[0] && guardOf(run[0]);
    const end = guard && checkerCards(`checker:${run[0]?.names[0]?.id}`, guard, chainsIn(run));
    if (end) for (const row of run) row.ends = [end];
  }
}

/** ACCESS_FINE_LOCATION and ACCESS_COARSE_LOCATION become FINE and COARSE. */
function shortened(cards: Card[]): Card[] {
  let words = cards.map(({ title }) => title.split(/(?<=[._])|(?=[._])/));
  const share = (at: number): boolean => words.every((own) => own.length > 1 && own.at(at) === words[0]?.at(at));
  if (cards.length < 2) return cards;
  while (share(0)) words = words.map((own) => own.slice(1));
  while (share(-1)) words = words.map((own) => own.slice(0, -1));
  const titles = words.map((own) => own.join(''));
  // Where one name is the start of another, what is left of it would say nothing.
  if (titles.some((title) => /^[._]|[._]$/.test(title))) return cards;
  return cards.map((card, index) => ({ ...card, title: titles[index] ?? card.title }));
}
