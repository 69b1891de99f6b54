import { useState, type ReactNode } from 'react';
import { describeActivity } from '../../../../analysis/capture/activity';
import type { InspectedProcess, InspectedThread } from '../../../../analysis/capture/inspectCapture';
import type { Wait } from '../../../../analysis/capture/waits';
import { revealInvisible } from '../../../../base/words';
import { openSource } from '../../../parts/files/SourceDialog';
import { Breakable, Prose } from '../../../kit/Prose';
import { classes } from '../../../kit/classes';
import { showInGraph } from '../../../state/viewStore';
import type { Names } from './names';
import { stackLines } from './stackLines';

const FIRST_FRAMES = 5;

export function PermissionsLink({ process }: { process: InspectedProcess | undefined }): ReactNode {
  const name = process?.packageName;
  return (
    name && (
      <button type="button" className="link text-sm" onClick={() => showInGraph(name, { kind: 'package', name })}>
        Its permissions
      </button>
    )
  );
}

const MARKS = { lock: 'font-semibold text-warn', code: 'font-semibold' };

export function Frames({
  frames,
  first,
  contested = [],
}: {
  frames: string[];
  first: number;
  contested?: string[];
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const lines = stackLines(frames, first, contested);
  const folded = isOpen ? 0 : lines.filter(({ isFolded }) => isFolded).length;
  return (
    <div className="rounded-lg bg-sunken px-2.5 py-1.5 font-mono text-xs">
      {lines.map(({ text, mark, isFolded }, index) =>
        isFolded && !isOpen ? (
          lines[index + 1]?.isFolded === false && (
            <p key={index} className="text-muted">
              …
            </p>
          )
        ) : (
          <p
            key={index}
            className={classes('pl-3 -indent-3 wrap-anywhere', mark ? MARKS[mark] : index > 0 && 'text-muted')}
          >
            <Breakable>{text}</Breakable>
          </p>
        ),
      )}
      {folded > 0 && (
        <button type="button" className="my-1 link font-sans text-sm" onClick={() => setOpen(true)}>
          Show {folded} more
        </button>
      )}
    </div>
  );
}

function endingOf(frames: string[], isHolder: boolean): string {
  const activity = describeActivity(frames);
  if (!activity) return 'The chain ends here. These files have no stack to show what it is doing.';
  return `The chain ends here: it ${isHolder ? 'holds the lock while it ' : ''}is ${activity}.`;
}

/** One thread of a wait chain, with its stack. */
export function Hop({
  thread: { pid, tid, frames, stackSource },
  wait,
  blocked,
  names,
  children,
}: {
  thread: InspectedThread;
  wait?: Wait;
  /** The waits for locks that it holds. */
  blocked: Wait[];
  names: Names;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="flex min-w-0 flex-col gap-1.5 rounded-xl border bg-panel p-3 shadow-card">
      <p className="flex items-start gap-2 wrap-anywhere">
        <span className="min-w-0">
          <code className="text-sm font-semibold">{revealInvisible(names.thread(tid))}</code>
          <span className="text-sm text-muted">
            {' '}
            in <Breakable>{names.process(pid)}</Breakable>
          </span>
        </span>
      </p>
      <p className="wrap-anywhere">
        <Prose>{wait?.text ?? endingOf(frames, blocked.length > 0)}</Prose>
      </p>
      {frames.length > 0 && (
        <Frames
          frames={frames}
          first={FIRST_FRAMES}
          contested={blocked.flatMap(({ lockAddress }) => lockAddress ?? [])}
        />
      )}
      {children}
      <p className="mt-auto flex flex-wrap gap-x-4">
        {wait && (
          <button type="button" className="link text-sm" onClick={() => openSource(wait.source)}>
            Line {wait.source.line}
          </button>
        )}
        {stackSource && stackSource.line !== wait?.source.line && (
          <button type="button" className="link text-sm" onClick={() => openSource(stackSource)}>
            Its stack, line {stackSource.line}
          </button>
        )}
        <PermissionsLink process={names.processOf(pid)} />
      </p>
    </li>
  );
}
