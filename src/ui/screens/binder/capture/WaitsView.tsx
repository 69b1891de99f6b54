import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useState } from 'react';
import { NOTHING_TO_JUDGE, type CaptureFinding } from '../../../../analysis/capture/captureFindings';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import type { Wait } from '../../../../analysis/capture/waits';
import { unique } from '../../../../base/collections';
import { revealInvisible } from '../../../../base/words';
import type { Tone } from '../../../../simulation/binder/timeline';
import { Reasons } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Sheet } from '../../../kit/Page';
import { Breakable, Prose } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { StatusIcon } from '../../../kit/Status';
import { go } from '../../../state/viewStore';
import { CaptureStage } from './CaptureStage';
import { Hop } from './Hop';
import type { Names } from './names';

const MOST_THREADS = 12;
const STATES = { call: 'waits for a reply', pool: 'its call is queued', monitor: 'waits for a lock' };

/** The given threads, and then whatever they wait on. */
function followWaits(tids: number[], waits: Map<number, Wait>): number[] {
  const chain = new Set(tids.slice(0, MOST_THREADS / 2 + 2));
  for (const tid of chain) {
    const wait = waits.get(tid);
    for (const next of wait?.on.slice(0, 3) ?? []) if (chain.size < MOST_THREADS) chain.add(next.tid);
  }
  return [...chain];
}

export function WaitsView({ inspection, names }: { inspection: Inspection; names: Names }): ReactNode {
  const { findings, waits, counts, canShowFaults } = inspection;
  const alarm = findings.find(({ severity }) => severity !== 'note');
  const [chosen, choose] = useState<CaptureFinding | Wait | undefined>();
  const shown =
    [...findings, ...waits].find((each) => each === chosen) ??
    alarm ??
    findings.find(({ tids }) => tids.length > 0) ??
    waits[0] ??
    findings[0];
  const row = (item: CaptureFinding | Wait, index: number, children: ReactNode): ReactNode => (
    <li key={index}>
      <button
        type="button"
        aria-current={item === shown}
        className={classes(
          'flex w-full gap-2 rounded-md px-2 py-1.5 text-left text-sm',
          item === shown ? 'bg-accent-soft' : 'hover:bg-hover',
        )}
        onClick={() => choose(item)}
      >
        {children}
      </button>
    </li>
  );
  return (
    <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
      <div className="min-w-0 flex-1 lg:overflow-y-auto">
        {!canShowFaults && <p className="border-b bg-hover px-4 py-2">{NOTHING_TO_JUDGE}</p>}
        {canShowFaults && !alarm && (
          <p className="flex items-start gap-2 border-b bg-good-soft px-4 py-2">
            <StatusIcon status="granted" className="mt-0.5" />
            No deadlock, full pool or backlog.
            {counts.threads === 0 && " Add the driver's state to see calls in flight and thread pools."}
          </p>
        )}
        {shown && <Details shown={shown} inspection={inspection} names={names} />}
      </div>
      <aside
        aria-label="Findings and waits"
        className="shrink-0 bg-panel p-2 max-lg:border-t lg:w-72 lg:overflow-y-auto lg:border-l"
      >
        <h3 className="px-2 py-1 eyebrow">Findings {findings.length}</h3>
        <ul>
          {findings.slice(0, 200).map((finding, index) =>
            row(
              finding,
              index,
              <>
                <StatusIcon status={finding.severity} size={14} className="mt-0.5" />
                <span className="min-w-0 wrap-anywhere">
                  <b className="block font-medium">{finding.title}</b>
                  <span className="text-muted">
                    {finding.pid
                      ? revealInvisible(names.process(finding.pid))
                      : finding.message.split(/[.:](?= |$)| wait on/)[0]}
                  </span>
                </span>
              </>,
            ),
          )}
        </ul>
        <h3 className="mt-2 px-2 py-1 eyebrow">Waiting threads {waits.length}</h3>
        <ShowMore items={waits} first={30}>
          {(some) => (
            <ul>
              {some.map((wait, index) =>
                row(
                  wait,
                  index,
                  <span className="min-w-0 wrap-anywhere">
                    <code className="block">{revealInvisible(names.thread(wait.tid))}</code>
                    <span className="text-muted">
                      {wait.kind === 'monitor' ? 'on a lock in' : wait.onPid === null ? 'on a' : 'on'}{' '}
                      <Breakable>{names.process(wait.onPid)}</Breakable>
                    </span>
                  </span>,
                ),
              )}
            </ul>
          )}
        </ShowMore>
      </aside>
    </div>
  );
}

function Details({
  shown,
  inspection,
  names,
}: {
  shown: CaptureFinding | Wait;
  inspection: Inspection;
  names: Names;
}): ReactNode {
  const finding = 'code' in shown ? shown : undefined;
  const waits = new Map(inspection.waits.map((wait) => [wait.tid, wait]));
  const threads = followWaits('code' in shown ? shown.tids : [shown.tid], waits).flatMap(
    (tid) => names.threadOf(tid) ?? [],
  );
  const hops = threads.flatMap(({ tid }) => waits.get(tid) ?? []);
  const toneOf = (tid: number): Tone => (inspection.stuck.includes(tid) ? 'error' : waits.has(tid) ? 'call' : 'plain');
  const processes = unique([...threads.map(({ pid }) => pid), ...hops.map(({ onPid }) => onPid ?? 0)]).map((pid) => ({
    ...names.onStage(pid),
    threads: threads
      .filter((thread) => thread.pid === pid)
      .map(({ tid, isServing }) => {
        const wait = waits.get(tid);
        return {
          tid,
          name: names.thread(tid),
          tone: toneOf(tid),
          state: wait
            ? `${isServing ? 'serving; ' : ''}${STATES[wait.kind]}`
            : isServing
              ? 'serves a call'
              : 'not seen to wait',
        };
      }),
  }));
  const arrows = hops.map(({ tid, kind, onPid, on, call }, index) => ({
    from: tid,
    to: { pid: onPid ?? 0, tid: kind === 'pool' ? undefined : on[0]?.tid },
    label: call ? `${index + 1} · call ${call.id}` : String(index + 1),
    tone: toneOf(tid),
    isLock: kind === 'monitor',
  }));
  const isPoll = !finding && hops[0]?.call?.context === 'hwbinder' && hops.length === 1 && hops[0].kind === 'call';

  return (
    <section aria-label={finding?.title ?? 'Wait chain'}>
      <div className="flex flex-wrap items-start gap-x-4 gap-y-2 px-4 pt-3">
        <div className="min-w-60 flex-1">
          <h3 className="flex items-center gap-2 text-lg font-semibold">
            {finding && <StatusIcon status={finding.severity} size={17} />}
            {finding?.title ?? 'Wait chain'}
          </h3>
          <p className="wrap-anywhere text-muted">
            <Prose>
              {finding?.message ??
                (isPoll
                  ? 'A HAL may hold a call open until it has something to report. That is a normal poll, and no hang.'
                  : 'One capture cannot tell a short wait from a long one. Take another, and see if it is still there.')}
            </Prose>
          </p>
        </div>
        {finding?.story && (
          <Button small icon={Play} onClick={() => go(`binder/${finding.story}`)}>
            Watch this kind simulated
          </Button>
        )}
      </div>
      {processes.length > 0 && (
        <CaptureStage label="Stage. The list below tells the same." processes={processes} arrows={arrows} />
      )}
      <div className="@container flex flex-col gap-3 p-4">
        <ol aria-label="Hops" className="grid grid-cols-1 gap-3 empty:hidden @3xl:grid-cols-2">
          {threads.map((thread) => {
            const wait = waits.get(thread.tid);
            return (
              <Hop key={thread.tid} thread={thread} wait={wait} number={wait && hops.indexOf(wait) + 1} names={names} />
            );
          })}
        </ol>
        {finding && !finding.code.includes('deadlock') && (
          <Sheet title="Read from">
            <Reasons reasons={finding.evidence} />
          </Sheet>
        )}
      </div>
    </section>
  );
}
