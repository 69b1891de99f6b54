import {
  DEPTH,
  type Depth,
  type Move,
  type Run,
  type Spot,
  type Step,
  type Tone,
} from '../../simulation/binder/timeline';

export interface Lane {
  /** Null for the driver's. */
  tid: number | null;
  process: string;
  thread: string;
}

/** An arrow between two lanes, or a note on one when `from` equals `to`. */
export interface SequenceRow {
  step: number;
  from: number;
  to: number;
  label: string;
  tone: Tone;
}

export interface Sequence {
  lanes: Lane[];
  rows: SequenceRow[];
}

const DRIVER_LANE: Lane = { tid: null, process: 'kernel', thread: 'binder driver' };

/** The indexes of the steps that are seen at a depth. */
export function stepsAtDepth({ steps }: Run, depth: Depth): number[] {
  return steps.flatMap((step, index) => (step.depth <= depth ? index : []));
}

/** When only calls are watched, one move from thread to thread stands for the way through the driver. */
function moveAtDepth(step: Step, depth: Depth): Move | undefined {
  return depth === DEPTH.calls ? step.shortcut : step.move;
}

/** The diagram of the steps from `first` up to `end`. Only the threads that act in them get a lane. */
export function sequenceOf(run: Run, depth: Depth, first = 0, end = run.steps.length): Sequence {
  const threads = new Map<number, Lane>();
  const tidOf = ({ kind, id }: Spot): number | null => (kind === 'thread' ? (id ?? null) : null);
  const rows = run.steps.flatMap((step, index) => {
    const thread = step.processes.find(({ pid }) => pid === step.pid)?.threads.find(({ tid }) => tid === step.tid);
    const process = run.actors.find(({ pid }) => pid === step.pid)?.name ?? '';
    if (thread) threads.set(thread.tid, { tid: thread.tid, process, thread: thread.name });
    if (step.depth > depth || index < first || index >= end) return [];
    const move = moveAtDepth(step, depth);
    const own = step.stack.at(-1)?.inKernel && step.kind !== 'sleep' ? null : step.tid;
    const [from, to] = move ? [tidOf(move.from), tidOf(move.to)] : [own, own];
    return { step: index, from, to, label: from === to ? step.label : (move?.label ?? ''), tone: step.tone ?? 'plain' };
  });
  const used = new Set(rows.flatMap(({ from, to }) => [from, to]));
  const lanes = [DRIVER_LANE, ...[...threads.values()].sort((a, b) => (a.tid ?? 0) - (b.tid ?? 0))].filter(({ tid }) =>
    used.has(tid),
  );
  const laneOf = (tid: number | null): number =>
    Math.max(
      0,
      lanes.findIndex((lane) => lane.tid === tid),
    );
  return { lanes, rows: rows.map((row) => ({ ...row, from: laneOf(row.from), to: laneOf(row.to) })) };
}

/** Names come from a user's files, so all but plain characters are written as Mermaid's entity codes. */
const mermaidText = (text: string): string =>
  text.replace(/[^\w .,()]/gu, (character) => `#${character.codePointAt(0)};`);

export function toMermaid({ lanes, rows }: Sequence): string {
  const participants = lanes.map(
    ({ process, thread }, index) => `participant L${index} as ${mermaidText(`${process} (${thread})`)}`,
  );
  const lines = rows.map(({ from, to, label, tone }) =>
    from === to
      ? `Note over L${from}: ${mermaidText(label)}`
      : `L${from}${tone === 'error' ? '--x' : tone === 'reply' ? '-->>' : '->>'}L${to}: ${mermaidText(label)}`,
  );
  return `sequenceDiagram\n${[...participants, ...lines].map((line) => `  ${line}\n`).join('')}`;
}
