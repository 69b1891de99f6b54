import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo, useState } from 'react';
import { callLabel } from '../../../../../analysis/capture/naming/callName';
import {
  activityOf,
  ALL_CALLS,
  firstFrom,
  lanesOf,
  rowsPassing,
  spanEnd,
  type CallFilter,
} from '../../../../../analysis/capture/trace/lanes';
import { workDuring } from '../../../../../analysis/capture/trace/meanwhile';
import { OpenCalls, queueAt } from '../../../../../analysis/capture/trace/openCalls';
import { replayOf, type ReplayStep } from '../../../../../analysis/capture/trace/replay';
import { durationOf, phasesOf, type CallTable } from '../../../../../analysis/capture/trace/traceCalls';
import { formatSize } from '../../../../../base/byteSource';
import { unique } from '../../../../../base/collections';
import { formatDuration } from '../../../../../base/words';
import { Button } from '../../../../kit/Button';
import { Stepper } from '../../../../kit/Stepper';
import type { Names } from '../names';
import { CallDetails } from './CallDetails';
import { Filters } from './Filters';
import { layOut } from './laneLayout';
import { TimelineCanvas } from './TimelineCanvas';

/** Where a ranking leads: some of the calls, and one of them. */
export interface Destination {
  filter: CallFilter;
  row: number;
}

const STRIP_PARTS = 160;
const LEAST_AROUND_NS = 100_000;

function sentenceOf({ call, phase }: ReplayStep, names: Names): string {
  const [client, server] = [
    call.fromPid ? names.process(call.fromPid) : `Thread ${call.fromTid}`,
    names.process(call.toPid),
  ];
  const { queued, served } = phasesOf(call);
  const size = (bytes: number | null): string => (bytes === null ? '' : ` with ${formatSize(bytes)}`);
  const noMore = (what: string, isMissing: boolean): string => (isMissing ? ` The trace does not show ${what}.` : '');
  if (phase === 'sent')
    return `${client} ${call.isOneWay ? 'sends a one-way call to' : 'calls'} ${server}${size(call.size)}: ${callLabel(call.name, call.code)}.${noMore('a thread taking it', queued === null)}`;
  if (phase === 'received')
    return `After ${formatDuration(queued ?? 0)} in the queue, thread ${call.toTid} of ${server} takes the call.${noMore('its reply', served === null && !call.isOneWay)}`;
  if (phase === 'replied')
    return `${server} ${call.isOneWay ? 'is done' : `replies${size(call.replySize)}`}, after serving for ${formatDuration(served ?? 0)}.`;
  return `${client} has its reply. The caller waited ${formatDuration(durationOf(call) ?? 0)} in all.`;
}

interface Props {
  table: CallTable;
  names: Names;
  api: number;
  start: Destination;
}

export function TimelineView({ table, names, api, start }: Props): ReactNode {
  const [filter, setFilter] = useState(start.filter);
  // A call chosen on the canvas moves nothing. One chosen elsewhere is brought into view, with its threads on top.
  const [{ row, sought, step }, setPlace] = useState({ row: start.row, sought: start.row, step: 0 });
  const rows = useMemo(() => rowsPassing(table, filter), [table, filter]);
  const lanes = useMemo(() => lanesOf(table, rows), [table, rows]);
  const activity = useMemo(() => activityOf(table, rows, STRIP_PARTS), [table, rows]);
  const open = useMemo(() => new OpenCalls(table), [table]);
  const layout = useMemo(
    () =>
      layOut(lanes, [
        ...replayOf(table, sought)
          .filter(({ call }) => call.row === sought || !call.isOneWay)
          .flatMap(({ call }) => [call.fromTid, call.toTid ?? 0]),
        ...workDuring(open, table, sought).tids,
      ]),
    [lanes, open, table, sought],
  );
  const from = table.sent[sought] ?? 0;
  const to = Math.max(spanEnd(table, sought, false), spanEnd(table, sought, true) || 0);
  const stretch = useMemo((): [number, number] => {
    const around = Math.max(LEAST_AROUND_NS, (to - from) * 0.4);
    return [from - around, to + around];
  }, [from, to]);
  const replay = useMemo(() => replayOf(table, row), [table, row]);
  const now = replay[step];
  const work = useMemo(() => workDuring(open, table, row), [open, table, row]);
  const scene = useMemo(
    () => ({
      table,
      layout,
      names,
      activity,
      chosen: unique([row, now?.call.row ?? row]),
      playhead: now && now.time * 1e9,
    }),
    [table, layout, names, activity, row, now],
  );

  const seek = (wanted: number | undefined): void => {
    if (wanted !== undefined) setPlace({ row: wanted, sought: wanted, step: 0 });
  };
  const neighbour = (way: number): number | undefined =>
    rows[way < 0 ? firstFrom(rows, row) - 1 : firstFrom(rows, row + 1)];
  function narrow(next: CallFilter): void {
    const passing = rowsPassing(table, next);
    setFilter(next);
    seek(passing[firstFrom(passing, row)] ?? passing.at(-1));
  }

  return (
    <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
      <div className="flex min-h-0 min-w-0 flex-1 flex-col">
        <Filters table={table} rows={rows} names={names} filter={filter} onChange={narrow} />
        {rows.length > 0 && now ? (
          <>
            <TimelineCanvas
              scene={scene}
              stretch={stretch}
              onChoose={(chosen) => setPlace({ row: chosen, sought, step: 0 })}
              onNeighbour={(way) => seek(neighbour(way))}
            />
            <Stepper
              key={row}
              size={replay.length}
              step={step}
              onStep={(next) => setPlace({ row, sought, step: next })}
            >
              {sentenceOf(now, names)}
            </Stepper>
          </>
        ) : (
          <p className="m-auto p-8 text-muted">No call passes these filters.</p>
        )}
      </div>
      {rows.length > 0 && now && replay[0] && (
        <CallDetails
          call={replay[0].call}
          time={now.time}
          queue={queueAt(open, table, row, table[now.phase][now.call.row] ?? 0)}
          work={work}
          table={table}
          names={names}
          api={api}
          onChoose={(other) => {
            if (!rows.includes(other)) setFilter(ALL_CALLS);
            seek(other);
          }}
        >
          <Button
            small
            look="quiet"
            icon={ChevronLeft}
            label="Previous call"
            disabled={neighbour(-1) === undefined}
            onClick={() => seek(neighbour(-1))}
          />
          <Button
            small
            look="quiet"
            icon={ChevronRight}
            label="Next call"
            disabled={neighbour(1) === undefined}
            onClick={() => seek(neighbour(1))}
          />
        </CallDetails>
      )}
    </div>
  );
}
