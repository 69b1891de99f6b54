import type { ReactNode } from 'react';
import type { Anr } from '../../../../../analysis/capture/anr';
import type { Source } from '../../../../../base/source';
import { revealInvisible } from '../../../../../base/words';
import { classes } from '../../../../kit/classes';
import { Breakable } from '../../../../kit/Prose';
import { openSource } from '../../../../parts/files/SourceDialog';
import { Frames } from '../Hop';
import type { Names } from '../names';
import { Ranking } from './Ranking';

const FIRST_FRAMES = 12;
const RESOURCES: Record<string, string | undefined> = { cpu: 'a CPU', io: 'storage', memory: 'memory' };
const CAUSES: [RegExp, string][] = [
  [/^Input dispatching timed out/, 'A touch or a key went unanswered.'],
  [/^Broadcast of /, 'A broadcast receiver did not finish in time.'],
  [/^executing service /, 'A service did not start, bind or stop in time.'],
  [/did not then call Service\.startForeground/, 'A foreground service did not call startForeground in time.'],
  [/^ContentProvider not responding/, 'A content provider did not answer in time.'],
  [/^Blocked in (handler|monitor)/, 'The watchdog found a thread or a lock of system_server stuck.'],
];

function Card({
  title,
  source,
  className,
  children,
}: {
  title: string;
  source: Source;
  className: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section
      aria-label={title}
      className={classes(
        'flex min-w-0 flex-col gap-1.5 rounded-xl border bg-panel px-3.5 py-2.5 wrap-anywhere shadow-card',
        className,
      )}
    >
      <div className="flex items-baseline gap-3">
        <h3 className="font-semibold">{title}</h3>
        <button type="button" className="ml-auto shrink-0 link text-sm" onClick={() => openSource(source)}>
          Line {source.line}
        </button>
      </div>
      {children}
    </section>
  );
}

/** Why Android took the dump, how short the device was of time and memory, and what the main thread was doing. */
export function AnrCards({ anr: { pid, heading, main }, names }: { anr: Anr; names: Names }): ReactNode {
  return (
    <>
      {heading && (
        <Card
          title="Android’s reason"
          source={heading.source}
          className={heading.stalls.length > 0 ? '@4xl:col-span-2' : 'col-span-full'}
        >
          <p className="text-lg empty:hidden">{CAUSES.find(([pattern]) => pattern.test(heading.subject))?.[1]}</p>
          <code className="text-sm text-muted">
            <Breakable>{heading.subject}</Breakable>
          </code>
        </Card>
      )}
      {heading && (
        <Ranking
          title="Pressure on the device"
          note="share of about the last 10 s"
          first={3}
          rows={heading.stalls.map(({ resource, percent }) => ({
            label: resource,
            detail: `some task waited for ${RESOURCES[resource] ?? 'it'}`,
            value: `${Math.round(percent)}%`,
            parts: [
              [percent, 'bg-queued'],
              [100 - percent, ''],
            ],
            onChoose: () => openSource(heading.source),
          }))}
        />
      )}
      {main && (
        <Card
          title={`Main thread of ${revealInvisible(names.process(pid))}`}
          source={main.source}
          className="@4xl:col-span-2"
        >
          {main.isIdle && (
            <p className="text-muted">
              It waits for its next message. Any hang had ended by then, or the late work was on another thread.
            </p>
          )}
          <Frames frames={main.frames} first={FIRST_FRAMES} />
        </Card>
      )}
    </>
  );
}
