import { NOTHING_TO_JUDGE } from '../../analysis/capture/captureFindings';
import type { Inspection } from '../../analysis/capture/inspectCapture';
import { durationOf, slowestByPair } from '../../analysis/capture/traceCalls';
import { unique } from '../../base/collections';
import { count, formatDuration } from '../../base/words';
import { holdsCapture } from '../../formats/intake/inputFile';
import { inspectInputs } from '../../workspace/capture/inspectInputs';
import { Failure } from '../failure';
import { alignColumns, printJson, printLines, titled } from '../output';
import { readPaths, reportProblems } from '../readPaths';
import { findingJson } from '../report/reportJson';
import { findingText } from '../report/reportText';

const MOST_ROWS = 10;

export async function binderInspect(paths: string[], { json }: { json?: boolean }): Promise<void> {
  const inputs = (await readPaths(paths)).map(({ file }) => file);
  if (!reportProblems(inputs)) return;
  if (!inputs.some(holdsCapture))
    throw new Failure(
      `${paths.join(', ')}: There is no binder data in it. Give the driver's state, a stack dump, a trace or a bugreport.`,
    );
  const inspection = await inspectInputs(inputs);
  if (json) printJson(inspectionJson(inspection));
  else printLines(process.stdout, inspectionText(inspection));
}

/** Scripts rely on these names: add fields freely, and change none. */
function inspectionJson({ processes, calls, cycles, waits, counts, findings }: Inspection): object {
  return {
    schema: 1,
    processes: processes.map(({ pid, name, uid, packageName, procs }) => ({
      pid,
      name,
      uid,
      package: packageName,
      contexts: procs.map(({ context }) => context),
    })),
    transactions: calls,
    deadlocks: cycles
      .filter((cycle) => cycle.some(({ kind }) => kind !== 'monitor'))
      .map((cycle) => unique(cycle.map(({ pid }) => pid))),
    cycles: cycles.map((cycle) => cycle.map(({ pid, tid, kind }) => ({ pid, tid, kind }))),
    waits: waits.map(({ pid, tid, kind, onPid, on }) => ({
      pid,
      tid,
      kind,
      onPid,
      onTids: on.map((each) => each.tid),
    })),
    counts,
    findings: findings.map(findingJson),
  };
}

function inspectionText({
  processes,
  threads,
  calls,
  waits,
  trace,
  services,
  counts,
  findings,
  canShowFaults,
}: Inspection): string[] {
  const names = new Map(processes.map(({ pid, name }) => [pid, name ? `${name} (${pid})` : `pid ${pid}`]));
  const nameOf = (pid: number | null): string => names.get(pid ?? 0) ?? 'not known';
  const threadsById = new Map(threads.map((thread) => [thread.tid, thread]));

  const pairs = slowestByPair(trace).slice(0, MOST_ROWS);
  return [
    [
      `${processes.length} ${processes.length === 1 ? 'process' : 'processes'}`,
      ...(counts.threads > 0
        ? [count(counts.threads, 'binder thread'), count(counts.nodes, 'node'), count(counts.refs, 'ref')]
        : []),
      count(calls.length, 'call'),
    ].join(', '),
    '',
    ...(findings.length > 0
      ? ['Findings', ...findings.map(findingText)]
      : [canShowFaults ? 'No deadlock, full pool, backlog or failed transaction was found.' : NOTHING_TO_JUDGE]),
    ...titled(
      'Who waits on whom',
      waits.flatMap(({ pid, tid, onPid, on, kind, text }) => {
        const thread = threadsById.get(tid);
        const frames = thread?.frames.filter((frame) => frame.startsWith('at ')).slice(0, 3) ?? [];
        return [
          `  ${nameOf(pid)} thread ${tid}${thread?.name ? ` "${thread.name}"` : ''} -> ${nameOf(onPid)}${kind === 'pool' || !on[0] ? '' : ` thread ${on[0].tid}`}`,
          `    ${text}`,
          ...frames.map((frame) => `      ${frame}`),
        ];
      }),
    ),
    ...titled(
      'Slowest calls',
      pairs.length === 0
        ? []
        : alignColumns(
            [
              ['CLIENT', 'SERVER', 'CALLS', 'SLOWEST', 'IN ALL'],
              ...pairs.map(({ fromPid, toPid, count: calls, total, slowest }) => [
                nameOf(fromPid),
                nameOf(toPid),
                String(calls),
                formatDuration(durationOf(slowest) ?? 0),
                formatDuration(total),
              ]),
            ],
            '  ',
          ),
    ),
    ...titled(
      'Services',
      alignColumns(
        services.map(({ name, descriptor }) => [name, descriptor]),
        '  ',
      ),
    ),
    ...titled(
      'Processes',
      processes.length === 0
        ? []
        : alignColumns(
            [
              ['PID', 'UID', 'NAME', 'CONTEXTS'],
              ...processes.map(({ pid, uid, name, procs }) => [
                String(pid),
                String(uid ?? '?'),
                name ?? '?',
                procs.map(({ context }) => context).join(' '),
              ]),
            ],
            '  ',
          ),
    ),
  ];
}
