import type { ReactNode } from 'react';
import { Prose } from '../../kit/Prose';
import { StatusIcon } from '../../kit/Status';

export function Fault({ children }: { children: string }): ReactNode {
  return (
    <p role="alert" className="flex gap-2 rounded-lg bg-bad-soft px-3 py-2 wrap-anywhere">
      <StatusIcon status="error" className="mt-0.5" />
      <span className="min-w-0">
        <Prose>{children}</Prose>
      </span>
    </p>
  );
}
