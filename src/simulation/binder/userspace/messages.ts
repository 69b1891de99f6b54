// Puts Parcels into driver commands and takes them out again, keeping the run's record of each call.
import { TF_STATUS_CODE, type Command, type Delivery, type Message } from '../driver/protocol';
import { DEPTH, type CallView, type MessageView } from '../timeline';
import { parcelOf, type Parcel } from './parcel';
import { spotOf, who, type Payload, type UserThread } from './world';

export const UNKNOWN_TRANSACTION = -74;

export function viewOf(parcel: Parcel): MessageView {
  return { transactionId: null, size: parcel.size, sent: parcel.view(), received: null };
}

export function messageOf(parcel: Parcel, call: number, code: number, flags: number): Message {
  const payload: Payload = { parcel, call };
  return { code, flags, size: parcel.size, objects: parcel.objects, payload };
}

/** A failure status travels in place of the Parcel. */
export function replyCommand(thread: UserThread, call: number, reply: Parcel | number): Command {
  const { calls } = thread.process.world;
  const isStatus = typeof reply === 'number';
  const parcel = isStatus ? parcelOf(thread).writeInt32('status', reply) : reply;
  const view = calls[call];
  if (view) view.reply = viewOf(parcel);
  return { cmd: 'BC_REPLY', ...messageOf(parcel, call, 0, isStatus ? TF_STATUS_CODE : 0) };
}

export function unpack(
  thread: UserThread,
  delivery: Delivery,
): { parcel: Parcel; call: number; view: CallView | undefined } {
  const { parcel: sent, call } = delivery.payload as Payload;
  const parcel = sent.received(delivery.objects);
  const view = thread.process.world.calls[call];
  const message = delivery.cmd === 'BR_REPLY' ? view?.reply : view?.request;
  if (message) message.received = parcel.view();
  return { parcel, call, view };
}

/** Records that a thread has taken a call, and returns what it holds. */
export function beginServing(thread: UserThread, delivery: Delivery): { parcel: Parcel; call: number } {
  const { process, tid } = thread;
  const { parcel, call, view } = unpack(thread, delivery);
  thread.serving.push(call);
  if (view) {
    const { label, from, oneWay } = view;
    const caller = process.world.processes.find(({ pid }) => pid === from.pid)?.name;
    const nested =
      thread.serving.length > 1 || !thread.isLooper
        ? ' It is the thread that was waiting, so no pool thread is needed.'
        : '';
    view.to = { pid: process.pid, tid };
    view.steps.served = process.world.record(thread, {
      kind: 'serve',
      depth: DEPTH.calls,
      label: `serve ${label}`,
      tone: 'call',
      call,
      text: `${who(thread)} runs ${label} for ${caller}${oneWay ? ', which is not waiting' : ''}.${oneWay ? '' : nested}`,
      shortcut: { label, tone: 'call', from: { kind: 'thread', pid: from.pid, id: from.tid }, to: spotOf(thread) },
    });
  }
  return { parcel, call };
}
