import { proxy, wrap, type Remote } from 'comlink';
import type { PackageAccount } from '../../analysis/accounts';
import type { InputFile } from '../../formats/intake/inputFile';
import type { Cursor, Evaluation } from '../../workspace/results/assessor';
import type { Baseline } from '../../workspace/review/review';
import type { Workspace } from '../../workspace/workspace';
import type { Core, PackedWorkspace } from './core.worker';

export interface WorkerHandle {
  core: Remote<Core>;
  /** Rejects when the worker dies or is stopped. */
  ended: Promise<never>;
  stop: (reason?: Error) => void;
}

export function startWorker(): WorkerHandle {
  const worker = new Worker(new URL('./core.worker.ts', import.meta.url), { type: 'module' });
  let stop: WorkerHandle['stop'] = () => undefined;
  const ended = new Promise<never>((_, reject) => {
    stop = (reason = new Error('The work was stopped.')) => {
      worker.terminate();
      reject(reason);
    };
  });
  ended.catch(() => undefined);
  worker.addEventListener('error', (event) =>
    stop(new Error(event.message || 'The background worker could not be loaded.')),
  );
  return { core: wrap<Core>(worker), ended, stop };
}

type Packable = Workspace & { baseline?: Baseline };

let current: (WorkerHandle & { sent: InputFile[]; accounts: PackageAccount[] }) | undefined;

function lastingWorker(): NonNullable<typeof current> {
  if (current) return current;
  const started = { ...startWorker(), sent: [], accounts: [] };
  started.ended.catch(() => current === started && (current = undefined));
  return (current = started);
}

/** Runs a job off the main thread. If the worker dies, the job fails and the next one gets a new worker. */
export function inWorker<Result>(
  job: (core: Remote<Core>, pack: (workspace: Packable) => PackedWorkspace) => Promise<Result>,
): Promise<Result> {
  const worker = lastingWorker();
  // Files that the worker has are not copied to it again.
  function pack({ inputs, actions, baseline }: Packable): PackedWorkspace {
    const places = new Map(worker.sent.map((file, index) => [file, index]));
    worker.sent = [...inputs, ...(baseline?.inputs ?? [])];
    return {
      files: worker.sent.map((file) => places.get(file) ?? file),
      actions,
      baseline: baseline && { size: baseline.inputs.length, actions: baseline.actions, isPartial: baseline.isPartial },
    };
  }
  return Promise.race([job(worker.core, pack), worker.ended]);
}

export function evaluateInWorker(workspace: Packable, cursor: Cursor | undefined): Promise<Evaluation> {
  const worker = lastingWorker();
  const packages: PackageAccount[] = [];
  const deliver = (piece: (PackageAccount | number)[]): void => {
    for (const account of piece.flatMap((each) => (typeof each === 'number' ? (worker.accounts[each] ?? []) : each)))
      packages.push(account);
  };
  return inWorker(async (core, pack) => {
    const rest = await core.evaluate(pack(workspace), cursor, proxy(deliver));
    worker.accounts = packages;
    return { ...rest, packages };
  });
}

export function stopWorker(): void {
  current?.stop();
}
