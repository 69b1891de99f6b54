import { Fragment, type ReactNode } from 'react';
import type { BootFailure } from '../../../analysis/bootFailure';
import { CodeBlock } from '../../kit/CodeBlock';
import { StatusIcon } from '../../kit/Status';

export function BootFailureBar({ failure: { exception, mends } }: { failure: BootFailure }): ReactNode {
  return (
    <details className="shrink-0 border-b bg-bad-soft px-4 py-1.5">
      <summary className="flex list-none flex-wrap items-center gap-x-2">
        <StatusIcon status="error" />
        <b className="font-semibold">This device does not boot.</b>
        <span className="link">
          {mends.length > 0 ? 'See the exception, and the XML that mends it' : 'See the exception'}
        </span>
      </summary>
      <div className="my-2 flex max-h-72 flex-col gap-2 overflow-y-auto">
        <CodeBlock label="the exception">{exception}</CodeBlock>
        {mends.map(({ path, text }) => (
          <Fragment key={path}>
            <p>
              Add <code className="text-sm wrap-anywhere">/{path}</code>:
            </p>
            <CodeBlock label={path}>{text}</CodeBlock>
          </Fragment>
        ))}
      </div>
    </details>
  );
}
