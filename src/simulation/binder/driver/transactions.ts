import { bufferSizeOf, discardBuffer } from './buffers';
import { abandonCall, finishTransaction, releaseCaller, threadWaitingIn } from './callStack';
import { reviewNode } from './nodes';
import { translateObject } from './objects';
import { isOneWay, TF_ACCEPT_FDS, type Command, type Message } from './protocol';
import { enqueue, giveToThread } from './queues';
import { findRef } from './refs';
import { Refusal, type Buffer, type Node, type Proc, type Thread, type Transaction, type Work } from './state';

type CallCommand = Command & { cmd: 'BC_TRANSACTION' };
type ReplyCommand = Command & { cmd: 'BC_REPLY' };

/** `BC_TRANSACTION`. */
export function sendCall(thread: Thread, command: CallCommand): void {
  thread.lastError = null;
  let target: Node | undefined;
  try {
    const found = findTarget(thread.proc, command.handle);
    target = found.node;
    if (isOneWay(command)) sendOneWay(thread, command, found);
    else sendTwoWay(thread, command, found);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    thread.lastError = { code: error.code, errno: error.errno };
    failWrite(thread, command, error, error.code);
  }
  if (target) reviewNode(target, 'weak');
}

/** `BC_REPLY`. It names no receiver: it answers the call on top of the thread's stack. */
export function sendReply(thread: Thread, command: ReplyCommand): void {
  thread.lastError = null;
  const call = thread.stack?.server === thread ? thread.stack : null;
  const caller = call?.caller;
  if (call) thread.stack = call.serverParent;
  if (!call || (caller && caller.stack !== call)) {
    thread.lastError = { code: 'BR_FAILED_REPLY', errno: 'EPROTO' };
    failWrite(
      thread,
      command,
      new Refusal('BR_FAILED_REPLY', 'EPROTO', 'no call is waiting for it'),
      'BR_FAILED_REPLY',
    );
    return;
  }
  try {
    if (!caller) throw new Refusal('BR_DEAD_REPLY', undefined, 'the caller has gone');
    const { transaction } = copyInto(caller.proc, null, thread, command, call);
    giveToThread(thread, { kind: 'complete', code: 'BR_TRANSACTION_COMPLETE' });
    releaseCaller(call, caller);
    finishTransaction(call);
    deliver(transaction, caller, false);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // It is the caller that lacks an answer, so the error is the caller's, and the replier is told that all is well.
    if (caller) caller.lastError = { code: error.code, errno: error.errno };
    failWrite(thread, command, error, 'BR_TRANSACTION_COMPLETE');
    abandonCall(call, error.code);
  }
}

function failWrite(thread: Thread, command: Command, refusal: Refusal, code: (Work & { kind: 'error' })['code']): void {
  thread.unreadError.write = true;
  giveToThread(thread, { kind: 'error', of: 'write', code });
  thread.proc.driver.observe({
    type: 'refused',
    thread,
    command,
    code: refusal.code,
    errno: refusal.errno,
    cause: refusal.message,
  });
}

interface Target {
  node: Node;
  receiver: Proc;
}

function findTarget(proc: Proc, handle: number): Target {
  const node = handle === 0 ? proc.driver.contextManager : findRef(proc, handle, 'strong')?.node;
  if (node === undefined) throw new Refusal('BR_FAILED_REPLY', 'EINVAL', `the sender holds no handle ${handle}`);
  if (!node?.owner)
    throw new Refusal('BR_DEAD_REPLY', 'EINVAL', node ? "the object's process is dead" : 'there is no context manager');
  if (node.owner === proc)
    throw new Refusal('BR_FAILED_REPLY', 'EINVAL', 'a process cannot call itself through the driver');
  if (proc.driver.permits?.('call', node.owner) === false)
    throw new Refusal('BR_FAILED_REPLY', 'EPERM', 'SELinux does not let the sender call that process');
  return { node, receiver: node.owner };
}

function sendTwoWay(thread: Thread, command: CallCommand, { node, receiver }: Target): void {
  if (thread.todo[0]?.kind === 'transaction' || (thread.stack && thread.stack.server !== thread)) {
    throw new Refusal('BR_FAILED_REPLY', 'EPROTO', 'the thread has not read the outcome of its last call');
  }
  const { transaction } = copyInto(receiver, node, thread, command, null);
  if (receiver.frozen) {
    receiver.frozen.sawTwoWay = true;
    discardBuffer(receiver, transaction.buffer, receiver.mapping?.bufferAt(transaction.offset));
    throw new Refusal('BR_FROZEN_REPLY', undefined, 'the receiver is frozen');
  }
  const waiting = threadWaitingIn(receiver, thread);
  // This does not wake the caller, who will read it together with the reply.
  enqueue(thread.todo, { kind: 'complete', code: 'BR_TRANSACTION_COMPLETE' });
  transaction.caller = thread;
  transaction.callerParent = thread.stack;
  thread.stack = transaction;
  deliver(transaction, waiting ?? receiver.idleThreads.pop() ?? 'proc', waiting !== undefined);
}

function sendOneWay(thread: Thread, command: CallCommand, { node, receiver }: Target): void {
  const { transaction, isSpam } = copyInto(receiver, node, thread, command, null);
  const mustWait = node.isServingOneWay;
  node.isServingOneWay = true;
  if (receiver.frozen) receiver.frozen.sawOneWay = true;
  const plain = isSpam && thread.proc.reportsSpam ? 'BR_ONEWAY_SPAM_SUSPECT' : 'BR_TRANSACTION_COMPLETE';
  giveToThread(thread, { kind: 'complete', code: receiver.frozen ? 'BR_TRANSACTION_PENDING_FROZEN' : plain });
  deliver(transaction, mustWait ? 'node' : (receiver.idleThreads.pop() ?? 'proc'), false);
}

function deliver(transaction: Transaction, place: Thread | 'proc' | 'node', isNested: boolean): void {
  const { receiver, buffer } = transaction;
  const work: Work = { kind: 'transaction', transaction };
  if (typeof place !== 'string') giveToThread(place, work);
  else enqueue(place === 'node' && buffer.target ? buffer.target.oneWayQueue : receiver.todo, work);
  receiver.unfinished.add(transaction);
  receiver.driver.observe({ type: 'queued', transaction, place, isNested });
}

/** The one copy that binder makes: from the sender's memory straight into the receiver's mapping. */
function copyInto(
  receiver: Proc,
  target: Node | null,
  thread: Thread,
  message: Message,
  call: Transaction | null,
): { transaction: Transaction; isSpam: boolean } {
  const { driver, pid, uid } = thread.proc;
  const id = ++driver.lastId;
  const buffer: Buffer = { target, objects: [], isDelivered: false, transactionId: id };
  if (target) target.localHolds.strong++;

  const bytes = bufferSizeOf(message);
  const allocation = receiver.mapping?.allocate(bytes, target !== null && isOneWay(message), pid, buffer);
  if (!allocation || 'errno' in allocation) {
    discardBuffer(receiver, buffer, undefined);
    throw allocation
      ? new Refusal('BR_FAILED_REPLY', allocation.errno, `it needs ${bytes} bytes, but ${allocation.cause}`)
      : new Refusal('BR_DEAD_REPLY', 'ESRCH', 'the receiver has mapped no memory');
  }
  const transaction: Transaction = {
    id,
    message,
    sender: { pid, tid: thread.tid, uid },
    caller: null,
    callerParent: null,
    receiver,
    server: null,
    serverParent: null,
    buffer,
    offset: allocation.stretch.offset,
    replyTo: call?.id ?? null,
  };
  driver.observe({ type: 'copied', thread, transaction, bytes });

  const acceptsFds = call ? (call.message.flags & TF_ACCEPT_FDS) !== 0 : (target?.acceptsFds ?? false);
  try {
    for (const from of message.objects ?? []) {
      const to = translateObject(from, thread, receiver, acceptsFds);
      buffer.objects.push(to);
      driver.observe({ type: 'translated', thread, transaction, from, to });
    }
  } catch (error) {
    discardBuffer(receiver, buffer, allocation.stretch);
    throw error;
  }
  return { transaction, isSpam: allocation.isSpam };
}
