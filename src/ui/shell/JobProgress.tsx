import type { ReactNode } from 'react';
import { Button } from '../kit/Button';
import { useJobs } from '../state/jobs';

/** The job that began last. It stands in the header where there is room, so that it covers nothing. */
export function JobProgress(): ReactNode {
  const job = useJobs(({ running }) => running.at(-1));
  if (!job) return null;
  return (
    // A job that ends at once is never seen.
    <div className="z-40 flex min-w-0 animate-appear items-center gap-2 text-sm max-xl:fixed max-xl:bottom-12 max-xl:left-1/2 max-xl:w-[min(26rem,92vw)] max-xl:-translate-x-1/2 max-xl:rounded-xl max-xl:border max-xl:bg-panel max-xl:px-4 max-xl:py-2 max-xl:shadow-float xl:w-0 xl:flex-1 xl:justify-end">
      <span className="truncate">{job.label}</span>
      <progress
        aria-label={job.label}
        className="h-1.5 w-0 min-w-8 flex-1 xl:max-w-32"
        value={job.share ?? undefined}
      />
      <Button small onClick={job.cancel}>
        Cancel
      </Button>
    </div>
  );
}
