import { expose } from 'comlink';
import type { PackageAccount } from '../../analysis/accounts';
import type { CatalogueEntry } from '../../analysis/catalogue';
import type { InputFile } from '../../formats/intake/inputFile';
import type { WorkspaceApp } from '../../simulation/binder/run/runScenario';
import type { Scenario } from '../../simulation/binder/scenario';
import type { Run } from '../../simulation/binder/timeline';
import type { Inspections } from '../../workspace/capture/inspectInputs';
import { loadProjectReader } from '../../workspace/inputs/sortInputs';
import { readFirstVisit } from '../../workspace/examples/readFirstVisit';
import { Evaluator } from '../../workspace/results/evaluate';
import type { Cursor, Evaluation } from '../../workspace/results/assessor';
import type { QueryName } from '../../workspace/results/viewQueries';
import { Replay } from '../../workspace/replay/replay';
import type { Baseline, Review } from '../../workspace/review/review';
import { areIdentical } from '../../workspace/review/sameness';
import type { Action, Workspace } from '../../workspace/workspace';
import type { JobName, Report } from './readingJobs';

/** A revision in which a number stands for the file that had that place in the last one. */
export interface PackedWorkspace {
  files: (InputFile | number)[];
  actions: Action[];
  /** Its files are the last `size` of `files`. */
  baseline?: { size: number; actions: Action[]; isPartial: boolean };
}

// All that the worker keeps is a cache, so it can be replaced at any moment.
const evaluator = new Evaluator();
let lastFiles: InputFile[] = [];
let lastAccounts = new Map<PackageAccount, number>();
let evaluating: Promise<unknown> = Promise.resolve();
let lastReview: { before: Evaluation; after: Evaluation } | undefined;

function unpack({ files, actions, baseline }: PackedWorkspace): Workspace & { baseline: Baseline } {
  lastFiles = files.flatMap((file) => (typeof file === 'number' ? (lastFiles[file] ?? []) : file));
  const end = lastFiles.length - (baseline?.size ?? 0);
  return {
    inputs: lastFiles.slice(0, end),
    actions,
    baseline: {
      inputs: lastFiles.slice(end),
      actions: baseline?.actions ?? [],
      isPartial: baseline?.isPartial ?? false,
    },
  };
}

// Unpacking a message blocks the page, so a whole device goes over in pieces of about this many grants.
const GRANTS_A_MESSAGE = 1200;

/** Gives the packages to `deliver` in order. A number stands for the one that had that place in the last evaluation. */
async function evaluateInPieces(
  workspace: Workspace,
  cursor: Cursor | undefined,
  deliver: (accounts: (PackageAccount | number)[]) => Promise<void> | void,
): Promise<Omit<Evaluation, 'packages'>> {
  const { packages, ...rest } = await evaluator.evaluate(workspace, cursor);
  let [piece, weight]: [(PackageAccount | number)[], number] = [[], 0];
  for (const account of packages) {
    const place = lastAccounts.get(account);
    piece.push(place ?? account);
    if (place === undefined) weight += 10 + (account.computed?.grants.length ?? 0);
    if (weight < GRANTS_A_MESSAGE) continue;
    await deliver(piece);
    [piece, weight] = [[], 0];
  }
  await deliver(piece);
  lastAccounts = new Map(packages.map((account, place) => [account, place]));
  return rest;
}

const reading = (): Promise<typeof import('./readingJobs')> => import('./readingJobs');
const reviewing = (): Promise<typeof import('../../workspace/review/review')> =>
  import('../../workspace/review/review');

// What the first graph does not need is loaded when it is first asked for.
const core = {
  readFirstVisit: (texts: [path: string, text: string][]): InputFile[] => texts.map((each) => readFirstVisit(...each)),
  async readTexts(texts: [path: string, text: string][]): Promise<InputFile[]> {
    const { readText } = await import('../../formats/intake/readText');
    return texts.map(([path, text]) => readText(path, text));
  },
  evaluate(
    packed: PackedWorkspace,
    cursor: Cursor | undefined,
    deliver: Parameters<typeof evaluateInPieces>[2],
  ): Promise<Omit<Evaluation, 'packages'>> {
    const workspace = unpack(packed);
    const result = evaluating.then(() => evaluateInPieces(workspace, cursor, deliver));
    evaluating = result.catch(() => undefined);
    return result;
  },
  async query(packed: PackedWorkspace, name: QueryName, parameters: unknown[]): Promise<unknown> {
    const workspace = unpack(packed);
    const { QUERIES } = await import('../../workspace/results/viewQueries');
    return evaluator.query(workspace, (replay) =>
      (QUERIES[name] as (replay: Replay, ...rest: unknown[]) => unknown)(replay, ...parameters),
    );
  },
  async review(packed: PackedWorkspace): Promise<Review & { isUntouched: boolean }> {
    const workspace = unpack(packed);
    const { alignSides, reviewOf } = await reviewing();
    await loadProjectReader([...workspace.baseline.inputs, ...workspace.inputs]);
    const [before, after] = alignSides(workspace.baseline, workspace);
    const { evaluations, ...review } = await reviewOf(before, after);
    lastReview = evaluations;
    return { ...review, isUntouched: areIdentical(before, after) };
  },
  async reviewAcrossReleases(packed: PackedWorkspace, review: Review): Promise<Review> {
    const workspace = unpack(packed);
    const { alignSides, acrossReleases } = await reviewing();
    return acrossReleases(review, ...alignSides(workspace.baseline, workspace));
  },
  /** Of the last review. */
  reviewedAccounts: (names: string[]): Record<'before' | 'after', PackageAccount[]> => ({
    before: lastReview?.before.packages.filter(({ name }) => names.includes(name)) ?? [],
    after: lastReview?.after.packages.filter(({ name }) => names.includes(name)) ?? [],
  }),
  async inspect(packed: PackedWorkspace): Promise<Inspections> {
    const { inputs, actions } = unpack(packed);
    return (await import('../../workspace/capture/inspectInputs')).inspectInputs(inputs, actions);
  },
  loadCatalogue: async (): Promise<CatalogueEntry[]> => (await import('../../analysis/catalogue')).loadCatalogue(),
  runScenario: async (scenario: Scenario, app?: WorkspaceApp): Promise<Run> =>
    (await import('../../simulation/binder/run/runScenario')).runScenario(scenario, app),
  async job(name: JobName, parameters: unknown[], report: Report): Promise<unknown> {
    return ((await reading()).JOBS[name] as (report: Report, ...rest: unknown[]) => unknown)(report, ...parameters);
  },
};

export type Core = typeof core;

expose(core);
