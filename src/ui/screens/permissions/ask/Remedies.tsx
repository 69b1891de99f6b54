import { WandSparkles, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Remedy } from '../../../../simulation/checks/answer';
import { Button } from '../../../kit/Button';
import { CodeBlock } from '../../../kit/CodeBlock';
import { Prose } from '../../../kit/Prose';
import { act } from '../../../state/workspaceStore';

export function Remedies({ remedies }: { remedies: Remedy[] }): ReactNode {
  return (
    <ul className="flex flex-col gap-3">
      {remedies.map(({ text, snippet, deed }, index) => (
        <li key={index} className="flex gap-2">
          <Wrench size={14} aria-hidden className="mt-0.75 shrink-0 text-muted" />
          <div className="flex min-w-0 flex-1 flex-col gap-1.5">
            <p className="wrap-anywhere">
              <Prose>{text}</Prose>
            </p>
            {snippet && <CodeBlock label="the lines to add">{snippet}</CodeBlock>}
            {deed && (
              <Button small icon={WandSparkles} className="self-start" onClick={() => act(deed)}>
                Do it
              </Button>
            )}
          </div>
        </li>
      ))}
    </ul>
  );
}
