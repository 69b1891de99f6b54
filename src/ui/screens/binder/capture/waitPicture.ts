import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { simpleName } from '../../../../analysis/capture/naming/callName';
import type { Pool } from '../../../../analysis/capture/shares';
import type { Wait } from '../../../../analysis/capture/waits';
import { unique } from '../../../../base/collections';
import type { Box } from '../../../kit/geometry';
import { FRAME_HEADING } from '../drawing/ProcessFrame';
import type { Point } from '../drawing/path';
import type { Names } from './names';

const [TOP, CHIP, LOCK, GAP, POOL, LANE, QUEUE] = [14, 40, 26, 8, 56, 28, 44];
const NARROW = 640;

interface WaitPicture {
  width: number;
  height: number;
  /** The top of the kernel's band. */
  kernel: number;
  frames: { pid: number; box: Box }[];
  threads: { tid: number; box: Box }[];
  locks: { name: string; box: Box; waits: Wait[] }[];
  pools: { pool: Pool; box: Box }[];
  queues: { waits: Wait[]; size: number; box: Box }[];
  arrows: { wait: Wait; points: Point[] }[];
}

/** Processes side by side above the kernel's band. A call runs down through the band and up again, and a wait for a lock stays in its process. */
export function pictureOf(
  tids: number[],
  { waits, rankings, trace }: Inspection,
  names: Names,
  available: number,
): WaitPicture {
  const hops = tids.flatMap((tid) => waits.find((wait) => wait.tid === tid) ?? []);
  const calls = hops.filter(({ kind }) => kind !== 'monitor');
  const pidOf = (tid: number): number => names.threadOf(tid)?.pid ?? 0;
  const pids = unique([...tids.map(pidOf), ...hops.map(({ onPid }) => onPid ?? 0)]);
  const locksIn = (pid: number): number => hops.filter((wait) => wait.kind === 'monitor' && wait.pid === pid).length;
  const tracks = Math.max(0, ...pids.map(locksIn));
  const pitch = available < NARROW ? 7 : 14;
  const margin = tracks > 0 ? 14 + (tracks - 1) * pitch : 10;
  const room = available - 2 * margin;
  const isTight = room < pids.length * 184 - 40;
  const gutter = Math.max(isTight ? 30 : 40, 22 + (hops.length - 1) * 6, Math.min(230, room / (pids.length * 5 - 5)));
  const frameWidth = Math.max(
    isTight ? 120 : 144,
    Math.min(pids.length > 1 ? 340 : 420, (room - gutter * (pids.length - 1)) / pids.length),
  );
  const used = pids.length * (frameWidth + gutter) - gutter;
  const width = Math.max(available, used + 2 * margin);
  const picture: WaitPicture = {
    width,
    height: 0,
    kernel: 0,
    frames: [],
    threads: [],
    locks: [],
    pools: [],
    queues: [],
    arrows: [],
  };

  // A caller's own pool and queue are no part of the story.
  const isServer = (pid: number): boolean =>
    calls.some(({ onPid }) => onPid === pid) || !calls.some((wait) => wait.pid === pid);
  let bottom = 0;
  pids.forEach((pid, column) => {
    const x = (width - used) / 2 + column * (frameWidth + gutter);
    let y = TOP + FRAME_HEADING;
    function place(height: number): Box {
      y += height + GAP;
      return { x: x + 10, y: y - height - GAP, width: frameWidth - 20, height };
    }
    const locked = hops.filter((wait) => wait.kind === 'monitor' && wait.pid === pid);
    function placeLock(alike: Wait[]): void {
      if (alike[0]) picture.locks.push({ name: simpleName(alike[0].lock ?? 'a lock'), waits: alike, box: place(LOCK) });
    }
    for (const tid of tids.filter((each) => pidOf(each) === pid)) {
      picture.threads.push({ tid, box: place(CHIP) });
      const held = locked.filter(({ on }) => on[0]?.tid === tid);
      // A lock hangs from the thread that holds it.
      if (held.length > 0) y -= GAP - 2;
      placeLock(held);
    }
    for (const wait of locked) if (!tids.includes(wait.on[0]?.tid ?? 0)) placeLock([wait]);
    const pool = trace ? undefined : rankings.pools.find((each) => each.pid === pid && each.busy > 0);
    if (pool && isServer(pid) && pool.busy === pool.threads) picture.pools.push({ pool, box: place(POOL) });
    picture.frames.push({ pid, box: { x, y: TOP, width: frameWidth, height: 0 } });
    bottom = Math.max(bottom, y + 2);
  });
  for (const { box } of picture.frames) box.height = bottom - TOP;
  picture.kernel = bottom + 14;
  const queueTop = picture.kernel + 22 + calls.length * LANE;
  for (const { pid, box } of picture.frames) {
    const queued = calls.filter(({ kind, onPid }) => kind === 'pool' && onPid === pid);
    const size = Math.max(queued.length, ...(names.processOf(pid)?.procs.map((proc) => proc.queued) ?? []));
    if (size > 0 && isServer(pid))
      picture.queues.push({
        waits: queued,
        size,
        box: { x: box.x + 10, y: queueTop, width: box.width - 20, height: QUEUE },
      });
  }
  picture.height =
    calls.length + picture.queues.length === 0
      ? picture.kernel
      : queueTop + (picture.queues.length > 0 ? QUEUE + 14 : 4);

  const sideOf = ({ x, width: size }: Box, side: number): number => (side > 0 ? x + size : x);
  // Each upright line beside a process has a track of its own.
  const outer = [(width - used) / 2 + 10, (width + used) / 2 - 10].map(Math.round);
  const taken = new Map<number, number>();
  function trackBeside(box: Box, side: number): number {
    const edge = Math.round(sideOf(box, side));
    const place = taken.get(edge) ?? 0;
    taken.set(edge, place + 1);
    return (
      edge +
      side *
        (18 +
          place * (edge === outer[side > 0 ? 1 : 0] ? pitch : Math.min(16, (gutter - 22) / Math.max(1, hops.length))))
    );
  }
  for (const wait of hops) {
    const start = picture.threads.find(({ tid }) => tid === wait.tid)?.box;
    const column = pids.indexOf(wait.pid);
    const lock = picture.locks.find((each) => each.waits.includes(wait));
    const frame = picture.frames[pids.indexOf(wait.onPid ?? 0)]?.box;
    if (!start || !frame) continue;
    if (lock) {
      const side = column === 0 ? -1 : 1;
      const out = trackBeside(start, side);
      const [y0, y1] = [start.y + CHIP / 2, lock.box.y + LOCK / 2];
      picture.arrows.push({
        wait,
        points: [
          [sideOf(start, side), y0],
          [out, y0],
          [out, y1],
          [sideOf(lock.box, side), y1],
        ],
      });
      continue;
    }
    const order = calls.indexOf(wait);
    const side = frame.x < start.x - 10 ? -1 : 1;
    const [y0, down, lane] = [start.y + CHIP / 2 - 6, trackBeside(start, side), picture.kernel + 28 + order * LANE];
    const outward: Point[] = [
      [sideOf(start, side), y0],
      [down, y0],
      [down, lane],
    ];
    const queue = picture.queues.find((each) => each.waits.includes(wait))?.box;
    const end = picture.threads.find(({ tid }) => tid === wait.on[0]?.tid)?.box;
    const middle = frame.x + frame.width / 2;
    if (queue || !end) {
      picture.arrows.push({ wait, points: [...outward, [middle, lane], [middle, queue ? queue.y + 14 : bottom]] });
      continue;
    }
    const [up, y1] = [trackBeside(end, -side), end.y + CHIP / 2 + 6];
    picture.arrows.push({ wait, points: [...outward, [up, lane], [up, y1], [sideOf(end, -side), y1]] });
  }
  return picture;
}
