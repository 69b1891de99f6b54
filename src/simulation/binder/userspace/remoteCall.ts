import { DEPTH, type Note } from '../timeline';
import { deathOf } from './faults';
import { releaseReply, transact, type Outgoing, type Response } from './ipcThreadState';
import { exceptionForStatus, JavaException, readException } from './javaExceptions';
import { readBinders, type Binder } from './proxies';
import { say, spotOf, who, within, type Proxy, type Task, type UserThread } from './world';

/** Marks an exception that a step has already told of. */
export const told = new WeakSet<JavaException>();

/** A call through a proxy, as Java makes it: it returns the objects in the reply, or throws. */
export function* callRemote(
  thread: UserThread,
  proxy: Proxy,
  outgoing: Omit<Outgoing, 'handle' | 'object'>,
): Task<Binder[]> {
  const { flavour, calls } = thread.process.world;
  if (proxy.isDead) {
    const text = `${who(thread)} calls ${outgoing.label}, but the proxy knows that it is dead, and throws DeadObjectException without asking the driver.`;
    const exception = exceptionForStatus('DEAD_OBJECT', 0, flavour);
    const fault = { ...deathOf(proxy.name, thread.process.world), log: [exception.logLine] };
    yield* say(thread, { kind: 'exception', depth: DEPTH.calls, label: exception.type, tone: 'error', text, fault });
    throw tell(exception);
  }
  const response = yield* within(thread, 'BpBinder::transact', () =>
    transact(thread, { ...outgoing, handle: proxy.handle, object: proxy.name }),
  );
  const { status, reply } = response;
  if (status === 'DEAD_OBJECT') proxy.isDead = true;
  const exception =
    status === 'DEAD_OBJECT' || status === 'FAILED_TRANSACTION'
      ? exceptionForStatus(status, outgoing.data.size, flavour)
      : reply && readException(reply.parcel);
  const fault = calls[response.call]?.fault;
  if (status === 'FAILED_TRANSACTION')
    fault?.log.push(`E JavaBinder: !!! FAILED BINDER TRANSACTION !!!  (parcel size = ${outgoing.data.size})`);
  if (exception) fault?.log.push(exception.logLine);

  const binders = reply ? yield* readBinders(thread, reply.parcel) : [];
  yield* releaseReply(thread, response);
  const end = describeEnd(thread, outgoing, response, binders, exception);
  const isQuietRefusal = fault?.kind === 'denied' && !exception;
  yield* endCall(thread, response, isQuietRefusal ? { ...end, label: 'refused', text: fault.cause } : end);
  if (exception) throw tell(exception);
  return binders;
}

function tell(exception: JavaException): JavaException {
  told.add(exception);
  return exception;
}

type End = Pick<Note, 'kind' | 'label' | 'text'>;

function describeEnd(
  thread: UserThread,
  { label, oneWay }: Pick<Outgoing, 'label' | 'oneWay'>,
  { status }: Response,
  binders: Binder[],
  exception?: JavaException,
): End {
  if (exception)
    return {
      kind: 'exception',
      label: exception.type,
      text: `In ${who(thread)}, ${label} throws ${exception.headline.replace(/\.?$/, '.')}`,
    };
  if (status === 'UNKNOWN_TRANSACTION') {
    return {
      kind: 'return',
      label: 'returns false',
      text: `The server answered with a failure status, so transact returns false and ${who(thread)} gets no result from ${label}.`,
    };
  }
  if (oneWay)
    return {
      kind: 'return',
      label: 'sent',
      text: `${label} returns to ${who(thread)} at once. A one-way call is done when the driver has taken it.`,
    };
  const [binder] = binders;
  const result = !binder
    ? ''
    : 'handle' in binder
      ? `, with a proxy for ${binder.name} (handle ${binder.handle})`
      : `, with ${binder.name} itself, since it lives in this process`;
  return { kind: 'return', label: 'returns', text: `${label} returns to ${who(thread)}${result}.` };
}

export function* endCall(thread: UserThread, { call, reply }: Response, end: End): Task {
  const view = thread.process.world.calls[call];
  const tone = end.kind === 'exception' ? 'error' : 'reply';
  const server = reply && view?.to;
  const shortcut = server
    ? ({
        label: end.label,
        tone,
        from: { kind: 'thread', pid: server.pid, id: server.tid },
        to: spotOf(thread),
      } as const)
    : undefined;
  const index = thread.process.world.record(thread, {
    ...end,
    depth: DEPTH.calls,
    tone,
    call,
    shortcut,
    fault: view?.fault ?? undefined,
  });
  if (view) view.steps.ended = index;
  yield;
}
