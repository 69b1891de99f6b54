// libbinder's side of the protocol. Calling and serving lean on each other: a thread that waits for a reply serves calls back.
import { isOneWay, TF_ACCEPT_FDS, TF_ONE_WAY, TF_STATUS_CODE, type Delivery, type Return } from '../driver/protocol';
import { DEPTH } from '../timeline';
import { PING_TRANSACTION } from './flavour';
import { beginServing, messageOf, replyCommand, UNKNOWN_TRANSACTION, unpack, viewOf } from './messages';
import { parcelOf, type Parcel } from './parcel';
import { flushCommands, flushIfNeeded, nextReturn, queueCommand } from './talkWithDriver';
import { RunLimit, say, who, within, type Task, type UserProcess, type UserThread } from './world';

export const DEEPEST_NESTING = 40;

export interface Outgoing {
  handle: number;
  /** The name of the object behind the handle. */
  object: string;
  code: number;
  data: Parcel;
  oneWay: boolean;
  /** As in `wifi.getWifiEnabledState()`. */
  label: string;
  /** The sentence for the step that starts it. */
  text: string;
}

export interface Response {
  status: 'OK' | 'DEAD_OBJECT' | 'FAILED_TRANSACTION' | 'UNKNOWN_TRANSACTION';
  /** It points into the mapping until it is released. */
  reply?: { parcel: Parcel; offset: number };
  call: number;
}

export function* transact(
  thread: UserThread,
  { handle, object, code, data, oneWay, label, text }: Outgoing,
): Task<Response> {
  const { world, pid } = thread.process;
  const call = world.calls.length;
  const steps = { sent: 0, served: null, ended: null };
  world.calls.push({
    label,
    object,
    code,
    handle,
    oneWay,
    from: { pid, tid: thread.tid },
    to: null,
    request: viewOf(data),
    reply: null,
    fault: null,
    steps,
  });
  steps.sent = world.record(thread, { kind: 'call', depth: DEPTH.calls, label, tone: 'call', call, text });
  yield;

  return yield* within(thread, 'IPCThreadState::transact', function* () {
    const message = messageOf(data, call, code, TF_ACCEPT_FDS | (oneWay ? TF_ONE_WAY : 0));
    yield* queueCommand(
      thread,
      { cmd: 'BC_TRANSACTION', handle, ...message },
      `with the address of its ${data.size}-byte Parcel`,
    );
    return { ...(yield* waitForResponse(thread, !oneWay)), call };
  });
}

function waitForResponse(thread: UserThread, wantsReply: boolean): Task<Omit<Response, 'call'>> {
  return within(thread, 'IPCThreadState::waitForResponse', function* (): Task<Omit<Response, 'call'>> {
    for (;;) {
      const item = yield* nextReturn(thread);
      switch (item.cmd) {
        case 'BR_TRANSACTION_COMPLETE':
        case 'BR_ONEWAY_SPAM_SUSPECT':
        case 'BR_TRANSACTION_PENDING_FROZEN':
          if (!wantsReply) return { status: 'OK' };
          break;
        case 'BR_DEAD_REPLY':
          return { status: 'DEAD_OBJECT' };
        case 'BR_FAILED_REPLY':
        case 'BR_FROZEN_REPLY':
          return { status: 'FAILED_TRANSACTION' };
        case 'BR_REPLY': {
          const reply = { parcel: unpack(thread, item).parcel, offset: item.offset };
          return { status: item.flags & TF_STATUS_CODE ? 'UNKNOWN_TRANSACTION' : 'OK', reply };
        }
        default:
          yield* executeCommand(thread, item);
      }
    }
  });
}

export function* releaseReply(thread: UserThread, { reply }: Response): Task {
  if (!reply) return;
  yield* queueCommand(thread, { cmd: 'BC_FREE_BUFFER', offset: reply.offset }, 'since it has finished with the reply');
  yield* flushIfNeeded(thread);
}

export function spawnPoolThread(process: UserProcess, isMain: boolean): UserThread {
  const name = `${process.world.flavour.threadPrefix}:${process.pid}_${(++process.poolThreadCount).toString(16).toUpperCase()}`;
  return process.world.spawn(process, name, (thread) => joinThreadPool(thread, isMain));
}

export function joinThreadPool(thread: UserThread, isMain: boolean): Task {
  thread.isLooper = true;
  return within(thread, 'IPCThreadState::joinThreadPool', function* () {
    if (isMain) yield* queueCommand(thread, { cmd: 'BC_ENTER_LOOPER' }, 'to offer itself for incoming calls');
    else
      yield* queueCommand(
        thread,
        { cmd: 'BC_REGISTER_LOOPER' },
        'to say that it is the thread that the driver asked for',
      );
    for (;;) {
      yield* within(thread, 'IPCThreadState::getAndExecuteCommand', function* () {
        yield* executeCommand(thread, yield* nextReturn(thread));
      });
    }
  });
}

function executeCommand(thread: UserThread, item: Return): Task {
  return within(thread, 'IPCThreadState::executeCommand', function* () {
    if (item.cmd === 'BR_TRANSACTION') yield* serve(thread, item);
    if (item.cmd === 'BR_DEAD_BINDER') yield* sendObituary(thread, item.cookie);
    if (item.cmd === 'BR_INCREFS' || item.cmd === 'BR_ACQUIRE') {
      const cmd = item.cmd === 'BR_INCREFS' ? 'BC_INCREFS_DONE' : 'BC_ACQUIRE_DONE';
      yield* queueCommand(thread, { ...item, cmd }, 'having taken a reference that keeps the object alive');
    }
    if (item.cmd === 'BR_SPAWN_LOOPER') {
      const spawned = spawnPoolThread(thread.process, false);
      const text = `No pool thread is left idle, so the driver has asked for another, and ${spawned.name} is started.`;
      yield* say(thread, { kind: 'pool', depth: DEPTH.commands, label: 'start a thread', text });
    }
  });
}

function* serve(thread: UserThread, delivery: Delivery): Task {
  const { flavour } = thread.process.world;
  const ownIdentity = thread.identity;
  thread.identity = { pid: delivery.senderPid, uid: delivery.senderUid };
  if (thread.serving.length >= DEEPEST_NESTING)
    throw new RunLimit(`Calls are nested more than ${DEEPEST_NESTING} deep on one thread.`);
  const { parcel, call } = beginServing(thread, delivery);
  yield;

  const incoming = { code: delivery.code, data: parcel, oneWay: isOneWay(delivery), isKept: false };
  const target = thread.process.objects.find(({ ptr }) => ptr === delivery.ptr);
  const reply =
    delivery.code === PING_TRANSACTION ? parcelOf(thread) : target && (yield* target.onTransact(thread, incoming));

  function* freeRequest(): Task {
    if (!incoming.isKept)
      yield* queueCommand(
        thread,
        { cmd: 'BC_FREE_BUFFER', offset: delivery.offset },
        'since it has finished with the request',
      );
  }
  if (flavour.freesRequestBeforeReply) yield* freeRequest();
  if (!incoming.oneWay) {
    yield* within(thread, 'IPCThreadState::sendReply', function* () {
      yield* queueCommand(
        thread,
        replyCommand(thread, call, reply ?? UNKNOWN_TRANSACTION),
        'which names no receiver: the driver knows who waits',
      );
      yield* waitForResponse(thread, false);
    });
  }
  if (!flavour.freesRequestBeforeReply) yield* freeRequest();
  thread.serving.pop();
  thread.identity = ownIdentity;
}

/** A proxy's handle serves as the cookie of its death notice. */
function* sendObituary(thread: UserThread, cookie: number): Task {
  const proxy = thread.process.proxies.get(cookie);
  if (proxy) {
    proxy.isDead = true;
    yield* queueCommand(
      thread,
      { cmd: 'BC_CLEAR_DEATH_NOTIFICATION', handle: proxy.handle, cookie },
      'since one notice is enough',
    );
    yield* flushCommands(thread);
    yield* say(thread, {
      kind: 'death',
      depth: DEPTH.calls,
      label: 'binderDied()',
      tone: 'error',
      text: `${who(thread)} learns that the process behind ${proxy.name} has died, and runs binderDied().`,
    });
    if (proxy.onDeath) yield* proxy.onDeath(thread);
  }
  yield* queueCommand(thread, { cmd: 'BC_DEAD_BINDER_DONE', cookie }, 'to acknowledge the notice');
}
