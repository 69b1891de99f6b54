import { titleOf } from '../../analysis/capture/directory';
import type { Inspection } from '../../analysis/capture/inspectCapture';
import { callLabel } from '../../analysis/capture/naming/callName';
import type { Share } from '../../analysis/capture/shares';
import { callAt, durationOf, phasesOf } from '../../analysis/capture/trace/traceCalls';
import { count, formatDuration } from '../../base/words';
import { alignColumns, titled } from '../output';
import { findingText } from '../report/reportText';

const MOST_ROWS = 10;
const FIRST_FRAMES = 3;

type NameOf = (pid: number | null) => string;

export const momentTitle = ({ files, time }: Inspection): string => `${files.join(', ')}${time ? `, at ${time}` : ''}`;

const timeText = (seconds: number | null | undefined): string =>
  typeof seconds === 'number' ? formatDuration(seconds) : '';

function table(title: string, heads: string[], rows: string[][]): string[] {
  return titled(title, rows.length > 0 ? alignColumns([heads, ...rows], '  ') : []);
}

function rankingLines({ rankings, trace }: Inspection, nameOf: NameOf): string[] {
  const { servers, counted, pools, slowest, mainThreads, polls } = rankings;
  const shares = (title: string, list: Share[]): string[] =>
    table(
      title,
      ['PROCESS', 'CALLS', trace ? 'CALLERS WAITED' : ''],
      list
        .slice(0, MOST_ROWS)
        .map(({ pid, calls, seconds }) => [nameOf(pid), String(calls), timeText(seconds || null)]),
    );
  const byTime = servers.filter(({ seconds }) => seconds).sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
  return [
    ...shares(
      `Servers by calls${counted === 'stats' ? ', since each started' : ''}`,
      counted === 'calls' ? [] : servers,
    ),
    ...shares('Servers by time', byTime),
    ...table(
      'Slowest calls',
      ['TOOK', 'QUEUED', 'CALL', 'NODE', 'CLIENT', 'SERVER'],
      slowest
        .slice(0, MOST_ROWS)
        .flatMap((row) => (trace ? callAt(trace, row) : []))
        .map((call) => [
          timeText(durationOf(call)),
          timeText(phasesOf(call).queued),
          callLabel(call.name, call.code) +
            (call.name?.alternatives?.length ? `, or ${call.name.alternatives.join(' or ')}` : ''),
          String(call.node),
          call.fromPid ? nameOf(call.fromPid) : `thread ${call.fromTid}`,
          nameOf(call.toPid),
        ]),
    ),
    ...shares('Calls from a main thread', mainThreads),
    ...table(
      'Thread pools',
      ['PROCESS', trace ? 'MOST AT ONCE' : 'BUSY', 'THREADS', trace ? '' : 'QUEUED'],
      pools
        .filter(({ busy, queued }) => busy + queued > 0)
        .slice(0, MOST_ROWS)
        .map(({ pid, busy, threads, queued }) => [
          nameOf(pid),
          String(busy),
          String(threads),
          trace ? '' : String(queued),
        ]),
    ),
    ...shares('HAL polls, set aside', polls),
  ];
}

function waitLines({ threads, waits }: Inspection, nameOf: NameOf): string[] {
  const threadsById = new Map(threads.map((thread) => [thread.tid, thread]));
  const threadText = (tid: number): string => {
    const name = threadsById.get(tid)?.name;
    return ` thread${tid > 0 ? ` ${tid}` : ''}${name ? ` "${name}"` : ''}`;
  };
  return waits
    .filter(({ isPoll }) => !isPoll)
    .flatMap(({ pid, tid, onPid, on, kind, text }) => [
      `  ${nameOf(pid)}${threadText(tid)} -> ${nameOf(onPid)}${kind === 'pool' || !on[0] ? '' : threadText(on[0].tid)}`,
      `    ${text}`,
      ...(threadsById.get(tid)?.frames ?? [])
        .filter((frame) => frame.startsWith('at '))
        .slice(0, FIRST_FRAMES)
        .map((frame) => `      ${frame}`),
    ]);
}

export function inspectionText(inspection: Inspection): string[] {
  const { processes, calls, trace, services, counts, findings, verdict, anr } = inspection;
  const names = new Map(processes.map(({ pid, name }) => [pid, name]));
  const nameOf: NameOf = (pid) => titleOf(pid, names.get(pid ?? 0));
  return [
    `${verdict.headline} ${verdict.detail}`,
    ...(anr?.heading ? [`Android's reason: ${anr.heading.subject}`] : []),
    '',
    [
      `${processes.length} ${processes.length === 1 ? 'process' : 'processes'}`,
      ...(counts.threads > 0
        ? [count(counts.threads, 'binder thread'), count(counts.nodes, 'node'), count(counts.refs, 'ref')]
        : []),
      count(calls.length + (trace?.rows ?? 0), 'call'),
    ].join(', '),
    ...titled('Findings', findings.map(findingText)),
    ...titled('Who waits on whom', waitLines(inspection, nameOf)),
    ...rankingLines(inspection, nameOf),
    ...table(
      'Services',
      ['NAME', 'INTERFACE'],
      services.map(({ name, descriptor }) => [name, descriptor]),
    ),
    ...table(
      'Processes',
      ['PID', 'UID', 'NAME', 'CONTEXTS'],
      processes
        .filter(({ pid }) => pid > 0)
        .map(({ pid, uid, name, procs }) => [
          String(pid),
          String(uid ?? '?'),
          name ?? '?',
          procs.map(({ context }) => context).join(' '),
        ]),
    ),
  ];
}
