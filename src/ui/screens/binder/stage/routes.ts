// The lines of the picture, as corner points.
import type { ProcessView } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';
import { bufferSpans } from '../drawing/bufferSpans';
import type { Point } from '../drawing/path';
import { centreOf, columnOf, edgeOf, middleOf, type Column, type Layout } from './layout';
import type { Delivery, Moment } from './moment';

/** Which thread stands in each of a column's rows. A crowd's one row follows whichever thread last acted. */
export function rowTids({ tids, isCrowded, actor }: Column, { run, index }: Moment): number[] {
  return isCrowded ? [run.steps.findLast(({ pid }, at) => at <= index && pid === actor.pid)?.tid ?? actor.pid] : tids;
}

export function threadBox(column: Column, moment: Moment, tid: number | null | undefined): Box | undefined {
  return column.rows[rowTids(column, moment).indexOf(tid ?? -1)];
}

export function bufferBox(bar: Box, view: ProcessView | undefined, transactionId: number | null): Box | undefined {
  const { buffers = [], size = 1 } = view?.kernel?.mapping ?? {};
  const span = bufferSpans(buffers, size, bar.width - 4).find(({ buffer }) => buffer.transactionId === transactionId);
  return span && { x: bar.x + 2 + span.left, y: bar.y + 3, width: span.width, height: bar.height - 6 };
}

/** From the Parcel to the receiver's pages. Where memory is not drawn, from thread to thread by way of the kernel. */
export function deliveryRoute(layout: Layout, moment: Moment, delivery: Delivery): Point[] | undefined {
  const [from, to] = [columnOf(layout, delivery.from), columnOf(layout, delivery.to)];
  if (!from || !to) return undefined;
  const { lane } = layout;
  if (layout.layers.has('memory')) {
    const buffer = bufferBox(
      to.pages,
      delivery.after.find(({ pid }) => pid === delivery.to),
      delivery.message.transactionId,
    );
    const [x, y] = [centreOf(buffer ?? to.pages), middleOf(from.parcel)];
    const end = to.pages.y + to.pages.height + (delivery.isRefused ? 32 : 2);
    return [
      [edgeOf(from.parcel, from.facing), y],
      [from.copyLane, y],
      [from.copyLane, lane],
      [x, lane],
      [x, end],
    ];
  }
  const { call, isReply, fromTid } = delivery;
  const isTaken = isReply || (call.steps.served ?? Infinity) <= moment.index;
  const start = threadBox(from, moment, fromTid) ?? from.frame;
  const end =
    (isTaken ? threadBox(to, moment, (isReply ? call.from : call.to)?.tid) : undefined) ??
    (layout.layers.has('queue') ? to.queue : to.proc);
  const [startY, endY] = [middleOf(start) + 9, middleOf(end) + 9];
  const side = Math.sign(to.frame.x - from.frame.x);
  const margin = Math.abs(from.gutter - edgeOf(from.frame, from.facing));
  const [down, up] = [edgeOf(from.frame, side) + side * margin, edgeOf(to.frame, -side) - side * margin];
  return [
    [edgeOf(start, side), startY],
    [down, startY],
    [down, lane],
    [up, lane],
    [up, endY],
    [edgeOf(end, -side), endY],
  ];
}

/** A command or a wake-up, between a thread and the driver. It carries no data. */
export function commandRoute(layout: Layout, moment: Moment): Point[] | undefined {
  const { move, kind, focus: [woken] = [] } = moment.step;
  const isUp = kind === 'queue' || kind === 'read';
  const thread = kind === 'queue' ? woken : kind === 'copy' ? undefined : isUp ? move?.to : move?.from;
  const column = columnOf(layout, thread?.pid);
  const row = column && thread?.kind === 'thread' ? threadBox(column, moment, thread.id) : undefined;
  if (!column || !row || moment.isStill || moment.flight || (kind === 'open' && layout.layers.has('file')))
    return undefined;
  const { gutter, facing, proc } = column;
  const [top, bottom] = [middleOf(row) + 9, proc.y + (kind === 'queue' && layout.layers.has('queue') ? 58 : 16)];
  const down: Point[] = [
    [edgeOf(row, facing), top],
    [gutter, top],
    [gutter, bottom],
    [edgeOf(proc, facing), bottom],
  ];
  return isUp ? down.toReversed() : down;
}

interface Wire {
  name: string;
  holder: Column;
  owner: Column;
  ref: Box;
  node: Box;
  /** Proxy to ref, ref to node, and node to object. */
  legs: [Point[], Point[], Point[]];
}

/** From a holding down its lane to a pill in the kernel, on the side away from where the wire goes next. */
function drop(layout: Layout, column: Column, name: string, side: number, y: number): Point[] {
  const place = column.holdings.indexOf(name);
  const box = column.holdingBoxes[place];
  if (!box) return [];
  const edge = edgeOf(box, side);
  const lane = edge + side * (column.holdings.length - place + 0.6) * layout.pitch;
  return [
    [edge, middleOf(box)],
    [lane, middleOf(box)],
    [lane, y],
    [edge, y],
  ];
}

export function nodesOf(layout: Layout): { name: string; owner: Column; box: Box; rise: Point[]; wires: Wire[] }[] {
  return layout.nodes.flatMap(({ name, owner: pid, holders }, index) => {
    const [owner, rows] = [columnOf(layout, pid), layout.wireRows[index] ?? []];
    const [top, bottom] = [rows[0], rows.at(-1)];
    if (!owner || top === undefined || bottom === undefined) return [];
    const box = { ...owner.inner, y: top - 12, height: bottom - top + 24 };
    const sideOf = (holder: Column | undefined): number =>
      holder ? Math.sign(holder.frame.x - owner.frame.x) : owner.facing;
    const rise = drop(layout, owner, name, -sideOf(columnOf(layout, holders[0])), top).toReversed();
    const wires = holders.flatMap((holderPid, row): Wire[] => {
      const [holder, y = top] = [columnOf(layout, holderPid), rows[row]];
      if (!holder) return [];
      const side = sideOf(holder);
      const ref = { ...holder.inner, y: y - 12, height: 24 };
      const across: Point[] = [
        [edgeOf(ref, -side), y],
        [edgeOf(box, side), y],
      ];
      return [{ name, holder, owner, ref, node: box, legs: [drop(layout, holder, name, side, y), across, rise] }];
    });
    return { name, owner, box, rise, wires };
  });
}
