// What one step looks like, worked out from the run alone.
import type { Verdict } from '../../../../analysis/binder/verdict';
import type { Stop } from '../../../../simulation/binder/stories/stops';
import type { CallView, MessageView, ProcessView, Run, Spot, Step } from '../../../../simulation/binder/timeline';

/** A Parcel's way from its sender's memory to its receiver's pages. */
export interface Delivery {
  call: CallView;
  message: MessageView;
  isReply: boolean;
  from: number;
  to: number;
  fromTid: number | null;
  /** The state just before the copy and just after it. */
  before: ProcessView[];
  after: ProcessView[];
  isRefused: boolean;
}

export interface Moment {
  run: Run;
  index: number;
  step: Step;
  /** Bytes that travel in this step. */
  flight?: Delivery;
  /** Bytes that travelled earlier and still lie where they landed, or that were refused. */
  trace?: Delivery;
  /** The words that stand in the picture. */
  pin?: string;
  pinPid?: number;
  lit: Spot[];
  verdict?: Verdict;
  /** Nothing moves: it is the scene as a story begins, or its verdict. */
  isStill: boolean;
  /** The run changes a calling identity, so the picture says whose each thread has, and who holds what. */
  isAboutIdentity: boolean;
}

/** The label of the step in which the driver follows a handle to its node. */
export const FOLLOWS_HANDLE = 'take BC_TRANSACTION';

/** Where the calling identity matters, the words name it. */
export function wordsOf({ kind, label, check, tid, processes }: Step, { actors }: Run): string {
  const uid = processes.flatMap(({ threads }) => threads).find((each) => each.tid === tid)?.identity.uid;
  if (uid === undefined) return label;
  const owner = actors.find((actor) => actor.uid === uid && /^\w{1,8}$/.test(actor.name));
  const whose = `${owner ? `${owner.name}’s ` : ''}uid ${uid}`;
  if (check) return `${whose} · ${label.replace(/^.*\./, '')}`;
  return kind === 'local-call' ? `${label}, still as ${whose}` : kind === 'identity' ? `${label}: uid ${uid}` : label;
}

export const isSameSpot = (a: Spot | null, b: Spot): boolean => a?.kind === b.kind && a.pid === b.pid && a.id === b.id;

function deliveryAt(run: Run, index: number): Delivery | undefined {
  const step = run.steps[index];
  const call = run.calls[step?.call ?? -1];
  if (!step || !call || step.pid === null) return undefined;
  const isReply =
    step.kind === 'copy' ? step.tone === 'reply' : call.steps.served !== null && call.steps.served < index;
  const owner = run.steps[call.steps.sent]?.processes.find(({ holdings }) =>
    holdings.some(({ name, kind }) => name === call.object && kind === 'object'),
  );
  const to = step.move?.to.pid ?? (isReply ? call.from.pid : owner?.pid);
  const message = isReply ? call.reply : call.request;
  if (to === undefined || !message) return undefined;
  const before = (run.steps[index - 1] ?? step).processes;
  return {
    call,
    message,
    isReply,
    from: step.pid,
    to,
    fromTid: step.tid,
    before,
    after: step.processes,
    isRefused: step.kind === 'refuse',
  };
}

const isSending = ({ kind, stack }: Step): boolean =>
  kind === 'copy' || (kind === 'refuse' && stack.at(-1)?.name === 'binder_transaction');

interface Watching {
  /** The step that was shown before this one. What lies between them is not watched. */
  previous: number;
  stop?: Stop;
  verdict?: Verdict;
  isStill: boolean;
}

export function momentOf(run: Run, index: number, step: Step, { previous, stop, verdict, isStill }: Watching): Moment {
  const sentAt = run.steps.findLastIndex((each, at) => at <= index && isSending(each));
  const sent = deliveryAt(run, sentAt);
  const isOwn = sent !== undefined && sent.call === run.calls[step.call ?? -1];
  const flight = !isStill && isOwn && sentAt > previous ? sent : undefined;
  const buffers = step.processes.find(({ pid }) => pid === sent?.to)?.kernel?.mapping?.buffers ?? [];
  const isOpen = (sent?.call.steps.ended ?? Infinity) >= index;
  const lies = sent?.isRefused
    ? isOwn || (verdict !== undefined && verdict.cause === sent.call.fault?.cause)
    : isOpen && !verdict && buffers.some(({ transactionId }) => transactionId === sent?.message.transactionId);
  const actor: Spot[] = step.pid === null || step.tid === null ? [] : [{ kind: 'thread', pid: step.pid, id: step.tid }];
  const followed = step.label === FOLLOWS_HANDLE ? run.calls[step.call ?? -1] : undefined;
  const ref = step.processes
    .find(({ pid }) => pid === step.pid)
    ?.kernel?.refs.find(({ handle }) => handle === followed?.handle);
  const ends: Spot[] | undefined = ref && [
    { kind: 'ref', pid: step.pid ?? 0, id: ref.id },
    { kind: 'node', pid: ref.ownerPid ?? 0, id: ref.nodeId },
  ];
  const focus =
    ends ?? step.focus ?? (step.kind === 'open' || step.kind === 'mmap' ? [step.move?.to ?? []].flat() : actor);
  return {
    ...{ run, index, step, flight, verdict, isStill },
    isAboutIdentity: run.steps.some(({ kind }) => kind === 'identity'),
    trace: !flight && lies ? sent : undefined,
    pin: stop?.pin ?? (isStill || step.kind === 'copy' || flight ? undefined : wordsOf(step, run)),
    pinPid: run.actors.find(({ id }) => id === stop?.pinAt)?.pid,
    lit: isStill || step.kind === 'copy' ? [] : focus,
  };
}

/** The Parcel that a process has written, and not yet let go of. */
export function parcelIn(
  { run, index, flight, trace }: Moment,
  pid: number,
): Pick<Delivery, 'call' | 'message' | 'isReply'> | undefined {
  const travelling = flight ?? trace;
  if (travelling?.from === pid) return travelling;
  const call = run.calls.findLast(
    ({ from, steps }) => from.pid === pid && steps.sent <= index && index < (steps.ended ?? Infinity),
  );
  return call && { call, message: call.request, isReply: false };
}
