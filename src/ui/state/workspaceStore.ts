import { create } from 'zustand';
import { messageOf } from '../../base/words';
import type { InputFile } from '../../formats/intake/inputFile';
import type { Cursor, Evaluation } from '../../workspace/results/assessor';
import type { Baseline } from '../../workspace/review/review';
import type { Action, Workspace } from '../../workspace/workspace';
import { nextTask } from './nextTask';
import { evaluateInWorker } from '../worker/bridge';

/** A workspace, and the example that it is, for as long as the user has added nothing of their own. */
export interface Revision extends Workspace {
  example: { id: string; step: number } | null;
  baseline?: Baseline;
  /** Where it was opened from, for as long as it is unchanged. */
  origin?: 'link' | 'storage';
}

/** The files that were typed into an editor. */
export const typedFiles = new WeakSet<InputFile>();

/** A link or an example is only visited, and so not saved, until the user changes the link's work or types in the example. */
export const isVisit = ({ origin, example, inputs }: Revision): boolean =>
  origin === 'link' || (example !== null && !inputs.some((file) => typedFiles.has(file)));

interface WorkspaceState {
  revision: Revision;
  past: Revision[];
  future: Revision[];
  /** Of the latest revision that has been evaluated. It stays on screen while the next is computed, unless it would mislead. */
  evaluation: Evaluation | null;
  /** The stage of an install that is being stepped through. */
  cursor: Cursor | null;
  jobs: number;
  failure: string | null;
}

const MOST_UNDOS = 200;

export const useWorkspace = create<WorkspaceState>(() => ({
  revision: { inputs: [], actions: [], example: null },
  past: [],
  future: [],
  evaluation: null,
  cursor: null,
  jobs: 0,
  failure: null,
}));

/** Shows that work is going on, and turns its failure into a message. */
export async function track(job: () => Promise<void>): Promise<void> {
  useWorkspace.setState(({ jobs }) => ({ jobs: jobs + 1 }));
  try {
    await job();
  } catch (error) {
    useWorkspace.setState({ failure: messageOf(error) });
  } finally {
    useWorkspace.setState(({ jobs }) => ({ jobs: jobs - 1 }));
  }
}

export function reevaluate(): Promise<void> {
  const { revision, cursor } = useWorkspace.getState();
  return track(async () => {
    await nextTask();
    const evaluation = await evaluateInWorker(revision, cursor ?? undefined);
    const now = useWorkspace.getState();
    if (now.revision === revision && now.cursor === cursor) useWorkspace.setState({ evaluation, failure: null });
  });
}

export function stepThrough(cursor: Cursor | null): void {
  useWorkspace.setState({ cursor });
  void reevaluate();
}

const [MANY_FILES, MANY_CHARACTERS] = [20, 200_000];

/** Large files and examples take a while, and what was worked out from others must not stand under their names meanwhile. */
function evaluationFor(next: Revision, { revision, evaluation }: WorkspaceState): Evaluation | null {
  if (next.example && next.example.id !== revision.example?.id) return null;
  const [before, after] = [new Set(revision.inputs), new Set(next.inputs)];
  const added = next.inputs.filter((file) => !before.has(file));
  const sizeOf = (files: InputFile[]): number => files.reduce((sum, { text = '' }) => sum + text.length, 0);
  const isLarge = (files: InputFile[]): boolean => files.length > MANY_FILES || sizeOf(files) > MANY_CHARACTERS;
  const removed = revision.inputs.filter((file) => !after.has(file));
  return isLarge(added) || (isLarge(removed) && isLarge(next.inputs)) ? null : evaluation;
}

/** With `amend`, the change joins the last one as a single undo, as keystrokes should. */
export function revise(
  change: (revision: Revision) => Revision,
  { amend, isEdit, origin }: Pick<Revision, 'origin'> & { amend?: boolean; isEdit?: boolean } = {},
): Promise<void> {
  const state = useWorkspace.getState();
  const { revision, past, evaluation } = state;
  const next = { ...change(revision), origin };
  const isFirst = !evaluation && past.length === 0 && revision.origin !== 'storage';
  useWorkspace.setState({
    revision: next,
    evaluation: isEdit ? evaluation : evaluationFor(next, state),
    cursor: null,
    past: amend || isFirst ? past : [...past.slice(1 - MOST_UNDOS), revision],
    future: [],
  });
  return reevaluate();
}

/** For what has been learned of files since they were added. It holds for every revision, and is nothing to undo. */
export function replaceFiles(replace: (file: InputFile) => InputFile): Promise<void> {
  const updated = (revision: Revision): Revision => ({
    ...revision,
    inputs: revision.inputs.map(replace),
    baseline: revision.baseline && { ...revision.baseline, inputs: revision.baseline.inputs.map(replace) },
  });
  useWorkspace.setState(({ revision, past, future }) => ({
    revision: updated(revision),
    past: past.map(updated),
    future: future.map(updated),
  }));
  return reevaluate();
}

export function act(...actions: Action[]): void {
  void revise((revision) => ({ ...revision, actions: [...revision.actions, ...actions] }));
}

export function undo(): void {
  const { revision, past, future } = useWorkspace.getState();
  const previous = past.at(-1);
  if (!previous) return;
  useWorkspace.setState({
    revision: previous,
    evaluation: evaluationFor(previous, useWorkspace.getState()),
    cursor: null,
    past: past.slice(0, -1),
    future: [revision, ...future],
  });
  void reevaluate();
}

export function redo(): void {
  const { revision, past, future } = useWorkspace.getState();
  const [next, ...rest] = future;
  if (!next) return;
  useWorkspace.setState({
    revision: next,
    evaluation: evaluationFor(next, useWorkspace.getState()),
    cursor: null,
    past: [...past, revision],
    future: rest,
  });
  void reevaluate();
}
