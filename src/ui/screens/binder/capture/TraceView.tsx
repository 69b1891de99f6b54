import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo, useState } from 'react';
import type { Sequence } from '../../../../analysis/binder/sequence';
import { durationOf, endsOf, slowestByPair, type TracedCall } from '../../../../analysis/capture/traceCalls';
import { openCallsAt, timelineOf, type Moment, type TraceTimeline } from '../../../../analysis/capture/traceTimeline';
import { formatSize } from '../../../../base/byteSource';
import { commonest, uniqueBy } from '../../../../base/collections';
import { toCsv } from '../../../../base/csv';
import { count, formatDuration } from '../../../../base/words';
import { SequenceDiagram } from '../sequence/SequenceDiagram';
import { openSource } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { download } from '../../../kit/download';
import { SelectField } from '../../../kit/fields';
import { Breakable } from '../../../kit/Prose';
import { Segmented } from '../../../kit/Segmented';
import { ShowMore } from '../../../kit/ShowMore';
import { Stepper } from '../../../kit/Stepper';
import type { Names } from './names';
import { TraceStage } from './TraceStage';

const ANY = -1;
const READABLE_LANES = 10;

const threadName = (tid: number, names: Names): string => (tid < 0 ? 'queue' : names.thread(tid));

function sequenceOfTrace({ moments }: TraceTimeline, names: Names, origin: number): Sequence {
  const threads = uniqueBy(
    moments.flatMap(({ call }) => endsOf(call)),
    ({ tid }) => tid,
  ).sort((a, b) => a.pid - b.pid || a.tid - b.tid);
  const lanes = new Map(threads.map(({ tid }, lane) => [tid, lane]));
  return {
    lanes: threads.map(({ pid, tid }) => ({ tid, process: names.process(pid), thread: threadName(tid, names) })),
    rows: moments.map(({ call, isReply, time }, step) => {
      const [from = 0, to = 0] = endsOf(call).map(({ tid }) => lanes.get(tid));
      const at = `${((time - origin) * 1000).toFixed(2)} ms ·`;
      return isReply
        ? { step, from: to, to: from, tone: 'reply', label: `${at} reply after ${formatDuration(time - call.sent)}` }
        : { step, from, to, tone: 'call', label: `${at} code ${call.code}${call.isOneWay ? ' one-way' : ''}` };
    }),
  };
}

function sentenceOf({ call, isReply, time }: Moment, names: Names, origin: number): string {
  const [client, server] = [names.process(call.fromPid), names.process(call.toPid)];
  const size = (bytes: number | null): string => (bytes === null ? '' : ` with ${formatSize(bytes)}`);
  const at = `At ${((time - origin) * 1000).toFixed(3)} ms`;
  if (isReply)
    return `${at}, ${server} replies to ${client}${size(call.replySize)}. The caller waited ${formatDuration(durationOf(call) ?? 0)} in all.`;
  const taken =
    call.received === null
      ? 'The trace ends before a thread takes it.'
      : `Thread ${call.toTid} takes it ${formatDuration(call.received - call.sent)} later.`;
  return `${at}, ${client} ${call.isOneWay ? 'sends a one-way call to' : 'calls'} ${server}, code ${call.code}${size(call.size)}${call.during === null ? '' : `, while it serves call ${call.during}`}. ${taken}`;
}

export function TraceView({ trace, names }: { trace: TracedCall[]; names: Names }): ReactNode {
  const pairs = useMemo(() => slowestByPair(trace), [trace]);
  // Of a busy trace, the pair with the slowest call is shown first.
  const [filter, setFilter] = useState(() => {
    const first = new Set(trace.map(({ fromTid }) => fromTid)).size > READABLE_LANES ? pairs[0] : undefined;
    return { client: first ? (first.fromPid ?? 0) : ANY, server: first?.toPid ?? ANY, kind: 'all' };
  });
  const [place, setPlace] = useState<number | TracedCall>(0);
  const origin = trace[0]?.sent ?? 0;
  const calls = useMemo(
    () =>
      trace.filter(
        ({ fromPid, toPid, isOneWay }) =>
          [ANY, fromPid ?? 0].includes(filter.client) &&
          [ANY, toPid].includes(filter.server) &&
          (filter.kind === 'all' || isOneWay === (filter.kind === 'one-way')),
      ),
    [trace, filter],
  );
  const timeline = useMemo(() => timelineOf(calls), [calls]);
  const sequence = useMemo(() => sequenceOfTrace(timeline, names, origin), [timeline, names, origin]);
  const step =
    typeof place === 'number'
      ? place
      : Math.max(
          0,
          timeline.moments.findIndex(({ call }) => call === place),
        );
  const moment = timeline.moments[step];
  const options = useMemo(() => {
    const of = (pids: number[]): (readonly [number, string])[] => [
      [ANY, 'Any'],
      ...commonest(pids).map((pid) => [pid, `${names.process(pid)}${pid ? ` (${pid})` : ''}`] as const),
    ];
    return { clients: of(trace.map(({ fromPid }) => fromPid ?? 0)), servers: of(trace.map(({ toPid }) => toPid)) };
  }, [trace, names]);
  function narrow(changes: Partial<typeof filter>, call?: TracedCall): void {
    setFilter({ ...filter, ...changes });
    setPlace(call ?? 0);
  }
  function exportCalls(): void {
    const rows = calls.map((call) => [
      call.id,
      call.sent,
      names.process(call.fromPid),
      call.fromTid,
      names.process(call.toPid),
      call.toTid,
      call.code,
      call.isOneWay ? 'one-way' : 'two-way',
      durationOf(call),
    ]);
    download(
      'calls.csv',
      toCsv([['id', 'sent', 'client', 'client thread', 'server', 'server thread', 'code', 'kind', 'seconds'], ...rows]),
      'text/csv',
    );
  }

  return (
    <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
      <div className="flex min-h-0 min-w-0 flex-1 flex-col">
        {moment ? (
          <>
            <TraceStage calls={calls} open={openCallsAt(timeline, step)} moment={moment} names={names} />
            <Stepper size={timeline.moments.length} step={step} onStep={setPlace}>
              {sentenceOf(moment, names, origin)}
            </Stepper>
            <div className="flex min-h-32 flex-1 flex-col max-lg:max-h-80">
              <SequenceDiagram sequence={sequence} step={step} onSeek={setPlace} />
            </div>
          </>
        ) : (
          <p className="m-auto p-8 text-muted">No call passes these filters.</p>
        )}
      </div>
      <aside
        aria-label="Filters and slowest calls"
        className="flex shrink-0 flex-col gap-3 bg-panel p-4 max-lg:border-t lg:w-76 lg:overflow-y-auto lg:border-l"
      >
        <SelectField
          label="Client"
          value={filter.client}
          options={options.clients}
          onChange={(client) => narrow({ client })}
        />
        <SelectField
          label="Server"
          value={filter.server}
          options={options.servers}
          onChange={(server) => narrow({ server })}
        />
        <div>
          <Segmented
            label="Kind"
            value={filter.kind}
            options={[
              ['all', 'All'],
              ['two-way', 'Two-way'],
              ['one-way', 'One-way'],
            ]}
            onChange={(kind) => narrow({ kind })}
          />
        </div>
        <p className="flex flex-wrap items-center gap-x-3 text-sm text-muted">
          {calls.length} of {count(trace.length, 'call')}
          {moment && (
            <button type="button" className="link" onClick={() => openSource(moment.call.source)}>
              Line {moment.call.source.line}
            </button>
          )}
          <Button small look="quiet" icon={Download} className="ml-auto" onClick={exportCalls}>
            CSV
          </Button>
        </p>
        <h3 className="eyebrow">Slowest calls, by client and server</h3>
        <ShowMore items={pairs} first={10}>
          {(shown) => (
            <ul aria-label="Slowest calls" className="-mx-2">
              {shown.map(({ fromPid, toPid, count: size, total, slowest }) => (
                <li key={slowest.id}>
                  <button
                    type="button"
                    className={classes(
                      'w-full rounded-md px-2 py-1.5 text-left text-sm',
                      filter.client === (fromPid ?? 0) && filter.server === toPid ? 'bg-accent-soft' : 'hover:bg-hover',
                    )}
                    onClick={() => narrow({ client: fromPid ?? 0, server: toPid, kind: 'all' }, slowest)}
                  >
                    <b className="font-semibold">{formatDuration(durationOf(slowest) ?? 0)}</b>
                    <span className="text-muted">
                      {' '}
                      · {count(size, 'call')}, {formatDuration(total)} in all
                    </span>
                    <code className="block text-xs wrap-anywhere">
                      <Breakable>{names.process(fromPid)}</Breakable> → <Breakable>{names.process(toPid)}</Breakable>
                    </code>
                  </button>
                </li>
              ))}
            </ul>
          )}
        </ShowMore>
      </aside>
    </div>
  );
}
