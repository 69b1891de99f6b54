import type { CallColumns } from '../../../formats/capture/trace/trace';
import type { Directory } from '../directory';
import type { CallName } from '../naming/callName';

const HAL_PROCESS = /@\d|android\.hardware\.|^vendor\.|-service\b/;
const POLL_METHOD = /^(poll|waitFor\w*Events?)$/;
const FEWEST_CALLS = 3;
const NEARLY_ALWAYS = 0.8;
const SHORTEST_MEAN_NS = 2e6;

/** How long the caller of a row was blocked, in nanoseconds. NaN for a one-way call, and for one without a reply. */
export function blockedTime({ oneWay, sent, replied, ended }: CallColumns, row: number): number {
  const end = ended[row] as number;
  return oneWay[row] ? NaN : (Number.isNaN(end) ? (replied[row] as number) : end) - (sent[row] as number);
}

/**
 * A HAL holds a poll open until it has something to report, so its length is no slowness. A poll is known by its name,
 * or by a background thread that spends nearly all its time in one method of a HAL.
 */
export function markPolls(
  table: CallColumns & { rows: number; fromPid: Int32Array; name: Int32Array; names: CallName[]; isPoll: Uint8Array },
  directory: Directory,
): void {
  const { rows, toPid, toTid, fromTid, fromPid, node, code, oneWay, sent } = table;
  const hals = new Map<number, boolean>();
  const series = new Map<string, number[]>();
  for (let row = 0; row < rows; row++) {
    if (oneWay[row] || fromTid[row] === fromPid[row]) continue;
    const tid = (toTid[row] as number) > 0 ? (toTid[row] as number) : (toPid[row] as number);
    let isHal = hals.get(tid);
    if (isHal === undefined) {
      const pid = toPid[row] as number;
      const { name } = directory.process(pid);
      hals.set(tid, (isHal = name ? HAL_PROCESS.test(name) : /^HwBinder/.test(directory.threadName(tid) ?? '')));
    }
    if (!isHal) continue;
    const key = `${fromTid[row]} ${node[row]} ${code[row]}`;
    if (!series.get(key)?.push(row)) series.set(key, [row]);
  }
  for (const alike of series.values()) {
    const [first = 0, last = 0] = [alike[0], alike.at(-1)];
    const blocked = alike.reduce((sum, row) => sum + (blockedTime(table, row) || 0), 0);
    const span = (sent[last] as number) + (blockedTime(table, last) || 0) - (sent[first] as number);
    const method = table.names[table.name[first] as number]?.method;
    const isPoll = method
      ? POLL_METHOD.test(method)
      : alike.length >= FEWEST_CALLS && blocked >= NEARLY_ALWAYS * span && blocked >= SHORTEST_MEAN_NS * alike.length;
    if (isPoll) for (const row of alike) table.isPoll[row] = 1;
  }
}
