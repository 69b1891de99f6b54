// Each process is a column, mirrored so that it faces its partner: memory on the outer side, references on the inner.
// Lines run in the lanes between the two, so that none crosses a label.
import type { Box } from '../../../kit/geometry';
import { FRAME_HEADING } from '../drawing/ProcessFrame';
import type { Cast, Member } from './cast';

const TOP = 18;
const PAD = 12;
const BOUNDARY = 52;
export const WIRE_ROW = 28;
const QUEUE = 46;
const BAR = 28;
const TUCKED = 53;
export const COMPACT_WIDTH = 470;

export interface Column extends Member {
  /** 1 when its partner is to the right. */
  facing: 1 | -1;
  frame: Box;
  proc: Box;
  rows: Box[];
  lockBoxes: Box[];
  grids: Box;
  /** The top of its address space. */
  memoryY: number;
  parcel: Box;
  mapping: Box;
  pages: Box;
  queue: Box;
  holdingBoxes: Box[];
  /** The span of its objects, proxies, nodes and refs. */
  inner: { x: number; width: number };
  copyLane: number;
  /** A line just outside its frame, on the side of its partner. */
  gutter: number;
}

export interface Layout extends Cast {
  width: number;
  height: number;
  isCompact: boolean;
  columns: Column[];
  zygote: Box | null;
  boundary: number;
  /** The height at which bytes cross from one process to another. */
  lane: number;
  /** For each node, the height of each holder's wire. */
  wireRows: number[][];
  /** The space between two lanes of wires. */
  pitch: number;
}

const most = (members: Member[], measure: (member: Member) => number): number => Math.max(0, ...members.map(measure));

export const narrowestWidth = ({ members, layers }: Cast): number =>
  Math.max(
    520,
    (members.length + Number(layers.has('zygote'))) *
      (layers.has('memory') || members.some(({ locks }) => locks.length > 0) ? 430 : 330) +
      90,
  );

export function layOut(cast: Cast, width: number, isCompact: boolean): Layout {
  const { members, nodes, layers } = cast;
  const has = (...some: Parameters<typeof layers.has>[0][]): boolean => some.some((layer) => layers.has(layer));
  const hasOuter = has('memory', 'file', 'thread-record');
  const hasLocks = members.some(({ locks }) => locks.length > 0);
  const count = members.length + Number(has('zygote'));
  const margin = isCompact ? 6 : 34;
  const gap = isCompact ? 34 : count === 2 ? Math.min(230, width * 0.21) : 70;
  const columnWidth = Math.min(hasOuter || hasLocks ? 500 : 380, (width - 2 * margin - (count - 1) * gap) / count);
  const first = (width - count * columnWidth - (count - 1) * gap) / 2;
  const pad = isCompact ? 7 : PAD;
  const pitch = isCompact ? 5 : 9;

  const rowHeight = isCompact || hasLocks ? 40 : 30;
  const rowCount = has('threads') ? most(members, ({ tids }) => Math.max(1, tids.length)) : 0;
  const rowPitch = rowHeight + (hasLocks && !has('memory') ? 54 : hasLocks ? 22 : 7);
  const rowsY = TOP + FRAME_HEADING + 4;
  // On a narrow screen one lock lies below the first thread, where it may be wider than the room beside it.
  const tucksLock = isCompact && hasLocks && !has('memory') && rowCount <= 2;
  const rowsHeight = Math.max(
    tucksLock ? TUCKED + 28 : 0,
    rowCount > 0 ? (rowCount - 1) * rowPitch + rowHeight : 0,
    most(members, ({ locks }) => locks.length) * 34 - 6,
  );
  const gridsY = rowsY + rowsHeight + (rowCount > 0 ? 8 : 0);
  const gridsHeight = most(members, ({ isCrowded, hasPool }) =>
    isCrowded ? (has('memory') ? 66 : 96) : hasPool ? (isCompact ? 40 : 32) : 0,
  );
  const memoryY = gridsY + gridsHeight + (gridsHeight > 0 ? 8 : 2);
  const contentY = memoryY + (has('memory') ? 18 : 2);
  const holdingsHeight = has('references') ? most(members, ({ holdings }) => holdings.length) * 44 - 6 : 0;
  const contentHeight = Math.max(holdingsHeight, has('memory') ? 98 : has('file') ? 38 : 0);
  const frameBottom = contentY + contentHeight + (contentHeight > 0 ? PAD : 2);
  const procY = frameBottom + BOUNDARY;
  const queueY = procY + 28;
  const queuesHeight = has('queue') ? (1 + most(members, ({ backlogs }) => backlogs.length)) * (QUEUE + 6) : 0;
  let wireY = Math.max(queueY + queuesHeight + 16, has('memory') && members.length > 2 ? procY + 76 : 0) - WIRE_ROW;
  const wireRows = nodes.map(({ holders }) =>
    has('references') ? Array.from({ length: Math.max(1, holders.length) }, () => (wireY += WIRE_ROW)) : [],
  );
  const procBottom = Math.max(
    wireY + 22,
    procY + (has('memory') ? 92 : has('thread-record') ? 78 : 34 + cast.openCalls * WIRE_ROW),
  );
  const lane = procBottom + 26;

  const columns = members.map((member, index): Column => {
    const x = first + (index + count - members.length) * (columnWidth + gap);
    const facing = index === 0 && members.length > 1 ? 1 : -1;
    /** From the outer edge inwards. */
    const box = (from: number, to: number, y: number, height: number): Box => ({
      x: facing > 0 ? x + from : x + columnWidth - to,
      y,
      width: to - from,
      height,
    });
    const lanes = has('references') ? (member.holdings.length + 1) * pitch : 0;
    const outerEnd = hasOuter ? pad + (columnWidth - lanes) * (has('references') ? 0.47 : 0.56) : 0;
    const innerStart = outerEnd + lanes + (has('memory') ? pad * 1.6 : pad);
    const innerEnd = columnWidth - pad - (index > 0 && index < members.length - 1 ? lanes : 0);
    const isTucked = tucksLock && member.locks.length === 1;
    const lockWidth = Math.min(124, columnWidth * (isCompact && !isTucked ? 0.33 : 0.44));
    // Several locks need room for their lines to fan out.
    const fan = (member.locks.length > 1 ? 56 : 18) * (isCompact ? 0.36 : 1);
    const indent = has('memory', 'thread-record') && !isCompact ? 10 : 0;
    const rowStart = pad + (member.locks.length === 0 ? indent : isTucked ? lockWidth * 0.8 : lockWidth + fan);
    const lockPitch = rowsHeight / Math.max(1, member.locks.length);
    const inner = box(innerStart, innerEnd, 0, 0);
    return {
      ...member,
      facing,
      frame: box(0, columnWidth, TOP, frameBottom - TOP),
      proc: box(0, columnWidth, procY, procBottom - procY),
      rows: Array.from({ length: Math.min(rowCount, Math.max(1, member.tids.length)) }, (_, row) =>
        box(rowStart, columnWidth - pad, rowsY + row * rowPitch, rowHeight),
      ),
      lockBoxes: member.locks.map((_, place) =>
        box(pad, pad + lockWidth, rowsY + (isTucked ? TUCKED : (place + 0.5) * lockPitch - 14), 28),
      ),
      grids: box(pad + (has('memory') && !isCompact ? 10 : 0), columnWidth - pad, gridsY, gridsHeight),
      memoryY,
      parcel: box(pad + (isCompact ? 0 : 10), outerEnd, contentY + 17, BAR),
      mapping: box(pad + (isCompact ? 0 : 10), outerEnd, contentY + contentHeight - BAR, BAR),
      pages: box(pad + (isCompact ? 0 : 10), outerEnd, procY + 26, BAR),
      queue: box(hasOuter ? innerStart : pad + lanes, innerEnd, queueY, QUEUE),
      holdingBoxes: member.holdings.map((_, place) => box(innerStart, innerEnd, contentY + place * 44, 38)),
      inner,
      copyLane: box(outerEnd + pad * 0.9, outerEnd + pad * 0.9, 0, 0).x,
      gutter: facing > 0 ? x + columnWidth + Math.min(18, gap / 3) : x - Math.min(18, gap / 3),
    };
  });
  const zygote = has('zygote') ? { x: first, y: TOP, width: columnWidth, height: frameBottom - TOP } : null;
  return {
    ...cast,
    width,
    height: lane + (has('memory', 'queue') ? 34 : 12),
    isCompact,
    columns,
    zygote,
    boundary: frameBottom + BOUNDARY / 2,
    lane,
    wireRows,
    pitch,
  };
}

export const middleOf = ({ y, height }: Box): number => y + height / 2;
export const centreOf = ({ x, width }: Pick<Box, 'x' | 'width'>): number => x + width / 2;
/** The right edge for a positive side, and the left for a negative one. */
export const edgeOf = ({ x, width }: Pick<Box, 'x' | 'width'>, side: number): number => (side > 0 ? x + width : x);

export function columnOf({ columns }: Layout, pid: number | null | undefined): Column | undefined {
  return columns.find(({ actor }) => actor.pid === pid);
}

export function backlogBox({ queue, backlogs }: Column, name: string): Box {
  return { ...queue, y: queue.y + (backlogs.indexOf(name) + 1) * (QUEUE + 6) };
}
