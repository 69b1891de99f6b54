import type { ProcessView, Spot } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';
import { boxOf, GUTTER, type StageLayout } from './stageLayout';

export type Point = readonly [x: number, y: number];

export interface Route {
  points: Point[];
  /** A place on or beside the route that is free of text. */
  labelAt: Point;
}

/** A way from one spot to another that keeps to the gutters, and so crosses no card. */
export function routeBetween(layout: StageLayout, from: Spot, to: Spot, views: ProcessView[]): Route | undefined {
  const [start, end] = [boxOf(layout, from, views), boxOf(layout, to, views)];
  const [source, target] = [from, to].map((spot) => layout.processes.find(({ actor }) => actor.pid === spot.pid));
  if (!start || !end || !source || !target) return undefined;
  const [startY, endY] = [start.y + start.height / 2, end.y + end.height / 2];
  const { channel } = layout;
  const edge = (box: Box, facing: number): number => (facing > box.x ? box.x + box.width : box.x);
  if (layout.isStacked) {
    return {
      points: [
        [edge(start, channel), startY],
        [channel, startY],
        [channel, endY],
        [edge(end, channel), endY],
      ],
      labelAt: [channel, target.user.y - GUTTER / 2],
    };
  }
  const beside = ({ x, width }: Box, isRight: boolean): number => (isRight ? x + width + GUTTER / 2 : x - GUTTER / 2);
  const exit = beside(source.user, target.user.x >= source.user.x);
  const entry = beside(target.user, target.user.x <= source.user.x);
  const crossing: Point[] =
    exit === entry
      ? []
      : [
          [exit, channel],
          [entry, channel],
        ];
  return {
    points: [[edge(start, exit), startY], [exit, startY], ...crossing, [entry, endY], [edge(end, entry), endY]],
    labelAt: [(exit + entry) / 2, channel],
  };
}

/** The first `share` of a route's length. */
export function travelled(points: Point[], share: number): Point[] {
  const legs = points.slice(1).map((to, index) => {
    const from = points[index] ?? to;
    return { from, to, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
  });
  let left = share * legs.reduce((sum, { length }) => sum + length, 0);
  const passed = points.slice(0, 1);
  for (const { from, to, length } of legs) {
    const part = length === 0 ? 1 : Math.min(1, left / length);
    passed.push([from[0] + (to[0] - from[0]) * part, from[1] + (to[1] - from[1]) * part]);
    left -= length;
    if (left <= 0) break;
  }
  return passed;
}
