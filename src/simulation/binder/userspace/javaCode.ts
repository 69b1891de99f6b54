// Runs a scenario's ops: what the app's and the service's own code would do.
import { listed } from '../../../base/words';
import { shortPermission } from '../../../platform/names';
import { checkPermission, enforcementMessage } from '../../checks/checkPermission';
import type { MethodSpec, ObjectSpec, Op } from '../scenario';
import { DEPTH, type Note } from '../timeline';
import { blameServedCall } from './faults';
import { DEEPEST_NESTING } from './ipcThreadState';
import { JavaException, writeException, writeNoException } from './javaExceptions';
import { holdingLock } from './locks';
import { parcelOf } from './parcel';
import { binderNamed, flatten, linkToDeath, readBinders, type Binder } from './proxies';
import { callRemote, told } from './remoteCall';
import { addService, getService } from './serviceManagerClient';
import {
  blockUntil,
  RunLimit,
  say,
  who,
  within,
  type Incoming,
  type LocalObject,
  type Task,
  type UserThread,
} from './world';

const DEEPEST_STACK = DEEPEST_NESTING * 12;

const tell = (thread: UserThread, note: Omit<Note, 'depth'>): Task<number> =>
  say(thread, { ...note, depth: DEPTH.calls });
const codeOf = (object: ObjectSpec, method: MethodSpec): number => method.code ?? object.methods.indexOf(method) + 1;
const className = ({ interface: descriptor }: ObjectSpec): string => descriptor.replace(/.*\./, '');

/** A thread's own code, which catches what each statement throws and goes on. */
export function* runStatements(thread: UserThread, ops: Op[]): Task {
  for (const op of ops) {
    try {
      yield* runOp(thread, op, null);
    } catch (error) {
      if (!(error instanceof JavaException)) throw error;
      if (!told.has(error))
        yield* tell(thread, {
          kind: 'exception',
          label: error.type,
          tone: 'error',
          text: `${who(thread)} gets ${error.headline}`,
        });
    }
  }
}

/** The stub that AIDL would generate for an object. */
export function stubOf(object: ObjectSpec): LocalObject['onTransact'] {
  return (thread, incoming) =>
    within(thread, `${className(object)}.Stub.onTransact`, function* () {
      const method = object.methods.find((each) => codeOf(object, each) === incoming.code);
      if (!method) return null;
      const reply = parcelOf(thread);
      yield* readBinders(thread, incoming.data);
      try {
        yield* runMethod(thread, object, method, incoming);
      } catch (error) {
        if (!(error instanceof JavaException)) throw error;
        const carried = incoming.oneWay ? null : writeException(reply, error);
        const fate = carried
          ? 'writes it into the reply'
          : incoming.oneWay
            ? 'only logs it, since nobody waits'
            : 'can only log it, since that type cannot cross processes';
        yield* tell(thread, {
          kind: 'exception',
          label: `catch ${error.type}`,
          tone: 'error',
          text: `The stub in ${thread.process.name} catches the ${error.type} and ${fate}.`,
        });
        if (carried) {
          const cause = `${thread.process.name} checks the caller's uid, ${thread.identity.uid}, and refuses it.`;
          blameServedCall(thread, { kind: 'denied', cause, log: [] });
        }
        return carried;
      }
      writeNoException(reply);
      const returned = method.returns && binderNamed(thread.process, method.returns);
      if (method.returns && returned) reply.writeStrongBinder(method.returns, flatten(returned));
      return method.replyBytes ? reply.writeByteArray('result', method.replyBytes) : reply;
    });
}

function runMethod(thread: UserThread, object: ObjectSpec, method: MethodSpec, incoming: Incoming | null): Task {
  const { heldObjects } = thread.process.world;
  if (thread.frames.length > DEEPEST_STACK)
    throw new RunLimit(`One thread's stack is more than ${DEEPEST_STACK} functions deep.`);
  return within(thread, `${object.name}.${method.name}`, function* () {
    if (heldObjects.has(object.name)) {
      yield* blockUntil(thread, { on: 'hold', name: object.name }, () => !heldObjects.has(object.name), {
        kind: 'wait',
        label: 'slow handler',
        text: `${who(thread)} is held inside ${method.name}(), as a slow handler would be.`,
      });
    }
    yield* runOps(thread, method.ops ?? [], incoming);
  });
}

function* runOps(thread: UserThread, ops: Op[], incoming: Incoming | null): Task {
  for (const op of ops) yield* runOp(thread, op, incoming);
}

function* runOp(thread: UserThread, op: Op, incoming: Incoming | null): Task {
  const { process } = thread;
  switch (op.op) {
    case 'addService':
      return yield* addService(thread, op.object, yield* obtain(thread, op.object));
    case 'getService':
      yield* getService(thread, op.object);
      return;
    case 'call':
      return yield* call(thread, op);
    case 'enforcePermission':
      return yield* within(thread, 'Context.enforceCallingOrSelfPermission', () => enforcePermission(thread, op));
    case 'clearCallingIdentity':
      return yield* withOwnIdentity(thread, () => runOps(thread, op.ops, incoming));
    case 'synchronized':
      return yield* holdingLock(thread, op.lock, () => runOps(thread, op.ops, incoming));
    case 'repeat':
      for (let turn = 0; turn < op.times; turn++) {
        yield* runOps(thread, op.ops, incoming);
        yield;
      }
      return;
    case 'linkToDeath': {
      const binder = yield* obtain(thread, op.object);
      if (!('handle' in binder)) return;
      yield* tell(thread, {
        kind: 'death',
        label: 'linkToDeath',
        text: `${who(thread)} asks to be told if the process behind ${op.object} dies.`,
      });
      return yield* linkToDeath(thread, binder);
    }
    case 'wait':
      if (process.world.openGates.has(op.gate)) return;
      return yield* blockUntil(thread, { on: 'gate', name: op.gate }, () => process.world.openGates.has(op.gate), {
        kind: 'wait',
        label: `busy until ${op.gate}`,
        text: `${who(thread)} is busy until "${op.gate}".`,
      });
    case 'keepParcel':
      if (!incoming) return;
      incoming.isKept = true;
      yield* tell(thread, {
        kind: 'keep',
        label: 'keep the Parcel',
        text: `${who(thread)} keeps the Parcel and never recycles it, so its buffer stays in the mapping.`,
      });
      return;
    case 'cacheServices': {
      const names = incoming?.data.namedObjects().map(({ name }) => name) ?? [];
      for (const name of names) process.cachedServices.add(name);
      yield* tell(thread, {
        kind: 'cache',
        label: 'fill sCache',
        text: `${process.name} puts ${listed(names) || 'nothing'} in ServiceManager.sCache. It is filled this once, and never added to.`,
      });
      return;
    }
  }
}

/** The object or proxy that the process has under a name, else what servicemanager has. */
function* obtain(thread: UserThread, name: string): Task<Binder> {
  const binder = binderNamed(thread.process, name) ?? (yield* getService(thread, name));
  if (!binder) throw new JavaException('NullPointerException', `it has no reference to ${name}.`);
  return binder;
}

function* call(thread: UserThread, op: Op & { op: 'call' }): Task {
  const { world } = thread.process;
  const object = world.processes.flatMap(({ spec }) => spec.objects ?? []).find(({ name }) => name === op.object);
  const method = object?.methods.find(({ name }) => name === op.method);
  if (!object || !method) throw new JavaException('NoSuchMethodError', `${op.object}.${op.method}`);
  const target = yield* obtain(thread, op.object);
  const label = `${op.object}.${op.method}()`;
  if (!('handle' in target)) {
    const text = `${who(thread)} calls ${label}. The object is in this process, so it is a plain function call: no Parcel, no driver, and the calling identity stays uid ${thread.identity.uid}.`;
    yield* tell(thread, { kind: 'local-call', label, text });
    return yield* runMethod(thread, object, method, null);
  }

  const data = parcelOf(thread).writeInterfaceToken(object.interface);
  for (const name of op.pass ?? []) data.writeStrongBinder(name, flatten(yield* obtain(thread, name)));
  if (op.bytes) data.writeByteArray('data', op.bytes);
  const oneWay = op.oneWay ?? false;
  const cargo = [op.bytes && `${op.bytes.toLocaleString('en')} bytes`, ...(op.pass ?? [])].flatMap(
    (part) => part || [],
  );
  const text = `${who(thread)} calls ${label}${oneWay ? ', one-way,' : ''} through handle ${target.handle}${cargo.length ? `, passing ${listed(cargo)}` : ''}.`;
  yield* within(thread, `${className(object)}.Stub.Proxy.${method.name}`, () =>
    callRemote(thread, target, { code: codeOf(object, method), data, oneWay, label, text }),
  );
}

function* enforcePermission(thread: UserThread, op: Op & { op: 'enforcePermission' }): Task {
  const { permission, tag, refusal, alternatives = [], instead } = op;
  const { uid } = thread.identity;
  const holder = thread.process.world.processes.find((process) => process.uid === uid);
  const { api } = thread.process.world.flavour;
  const checks = [permission, ...alternatives].map((name) => ({
    name,
    ...checkPermission(api, name, { uid, grants: holder?.grants ?? [] }),
  }));
  const passed = checks.find(({ verdict }) => verdict === 'granted');
  const [granted, why] = [passed !== undefined, (passed ?? checks[0])?.why ?? []];
  const isByOther = passed !== undefined && passed.name !== permission;
  const answer = isByOther
    ? `It does not, but ${shortPermission(passed.name)} is enough here`
    : `It ${granted ? 'does' : 'does not'}`;
  yield* tell(thread, {
    kind: 'permission',
    label: `${shortPermission(passed?.name ?? permission)}: ${granted ? 'granted' : 'denied'}`,
    tone: granted ? 'reply' : 'error',
    text: `The service asks whether the calling uid, ${uid}, holds ${shortPermission(permission)}. ${answer}.`,
    gate: { isOpen: granted },
    check: { permission: passed?.name ?? permission, packageName: holder?.packageName ?? null, granted, why },
  });
  if (!granted && instead) blameServedCall(thread, { kind: 'denied', cause: instead, log: [] });
  else if (!granted)
    throw new JavaException(
      'SecurityException',
      refusal ?? `${tag ? `${tag}: ` : ''}${enforcementMessage(api, permission, uid, true)}`,
    );
}

function* withOwnIdentity(thread: UserThread, body: () => Task): Task {
  const { identity, process } = thread;
  thread.identity = { pid: process.pid, uid: process.uid };
  const text = `clearCallingIdentity() makes this thread answer with its own uid, ${process.uid}, in place of ${identity.uid}. The driver is not involved.`;
  yield* tell(thread, { kind: 'identity', label: 'clearCallingIdentity', text });
  try {
    yield* body();
  } finally {
    thread.identity = identity;
  }
  yield* tell(thread, {
    kind: 'identity',
    label: 'restoreCallingIdentity',
    text: `restoreCallingIdentity() puts uid ${identity.uid} back.`,
  });
}
