import type { ProcessStacks, ThreadStack } from '../../formats/capture/stacks';
import type { CallName } from './naming/callName';

// What a thread's frames say of binder: the call that it makes, and the one that it serves.

/** libbinder starts 15 threads on the driver's request, beside the first. */
export const USUAL_POOL = 16;

const TRANSACT = /^at android\.os\.(BinderProxy|HwRemoteBinder)\.transact/;
const POOL_THREAD = /^binder(?:[:_]| thread #)[\dA-F_]+$/i;
const SERVING = /Binder\.execTransact|\.onTransact|::onTransact|BBinder::transact|IPCThreadState::executeCommand/;
// Before AIDL, and in a few places still, a proxy and its stub were written by hand.
const BY_HAND =
  /^(android\.(?:app|content|os)\.)(ActivityManager|ApplicationThread|ContentProvider|ServiceManager)(?:Proxy|Native)$/;

const javaFrames = ({ frames }: ThreadStack): string[] => frames.filter((frame) => frame.startsWith('at '));
const partsOf = (frame = ''): (string | undefined)[] => /^at ([\w.$]+)\.([\w$]+)/.exec(frame)?.slice(1) ?? [];

function interfaceOf(className = ''): string | null {
  if (BY_HAND.test(className)) return className.replace(BY_HAND, '$1I$2');
  return /^(.+?)\$(?:Stub|Proxy)(?:\$Proxy)?$/.exec(className)?.[1] ?? null;
}

/** A native call counts only on a main thread. Elsewhere it is nearly always a poll. */
function nativeCall({ frames, name }: ThreadStack): CallName | undefined {
  const firstJava = frames.findIndex((frame) => frame.startsWith('at '));
  const top = frames.slice(0, firstJava < 0 ? undefined : firstJava);
  const at = top.findIndex((frame) => /IPCThreadState::(waitForResponse|executeCommand)/.test(frame));
  if (name !== 'main' || !top[at]?.includes('waitForResponse')) return undefined;
  const [, owner, method = null] =
    top
      .slice(at)
      .map((frame) => /::Bp(?:Hw)?(?!(?:Hw)?Binder::)(\w+)::(?:_hidl_)?(\w+)/.exec(frame))
      .find(Boolean) ?? [];
  return { interface: owner ? `I${owner}` : null, method, namedBy: 'stack' };
}

export function calledBy(thread: ThreadStack): CallName | undefined {
  const frames = javaFrames(thread);
  if (!TRANSACT.test(frames[0] ?? '')) return nativeCall(thread);
  const callers = frames.filter((frame) => !TRANSACT.test(frame)).map(partsOf);
  // A vendor's hook may stand between the proxy and the call. An obfuscated proxy is named by its class.
  const [className, method = null] = callers.slice(0, 3).find(([each]) => interfaceOf(each)) ?? callers[0] ?? [];
  return { interface: interfaceOf(className) ?? className ?? null, method, namedBy: 'stack' };
}

export function servedBy(thread: ThreadStack): CallName | undefined {
  const frames = javaFrames(thread).map(partsOf);
  const at = frames.findIndex(([className, method]) => method?.startsWith('onTransact') && interfaceOf(className));
  const method = frames[at - 1]?.[1];
  return method ? { interface: interfaceOf(frames[at]?.[0]), method, namedBy: 'stack' } : undefined;
}

export interface StackPool {
  pid: number;
  threads: number;
  busy: ThreadStack[];
  interfaces: Set<string>;
}

/** The runtime pauses Java while it dumps, so calls that come meanwhile pile up at its door. They were not there before. */
function isHeldByDump({ frames }: ThreadStack): boolean {
  const at = frames.findIndex((frame) => frame.includes('ConditionVariable::WaitHoldingLocks'));
  return (
    at >= 0 && /JNI.*::Call\w*Method/.test(frames[at + 1] ?? '') && !frames.some((frame) => frame.startsWith('at '))
  );
}

export function poolOf({ pid, threads }: ProcessStacks): StackPool {
  const pool = threads.filter(({ name }) => POOL_THREAD.test(name));
  const busy = pool.filter((each) => each.frames.some((frame) => SERVING.test(frame)) && !isHeldByDump(each));
  return {
    pid,
    threads: pool.length,
    busy,
    interfaces: new Set(busy.flatMap((each) => servedBy(each)?.interface ?? [])),
  };
}

export const isFull = ({ threads, busy }: StackPool): boolean => threads >= USUAL_POOL && busy.length === threads;
