import { ArrowUpRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Source } from '../../../../base/source';
import type { Actor, Ending, Run, Step } from '../../../../simulation/binder/timeline';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Facts } from '../../../kit/Facts';
import { PanelSection } from '../../../kit/PanelSection';
import { Breakable, Prose } from '../../../kit/Prose';
import { ReasonList } from '../../../kit/ReasonList';
import { StatusBadge } from '../../../kit/Status';
import { inspect, usePlayer } from '../../../state/player';
import { showInGraph } from '../../../state/viewStore';
import { CallDetails } from './CallDetails';
import { describeSpot, type Description } from './describeSpot';

export function Inspector({ run, step, isLast }: { run: Run; step: Step; isLast: boolean }): ReactNode {
  const inspected = usePlayer((state) => state.inspected);
  const description = inspected && describeSpot(inspected, step, run);
  const callIndex = description ? description.call : step.call;
  const call = run.calls[callIndex ?? -1];
  return (
    <>
      {isLast && <Outcome ending={run.ending} />}
      {description && <SpotDetails description={description} />}
      {inspected?.kind === 'process' && <PackageLink actor={run.actors.find(({ pid }) => pid === inspected.pid)} />}
      {!description && step.check && <CheckDetails check={step.check} />}
      {!description && <CallStack run={run} step={step} />}
      {call && <CallDetails key={callIndex} call={call} />}
      {!description && !call && (
        <p className="px-4 py-3 text-sm text-muted">
          Click a process, thread, node, ref or buffer to see what it holds at this step.
        </p>
      )}
    </>
  );
}

function Outcome({ ending: { kind, text, waits } }: { ending: Ending }): ReactNode {
  return (
    <PanelSection title="How it ends">
      <StatusBadge status={kind === 'finished' ? 'granted' : kind === 'deadlock' ? 'error' : 'warning'}>
        {kind === 'limit' ? 'stopped' : kind}
      </StatusBadge>
      <p>{text}</p>
      <ReasonList reasons={waits} />
    </PanelSection>
  );
}

function SpotDetails({ description: { kind, title, summary, groups } }: { description: Description }): ReactNode {
  return (
    <section aria-label="Inspected" className="flex flex-col gap-3 border-b px-4 py-3">
      <div className="flex items-start gap-2">
        <div className="min-w-0 flex-1 wrap-anywhere">
          <p className="text-xs font-semibold text-muted">{kind}</p>
          <h3 className="font-mono text-lg font-semibold">
            <Breakable>{title}</Breakable>
          </h3>
          {summary && (
            <p className="text-sm text-muted">
              <Prose>{summary}</Prose>
            </p>
          )}
        </div>
        <Button small look="quiet" icon={X} label="Stop inspecting" onClick={() => inspect(null)} />
      </div>
      {groups
        .filter(({ facts }) => facts.length > 0)
        .map(({ heading, facts }, index) => (
          <div key={index}>
            {heading && <h4 className="mb-1 text-sm font-semibold">{heading}</h4>}
            <Facts facts={facts} />
          </div>
        ))}
    </section>
  );
}

function PackageLink({ actor }: { actor: Actor | undefined }): ReactNode {
  const name = actor?.packageName;
  if (!name) return null;
  return (
    <Button small icon={ArrowUpRight} className="m-4" onClick={() => showInGraph(name, { kind: 'package', name })}>
      See its permissions
    </Button>
  );
}

function CheckDetails({
  check: { permission, packageName, granted, why },
}: {
  check: NonNullable<Step['check']>;
}): ReactNode {
  const open = (source?: Source): void =>
    showInGraph(packageName ?? '', { kind: 'permission', name: permission }, source);
  return (
    <PanelSection title="Permission check">
      <StatusBadge status={granted ? 'granted' : 'denied'} />
      <ReasonList reasons={why} onOpen={open} />
      {packageName && (
        <Button small icon={ArrowUpRight} onClick={() => open()}>
          Open in Permissions
        </Button>
      )}
    </PanelSection>
  );
}

function CallStack({ run, step: { pid, tid, stack, processes } }: { run: Run; step: Step }): ReactNode {
  const thread = processes.flatMap(({ threads }) => threads).find((each) => each.tid === tid);
  if (stack.length === 0) return null;
  return (
    <PanelSection title="Call stack">
      {thread && pid !== null && (
        <button
          type="button"
          className="link text-sm wrap-anywhere"
          onClick={() => inspect({ kind: 'thread', pid, id: thread.tid })}
        >
          {thread.name} in {run.actors.find((actor) => actor.pid === pid)?.name}
          {thread.exchange && ', and its binder_write_read'}
        </button>
      )}
      <ol className="w-full overflow-hidden rounded-lg border font-mono text-xs">
        {stack.toReversed().map(({ name, inKernel }, index) => (
          <li
            key={index}
            className={classes(
              'flex justify-between gap-2 px-2 py-0.5 wrap-anywhere',
              inKernel ? 'bg-kernel' : 'bg-sunken',
              index === 0 ? 'font-semibold' : 'text-muted',
            )}
          >
            <span>
              <Breakable>{name}</Breakable>
            </span>
            {inKernel && <span className="shrink-0 font-sans font-normal text-muted">kernel</span>}
          </li>
        ))}
      </ol>
    </PanelSection>
  );
}
