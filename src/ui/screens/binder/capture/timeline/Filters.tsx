import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMemo } from 'react';
import { ANY, type CallFilter } from '../../../../../analysis/capture/trace/lanes';
import { callAt, durationOf, phasesOf, type CallTable } from '../../../../../analysis/capture/trace/traceCalls';
import { countCalls, withCommas } from '../../../../../analysis/capture/verdict';
import { toCsv } from '../../../../../base/csv';
import { Button } from '../../../../kit/Button';
import { download } from '../../../../kit/download';
import type { Names } from '../names';

const KINDS = { all: 'All calls', 'two-way': 'Two-way', 'one-way': 'One-way', main: 'From a main thread' };
const CSV_HEADS = [
  'id',
  'sent',
  'client',
  'client thread',
  'server',
  'server thread',
  'code',
  'kind',
  'seconds',
  'queued',
  'interface',
  'method',
  'named by',
];
const BYTE_ORDER_MARK = '\ufeff';
const CSV_PIECE = 5000;

function exportCalls(table: CallTable, rows: Uint32Array, names: Names): void {
  const cellsOf = (row: number): (string | number | null)[] => {
    const call = callAt(table, row);
    return [
      call.id,
      Number((table.origin + call.sent).toFixed(9)),
      names.process(call.fromPid),
      call.fromTid,
      names.process(call.toPid),
      call.toTid,
      call.code,
      call.isOneWay ? 'one-way' : 'two-way',
      ...[durationOf(call), phasesOf(call).queued].map((seconds) => seconds && Number(seconds.toFixed(9))),
      call.name?.interface ?? null,
      call.name?.method ?? null,
      call.name ? `${call.name.namedBy}${call.name.isLikely ? ', likely' : ''}` : null,
    ];
  };
  const pieces = [toCsv([CSV_HEADS])];
  for (let at = 0; at < rows.length; at += CSV_PIECE)
    pieces.push(toCsv(Array.from(rows.subarray(at, at + CSV_PIECE), cellsOf)).replace(BYTE_ORDER_MARK, ''));
  download('calls.csv', pieces.join(''), 'text/csv');
}

function commonestPids(pids: Int32Array): number[] {
  const counts = new Map<number, number>();
  for (const pid of pids) counts.set(pid, (counts.get(pid) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([pid]) => pid);
}

interface Props {
  table: CallTable;
  rows: Uint32Array;
  names: Names;
  filter: CallFilter;
  onChange: (filter: CallFilter) => void;
}

export function Filters({ table, rows, names, filter, onChange }: Props): ReactNode {
  const pids = useMemo(() => ({ client: commonestPids(table.fromPid), server: commonestPids(table.toPid) }), [table]);
  const field = 'field h-7 flex-1 basis-24 truncate text-sm lg:max-w-52';
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-2 border-b bg-panel py-1.5 pr-2 pl-4">
      {(['client', 'server'] as const).map((end) => (
        <select
          key={end}
          aria-label={end === 'client' ? 'Client' : 'Server'}
          className={field}
          value={filter[end]}
          onChange={({ target }) => onChange({ ...filter, [end]: Number(target.value) })}
        >
          <option value={ANY}>Any {end}</option>
          {pids[end].map((pid) => (
            <option key={pid} value={pid}>
              {end === 'client' ? 'From' : 'To'} {names.title(pid)}
            </option>
          ))}
        </select>
      ))}
      <select
        aria-label="Kind"
        className={field}
        value={filter.kind}
        onChange={({ target }) => onChange({ ...filter, kind: target.value as CallFilter['kind'] })}
      >
        {Object.entries(KINDS).map(([kind, words]) => (
          <option key={kind} value={kind}>
            {words}
          </option>
        ))}
      </select>
      <p className="ml-auto text-sm text-muted tabular-nums">
        {withCommas(rows.length)} of {countCalls(table.rows)}
      </p>
      <Button small look="quiet" icon={Download} onClick={() => exportCalls(table, rows, names)}>
        CSV
      </Button>
    </div>
  );
}
