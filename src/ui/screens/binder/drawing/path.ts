export type Point = readonly [x: number, y: number];

const CORNER = 12;

const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1);
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

const legsOf = (points: Point[]): [Point, Point][] =>
  points.slice(1).map((point, index) => [points[index] ?? point, point]);

export const lengthOf = (points: Point[]): number => legsOf(points).reduce((sum, [a, b]) => sum + distance(a, b), 0);

/** SVG path data for a line with rounded corners. */
export function roundedPath(points: Point[]): string {
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      if (!before || !after) return `${before ? 'L' : 'M'}${point.join(' ')}`;
      const radius = Math.min(CORNER, distance(before, point) / 2, distance(point, after) / 2);
      return `L${towards(point, before, radius).join(' ')}Q${point.join(' ')} ${towards(point, after, radius).join(' ')}`;
    })
    .join('');
}

/** The first part of a line, up to a share of its length. */
export function travelled(points: Point[], share: number): Point[] {
  let left = lengthOf(points) * share;
  const trail = points.slice(0, 1);
  for (const [from, to] of legsOf(points)) {
    trail.push(left >= distance(from, to) ? to : towards(from, to, left));
    left -= distance(from, to);
    if (left <= 0) break;
  }
  return trail;
}

/** The middle of the longest leg, which is where a label has most room. */
export function labelPoint(points: Point[]): Point {
  const [[from, to] = [[0, 0] as const, [0, 0] as const]] = legsOf(points).sort(
    (a, b) => distance(...b) - distance(...a),
  );
  return towards(from, to, distance(from, to) / 2);
}
