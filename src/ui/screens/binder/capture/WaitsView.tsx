import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useRef, useState } from 'react';
import type { CaptureFinding } from '../../../../analysis/capture/captureFindings';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { shortName } from '../../../../analysis/capture/naming/callName';
import type { Wait } from '../../../../analysis/capture/waits';
import { revealInvisible } from '../../../../base/words';
import { Reasons } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { Sheet } from '../../../kit/Page';
import { Breakable, Prose } from '../../../kit/Prose';
import { ShowMore } from '../../../kit/ShowMore';
import { StatusIcon } from '../../../kit/Status';
import { go } from '../../../state/viewStore';
import { backUpTo } from './backUp';
import { CaptureStage } from './CaptureStage';
import { Hop } from './Hop';
import type { Names } from './names';
import { Naming } from './Naming';

const MOST_THREADS = 12;
// A pool is drawn as slots, so a few of its threads stand for the rest.
const OF_A_POOL = 2;
const STAMPS: Record<string, string | undefined> = {
  deadlock: 'deadlock',
  'monitor-deadlock': 'deadlock',
  'pool-exhausted': 'pool full',
};

/** The threads of a finding or a wait, and then whatever they wait on. */
function followWaits(shown: CaptureFinding | Wait, waits: Map<number, Wait>): number[] {
  const tids = 'code' in shown ? shown.tids : [shown.tid];
  const isQueued = (tid: number): boolean => waits.get(tid)?.kind === 'pool';
  const first =
    'code' in shown && shown.code === 'pool-exhausted'
      ? [true, false].flatMap((wanted) => tids.filter((tid) => isQueued(tid) === wanted).slice(0, OF_A_POOL))
      : tids.slice(0, MOST_THREADS / 2 + 2);
  const chain = new Set(first);
  for (const tid of chain)
    for (const next of waits.get(tid)?.on.slice(0, OF_A_POOL) ?? []) if (chain.size < MOST_THREADS) chain.add(next.tid);
  return [...chain];
}

function awaitedBy({ kind, isPoll, onPid, name }: Wait, names: Names): string {
  if (onPid === null) return name ? `in ${shortName(name)}` : 'on a process that is gone';
  return `${kind === 'monitor' ? 'on a lock in' : isPoll ? 'polls' : 'on'} ${names.process(onPid)}`;
}

export function WaitsView({
  inspection,
  names,
  firstTid,
}: {
  inspection: Inspection;
  names: Names;
  firstTid?: number;
}): ReactNode {
  const { findings, waits, verdict } = inspection;
  const top = useRef<HTMLDivElement>(null);
  const all = [...findings, ...waits];
  // By its place, which stays when a node is named and all is found anew.
  const [chosen, choose] = useState(all.findIndex((each) => 'tid' in each && each.tid === firstTid));
  const lead = findings[verdict.finding ?? -1];
  // A list of nothing but the one finding's own threads would only repeat it.
  const [only, second] = findings;
  const drawn = only && !second ? followWaits(only, new Map(waits.map((wait) => [wait.tid, wait]))) : undefined;
  const isAllDrawn = drawn !== undefined && waits.every(({ tid }) => drawn.includes(tid));
  const shown =
    (isAllDrawn ? only : all[chosen]) ??
    (lead?.tids.length ? lead : undefined) ??
    findings.find(({ tids }) => tids.length > 0) ??
    waits.find(({ isPoll }) => !isPoll) ??
    lead ??
    waits[0] ??
    findings[0];
  if (!shown) return <p className="m-auto p-8 text-muted">No thread is seen to wait.</p>;
  const row = (item: CaptureFinding | Wait, index: number, children: ReactNode): ReactNode => (
    <li key={index}>
      <button
        type="button"
        aria-current={item === shown}
        className={classes(
          'flex w-full gap-2 rounded-md px-2 py-1.5 text-left text-sm',
          item === shown ? 'bg-accent-soft' : 'hover:bg-hover',
        )}
        onClick={() => {
          choose(all.indexOf(item));
          backUpTo(top.current);
        }}
      >
        {children}
      </button>
    </li>
  );
  return (
    <div ref={top} className="flex min-h-0 flex-1 flex-col lg:flex-row">
      <div className="min-w-0 flex-1 lg:overflow-y-auto">
        <Details shown={shown} isTold={shown === lead} inspection={inspection} names={names} />
      </div>
      <aside
        aria-label="Findings and waits"
        hidden={isAllDrawn}
        className="shrink-0 bg-panel p-2 max-lg:border-t lg:w-64 lg:overflow-y-auto lg:border-l"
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
                      : finding.message.split(/[.:](?= |$)|, so | wait on/)[0]}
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
                      <Breakable>{awaitedBy(wait, names)}</Breakable>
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

interface DetailsProps {
  shown: CaptureFinding | Wait;
  /** The verdict above has its words already. */
  isTold: boolean;
  inspection: Inspection;
  names: Names;
}

function Details({ shown, isTold, inspection, names }: DetailsProps): ReactNode {
  const finding = 'code' in shown ? shown : undefined;
  const waits = new Map(inspection.waits.map((wait) => [wait.tid, wait]));
  const threads = followWaits(shown, waits).flatMap((tid) => names.threadOf(tid) ?? []);
  const remark =
    'isPoll' in shown
      ? 'A HAL may hold a call open until it has something to report. That is a normal poll, and no hang.'
      : 'One capture cannot tell a short wait from a long one. Take another, and see if it is still there.';

  return (
    <section aria-label={finding?.title ?? 'Wait chain'}>
      {!isTold && (
        <div className="px-4 pt-3">
          <h3 className="flex items-center gap-2 text-lg font-semibold">
            {finding && <StatusIcon status={finding.severity} size={17} />}
            {finding?.title ?? 'Wait chain'}
          </h3>
          <p className="wrap-anywhere text-muted">
            <Prose>{finding?.message ?? remark}</Prose>
          </p>
        </div>
      )}
      {threads.length > 0 && (
        <CaptureStage
          tids={threads.map(({ tid }) => tid)}
          victims={finding?.tids ?? []}
          inspection={inspection}
          names={names}
          stamp={STAMPS[finding?.code ?? '']}
        />
      )}
      <div className="@container flex flex-col gap-3 p-4">
        {finding?.story && (
          <Button small icon={Play} className="self-start" onClick={() => go(`binder/${finding.story}`)}>
            Watch how this happens
          </Button>
        )}
        <ol aria-label="Hops" className="grid grid-cols-1 gap-3 empty:hidden @3xl:grid-cols-2 @3xl:*:only:col-span-2">
          {threads.map((thread) => {
            const wait = waits.get(thread.tid);
            const blocked = inspection.waits.filter(({ kind, on }) => kind === 'monitor' && on[0]?.tid === thread.tid);
            return (
              <Hop key={thread.tid} thread={thread} wait={wait} blocked={blocked} names={names}>
                {wait?.call?.node && (
                  <Naming file={wait.source.file} node={wait.call.node} name={wait.name} api={inspection.api} />
                )}
              </Hop>
            );
          })}
        </ol>
        {finding && finding.evidence.length > 0 && !/deadlock|^main-thread/.test(finding.code) && (
          <Sheet title="Read from">
            <Reasons reasons={finding.evidence} />
          </Sheet>
        )}
      </div>
    </section>
  );
}
