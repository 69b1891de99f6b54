// Every thing has one slot for the whole run, so nothing jumps between steps.

import { numberSet } from '../../../../base/collections';
import type { Actor, ProcessView, Run, Spot } from '../../../../simulation/binder/timeline';
import type { Box } from '../../../kit/geometry';

export interface ProcessSlots {
  actor: Actor;
  user: Box;
  kernel: Box;
  /** A large pool is drawn as small tiles. */
  hasTiles: boolean;
  threads: Map<number, Box>;
  holdings: Map<string, Box>;
  mapping: Box;
  todo: Box;
  nodes: Map<number, Box>;
  /** By handle, which a later ref may use again. */
  refs: Map<number, Box>;
}

export interface StageLayout {
  width: number;
  height: number;
  /** On a phone each process is a row, with the kernel at its right. */
  isStacked: boolean;
  band: Box;
  /** Where packets run between user space and kernel: a y, or an x when stacked. */
  channel: number;
  processes: ProcessSlots[];
}

export const GUTTER = 26;
const ROW = 22;
const PADDING = 6;
const USER_HEADING = 42;
const KERNEL_HEADING = 26;
const MAPPING_HEIGHT = 36;
const MOST_THREAD_ROWS = 5;
const NARROWEST_COLUMN = 196;
const WIDEST_COLUMN = 320;
const STACKED_BELOW = 560;
const CHANNEL = 40;

interface Members {
  threads: Set<number>;
  holdings: Set<string>;
  nodes: Set<number>;
  refs: Set<number>;
}

function membersOf({ steps }: Run, index: number): Members {
  const members: Members = { threads: new Set(), holdings: new Set(), nodes: new Set(), refs: new Set() };
  for (const view of new Set(steps.map(({ processes }) => processes[index]))) {
    for (const { tid } of view?.threads ?? []) members.threads.add(tid);
    for (const { name } of view?.holdings ?? []) members.holdings.add(name);
    for (const { id } of view?.kernel?.nodes ?? []) members.nodes.add(id);
    for (const { handle } of view?.kernel?.refs ?? []) members.refs.add(handle);
  }
  return members;
}

/** Hands out the boxes of one card from the top down. */
class Card {
  private y: number;

  constructor(
    private readonly at: Omit<Box, 'height'>,
    heading: number,
  ) {
    this.y = at.y + heading;
  }

  row(height = ROW): Box {
    const box = { x: this.at.x + PADDING, y: this.y, width: this.at.width - 2 * PADDING, height: height - 2 };
    this.y += height;
    return box;
  }

  rows<Key>(keys: Iterable<Key>): Map<Key, Box> {
    return new Map([...keys].map((key) => [key, this.row()]));
  }

  tiles<Key>(keys: Iterable<Key>): Map<Key, Box> {
    const across = Math.floor((this.at.width - 2 * PADDING) / ROW);
    let row: Box | undefined;
    return new Map(
      [...keys].map((key, index) => {
        row = row && index % across > 0 ? row : this.row();
        return [key, { ...row, x: row.x + (index % across) * ROW, width: ROW - 2 }];
      }),
    );
  }

  box(): Box {
    return { ...this.at, height: this.y - this.at.y + PADDING - 2 };
  }
}

function userSlots(
  members: Members,
  at: Omit<Box, 'height'>,
): Pick<ProcessSlots, 'user' | 'hasTiles' | 'threads' | 'holdings'> {
  const card = new Card(at, USER_HEADING);
  const hasTiles = members.threads.size > MOST_THREAD_ROWS;
  const threads = hasTiles ? card.tiles(members.threads) : card.rows(members.threads);
  return { hasTiles, threads, holdings: card.rows(members.holdings), user: card.box() };
}

function kernelSlots(
  members: Members,
  at: Omit<Box, 'height'>,
): Pick<ProcessSlots, 'kernel' | 'mapping' | 'todo' | 'nodes' | 'refs'> {
  const card = new Card(at, KERNEL_HEADING);
  return {
    mapping: card.row(MAPPING_HEIGHT),
    todo: card.row(),
    nodes: card.rows(members.nodes),
    refs: card.rows(numberSet(members.refs)),
    kernel: card.box(),
  };
}

const bottomOf = (boxes: Box[]): number => Math.max(...boxes.map(({ y, height }) => y + height));

export function layOutStage(run: Run, available: number): StageLayout {
  const cast = run.actors.map((actor, index) => ({ actor, members: membersOf(run, index) }));
  return available < STACKED_BELOW ? stacked(cast, available) : sideBySide(cast, available);
}

type Cast = { actor: Actor; members: Members }[];

function sideBySide(cast: Cast, available: number): StageLayout {
  const fair = (available - GUTTER) / cast.length - GUTTER;
  const column = Math.floor(Math.min(WIDEST_COLUMN, Math.max(NARROWEST_COLUMN, fair)));
  const used = cast.length * (column + GUTTER) + GUTTER;
  const width = Math.max(available, used);
  const at = (index: number, y: number): Omit<Box, 'height'> => ({
    x: Math.round((width - used) / 2) + GUTTER + index * (column + GUTTER),
    y,
    width: column,
  });
  const above = cast.map((member, index) => ({ ...member, ...userSlots(member.members, at(index, 26)) }));
  const userBottom = bottomOf(above.map(({ user }) => user));
  const processes = above.map(({ members, ...slots }, index) => ({
    ...slots,
    ...kernelSlots(members, at(index, userBottom + CHANNEL)),
  }));
  const kernelBottom = bottomOf(processes.map(({ kernel }) => kernel));
  for (const { user, kernel } of processes) {
    user.height = userBottom - user.y;
    kernel.height = kernelBottom - kernel.y;
  }
  const [channel, height] = [userBottom + CHANNEL / 2, kernelBottom + 26];
  return {
    width,
    height,
    isStacked: false,
    channel,
    band: { x: 0, y: channel, width, height: height - channel },
    processes,
  };
}

function stacked(cast: Cast, width: number): StageLayout {
  const channel = width / 2;
  const column = channel - 18;
  let y = 46;
  const processes = cast.map(({ actor, members }) => {
    const slots = {
      actor,
      ...userSlots(members, { x: 6, y, width: column }),
      ...kernelSlots(members, { x: channel + 12, y, width: column }),
    };
    y = bottomOf([slots.user, slots.kernel]) + GUTTER;
    return slots;
  });
  const height = y - 14;
  return { width, height, isStacked: true, channel, band: { x: channel, y: 0, width: channel, height }, processes };
}

export function boxOf({ processes }: StageLayout, { kind, pid, id = -1 }: Spot, views: ProcessView[]): Box | undefined {
  const slots = processes.find(({ actor }) => actor.pid === pid);
  if (!slots) return undefined;
  const handle = views.find((view) => view.pid === pid)?.kernel?.refs.find((ref) => ref.id === id)?.handle ?? -1;
  return {
    process: slots.user,
    thread: slots.threads.get(id),
    proc: { ...slots.kernel, height: KERNEL_HEADING },
    todo: slots.todo,
    node: slots.nodes.get(id),
    ref: slots.refs.get(handle),
    buffer: slots.mapping,
  }[kind];
}
