import { AID_APP_START, AID_USER_OFFSET } from '../../../platform/aids';
import { isOneWay, type Delivery } from '../driver/protocol';
import { DEPTH } from '../timeline';
import { ADD_SERVICE_TRANSACTION, BINDER_VM_SIZE, PING_TRANSACTION, SERVICE_MANAGER } from './flavour';
import { blameServedCall } from './faults';
import { joinThreadPool } from './ipcThreadState';
import { JavaException, writeException, writeNoException } from './javaExceptions';
import { beginServing, replyCommand } from './messages';
import { parcelOf, type Parcel } from './parcel';
import { passesServiceGate } from './policy';
import { DEFAULT_MAX_BINDER_THREADS, openDriver, sayIoctl } from './processState';
import { dropProxy, linkToDeath, readBinders } from './proxies';
import { writeRead } from './talkWithDriver';
import { say, within, type Incoming, type Task, type UserThread } from './world';

const C_MAPPING_BYTES = 128 * 1024;
const C_READ_BYTES = 128;

/** servicemanager's only thread. Up to Android 10 it is a C program that talks to the driver without libbinder. */
export function* runServiceManager(thread: UserThread): Task {
  const { process, tid } = thread;
  const { driver, flavour } = process.world;
  const usesLibbinder = flavour.serviceManagerUsesLibbinder;
  const opening = usesLibbinder
    ? { mappingBytes: BINDER_VM_SIZE, maxThreads: DEFAULT_MAX_BINDER_THREADS }
    : { mappingBytes: C_MAPPING_BYTES };
  if (
    !(yield* within(thread, usesLibbinder ? 'ProcessState::self' : 'binder_open', () => openDriver(thread, opening))) ||
    !process.proc
  )
    return;

  const manager = { name: SERVICE_MANAGER, ptr: 0, cookie: 0, onTransact };
  process.objects.push(manager);
  if (usesLibbinder) driver.setMaxThreads({ proc: process.proc, tid }, 0);
  const errno = driver.setContextManager({ proc: process.proc, tid });
  if (errno) {
    process.world.kill(process);
    const cause = errno === 'EBUSY' ? 'there is one already' : 'only uid 1000 may be it';
    yield* say(thread, {
      kind: 'start-failed',
      depth: DEPTH.calls,
      label: errno,
      tone: 'error',
      text: `${process.name} cannot become the context manager (${errno}: ${cause}), and exits.`,
    });
    return;
  }
  const request = usesLibbinder ? 'BINDER_SET_CONTEXT_MGR_EXT' : 'BINDER_SET_CONTEXT_MGR';
  const text = usesLibbinder
    ? `With its pool cut back to this one thread, ${process.name} sends ${request}. Its node is now behind handle 0 in every process, and each call to it brings the caller's SELinux context.`
    : `${request} makes its node the one behind handle 0, in every process. That is the only handle known in advance.`;
  yield* sayIoctl(thread, 'binder_ioctl_set_ctx_mgr', {
    kind: 'context-manager',
    label: request,
    text,
  });
  yield* say(thread, {
    kind: 'pool',
    depth: DEPTH.calls,
    label: 'wait for calls',
    text: `${process.name} is now handle 0 to everyone, and its one thread turns to waiting for calls.`,
  });
  yield* usesLibbinder ? joinThreadPool(thread, true) : within(thread, 'binder_loop', () => binderLoop(thread));
}

function* note(thread: UserThread, label: string, text: string): Task {
  yield* say(thread, { kind: 'registry', depth: DEPTH.calls, label, text: `${thread.process.name} ${text}` });
}

function* register(thread: UserThread, name: string, handle: number): Task {
  thread.process.services.set(name, handle);
  yield* note(
    thread,
    `"${name}" is handle ${handle}`,
    `files "${name}" as handle ${handle}. It holds only a handle: the service stays in its own process.`,
  );
}

/** Returns the words of the refusal, if there is one. */
function* refusalToAdd(thread: UserThread, name: string): Task<string | undefined> {
  const { uid } = thread.identity;
  if (uid % AID_USER_OFFSET < AID_APP_START)
    return (yield* passesServiceGate(thread, 'add', name)) ? undefined : 'SELinux denied.';
  yield* note(thread, 'refuse', `refuses to add "${name}", because uid ${uid} is an app's.`);
  return 'App UIDs cannot add services.';
}

function* lookUp(thread: UserThread, name: string): Task<number | undefined> {
  const handle = thread.process.services.get(name);
  if (handle === undefined) {
    const cause = `servicemanager has no service "${name}", so the look-up returns null.`;
    blameServedCall(thread, { kind: 'no-service', cause, log: [] });
    yield* note(thread, `no "${name}"`, `has no service "${name}", and answers null.`);
    return undefined;
  }
  if (!(yield* passesServiceGate(thread, 'find', name))) return undefined;
  yield* note(
    thread,
    `"${name}" is handle ${handle}`,
    `finds "${name}" as its own handle ${handle}, and puts that in the reply.`,
  );
  return handle;
}

function* forget(thread: UserThread, handle: number): Task {
  for (const [name] of [...thread.process.services].filter((entry) => entry[1] === handle)) {
    thread.process.services.delete(name);
    yield* note(thread, `forget "${name}"`, `forgets "${name}", whose process has died.`);
  }
}

function onTransact(thread: UserThread, { code, data }: Incoming): Task<Parcel | null> {
  const name = String(data.read('name'));
  const reply = parcelOf(thread);
  return within(thread, 'BnServiceManager::onTransact', function* () {
    if (code !== ADD_SERVICE_TRANSACTION) {
      const handle = yield* lookUp(thread, name);
      return writeNoException(reply).writeStrongBinder(name, handle === undefined ? null : { type: 'handle', handle });
    }
    const refusal = yield* refusalToAdd(thread, name);
    if (refusal) return writeException(reply, new JavaException('SecurityException', refusal));
    for (const service of yield* readBinders(thread, data)) {
      if (!('handle' in service)) continue;
      yield* linkToDeath(thread, service, function* (mourner) {
        yield* forget(mourner, service.handle);
        yield* dropProxy(mourner, service);
      });
      yield* register(thread, name, service.handle);
    }
    return writeNoException(reply);
  });
}

function binderWrite(thread: UserThread, ...commands: UserThread['mOut']): Task {
  thread.mOut.push(...commands);
  return within(thread, 'binder_write', () => writeRead(thread, 0));
}

function* binderLoop(thread: UserThread): Task {
  thread.isLooper = true;
  yield* binderWrite(thread, { cmd: 'BC_ENTER_LOOPER' });
  for (;;) {
    yield* writeRead(thread, C_READ_BYTES);
    for (let item = thread.mIn.shift(); item; item = thread.mIn.shift()) {
      const delivery = item.cmd === 'BR_TRANSACTION' ? item : undefined;
      if (delivery) yield* within(thread, 'svcmgr_handler', () => handleInC(thread, delivery));
      if (item.cmd === 'BR_DEAD_BINDER') {
        yield* forget(thread, item.cookie);
        yield* binderWrite(thread, { cmd: 'BC_RELEASE', handle: item.cookie });
      }
    }
  }
}

function* handleInC(thread: UserThread, delivery: Delivery): Task {
  const ownIdentity = thread.identity;
  thread.identity = { pid: delivery.senderPid, uid: delivery.senderUid };
  const { parcel, call } = beginServing(thread, delivery);
  yield;
  const name = String(parcel.read('name'));
  const [passed] = parcel.objects;
  let reply: Parcel | number = parcelOf(thread);

  const isAdding = delivery.code === ADD_SERVICE_TRANSACTION;
  if (isAdding && !(yield* refusalToAdd(thread, name)) && passed && 'handle' in passed) {
    const { handle } = passed;
    const isNew = ![...thread.process.services.values()].includes(handle);
    yield* register(thread, name, handle);
    if (isNew) yield* binderWrite(thread, { cmd: 'BC_ACQUIRE', handle });
    yield* binderWrite(thread, { cmd: 'BC_REQUEST_DEATH_NOTIFICATION', handle, cookie: handle });
    reply.writeInt32('status', 0);
  } else if (isAdding) {
    reply = -1;
  } else if (delivery.code !== PING_TRANSACTION) {
    const handle = yield* lookUp(thread, name);
    if (handle === undefined) reply.writeInt32('no object', 0);
    else reply.writeStrongBinder(name, { type: 'handle', handle });
  }
  const answer = isOneWay(delivery) ? [] : [replyCommand(thread, call, reply)];
  yield* binderWrite(thread, { cmd: 'BC_FREE_BUFFER', offset: delivery.offset }, ...answer);
  thread.serving.pop();
  thread.identity = ownIdentity;
}
