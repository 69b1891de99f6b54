import type { ReactNode } from 'react';
import { useQuery } from '../state/useQuery';

/** How many crashes and failures the logs hold, so that those inside a bugreport are not overlooked. */
export function ErrorCount(): ReactNode {
  const count = useQuery('explain')?.filter(({ weight }) => weight !== 'routine').length;
  return count ? (
    <span aria-hidden className="ml-1.5 rounded-full bg-bad-soft px-1.5 text-xs text-bad tabular-nums max-sm:hidden">
      {count}
    </span>
  ) : null;
}
