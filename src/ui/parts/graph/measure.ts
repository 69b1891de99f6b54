// Sizes are worked out from the text, so that the layout needs no page and is the same in an exported picture.
import { revealInvisible } from '../../../base/words';
import type { Box } from '../../kit/geometry';
import { cellsOf, wrapIdentifier } from '../../kit/wrapIdentifier';
import type { Card } from './cards';

export interface PlacedCard extends Box {
  card: Card;
  titleLines: string[];
  captionLines: string[];
  /** Its caption is under its title, and not beside it. */
  isStacked: boolean;
}

export interface Column {
  x: number;
  width: number;
}

export interface Columns {
  app: Column;
  band: Column;
  /** What checks a permission, and after it what that reaches. */
  end: Column;
  /** Undefined where what is reached is left to the Why panel. */
  reachX?: number;
  /** The apps stand above the bands. */
  isStacked: boolean;
  isPhone: boolean;
}

export const LINE = 16;
export const CARD_HEIGHT = 20;
export const PADDING = 6;
export const ICON = 17;
export const LANE = 9;
const CELL = 7.2;
const SMALL_CELL = 6.6;
const CHECKER_WIDTH = 190;
const LETTER_WIDTHS: [RegExp, number][] = [
  [/[ iljI.,:·’]/, 0.28],
  [/[tfr]/, 0.38],
  [/[mwMW]/, 0.9],
  [/[A-Z_]/, 0.69],
];

/** About the width of text in the page's sans-serif font. */
export function proseWidth(text: string, size: number): number {
  const widthOf = (letter: string): number =>
    LETTER_WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 0.6 * cellsOf(letter);
  return size * [...text].reduce((sum, letter) => sum + widthOf(letter), 0);
}

export function titleWidth({ isProse, shape }: Card, text: string): number {
  return isProse ? proseWidth(text, 12) : cellsOf(text) * (shape === 'reach' ? SMALL_CELL : CELL);
}

function wrap(text: string, room: number, widthOf: (line: string) => number): string[] {
  const whole = revealInvisible(text);
  if (widthOf(whole) <= room) return [whole];
  for (let cells = Math.floor(room / 4); ; cells--) {
    const lines = wrapIdentifier(text, Math.max(cells, 4));
    if (cells <= 4 || lines.every((line) => widthOf(line.trimEnd()) <= room)) return lines;
  }
}

/** As narrow as its text, and on more lines if that is wider than `most`. */
export function measure(card: Card, most: number): PlacedCard {
  const frame = 2 * PADDING + (card.icon ? ICON : 0) + (card.shape === 'app' ? 6 : 0);
  const room = most - frame;
  const [ofTitle, ofCaption] = [(line: string) => titleWidth(card, line), (line: string) => proseWidth(line, 11)];
  const titles = [card.title, ...(card.shorter ?? [])];
  const titleLines = wrap(titles.find((title) => ofTitle(title) <= room) ?? titles.at(-1) ?? '', room, ofTitle);
  const captionLines = card.caption ? wrap(card.caption, room, ofCaption) : [];
  const title = Math.max(...titleLines.map((line) => ofTitle(line.trimEnd())));
  const caption = Math.max(0, ...captionLines.map((line) => ofCaption(line.trimEnd())));
  const beside = title + (caption > 0 ? PADDING + caption : 0);
  const isStacked = card.shape === 'app' || beside > room || captionLines.length > 1;
  const lines = titleLines.length + (isStacked ? captionLines.length : 0);
  return {
    card,
    x: 0,
    y: 0,
    width: Math.ceil(frame + (isStacked ? Math.max(title, caption) : beside)),
    height: lines * LINE + (card.shape === 'app' ? 12 : CARD_HEIGHT - LINE),
    titleLines,
    captionLines,
    isStacked,
  };
}

export function columnsOf(width: number, apps: number, hasCode: boolean, wantsReach = true): Columns {
  const isPhone = width < 560;
  const isStacked = width < 900;
  const margin = isPhone ? 8 : 16;
  const usable = Math.min(width, 1320) - 2 * margin;
  const left = Math.round((width - usable) / 2);
  const lanes = (apps > 1 ? apps * LANE : LANE) + (isPhone ? 2 : 14);
  const appWidth = isStacked ? 0 : Math.round((hasCode ? 132 : 104) + (usable - 868) * 0.12);
  const rest = usable - appWidth - lanes;
  const hasReach = wantsReach && rest >= 700;
  const gutter = isPhone ? 10 : 28;
  const endWidth = Math.round(
    isPhone ? rest * 0.37 : hasReach ? CHECKER_WIDTH + (rest - 300) * 0.33 : CHECKER_WIDTH + 24,
  );
  const band = { x: left + appWidth + lanes, width: rest - endWidth - gutter };
  const end = { x: band.x + band.width + gutter, width: endWidth };
  return {
    app: isStacked ? { x: band.x, width: rest } : { x: left, width: appWidth },
    band,
    end,
    reachX: hasReach ? end.x + CHECKER_WIDTH : undefined,
    isStacked,
    isPhone,
  };
}

/** Sets cards side by side from `top`, on as many lines as they need. Returns where the last line ends. */
export function flow(cards: PlacedCard[], { x, width }: Column, top: number, gap: number, leading: number): number {
  let [left, lineTop, bottom] = [x, top, top];
  for (const card of cards) {
    if (left > x && left + card.width > x + width) [left, lineTop] = [x, bottom];
    Object.assign(card, { x: left, y: lineTop + leading / 2 });
    left += card.width + gap;
    bottom = Math.max(bottom, lineTop + card.height + leading);
  }
  return bottom;
}
