// Fixed columns, placed in one pass. Text is monospace, so every size is known without measuring.
import { unique } from '../../../base/collections';
import { idOf } from '../../../workspace/results/subject';
import type { Box } from '../../kit/geometry';
import { wrapIdentifier } from '../../kit/wrapIdentifier';
import { stopsOf, type Chain } from './chains';
import type { Card, Cards, Frame } from './cards';

export interface PlacedCard extends Box {
  card: Card;
  titleLines: string[];
  captionLines: string[];
}

export interface PlacedFrame extends Box {
  frame: Frame;
  titleLines: string[];
}

export interface Link {
  id: string;
  source: string;
  target: string;
  /** The stretch that a package's links share, and the stretch that is this link's own. */
  trunk: string;
  path: string;
  chains: Chain[];
}

export interface Layout {
  width: number;
  height: number;
  columns: { title: string; x: number }[];
  frames: PlacedFrame[];
  cards: PlacedCard[];
  links: Link[];
}

const CELL = 7.2;
const CAPTION_CELL = 6;
const LINE = 16;
const ROW_HEIGHT = 2 * LINE + 12;
const MARGIN = 16;
const GAP = 8;
const FRAME_PADDING = 6;
const LANE = 7;
const COMPACT_BELOW = 620;
const WIDEST = 1120;
// Below this, what a gid opens is left to the Why panel.
const OPENINGS_FROM = 760;

interface Column {
  x: number;
  width: number;
}
type Columns = Record<'package' | 'permission' | 'linuxGroup' | 'gid', Column> & { opens?: Column };

function wideColumns(width: number, lanes: number, hasOpenings: boolean): Columns {
  const usable = Math.min(width, WIDEST) - 2 * MARGIN;
  const opens = hasOpenings && width >= OPENINGS_FROM ? [14, 112 + (usable - 714) * 0.2] : [];
  const spare = usable - 588 - opens.reduce((sum, size) => sum + size, 0);
  const sizes = [
    124 + spare * 0.17,
    24 + lanes * LANE + spare * 0.04,
    216 - lanes * LANE + spare * 0.43,
    28 + spare * 0.14,
    100 + spare * 0.12,
    16 + spare * 0.06,
    80 + spare * 0.04,
    ...opens,
  ];
  const start = (width - usable) / 2;
  const column = (index: number): Column => ({
    x: Math.round(sizes.slice(0, index).reduce((sum, size) => sum + size, start)),
    width: Math.round(sizes[index] ?? 0),
  });
  return {
    package: column(0),
    permission: column(2),
    linuxGroup: column(4),
    gid: column(6),
    opens: opens.length > 0 ? column(8) : undefined,
  };
}

/** On a phone the packages stand above, and each gid below its Linux group. */
function compactColumns(width: number, lanes: number): Columns {
  const x = 16 + lanes * LANE;
  const last = { x: width - 112, width: 104 };
  return {
    package: { x, width: width - x - 8 },
    permission: { x, width: last.x - x - 18 },
    linuxGroup: last,
    gid: last,
  };
}

function measure(card: Card, { x, width }: Column): PlacedCard {
  const isRow = card.subject.kind === 'permission' || card.subject.kind === 'origin';
  const room = width - (isRow ? 40 : 16);
  const titleLines = wrapIdentifier(card.title, Math.floor(room / CELL));
  const captionLines = card.caption
    ? wrapIdentifier(card.caption, Math.floor((room - (card.hasNoGid ? 40 : 0)) / CAPTION_CELL))
    : [];
  return {
    card,
    x,
    y: 0,
    width,
    height: (titleLines.length + captionLines.length) * LINE + 12,
    titleLines,
    captionLines,
  };
}

const middle = ({ y, height }: Box): number => y + height / 2;

const meanHeightOf = (boxes: Box[]): number => boxes.reduce((sum, box) => sum + middle(box), 0) / boxes.length;

export function layOut(cards: Cards, width: number): Layout {
  const isCompact = width < COMPACT_BELOW;
  const lanes = cards.packages.length;
  const columns = isCompact ? compactColumns(width, lanes) : wideColumns(width, lanes, cards.openings.size > 0);
  const placed = new Map<string, PlacedCard>();
  const put = (box: PlacedCard, y: number): number => {
    placed.set(box.card.id, { ...box, y });
    return y + box.height;
  };

  let packagesBottom = isCompact ? MARGIN : MARGIN + LINE + 12;
  for (const [index, card] of cards.packages.entries()) {
    const box = measure(card, columns.package);
    // The first is centred on the first row, so that its link runs straight.
    const lift = index === 0 && !isCompact ? Math.min(packagesBottom - 4, (box.height - ROW_HEIGHT) / 2) : 0;
    packagesBottom = put(box, packagesBottom - lift) + GAP;
  }

  let y = isCompact ? packagesBottom + GAP : MARGIN;
  const rowColumn = { x: columns.permission.x + FRAME_PADDING, width: columns.permission.width - 2 * FRAME_PADDING };
  const frames = cards.frames.map((frame): PlacedFrame => {
    const top = y;
    const titleLines = wrapIdentifier(frame.title, Math.floor((columns.permission.width - 24) / CELL));
    y += titleLines.length * LINE + 12;
    for (const row of frame.rows) y = put(measure(row, rowColumn), y) + 4;
    y += FRAME_PADDING - 4 + 10;
    return { frame, ...columns.permission, y: top, height: y - 10 - top, titleLines };
  });

  // Each Linux group and its gid stand as near as they can to the permissions that lead to them.
  const ends = pairEnds(cards).map(({ group, gid, chains }) => {
    const opens = gid && cards.openings.get(gid.id);
    return {
      group: group && measure(group, columns.linuxGroup),
      gid: gid && measure(gid, columns.gid),
      opens: opens && columns.opens && measure(opens, columns.opens),
      wanted: meanHeightOf(unique(chains.map(({ via }) => idOf(via))).flatMap((id) => placed.get(id) ?? [])),
    };
  });
  let endsBottom = 0;
  for (const { group, gid, opens, wanted } of ends.sort((a, b) => a.wanted - b.wanted)) {
    const height = isCompact
      ? (group ?? gid)?.height
      : Math.max(group?.height ?? 0, gid?.height ?? 0, opens?.height ?? 0);
    const centre = Math.max(wanted, endsBottom + (height ?? 0) / 2);
    const groupBottom = group ? put(group, centre - group.height / 2) : 0;
    const gidBottom = gid ? put(gid, isCompact && group ? groupBottom + 6 : centre - gid.height / 2) : 0;
    endsBottom =
      Math.max(groupBottom, gidBottom, opens ? put(opens, centre - opens.height / 2) : 0) + (isCompact ? 14 : GAP);
  }

  const titles = isCompact
    ? [
        { title: 'App and permission', ...columns.permission },
        { title: 'Group and gid', ...columns.gid },
      ]
    : [
        { title: 'App', ...columns.package },
        { title: 'Permission', ...columns.permission },
        { title: 'Linux group', ...columns.linuxGroup },
        { title: 'gid', ...columns.gid },
        ...(columns.opens ? [{ title: 'It opens', ...columns.opens }] : []),
      ];
  const height = Math.max(y, packagesBottom, endsBottom) + MARGIN;
  return {
    width,
    height,
    columns: titles,
    frames,
    cards: [...placed.values()],
    links: linksOf(cards, placed, columns, isCompact),
  };
}

/** Two names can have one gid, which then stands beside the first. A gid may also have no name. */
function pairEnds({ linuxGroups, gids }: Cards): { group?: Card; gid?: Card; chains: Chain[] }[] {
  const unpaired = new Map(gids.map((gid) => [gid.subject.name, gid]));
  const pairs = linuxGroups.map((group) => {
    const key = String(group.chains[0]?.gid);
    const gid = unpaired.get(key);
    unpaired.delete(key);
    return { group, gid, chains: group.chains };
  });
  return [...pairs, ...[...unpaired.values()].map((gid) => ({ gid, chains: gid.chains }))];
}

function linksOf(cards: Cards, placed: Map<string, PlacedCard>, columns: Columns, isCompact: boolean): Link[] {
  const links = new Map<string, Link>();
  const lanes = cards.packages.length;
  cards.packages.forEach((owner, lane) => {
    for (const chain of owner.chains) {
      const ids = stopsOf(chain).map(idOf);
      const opens = cards.openings.get(ids.at(-1) ?? '');
      if (opens) ids.push(opens.id);
      ids.slice(1).forEach((target, index) => {
        const source = ids[index] ?? '';
        const [from, to] = [placed.get(source), placed.get(target)];
        if (!from || !to) return;
        const id = JSON.stringify([source, target]);
        const laneX = columns.permission.x - 10 - (isCompact ? lanes - 1 - lane : lane) * LANE - (isCompact ? 0 : 4);
        const route =
          index === 0
            ? branch(from, to, laneX, lanes > 1 ? (lane - (lanes - 1) / 2) * 5 : 0)
            : { trunk: '', path: curve(from, to) };
        const link = links.get(id) ?? { id, source, target, ...route, chains: [] };
        link.chains.push(chain);
        links.set(id, link);
      });
    }
  });
  return [...links.values()];
}

/** A package's links run down one lane and turn off at each permission, so thirty of them stay legible. */
function branch(from: Box, to: Box, laneX: number, offset: number): Pick<Link, 'trunk' | 'path'> {
  const startX = from.x > laneX ? from.x : from.x + from.width;
  const [startY, endY] = [middle(from), middle(to) + offset];
  const radius = Math.min(6, Math.abs(endY - startY) / 2);
  const down = Math.sign(endY - startY) * radius;
  const turn = `${laneX},${endY - down}`;
  return {
    trunk: `M${startX},${startY} H${laneX + Math.sign(startX - laneX) * radius} Q${laneX},${startY} ${laneX},${startY + down} L${turn}`,
    path: `M${turn} Q${laneX},${endY} ${laneX + radius},${endY} H${to.x}`,
  };
}

function curve(from: Box, to: Box): string {
  if (from.x === to.x) return `M${from.x + from.width / 2},${from.y + from.height} V${to.y}`;
  const [startX, half] = [from.x + from.width, (to.x - from.x - from.width) / 2];
  return `M${startX},${middle(from)} C${startX + half},${middle(from)} ${to.x - half},${middle(to)} ${to.x},${middle(to)}`;
}
