import { uniqueBy } from '../../base/collections';
import type { CapturedCall, CapturedProc, LoggedCall } from '../../formats/capture/debugfs';
import type { ThreadStack } from '../../formats/capture/stacks';
import type { CallName } from './naming/callName';
import { calledBy, servedBy } from './stackCalls';
import type { Wait } from './waits';

/** What is not known is null. */
export interface InspectedCall {
  id: number | null;
  fromPid: number | null;
  fromTid: number | null;
  toPid: number | null;
  toTid: number | null;
  isOneWay: boolean;
  code: number | null;
  node: number | null;
  name?: CallName;
}

/** A thread's frames tell of its innermost call in each direction. The caller's word is taken first, as a proxy's frame is exact. */
export function namesOfCalls(procs: CapturedProc[], stackOf: Map<number, ThreadStack>): Map<number, CallName> {
  const names = new Map<number, CallName>();
  for (const { tid, stack } of procs.flatMap(({ threads }) => threads)) {
    const frames = stackOf.get(tid);
    const [innermost] = stack;
    if (!frames || !innermost) continue;
    const called = innermost.isOutgoing ? calledBy(frames) : undefined;
    if (called?.method) names.set(innermost.id, called);
    const incoming = stack.find(({ isOutgoing }) => !isOutgoing);
    const served = servedBy(frames);
    if (incoming && served && !names.has(incoming.id)) names.set(incoming.id, served);
  }
  return names;
}

/** The calls that the driver has in flight, those that only a stack shows, and those of its log. */
export function callsOf(
  inFlight: CapturedCall[],
  waits: Wait[],
  log: LoggedCall[],
  nameOf: (call: CapturedCall) => CallName | undefined,
): InspectedCall[] {
  const all = [
    ...inFlight.map((call) => ({ ...call, name: nameOf(call) })),
    ...waits
      .filter(({ isInferred }) => isInferred)
      .map(({ pid, tid, kind, onPid, on, name }) => ({
        id: null,
        fromPid: pid,
        fromTid: tid,
        toPid: onPid,
        toTid: kind === 'call' ? on[0]?.tid : null,
        isOneWay: false,
        code: null,
        node: null,
        name,
      })),
    ...log
      .filter(({ kind }) => kind !== 'reply')
      .map((entry) => ({ ...entry, code: null, node: null, name: undefined, isOneWay: entry.kind === 'async' })),
  ];
  return uniqueBy(all, (call) => call.id || call).map(
    ({ id, fromPid, fromTid, toPid, toTid, isOneWay, code, node, name }) => ({
      id,
      fromPid: fromPid || null,
      fromTid: fromTid || null,
      toPid: toPid || null,
      toTid: toTid || null,
      isOneWay,
      code,
      node: node ?? null,
      name,
    }),
  );
}
