function merge(
  times: Float64Array,
  from: Uint32Array,
  to: Uint32Array,
  start: number,
  middle: number,
  end: number,
): void {
  let left = start;
  let right = middle;
  let out = start;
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

/** The places of the times in ascending order, ties as they stood. A trace is long sorted runs, one processor's each, so these are merged. */
export function timeOrder(times: Float64Array): Uint32Array {
  let [order, spare] = [new Uint32Array(times.length), new Uint32Array(times.length)];
  let runs = [0];
  for (let at = 1; at < times.length; at++) {
    order[at] = at;
    if ((times[at] as number) < (times[at - 1] as number)) runs.push(at);
  }
  while (runs.length > 1) {
    for (let run = 0; run < runs.length; run += 2)
      merge(times, order, spare, runs[run] ?? 0, runs[run + 1] ?? times.length, runs[run + 2] ?? times.length);
    runs = runs.filter((_, run) => run % 2 === 0);
    [order, spare] = [spare, order];
  }
  return order;
}
