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
/** Below this the words could not be read. */
const LEAST_SCALE = 0.78;

interface WaitPicture {
  width: number;
  height: number;
  /** The top of the kernel's band. */
  kernel: number;
  /** The processes stand one below another, and the arrows have no room for labels. */
  isStacked: boolean;
  frames: { pid: number; box: Box }[];
  threads: { tid: number; box: Box }[];
  locks: { name: string; box: Box; waits: Wait[] }[];
  pools: { pool: Pool; box: Box }[];
  queues: { waits: Wait[]; size: number; box: Box }[];
  arrows: { wait: Wait; points: Point[] }[];
}

/** What is to be drawn. */
interface Cast {
  tids: number[];
  pids: number[];
  hops: Wait[];
  calls: Wait[];
  pools: Pool[];
  names: Names;
}

const sideOf = ({ x, width }: Box, side: number): number => (side > 0 ? x + width : x);
const middleOf = ({ y, height }: Box): number => y + height / 2;
const boxOf = ({ threads }: WaitPicture, wanted?: number): Box | undefined =>
  threads.find(({ tid }) => tid === wanted)?.box;
const locksIn = ({ hops }: Cast, pid: number): Wait[] =>
  hops.filter((wait) => wait.kind === 'monitor' && wait.pid === pid);
const mostLocks = (cast: Cast): number => Math.max(0, ...cast.pids.map((pid) => locksIn(cast, pid).length));

// A caller's own pool and queue are no part of the story.
const isServer = ({ calls }: Cast, pid: number): boolean =>
  calls.some(({ onPid }) => onPid === pid) || !calls.some((wait) => wait.pid === pid);

function blankPicture(width: number, isStacked: boolean): WaitPicture {
  return {
    width,
    height: 0,
    kernel: 0,
    isStacked,
    frames: [],
    threads: [],
    locks: [],
    pools: [],
    queues: [],
    arrows: [],
  };
}

/** Adds a process with its threads, locks and pool, and returns its lower edge. */
function placeProcess(picture: WaitPicture, cast: Cast, pid: number, frame: Omit<Box, 'height'>): number {
  const { tids, names, pools } = cast;
  let y = frame.y + FRAME_HEADING;
  function place(height: number): Box {
    y += height + GAP;
    return { x: frame.x + 10, y: y - height - GAP, width: frame.width - 20, height };
  }
  const locked = locksIn(cast, pid);
  function placeLock(alike: Wait[]): void {
    if (alike[0]) picture.locks.push({ name: simpleName(alike[0].lock ?? 'a lock'), waits: alike, box: place(LOCK) });
  }
  for (const tid of tids.filter((each) => (names.threadOf(each)?.pid ?? 0) === pid)) {
    picture.threads.push({ tid, box: place(CHIP) });
    const held = locked.filter(({ on }) => on[0]?.tid === tid);
    // A lock hangs from the thread that holds it.
    if (held.length > 0) y -= GAP - 2;
    placeLock(held);
  }
  for (const wait of locked) if (!tids.includes(wait.on[0]?.tid ?? 0)) placeLock([wait]);
  const pool = pools.find((each) => each.pid === pid && each.busy > 0);
  if (pool && isServer(cast, pid) && pool.busy === pool.threads) picture.pools.push({ pool, box: place(POOL) });
  picture.frames.push({ pid, box: { ...frame, height: y + 2 - frame.y } });
  return y + 2;
}

/** Adds a server's queue, and says whether it has one. */
function placeQueue(picture: WaitPicture, cast: Cast, pid: number, { x, y, width }: Omit<Box, 'height'>): boolean {
  const waits = cast.calls.filter(({ kind, onPid }) => kind === 'pool' && onPid === pid);
  const size = Math.max(waits.length, ...(cast.names.processOf(pid)?.procs.map((proc) => proc.queued) ?? []));
  if (size === 0 || !isServer(cast, pid)) return false;
  picture.queues.push({ waits, size, box: { x: x + 10, y, width: width - 20, height: QUEUE } });
  return true;
}

/** Processes side by side above the kernel's band. A call runs down through the band and up again, and a wait for a lock stays in its process. */
function sideBySide(cast: Cast, available: number): WaitPicture {
  const { pids, hops, calls } = cast;
  const tracks = mostLocks(cast);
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
  const picture = blankPicture(width, false);
  const bottom = Math.max(
    ...pids.map((pid, column) =>
      placeProcess(picture, cast, pid, {
        x: (width - used) / 2 + column * (frameWidth + gutter),
        y: TOP,
        width: frameWidth,
      }),
    ),
  );
  for (const { box } of picture.frames) box.height = bottom - TOP;
  picture.kernel = bottom + 14;
  const queueTop = picture.kernel + 22 + calls.length * LANE;
  for (const { pid, box } of picture.frames) placeQueue(picture, cast, pid, { ...box, y: queueTop });
  picture.height =
    calls.length + picture.queues.length === 0
      ? picture.kernel
      : queueTop + (picture.queues.length > 0 ? QUEUE + 14 : 4);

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
    const start = boxOf(picture, wait.tid);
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
    const end = boxOf(picture, wait.on[0]?.tid);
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

/** Processes one below another, with the kernel around them. Waits for locks run on the left, and calls on the right. */
function stacked(cast: Cast, available: number): WaitPicture {
  const { pids, hops, calls } = cast;
  const pitch = 8;
  const [x, right] = [10 + mostLocks(cast) * pitch, 18 + calls.length * pitch];
  const width = Math.max(160, available - x - right);
  const picture = blankPicture(x + width + right, true);
  let y = 2 * TOP;
  for (const pid of pids) {
    y = placeProcess(picture, cast, pid, { x, y, width }) + TOP;
    if (placeQueue(picture, cast, pid, { x, y: y - GAP, width })) y += QUEUE + GAP;
  }
  picture.height = y;
  for (const wait of hops) {
    const lock = picture.locks.find(({ waits }) => waits.includes(wait))?.box;
    const start = boxOf(picture, wait.tid);
    const end =
      lock ??
      picture.queues.find(({ waits }) => waits.includes(wait))?.box ??
      boxOf(picture, wait.on[0]?.tid) ??
      picture.frames[pids.indexOf(wait.onPid ?? 0)]?.box;
    if (!start || !end) continue;
    const side = lock ? -1 : 1;
    const track = lock
      ? x - (locksIn(cast, wait.pid).indexOf(wait) + 1) * pitch
      : x + width + 16 + calls.indexOf(wait) * pitch;
    const [y0, y1] = [middleOf(start) - (lock ? 0 : 7), middleOf(end) + (lock ? 0 : 7)];
    picture.arrows.push({
      wait,
      points: [
        [sideOf(start, side), y0],
        [track, y0],
        [track, y1],
        [sideOf(end, side), y1],
      ],
    });
  }
  return picture;
}

export function pictureOf(
  tids: number[],
  { waits, rankings, trace }: Inspection,
  names: Names,
  available: number,
): WaitPicture {
  const hops = tids.flatMap((tid) => waits.find((wait) => wait.tid === tid) ?? []);
  const cast: Cast = {
    tids,
    pids: unique([...tids.map((tid) => names.threadOf(tid)?.pid ?? 0), ...hops.map(({ onPid }) => onPid ?? 0)]),
    hops,
    calls: hops.filter(({ kind }) => kind !== 'monitor'),
    pools: trace ? [] : rankings.pools,
    names,
  };
  const wide = sideBySide(cast, available);
  return wide.width * LEAST_SCALE <= available ? wide : stacked(cast, available);
}
