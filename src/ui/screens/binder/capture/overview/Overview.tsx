import type { ReactNode } from 'react';
import type { Inspection } from '../../../../../analysis/capture/inspectCapture';
import { callLabel } from '../../../../../analysis/capture/naming/callName';
import type { Share } from '../../../../../analysis/capture/shares';
import { ALL_CALLS, type CallFilter } from '../../../../../analysis/capture/trace/lanes';
import { callAt, durationOf, phasesOf } from '../../../../../analysis/capture/trace/traceCalls';
import { countCalls, withCommas } from '../../../../../analysis/capture/verdict';
import { count, formatDuration, listed } from '../../../../../base/words';
import { Note } from '../../../../kit/Page';
import type { Names } from '../names';
import type { Destination } from '../timeline/TimelineView';
import { Activity } from './Activity';
import { AnrCards } from './AnrCards';
import { Ranking, type RankedRow } from './Ranking';

const COUNTED = { trace: '', stats: 'since each started', calls: 'in flight or logged' };

interface Props {
  inspection: Inspection;
  names: Names;
  onTimeline: (destination: Destination) => void;
  onProcess: (pid: number) => void;
  onWait: (tid: number) => void;
}

/** Who is called most, and where the time goes. Each row leads to what it counts. */
export function Overview({
  inspection: { rankings, trace, waits, anr },
  names,
  onTimeline,
  onProcess,
  onWait,
}: Props): ReactNode {
  const { servers, counted, pools, slowest, mainThreads, polls } = rankings;
  const first = trace || anr ? 5 : 12;
  const leadTo =
    ({ pid, row }: Pick<Share, 'pid' | 'row'>, filter: Partial<CallFilter> = { server: pid }) =>
    (): void =>
      row === undefined ? onProcess(pid) : onTimeline({ row, filter: { ...ALL_CALLS, ...filter } });
  const byTime = (share: Share): RankedRow => ({
    label: names.process(share.pid),
    value: formatDuration(share.seconds ?? 0),
    parts: [[share.seconds ?? 0, 'bg-accent']],
    onChoose: leadTo(share),
  });
  const slowRows = slowest
    .flatMap((row) => (trace ? callAt(trace, row) : []))
    .map((call): RankedRow => {
      const [total, queued] = [durationOf(call) ?? 0, phasesOf(call).queued ?? 0];
      const client = call.fromPid ? names.process(call.fromPid) : names.thread(call.fromTid);
      return {
        label: callLabel(call.name, call.code),
        detail: `from ${client}${call.fromPid === call.fromTid ? ' (main)' : ''} to ${names.process(call.toPid)}`,
        value: formatDuration(total),
        parts: [
          [queued, 'bg-queued'],
          [total - queued, 'bg-accent'],
        ],
        onChoose: () => onTimeline({ row: call.row, filter: ALL_CALLS }),
      };
    });
  const waiting = waits.filter(({ isPoll }) => !isPoll);

  return (
    <div className="@container min-h-0 flex-1 lg:overflow-y-auto">
      <div className="mx-auto grid max-w-400 grid-flow-dense grid-cols-1 gap-3 px-4 py-3 @2xl:grid-cols-2 @4xl:grid-cols-3">
        {anr && !trace && <AnrCards anr={anr} names={names} />}
        {trace && servers[0] && (
          <Activity
            table={trace}
            busiest={servers[0].pid}
            slowest={slowest[0]}
            names={names}
            onChoose={(row) => onTimeline({ row, filter: ALL_CALLS })}
          />
        )}
        <Ranking
          title="Servers by calls"
          note={COUNTED[counted]}
          first={first}
          className={trace ? undefined : '@4xl:col-span-2'}
          rows={servers.map((share) => ({
            label: names.process(share.pid),
            detail: trace ? undefined : `pid ${share.pid}`,
            value: withCommas(share.calls),
            parts: [[share.calls, 'bg-accent']],
            onChoose: leadTo(share),
          }))}
        />
        <Ranking
          title="Servers by time"
          note="that callers waited"
          first={first}
          rows={servers
            .filter(({ seconds }) => seconds)
            .sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0))
            .map(byTime)}
        />
        <Ranking
          title="Calls from a main thread"
          note="calls · time"
          first={first}
          rows={(trace ? mainThreads : []).map((share) => ({
            ...byTime(share),
            value: `${withCommas(share.calls)} · ${formatDuration(share.seconds ?? 0)}`,
            onChoose: leadTo(share, { client: share.pid, kind: 'main' }),
          }))}
        />
        <Ranking
          title="Slowest calls"
          note={
            <>
              <span className="mr-1.5 inline-block size-2 rounded-xs bg-queued" />
              queued
              <span className="mr-1.5 ml-3 inline-block size-2 rounded-xs bg-accent" />
              waits for the reply
            </>
          }
          first={first}
          className="@2xl:col-span-2"
          rows={slowRows}
        />
        <Ranking
          title="Thread pools"
          note={trace ? 'at the peak, of the threads seen serving' : undefined}
          first={first}
          rows={pools.map((pool) => ({
            label: `${names.process(pool.pid)}${pool.context && pool.context !== 'binder' ? ` (${pool.context})` : ''}`,
            value: `${pool.busy} of ${count(pool.threads, 'thread')} busy${pool.queued > 0 ? `, ${pool.queued} queued` : ''}`,
            parts: [
              [pool.busy, 'bg-good'],
              [pool.threads - pool.busy, 'bg-edge'],
              [pool.queued, 'bg-queued'],
            ],
            onChoose: leadTo(pool),
          }))}
        />
        <Ranking
          title="Waiting threads"
          first={first}
          className="@2xl:col-span-2"
          rows={waiting.map(({ pid, tid, kind, name, call, onPid }) => ({
            label: `${names.process(pid)} ${tid === pid ? 'main thread' : names.thread(tid)}`,
            detail:
              kind === 'monitor'
                ? 'on a lock'
                : name || call
                  ? callLabel(name, call?.code ?? null)
                  : names.process(onPid),
            value: call?.elapsedMs === undefined ? '' : formatDuration(call.elapsedMs / 1000),
            parts: [[call?.elapsedMs ?? 0, 'bg-accent']],
            onChoose: () => onWait(tid),
          }))}
        />
        {polls.length > 0 && (
          <div className="col-span-full px-1">
            <Note>{`Set aside: ${countCalls(polls.reduce((sum, { calls }) => sum + calls, 0))} to ${listed(polls.map(({ pid }) => names.process(pid)))}. A HAL holds such a poll open until it has something to report.`}</Note>
          </div>
        )}
      </div>
    </div>
  );
}
