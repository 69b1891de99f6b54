import type { InspectedCall } from '../../analysis/capture/calls';
import type { Inspection } from '../../analysis/capture/inspectCapture';
import type { CallName } from '../../analysis/capture/naming/callName';
import type { Share } from '../../analysis/capture/shares';
import { callAt, durationOf, phasesOf, type TracedCall } from '../../analysis/capture/trace/traceCalls';
import { unique } from '../../base/collections';
import type { Inspections } from '../../workspace/capture/inspectInputs';
import { findingJson } from '../report/reportJson';

// Scripts rely on these names: add fields freely, and change none.

const CALLS_A_PIECE = 1000;

/** A stack from a console may have no ids, and the numbers that stand in for them are not the device's. */
const real = (id: number | null): number | null => (id !== null && id > 0 ? id : null);

function nameJson(name: CallName | undefined): object {
  return {
    interface: name?.interface ?? null,
    method: name?.method ?? null,
    namedBy: name?.interface || name?.method ? name.namedBy : null,
    ...(name?.isLikely && { likely: true, alternatives: name.alternatives }),
  };
}

function callJson({ id, fromPid, fromTid, toPid, toTid, isOneWay, code, node, name }: InspectedCall): object {
  return {
    id,
    fromPid: real(fromPid),
    fromTid: real(fromTid),
    toPid: real(toPid),
    toTid: real(toTid),
    oneWay: isOneWay,
    code,
    node,
    ...nameJson(name),
  };
}

function slowJson(call: TracedCall): object {
  return { ...callJson(call), seconds: durationOf(call), ...phasesOf(call) };
}

function momentJson({
  files,
  time,
  verdict,
  processes,
  cycles,
  waits,
  counts,
  findings,
  rankings,
  trace,
}: Inspection): object {
  const names = new Map(processes.map(({ pid, name }) => [pid, name]));
  const who = (pid: number): object => ({ pid: real(pid), name: names.get(pid) ?? null });
  const shareJson = ({ pid, calls, seconds }: Share): object => ({ ...who(pid), calls, seconds: seconds ?? null });
  return {
    files,
    time,
    verdict: `${verdict.headline} ${verdict.detail}`.trim(),
    processes: processes.map(({ pid, uid, packageName, procs }) => ({
      ...who(pid),
      uid,
      package: packageName,
      contexts: procs.map(({ context }) => context),
    })),
    servers: rankings.servers.map(shareJson),
    pools: rankings.pools.map(({ pid, context = null, busy, threads, queued }) => ({
      ...who(pid),
      context,
      busy,
      threads,
      queued,
    })),
    slowest: trace ? rankings.slowest.map((row) => slowJson(callAt(trace, row))) : [],
    mainThreads: rankings.mainThreads.map(shareJson),
    polls: rankings.polls.map(shareJson),
    deadlocks: cycles
      .filter((cycle) => cycle.some(({ kind }) => kind !== 'monitor'))
      .map((cycle) => unique(cycle.map(({ pid }) => real(pid)))),
    cycles: cycles.map((cycle) => cycle.map(({ pid, tid, kind }) => ({ pid: real(pid), tid: real(tid), kind }))),
    waits: waits.map(({ pid, tid, kind, onPid, on, name, isPoll = false }) => ({
      pid: real(pid),
      tid: real(tid),
      kind,
      onPid: real(onPid),
      onTids: on.flatMap((each) => real(each.tid) ?? []),
      ...nameJson(name),
      poll: isPoll,
    })),
    counts,
    findings: findings.map(findingJson),
  };
}

/** In pieces, and a call a line: a million calls are too many for one string. */
export function* inspectionJson(inspection: Inspections): Generator<string> {
  const { calls, trace, otherMoments } = inspection;
  const head = { schema: 1, ...momentJson(inspection), otherMoments: otherMoments.map(momentJson) };
  yield `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "transactions": [`;
  const inFlight = new Set(calls.map(({ id }) => id));
  let [piece, separator] = [calls, ''];
  for (let row = 0; row <= (trace?.rows ?? 0); row += CALLS_A_PIECE) {
    if (trace) {
      const rows = Array.from({ length: Math.min(CALLS_A_PIECE, trace.rows - row) }, (_, index) =>
        callAt(trace, row + index),
      );
      piece = [...piece, ...rows.filter(({ id }) => !inFlight.has(id))];
    }
    if (piece.length === 0) continue;
    yield separator + piece.map((call) => `\n    ${JSON.stringify(callJson(call))}`).join();
    [piece, separator] = [[], ','];
  }
  yield `${separator && '\n  '}]\n}\n`;
}
