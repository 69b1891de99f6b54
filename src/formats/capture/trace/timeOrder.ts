function merge(
  times: Float64Array,
  from: Uint32Array,
  to: Uint32Array,
  start: number,
  middle: number,
  end: number,
): void {
  // Neighbouring runs overlap little, so most of the left one goes over as it is.
  let left = start;
  const firstRight = middle < end ? (times[from[middle] as number] as number) : Infinity;
  for (let high = middle; left < high;) {
    const probe = (left + high) >>> 1;
    if ((times[from[probe] as number] as number) <= firstRight) left = probe + 1;
    else high = probe;
  }
  to.set(from.subarray(start, left), start);
  let right = middle;
  let out = left;
  while (left < middle && right < end) {
    const a = from[left] as number;
    const b = from[right] as number;
    const isRightFirst = (times[b] as number) < (times[a] as number);
    to[out++] = isRightFirst ? b : a;
    if (isRightFirst) right++;
    else left++;
  }
  to.set(left < middle ? from.subarray(left, middle) : from.subarray(right, end), out);
}

/** Places, sorted by their times, ties as they stood. A trace is long sorted runs, one processor's each, so these are merged. */
export function timeOrder(times: Float64Array, places: Uint32Array): Uint32Array {
  let [order, spare]: [Uint32Array, Uint32Array] = [places, new Uint32Array(places.length)];
  let runs = [0];
  for (let at = 1; at < order.length; at++)
    if ((times[order[at] as number] as number) < (times[order[at - 1] as number] as number)) runs.push(at);
  while (runs.length > 1) {
    for (let run = 0; run < runs.length; run += 2)
      merge(times, order, spare, runs[run] ?? 0, runs[run + 1] ?? order.length, runs[run + 2] ?? order.length);
    runs = runs.filter((_, run) => run % 2 === 0);
    [order, spare] = [spare, order];
  }
  return order;
}
