import type { Lane, Track } from '../../../../../analysis/capture/trace/lanes';
import { groupBy } from '../../../../../base/collections';

export const [STRIP, TRACK, HEADING] = [26, 20, 24];
const RULER = 22;
/** The lanes scroll under the strip of the whole trace and the time axis. */
export const TOP = STRIP + RULER;

export type Band =
  | { kind: 'process'; y: number; height: number; pid: number }
  | { kind: 'thread'; y: number; height: number; lane: Lane };

export interface LaneLayout {
  bands: Band[];
  height: number;
  /** How far to scroll for the caller to stand at the top, under its process's heading. */
  start: number;
  /** The top of a thread's track of calls made, or of calls served. */
  yOf: (tid: number, isServing: boolean) => number | undefined;
  trackAt: (y: number) => Track | undefined;
}

const sizeOf = (lanes: Lane[]): number =>
  lanes.flatMap(({ tracks }) => tracks).reduce((sum, { rows }) => sum + rows.length, 0);

/**
 * Each process is one group. Those of the pinned threads come first, and then the busiest. The first pinned thread is a
 * caller: it ends its group, so that it lies next to its server.
 */
export function layOut(lanes: Lane[], pinned: number[]): LaneLayout {
  const byTid = new Map(lanes.map((lane) => [lane.tid, lane]));
  const wanted = new Set(pinned.flatMap((tid) => byTid.get(tid) ?? []));
  const [caller] = wanted;
  const rest = lanes
    .filter((lane) => !wanted.has(lane))
    .sort((a, b) => Number(b.tid === b.pid) - Number(a.tid === a.pid) || a.tid - b.tid);
  const weightOf = (threads: Lane[]): number =>
    threads.some((lane) => wanted.has(lane)) ? Number.MAX_VALUE : sizeOf(threads);
  const ordered = [...groupBy([...wanted, ...rest], ({ pid }) => pid).values()]
    .sort((a, b) => weightOf(b) - weightOf(a))
    .flatMap((threads) => (caller && threads[0] === caller ? [...threads.slice(1), caller] : threads));
  const bands: Band[] = [];
  const tops = new Map<number, number>();
  let y = 0;
  let process: number | undefined;
  for (const lane of ordered) {
    if (lane.pid !== process) {
      bands.push({ kind: 'process', y, height: HEADING, pid: (process = lane.pid) });
      y += HEADING;
    }
    const height = lane.tracks.length * TRACK + 2;
    bands.push({ kind: 'thread', y, height, lane });
    tops.set(lane.tid, y + 1);
    y += height;
  }
  return {
    bands,
    height: y,
    start: caller ? (tops.get(caller.tid) ?? 0) - 1 - HEADING : 0,
    yOf(tid, isServing) {
      const place = byTid.get(tid)?.tracks.findIndex((track) => track.isServing === isServing) ?? -1;
      return place < 0 ? undefined : (tops.get(tid) ?? 0) + place * TRACK;
    },
    trackAt(at) {
      const band = bands.find((each) => at >= each.y && at < each.y + each.height);
      return band?.kind === 'thread' ? band.lane.tracks[Math.floor(Math.max(0, at - band.y - 1) / TRACK)] : undefined;
    },
  };
}
