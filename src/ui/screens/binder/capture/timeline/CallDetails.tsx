import type { ReactNode } from 'react';
import { codeText } from '../../../../../analysis/capture/naming/callName';
import type { ServerWork } from '../../../../../analysis/capture/trace/meanwhile';
import {
  callAt,
  durationOf,
  phasesOf,
  type CallTable,
  type TracedCall,
} from '../../../../../analysis/capture/trace/traceCalls';
import { formatSize } from '../../../../../base/byteSource';
import { formatDuration } from '../../../../../base/words';
import { Breakable } from '../../../../kit/Prose';
import { openSource } from '../../../../parts/files/SourceDialog';
import { Arrow } from '../../drawing/Arrow';
import { HUES, PAINT } from '../../drawing/paint';
import { Queue } from '../../drawing/Queue';
import { ThreadChip } from '../../drawing/ThreadChip';
import type { Names } from '../names';
import { Naming } from '../Naming';
import { Meanwhile } from './Meanwhile';

const WIDTH = 272;

/** The caller, the queue and the server, as they are where the replay stands. */
function CallFigure({
  call,
  time,
  queue,
  table,
  names,
}: Pick<Props, 'call' | 'time' | 'queue' | 'table' | 'names'>): ReactNode {
  const isPast = (moment: number | null): boolean => moment !== null && moment <= time;
  const [isTaken, isDone, isFree] = [isPast(call.received), isPast(call.replied), call.isOneWay || isPast(call.ended)];
  // A call that the trace never shows taken is still drawn as waiting.
  const waiting = isTaken || queue.includes(call.row) ? queue : [...queue, call.row];
  const box = (y: number): { x: number; y: number; width: number; height: number } => ({
    x: 1,
    y,
    width: WIDTH - 2,
    height: 40,
  });
  return (
    <svg
      role="img"
      aria-label="The caller, the queue and the server"
      viewBox={`0 0 ${WIDTH} 166`}
      className="w-full max-w-80 shrink-0"
    >
      <rect y={52} width={WIDTH} height={62} rx={8} fill={PAINT.kernel} />
      <ThreadChip
        box={box(1)}
        name={names.thread(call.fromTid)}
        pose={isFree ? 'running' : 'waiting'}
        says={names.process(call.fromPid)}
      />
      <Queue
        box={{ x: 44, y: 60, width: WIDTH - 88, height: 44 }}
        label="the server's queue"
        items={waiting.map((row) => {
          const { name, code } = callAt(table, row);
          return { label: name?.method ?? codeText(code), hue: row === call.row ? 'call' : 'plain' };
        })}
      />
      <ThreadChip
        box={box(125)}
        name={call.toTid === null ? 'no thread seen' : names.thread(call.toTid)}
        pose={isTaken && !isDone ? 'running' : 'asleep'}
        says={names.process(call.toPid)}
      />
      <Arrow
        colour={HUES.call.strong}
        width={2}
        points={
          isTaken
            ? [
                [22, 42],
                [22, 124],
              ]
            : [
                [22, 42],
                [22, 90],
                [44, 90],
              ]
        }
      />
      {isDone && !call.isOneWay && (
        <Arrow
          colour={HUES.reply.strong}
          width={2}
          points={[
            [WIDTH - 22, 124],
            [WIDTH - 22, 42],
          ]}
        />
      )}
    </svg>
  );
}

interface Props {
  call: TracedCall;
  time: number;
  queue: number[];
  work: ServerWork;
  table: CallTable;
  names: Names;
  api: number;
  onChoose: (row: number) => void;
  /** The buttons that lead to other calls. */
  children: ReactNode;
}

export function CallDetails({ call, time, queue, work, table, names, api, onChoose, children }: Props): ReactNode {
  const { queued, served } = phasesOf(call);
  const { name, line } = call;
  const times = [
    ['Queued', queued],
    ['Served', served],
    ['Caller waited', call.isOneWay ? 0 : durationOf(call)],
  ] as const;
  return (
    <aside
      aria-label="Chosen call"
      className="flex shrink-0 flex-col gap-3 bg-panel px-4 py-2 lg:w-76 lg:overflow-y-auto lg:border-l"
    >
      <div>
        <div className="flex items-center">
          <p className="mr-auto eyebrow">{call.isPoll ? 'HAL poll' : call.isOneWay ? 'One-way call' : 'Call'}</p>
          {children}
        </div>
        <h3 className="font-mono text-lg font-semibold wrap-anywhere">
          {name?.method ? <Breakable>{name.method}</Breakable> : codeText(call.code)}
        </h3>
        {name?.interface && (
          <code className="text-sm wrap-anywhere text-muted">
            <Breakable>{name.interface}</Breakable>
          </code>
        )}
      </div>
      <dl className="flex justify-between gap-2">
        {times.map(([title, seconds]) => (
          <div key={title}>
            <dt className="text-sm text-muted">{title}</dt>
            <dd className="text-lg font-semibold tabular-nums">
              {seconds === null ? 'not known' : formatDuration(seconds)}
            </dd>
          </div>
        ))}
      </dl>
      <CallFigure call={call} time={time} queue={queue} table={table} names={names} />
      <Meanwhile call={call} work={work} table={table} names={names} onChoose={onChoose} />
      <Naming key={call.node} file={table.file} node={call.node} name={name} api={api} />
      <p className="text-sm text-muted">
        Transaction {call.id}, node {call.node}, {codeText(call.code)}
        {call.size !== null && `, ${formatSize(call.size)}`}.{' '}
        {line !== null &&
          (table.hasLines ? (
            <button type="button" className="link" onClick={() => openSource({ file: table.file, line })}>
              Line {line}
            </button>
          ) : (
            `Line ${line} of the file.`
          ))}
      </p>
    </aside>
  );
}
