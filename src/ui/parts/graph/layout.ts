// Places the bands from the top down, in one pass. What is open is fit.ts's choice.
import { commonest } from '../../../base/collections';
import type { Box } from '../../kit/geometry';
import type { Card } from './cards';
import type { Chain } from './chains';
import { branch, curve, firstLineOf, step, type Link } from './links';
import { CARD_HEIGHT, flow, measure, PADDING, proseWidth, type Columns, type PlacedCard } from './measure';
import type { Band, Frame, Row } from './rows';

/** The line that stands for what a band has folded away. */
export interface Fold extends Box {
  text: string;
  /** What checks those permissions. */
  checkers?: Box & { text: string };
  chains: Chain[];
}

export interface PlacedBand extends Box {
  band: Band;
  size: number;
  headHeight: number;
  frames: Box[];
  /** In reading order. */
  cards: PlacedCard[];
  fold?: Fold;
}

export interface Layout {
  width: number;
  height: number;
  headings: { title: string; x: number }[];
  apps: PlacedCard[];
  /** Under a lone app, the parts of its code. */
  users: PlacedCard[];
  bands: PlacedBand[];
  links: Link[];
}

export interface Plan {
  width: number;
  columns: Columns;
  apps: Card[];
  users: Card[];
  bands: Band[];
  isTight: boolean;
  /** A band's fold stands in its heading, and takes no line. */
  foldsInHead: boolean;
}

const INSET = 4;
const WIDEST_FRAME_TITLE = 128;
const WIDEST_ALIGNED_GROUP = 124;
const STEP = 12;
const namesIn = (frames: Frame[]): Card[] => frames.flatMap(({ rows }) => rows.flatMap(({ names }) => names));

/** As many of the names as there is room for, and a count of the rest. */
function summary(names: string[], room: number, separator: string): string {
  const textOf = (shown: number): string =>
    [...names.slice(0, shown), ...(shown < names.length ? [`${names.length - shown} more`] : [])].join(separator);
  let shown = Math.min(names.length, 4);
  while (shown > 0 && textOf(shown).length * 6.6 > room) shown--;
  return textOf(shown);
}

class Placer {
  readonly links: Link[] = [];
  readonly apps: PlacedCard[];
  readonly users: PlacedCard[];
  y: number;
  private readonly ends = new Map<string, PlacedCard>();
  private readonly columns: Columns;
  private readonly leading: number;
  private readonly frameTitleWidth: number;
  private readonly gidX: number;

  constructor(private readonly plan: Plan) {
    const { app, isStacked } = (this.columns = plan.columns);
    this.leading = plan.isTight ? 2 : 4;
    this.y = plan.isTight ? 4 : 8;
    const frames = plan.bands.flatMap((band) => band.frames);
    const titles = frames.flatMap(({ title }) => (title ? measure(title, WIDEST_FRAME_TITLE).width : []));
    this.frameTitleWidth = Math.max(0, ...titles);
    const groups = frames
      .flatMap(({ rows }) => rows.flatMap(({ ends }) => ends.flat()))
      .filter(({ icon }) => icon === 'group');
    const widths = groups.map((card) => measure(card, Infinity).width).filter((each) => each <= WIDEST_ALIGNED_GROUP);
    this.gidX = plan.columns.end.x + Math.max(0, ...widths) + STEP;
    let bottom = this.y;
    this.apps = plan.apps.map((card) => {
      const box = measure(card, app.width);
      const placed = { ...box, x: app.x, y: bottom, width: isStacked ? box.width : app.width };
      bottom += placed.height + 8;
      return placed;
    });
    this.users = plan.users.map((card) => measure(card, app.width));
    if (!isStacked) for (const box of this.users) box.width = app.width;
    if (this.users.length > 0) bottom = flow(this.users, app, bottom - 2, 4, 4) + 6;
    if (isStacked) this.y = bottom;
  }

  placeBand(band: Band, isOpen: (frame: Frame) => boolean): PlacedBand {
    const { isTight, foldsInHead } = this.plan;
    const top = this.y;
    const headHeight = band.title ? (isTight ? 22 : 28) : 0;
    const size = namesIn(band.frames).length;
    const placed: PlacedBand = {
      band,
      ...this.columns.band,
      y: top,
      height: 0,
      size,
      headHeight,
      frames: [],
      cards: [],
    };
    const [open, folded] = [band.frames.filter(isOpen), band.frames.filter((frame) => !isOpen(frame))];
    this.y += headHeight || 1;
    for (const frame of open) this.placeFrame(frame, placed);
    if (folded.length > 0) placed.fold = this.placeFold(placed, namesIn(folded), foldsInHead || open.length === 0);
    if (this.apps.length === 1)
      this.linkApps(band.chains, top + (headHeight || CARD_HEIGHT + this.leading + 2) / 2, true);
    if (open.length > 0) this.y += band.title && !isTight ? 3 : 1;
    placed.height = this.y - top;
    this.y += isTight ? 3 : 8;
    return placed;
  }

  private linkApps(chains: Chain[], y: number, isToBand = false): void {
    const shows = this.apps.length > 1 ? undefined : isToBand ? 'never-lit' : 'when-lit';
    this.apps.forEach(({ card }, lane) => {
      const own = chains.filter(({ account }) => account.name === card.subject.name);
      this.links.push(...branch(this.apps, lane, y, this.columns, own).map((link): Link => ({ ...link, shows })));
    });
    for (const box of isToBand || this.columns.isStacked ? [] : this.users) {
      const own = chains.filter((chain) => box.card.chains.includes(chain));
      const user = box.card.subject.name;
      this.links.push(...branch([box], 0, y, this.columns, own).map((link): Link => ({ ...link, shows, user })));
    }
  }

  private placeFrame({ title, rows }: Frame, band: PlacedBand): void {
    const column = { x: band.x + INSET, width: band.width - 2 * INSET };
    const top = this.y;
    let names = column;
    let titleBottom = top;
    if (title) {
      const isAbove = column.width < 340;
      const box = measure(title, isAbove ? column.width : WIDEST_FRAME_TITLE);
      titleBottom = flow([box], column, top, 0, this.leading);
      band.cards.push(box);
      if (isAbove) this.y = titleBottom - this.leading;
      else names = { x: column.x + this.frameTitleWidth, width: column.width - this.frameTitleWidth };
    }
    for (const row of rows) {
      const whole = row.names.map((card) => measure(card, names.width));
      const fits = whole.reduce((sum, { width }) => sum + width, 0) <= names.width;
      const cards = fits ? whole : row.shortNames.map((card) => measure(card, names.width));
      const bottom = flow(cards, names, this.y, 0, this.leading);
      band.cards.push(...cards);
      const last = cards.findLast(({ y }) => y === cards[0]?.y);
      if (!last) continue;
      this.linkApps(row.chains, firstLineOf(last));
      this.y = Math.max(bottom, this.placeEnds(row, { x: last.x + last.width, y: firstLineOf(last) }, band));
    }
    this.y = Math.max(this.y, titleBottom);
    if (title) band.frames.push({ ...column, y: top + 1, height: this.y - top - 2 });
  }

  /** What is not drawn yet stands beside the row. Returns where it ends. */
  private placeEnds({ ends, isPacked, chains }: Row, from: { x: number; y: number }, band: PlacedBand): number {
    const { end: column, isPhone } = this.columns;
    let bottom = this.y;
    for (const line of isPacked ? [ends.flat()] : ends) {
      const fresh = line.filter(({ id }) => !this.ends.has(id));
      const nodes = fresh.filter(({ shape }) => shape === 'node').map((card) => measure(card, column.width));
      bottom = flow(nodes, column, bottom, isPacked || isPhone ? 4 : STEP, this.leading);
      const [, gid] = nodes;
      if (gid && !isPacked && gid.x > column.x && this.gidX + gid.width <= column.x + column.width)
        gid.x = Math.max(gid.x, this.gidX);
      const boxes = [...nodes, ...(isPacked ? [] : this.placeReach(fresh.at(-1), nodes.at(-1)))];
      for (const box of boxes) this.ends.set(box.card.id, box);
      band.cards.push(...boxes);
    }
    let hasPackedLink = false;
    for (const end of ends) {
      const [first, ...rest] = end.flatMap(({ id }) => this.ends.get(id) ?? []);
      if (!first || (isPacked && first.y >= this.y && hasPackedLink)) continue;
      const isPackedHere = isPacked && first.y >= this.y;
      hasPackedLink ||= isPackedHere === true;
      const own = isPackedHere ? chains : chains.filter((chain) => first.card.chains.includes(chain));
      this.links.push({ path: curve(from, band.x + band.width, first), chains: own });
      rest.reduce((before, next) => {
        if (before.y >= this.y) this.links.push({ path: step(before, next), chains: before.card.chains });
        return next;
      }, first);
    }
    return bottom;
  }

  private placeReach(card: Card | undefined, after: PlacedCard | undefined): PlacedCard[] {
    const { reachX, end } = this.columns;
    if (card?.shape !== 'reach' || !after || reachX === undefined) return [];
    const x = Math.max(reachX, after.x + after.width + 10);
    const box = measure(card, end.x + end.width + PADDING - x);
    return box.titleLines.length === 1 ? [{ ...box, x, y: after.y }] : [];
  }

  private placeFold(band: PlacedBand, names: Card[], prefersHead: boolean): Fold {
    const { end, isPhone } = this.columns;
    const titleWidth = proseWidth(`${band.band.title} ${band.size}`, 12) + 40;
    const isInHead = prefersHead && band.width - titleWidth > 90;
    const x = band.x + INSET + (isInHead ? titleWidth : 0);
    const y = isInHead ? band.y + (band.headHeight - CARD_HEIGHT) / 2 : this.y + this.leading / 2;
    if (!isInHead) this.y += CARD_HEIGHT + this.leading;
    const width = band.x + band.width - INSET - x - (isInHead ? 20 : 0);
    const chains = names.flatMap((card) => card.chains);
    const titles = names.map(({ subject, title }) => (title.includes('.') ? subject.name.replace(/.*\./, '') : title));
    const named = summary(titles, width - 2 * PADDING, ' · ');
    // A bare count of the whole band would repeat its heading.
    const fold = { x, y, width, height: CARD_HEIGHT, text: named === `${band.size} more` ? '' : named, chains };
    this.linkApps(chains, firstLineOf(fold));
    const checkers = commonest(chains.flatMap(({ guards }) => guards[0]?.name ?? []));
    const text = summary(checkers, end.width - 2 * PADDING, ', ');
    if (checkers.length === 0 || isPhone || band.band.name === 'never') return fold;
    const right = band.x + band.width;
    for (const offset of [-1.5, 1.5])
      this.links.push({ path: `M${right},${firstLineOf(fold) + offset} H${end.x}`, chains });
    return { ...fold, checkers: { ...end, y, height: CARD_HEIGHT, text } };
  }
}

export function layOut(plan: Plan, isOpen: (frame: Frame, band: Band) => boolean): Layout {
  const { app, band: bandColumn, end, reachX, isStacked } = plan.columns;
  const placer = new Placer(plan);
  const bands = plan.bands.map((band) => placer.placeBand(band, (frame) => isOpen(frame, band)));
  const { apps, users, links, y } = placer;
  const hasReach = bands.some(({ cards }) => cards.some(({ card }) => card.shape === 'reach'));
  return {
    width: plan.width,
    height: Math.max(y, ...[...apps, ...users].map((box) => box.y + box.height + 8)),
    headings: [
      ...(isStacked ? [] : [{ title: users.length > 0 ? 'App and its code' : 'App', x: app.x }]),
      { title: isStacked ? 'App and permission' : 'Permission', x: bandColumn.x },
      { title: 'Checked by', x: end.x },
      ...(reachX === undefined || !hasReach ? [] : [{ title: 'Reaches', x: reachX + PADDING }]),
    ],
    apps,
    users,
    bands,
    links,
  };
}
