import type { Lane, Track } from '../../../../../analysis/capture/trace/lanes';
import { groupBy } from '../../../../../base/collections';

export const [STRIP, TRACK] = [26, 20];
const [RULER, HEADING] = [22, 24];
/** The lanes scroll under the strip of the whole trace and the time axis. */
export const TOP = STRIP + RULER;

export type Band =
  | { kind: 'process'; y: number; height: number; pid: number }
  | { kind: 'thread'; y: number; height: number; lane: Lane };

export interface LaneLayout {
  bands: Band[];
  height: number;
  /** The top of a thread's track of calls made, or of calls served. */
  yOf: (tid: number, isServing: boolean) => number | undefined;
  trackAt: (y: number) => Track | undefined;
}

const sizeOf = (lanes: Lane[]): number =>
  lanes.flatMap(({ tracks }) => tracks).reduce((sum, { rows }) => sum + rows.length, 0);

/** The pinned threads come first, so that both ends of a chosen call are in view. Then the processes, the busiest first. */
export function layOut(lanes: Lane[], pinned: number[]): LaneLayout {
  const byTid = new Map(lanes.map((lane) => [lane.tid, lane]));
  const wanted = [...new Set(pinned)].flatMap((tid) => byTid.get(tid) ?? []);
  const first = [...groupBy(wanted, ({ pid }) => pid).values()].flat();
  const rest = lanes
    .filter((lane) => !first.includes(lane))
    .sort((a, b) => Number(b.tid === b.pid) - Number(a.tid === a.pid) || a.tid - b.tid);
  // The last pinned thread's process goes on below it.
  const weightOf = ([pid, threads]: [number, Lane[]]): number =>
    pid === first.at(-1)?.pid ? Number.MAX_VALUE : sizeOf(threads);
  const others = [...groupBy(rest, ({ pid }) => pid)].sort((a, b) => weightOf(b) - weightOf(a));
  const bands: Band[] = [];
  const tops = new Map<number, number>();
  let y = 0;
  let process: number | undefined;
  for (const lane of [...first, ...others.flatMap(([, threads]) => threads)]) {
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
