import { scaleLinear } from 'd3-scale';

/** Round times in a stretch of nanoseconds, with just the digits that tell them apart. */
export function timeTicks(from: number, to: number, most: number): { time: number; label: string }[] {
  const times = scaleLinear()
    .domain([from, to])
    .ticks(Math.max(2, most))
    .filter((time) => time >= 0);
  const step = (times[1] ?? to) - (times[0] ?? from) || 1;
  const [unit, size] = step >= 1e8 || to >= 1e10 ? ['s', 1e9] : ['ms', 1e6];
  const digits = Math.max(0, Math.min(9, Math.ceil(-Math.log10(step / size) - 1e-6)));
  return times.map((time) => ({ time, label: `${(time / size).toFixed(digits)} ${unit}` }));
}
