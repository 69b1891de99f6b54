import type { ReactNode } from 'react';
import { useMemo } from 'react';
import { endsOf, type TracedCall } from '../../../../analysis/capture/traceCalls';
import type { Moment } from '../../../../analysis/capture/traceTimeline';
import { commonest, groupBy, unique } from '../../../../base/collections';
import { CaptureStage, type StageArrow, type StageProcess } from './CaptureStage';
import type { Names } from './names';

const STEADY_PROCESSES = 3;
const STEADY_THREADS = 3;
const MOST_OPEN_DRAWN = 2;

/** The busiest processes and threads keep their places. Others come on when they act. */
export function TraceStage({
  calls,
  open,
  moment: { call, isReply },
  names,
}: {
  calls: TracedCall[];
  open: TracedCall[];
  moment: Moment;
  names: Names;
}): ReactNode {
  const steady = useMemo(() => {
    const ends = groupBy(calls.flatMap(endsOf), ({ pid }) => pid);
    const pids = commonest([...ends.values()].flat().map(({ pid }) => pid))
      .slice(0, STEADY_PROCESSES)
      .sort((a, b) => a - b);
    return new Map(
      pids.map((pid) => [pid, commonest(ends.get(pid)?.map(({ tid }) => tid) ?? []).slice(0, STEADY_THREADS)]),
    );
  }, [calls]);
  const pids = unique([...steady.keys(), ...endsOf(call).map(({ pid }) => pid)]);
  const others = open
    .filter((each) => each !== call && endsOf(each).every(({ pid }) => pids.includes(pid)))
    .slice(-MOST_OPEN_DRAWN);
  const acting = [call, ...others].flatMap(endsOf);
  function stateOf(tid: number): Pick<StageProcess['threads'][number], 'state' | 'tone'> {
    const latest = open.findLast(({ fromTid, toTid }) => fromTid === tid || toTid === tid);
    if (latest)
      return latest.fromTid === tid
        ? { state: `waits for call ${latest.id}`, tone: 'call' }
        : { state: `serves call ${latest.id}`, tone: 'reply' };
    return { state: 'in no two-way call', tone: 'plain' };
  }
  const processes = pids.map((pid) => {
    const here = acting.filter((end) => end.pid === pid).map(({ tid }) => tid);
    const own = steady.get(pid) ?? [];
    const guests = unique(here.filter((tid) => !own.includes(tid)));
    // A guest takes the row of a thread that is not acting, so that the stage keeps its height.
    const tids = [
      ...own
        .toReversed()
        .map((tid) => (here.includes(tid) ? tid : (guests.shift() ?? tid)))
        .reverse(),
      ...guests,
    ];
    return {
      ...names.onStage(pid),
      threads: tids.filter((tid) => tid > 0).map((tid) => ({ tid, name: names.thread(tid), ...stateOf(tid) })),
    };
  });
  const arrowOf = (each: TracedCall): StageArrow => ({
    from: each.fromTid,
    to: { pid: each.toPid, tid: each.toTid ?? undefined },
    label: `code ${each.code}`,
    tone: 'call',
    isFaint: each !== call,
  });
  const current: StageArrow = isReply
    ? { from: call.toTid ?? 0, to: { pid: call.fromPid ?? 0, tid: call.fromTid }, label: 'reply', tone: 'reply' }
    : arrowOf(call);
  return (
    <CaptureStage
      label="Stage. The sentence below tells the same."
      processes={processes}
      arrows={[current, ...others.map(arrowOf)]}
    />
  );
}
