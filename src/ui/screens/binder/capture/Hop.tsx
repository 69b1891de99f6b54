import type { ReactNode } from 'react';
import type { InspectedProcess, InspectedThread } from '../../../../analysis/capture/inspectCapture';
import type { Wait } from '../../../../analysis/capture/waits';
import { revealInvisible } from '../../../../base/words';
import { openSource } from '../../../parts/files/SourceDialog';
import { Breakable, Prose } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { classes } from '../../../kit/classes';
import { showInGraph } from '../../../state/viewStore';
import type { Names } from './names';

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

export function Frames({ frames, first }: { frames: string[]; first: number }): ReactNode {
  // The native frames above a Java stack are only the runtime's own waiting.
  const java = frames.filter((frame) => !frame.startsWith('native: '));
  return (
    <div className="rounded-lg bg-sunken px-2.5 py-1.5 font-mono text-xs">
      <ShowMore items={java.length > 0 ? java : frames} first={first}>
        {(shown) =>
          shown.map((frame, index) => (
            <p
              key={index}
              className={classes(
                'pl-3 -indent-3 wrap-anywhere',
                frame.startsWith('- ') ? 'text-warn' : index > 1 && 'text-muted',
              )}
            >
              <Breakable>{frame}</Breakable>
            </p>
          ))
        }
      </ShowMore>
    </div>
  );
}

/** One thread of a wait chain, with its stack. */
export function Hop({
  thread: { pid, tid, frames, stackSource },
  wait,
  names,
  children,
}: {
  thread: InspectedThread;
  wait?: Wait;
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
        <Prose>{wait?.text ?? 'It is not seen to wait on a call or a lock, so the chain ends here.'}</Prose>
      </p>
      {frames.length > 0 && <Frames frames={frames} first={FIRST_FRAMES} />}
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
