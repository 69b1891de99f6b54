import type { Box } from '../../kit/geometry';
import type { Chain } from './chains';
import { CARD_HEIGHT, LANE, type Columns, type PlacedCard } from './measure';

export interface Link {
  /** The stretch that an app's links share, which is never dashed. */
  trunk?: string;
  path: string;
  /** Where it leaves an app's lane, when several apps are drawn. */
  dot?: { x: number; y: number };
  /** A lone app is linked to each band, and to a row only while that is lit. */
  shows?: 'when-lit' | 'never-lit';
  /** The part of the app's code that it starts from. */
  user?: string;
  chains: Chain[];
}

export const firstLineOf = ({ y }: Box): number => y + CARD_HEIGHT / 2;

/** Runs straight to `bend`, and curves from there to the card. */
export function curve(from: { x: number; y: number }, bend: number, to: Box): string {
  const [half, y] = [(bend + to.x) / 2, firstLineOf(to)];
  return `M${from.x},${from.y} H${bend} C${half},${from.y} ${half},${y} ${to.x},${y}`;
}

/** From one card of an end to the next, which on a phone may be below it. */
export function step(from: Box, to: Box): string {
  const right = from.x + from.width;
  return to.x < right
    ? `M${from.x + 12},${from.y + from.height} V${to.y}`
    : curve({ x: right, y: firstLineOf(from) }, right, to);
}

/** An app's links run down a lane of its own, and turn off at each place that it has something. */
export function branch(apps: PlacedCard[], lane: number, y: number, columns: Columns, chains: Chain[]): Link[] {
  const from = apps[lane];
  if (!from || chains.length === 0) return [];
  const { band, isStacked, isPhone } = columns;
  const laneX = band.x - (isPhone ? 7 : 12) - (isStacked ? apps.length - 1 - lane : lane) * LANE;
  const [startX, startY] = [isStacked ? from.x : from.x + from.width, from.y + Math.min(14, from.height / 2)];
  const radius = Math.min(6, Math.abs(y - startY) / 2);
  const down = Math.sign(y - startY) * radius;
  const start = `M${startX},${startY} H${laneX + Math.sign(startX - laneX) * radius} Q${laneX},${startY} ${laneX},${startY + down}`;
  if (apps.length > 1)
    return [{ trunk: `${start} V${y}`, path: `M${laneX},${y} H${band.x}`, dot: { x: laneX, y }, chains }];
  const turn = `${laneX},${y - down}`;
  return [{ trunk: `${start} L${turn} Q${laneX},${y} ${laneX + radius},${y} H${band.x}`, path: '', chains }];
}
