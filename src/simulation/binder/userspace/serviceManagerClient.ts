import { DEPTH } from '../timeline';
import { ADD_SERVICE_TRANSACTION, PING_TRANSACTION, SERVICE_MANAGER, SERVICE_MANAGER_INTERFACE } from './flavour';
import { releaseReply, transact } from './ipcThreadState';
import { JavaException } from './javaExceptions';
import { parcelOf, type Parcel } from './parcel';
import { binderNamed, flatten, proxyForHandle, type Binder } from './proxies';
import { callRemote, endCall } from './remoteCall';
import { say, who, within, type Proxy, type Task, type UserThread } from './world';

const DUMP_FLAG_PRIORITY_DEFAULT = 8;

function* getContextObject(thread: UserThread): Task<Proxy> {
  const { proxies } = thread.process;
  const existing = proxies.get(0);
  if (existing) return existing;

  const text = `Before its first use of handle 0, ${who(thread)} pings it, to see that servicemanager is there.`;
  const ping = {
    handle: 0,
    object: SERVICE_MANAGER,
    code: PING_TRANSACTION,
    data: parcelOf(thread),
    oneWay: false,
    label: 'ping',
    text,
  };
  const response = yield* within(thread, 'ProcessState::getContextObject', () => transact(thread, ping));
  yield* releaseReply(thread, response);
  const isUp = response.status === 'OK';
  yield* endCall(thread, response, {
    kind: 'return',
    label: isUp ? 'alive' : 'no answer',
    text: isUp ? `The ping returns to ${who(thread)}: servicemanager is up.` : 'Nobody is behind handle 0.',
  });
  if (!isUp) throw new JavaException('NullPointerException', 'there is no service manager');
  return yield* proxyForHandle(thread, 0, SERVICE_MANAGER);
}

function request(thread: UserThread, name: string): Parcel {
  return parcelOf(thread).writeInterfaceToken(SERVICE_MANAGER_INTERFACE).writeString16('name', name);
}

export function addService(thread: UserThread, name: string, service: Binder): Task {
  return within(thread, 'ServiceManager.addService', function* () {
    const manager = yield* getContextObject(thread);
    const data = request(thread, name)
      .writeStrongBinder(name, flatten(service))
      .writeInt32('allowIsolated', 0)
      .writeInt32('dumpPriority', DUMP_FLAG_PRIORITY_DEFAULT);
    const label = `addService("${name}")`;
    const text = `${who(thread)} calls ${label} on handle 0, with the service object in the Parcel.`;
    yield* callRemote(thread, manager, { code: ADD_SERVICE_TRANSACTION, data, oneWay: false, label, text });
  });
}

export function getService(thread: UserThread, name: string): Task<Binder | undefined> {
  const { process } = thread;
  return within(thread, 'ServiceManager.getService', function* () {
    if (process.cachedServices.has(name)) {
      const text = `${who(thread)} asks for "${name}" and finds it in sCache, which was filled at launch. servicemanager is not asked.`;
      yield* say(thread, { kind: 'cache', depth: DEPTH.calls, label: `"${name}" from sCache`, text });
      return binderNamed(process, name);
    }
    const manager = yield* getContextObject(thread);
    const { method, code } = process.world.flavour.lookUp;
    const label = `${method}("${name}")`;
    const text = `${who(thread)} calls ${label} on handle 0, to get a handle for that name.`;
    const [service] = yield* callRemote(thread, manager, {
      code,
      data: request(thread, name),
      oneWay: false,
      label,
      text,
    });
    return service;
  });
}
