import { proxy } from 'comlink';
import { create } from 'zustand';
import { nextTask } from './nextTask';
import { startWorker } from '../worker/bridge';
import type { JobArguments, JobName, JobResult } from '../worker/readingJobs';

interface RunningJob {
  label: string;
  /** Null until it has run long enough to say. */
  share: number | null;
  cancel: () => void;
}

export const useJobs = create<{ running: RunningJob[]; notice: string | null }>(() => ({ running: [], notice: null }));

export function notify(notice: string | null): void {
  useJobs.setState({ notice });
}

const CANCELLED = new Error('Cancelled.');

/** Runs a job in a worker of its own, with progress. Gives nothing if it is cancelled, by the user or through `signal`. */
export async function runJob<Name extends JobName>(
  label: string,
  name: Name,
  parameters: JobArguments<Name>,
  signal?: AbortSignal,
): Promise<JobResult<Name> | undefined> {
  const worker = startWorker();
  const cancel = (): void => worker.stop(CANCELLED);
  const report = (share: number): void =>
    useJobs.setState(({ running }) => ({
      running: running.map((job) => (job.cancel === cancel ? { ...job, share } : job)),
    }));
  signal?.addEventListener('abort', cancel);
  useJobs.setState(({ running }) => ({ running: [...running, { label, share: null, cancel }] }));
  try {
    const result = (await Promise.race([
      worker.core.job(name, parameters, proxy(report)),
      worker.ended,
    ])) as JobResult<Name>;
    // Unpacking a large result has taken this task's share of time.
    await nextTask();
    return result;
  } catch (error) {
    if (error === CANCELLED) return undefined;
    throw error;
  } finally {
    cancel();
    useJobs.setState(({ running }) => ({ running: running.filter((job) => job.cancel !== cancel) }));
  }
}
