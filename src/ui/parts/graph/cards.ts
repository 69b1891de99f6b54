import type { Mark } from './chains';

// What each box of the graph says. Where it stands is layout.ts's job.
import { groupBy, unique } from '../../../base/collections';
import { count } from '../../../base/words';
import { shortPermission } from '../../../platform/names';
import type { Opening } from '../../../simulation/files/openings';
import { UNRESOLVED_GID } from '../../../simulation/packages/linuxGroups';
import { OUTCOMES } from '../../../simulation/packages/verdict';
import type { Evaluation } from '../../../workspace/results/assessor';
import { idOf, type Subject } from '../../../workspace/results/subject';
import type { Status } from '../../kit/Status';
import { ORIGINS, standingOf, type Chain, type Origin } from './chains';
import type { Entry } from './usePicture';

export interface Card {
  id: string;
  subject: Subject;
  title: string;
  caption: string;
  status?: Status;
  /** No package shown really has it. */
  isGhost?: boolean;
  hasNoGid?: boolean;
  isOpening?: boolean;
  mark?: Mark;
  chains: Chain[];
}

export interface Frame {
  id: string;
  /** Null for the frames that only tidy up: they stand for no permission group. */
  subject: Subject | null;
  title: string;
  rows: Card[];
}

export interface Cards {
  packages: Card[];
  frames: Frame[];
  linuxGroups: Card[];
  gids: Card[];
  /** What each gid opens, by the id of that gid's card. */
  openings: Map<string, Card>;
  /** Rows that lead to no gid, and were left out for room. */
  hidden: number;
}

const MARKS = { gained: '+ gained', lost: '− lost' };

const card = (subject: Subject, chains: Chain[], rest: Omit<Card, 'id' | 'subject' | 'chains'>): Card => ({
  id: idOf(subject),
  subject,
  chains,
  ...rest,
});
const leadsOn = ({ chains }: Card): boolean =>
  chains.some(({ gid, linuxGroup }) => gid !== null || linuxGroup !== null);
const isHeld = ({ status }: Chain): boolean => status === 'granted' || status === 'possible';

/** Past `most` rows, only those that lead to a gid, are marked or are `wanted` are kept. */
export function cardsOf(entries: Entry[], openings: Evaluation['openings'], most = Infinity, wanted?: string): Cards {
  const all = [
    ...groupBy(
      entries.flatMap(({ chains }) => chains),
      ({ via }) => idOf(via),
    ).values(),
  ].flatMap(rowOf);
  const kept = all.filter((row, index) => index < most || leadsOn(row) || row.mark || row.id === wanted);
  const frames = framesOf(kept);
  const chains = frames.flatMap(({ rows }) => rows.flatMap((row) => row.chains));
  const along = <Key>(keyOf: (chain: Chain) => Key | null): [Key, Chain[]][] =>
    [...groupBy(chains, keyOf)].flatMap(([key, group]): [Key, Chain[]][] => (key === null ? [] : [[key, group]]));
  const gids = along(({ gid }) => gid).map(([gid, group]) =>
    card({ kind: 'gid', name: String(gid) }, group, { title: String(gid), ...gidState(gid, group) }),
  );
  return {
    hidden: all.length - kept.length,
    packages: entries.map(packageCard),
    frames,
    linuxGroups: along(({ linuxGroup }) => linuxGroup).map(([name, group]) =>
      card({ kind: 'linux-group', name }, group, {
        title: name,
        caption: group[0]?.gid === null ? 'no such group' : '',
        isGhost: !group.some(isHeld),
      }),
    ),
    gids,
    openings: new Map(gids.flatMap((gid) => openingCard(gid, openings.get(Number(gid.subject.name)) ?? []))),
  };
}

function openingCard(gid: Card, [first, ...rest]: Opening[]): [string, Card][] {
  if (!first) return [];
  const caption = rest.length > 0 ? `and ${rest.length} more` : first.access;
  return [[gid.id, { ...gid, id: `opens:${gid.id}`, title: first.what, caption, status: undefined, isOpening: true }]];
}

function packageCard({ account, chains }: Entry): Card {
  const { name, computed } = account;
  const caption = standingOf(account) + (computed ? '' : ' · list only');
  return card({ kind: 'package', name }, chains, {
    title: name,
    caption,
    status: computed?.error ? 'error' : undefined,
    isGhost: computed !== null && computed.uid === null,
  });
}

function rowOf(chains: Chain[]): Card[] {
  const [first] = chains;
  if (!first) return [];
  if (first.via.kind === 'origin') return [card(first.via, chains, ORIGINS[first.via.name as Origin])];

  const perPackage = [...groupBy(chains, ({ account }) => account).values()].flatMap((own) => own.slice(0, 1));
  const captions = unique(perPackage.map(captionOf));
  const statuses = groupBy(perPackage, ({ status }) => status);
  const tally = [...statuses].map(
    ([status, group]) => `${status} for ${statuses.size > 1 ? group.length : count(group.length, 'app')}`,
  );
  const mark = chains.find((chain) => chain.mark)?.mark;
  const row = card(first.via, chains, {
    title: shortPermission(first.via.name),
    mark,
    caption: mark ? MARKS[mark] : captions.length === 1 ? captions.join() : tally.join(', '),
    status: statuses.size === 1 ? first.status : 'mixed',
  });
  return [{ ...row, hasNoGid: !leadsOn(row) && first.protectionLevel !== null }];
}

function captionOf({ grant, account }: Chain): string {
  if (!grant) return 'could have given it';
  const nearest = account.nearestNames.get(grant.name);
  if (nearest)
    return `unknown · ${nearest.isClose ? `did you mean ${shortPermission(nearest.name)}?` : OUTCOMES[grant.outcome].label}`;
  const implied = grant.implicit && grant.outcome !== 'shared-uid' ? ' · implied' : '';
  return `${grant.state} · ${OUTCOMES[grant.outcome].label}${implied}`;
}

/** Whatever leads to a gid comes first, so that the chains are at the top. */
function framesOf(rows: Card[]): Frame[] {
  const frames = [...groupBy(rows, frameKeyOf)].map(([id, members]): Frame & { rank: number } => {
    const group = members[0]?.chains[0]?.permissionGroup;
    const sorted = members.toSorted((a, b) => Number(leadsOn(b)) - Number(leadsOn(a)));
    const plain = PLAIN_FRAMES[id];
    if (plain || !group) return { id, subject: null, title: plain?.title ?? '', rank: plain?.rank ?? 0, rows: sorted };
    return {
      id,
      subject: { kind: 'permission-group', name: group },
      title: shortPermission(group),
      rank: members.some(leadsOn) ? 0 : 4,
      rows: sorted,
    };
  });
  return frames.sort((a, b) => a.rank - b.rank);
}

const PLAIN_FRAMES: Record<string, { title: string; rank: number } | undefined> = {
  'frame:mapped': { title: 'In no permission group', rank: 1 },
  'frame:origins': { title: 'Not from a permission', rank: 2 },
  'frame:undeclared': { title: 'Not declared here', rank: 3 },
  'frame:unmapped': { title: 'In no permission group', rank: 5 },
};

function frameKeyOf(row: Card): string {
  const [chain] = row.chains;
  if (row.subject.kind === 'origin') return 'frame:origins';
  if (chain?.permissionGroup) return idOf({ kind: 'permission-group', name: chain.permissionGroup });
  return leadsOn(row) ? 'frame:mapped' : chain?.protectionLevel === null ? 'frame:undeclared' : 'frame:unmapped';
}

function gidState(gid: number, chains: Chain[]): Pick<Card, 'caption' | 'status' | 'isGhost' | 'mark'> {
  const mark = chains.find(({ gidMark }) => gidMark)?.gidMark;
  if (mark) return { caption: MARKS[mark], mark };
  if (gid === UNRESOLVED_GID) return { caption: 'unresolved', status: 'error' };
  const difference = chains.flatMap(({ account }) => account.differences).find((each) => each.gid === gid);
  if (difference)
    return { caption: difference.onlyIn === 'observed' ? 'device only' : 'device lacks', status: 'warning' };
  const held = chains.filter(isHeld);
  if (held.length === 0) return { caption: 'not held', isGhost: true };
  const isListed = held.some(({ account }) => account.observed?.gids?.some((listed) => listed.gid === gid));
  return { caption: isListed ? 'on device' : '' };
}
