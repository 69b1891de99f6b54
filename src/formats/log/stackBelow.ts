import { messageOf, REACH, THREAD, THROWN, type Neighbours } from './logLine';
import type { Facts } from './wordings/wording';

/** What was learnt from other lines, and from which, so that only those are kept. */
export interface Learnt {
  facts: Facts;
  distances: number[];
}

export interface Frame {
  /** The class and the method. */
  name: string;
  distance: number;
}

const JAVA_FRAME =
  /(?:^|\bat (?:[\w.$[\]]{1,200} )?|\(|\) )\s{0,8}(?<name>[a-z][\w$]{0,60}(?:\.[\w$<>-]{1,120}){2,16})(?: ?\(|$| ?\+ ?\d{1,8}\))/g;
/** Sentry, on its page and in what it copies. */
const SENTRY_FRAME = /^(?<owner>[a-z][\w$.]{1,300}) in (?<method>[\w$<>]{1,120})/;
const SHORT_FRAME = /^(?:at )?(?<method>\w{1,120}) ?\((?<owner>I[A-Z]\w{1,80})\.java/;
const NATIVE_PROXY = /\bBp(?:Hw)?(?!Binder)(?<owner>[A-Z]\w{1,80})::(?:_hidl_)?(?<method>\w{1,80})/;
export const NATIVE_FRAME =
  /#\d{1,3} +pc |^native: |\.so\b|\w::\w|\b0x[\da-f]{4}|ioctl|^(?:at )?(?:syscall|art_|<unknown>)/;
const MAY_BE_FRAME = /\.(?:java|kt)\b|\bat \w|\.\w{1,120} ?[(+]|::| in \w|^\s*[\w.$]{1,300}$|#\d|0x/;

function framesIn(message: string): string[] {
  const sentry = SENTRY_FRAME.exec(message)?.groups;
  if (sentry) return [`${sentry.owner}.${sentry.method}`];
  const short = SHORT_FRAME.exec(message)?.groups;
  if (short) return [`${short.owner}$Stub$Proxy.${short.method}`];
  const native = message.includes('::') ? NATIVE_PROXY.exec(message)?.groups : undefined;
  if (native) return [`I${native.owner}$Stub$Proxy.${native.method}`];
  return [...message.matchAll(JAVA_FRAME)]
    .flatMap(({ groups }) => groups?.name ?? [])
    .filter((name) => !THROWN.test(name));
}

const PROXY =
  /^(?<interface>[\w.]{1,200})\$Stub\$Proxy\.(?<method>\w{1,120})$|^(?<old>android\.[\w.]{1,200}(?:Manager|Provider|Thread))Proxy\.(?<oldMethod>\w{1,120})$/;
/** Lines of other processes may stand between a stack's. */
const MOST_STRAYS = 6;

/** The stack that follows a message: the one that has a binder call, else that of its last cause. */
export function framesBelow(near: Neighbours, first: string, height: number): Frame[] {
  let frames: Frame[] = [];
  for (let distance = 0, strays = 0, line; distance < REACH; distance = Math.max(distance + 1, height)) {
    if ((line = near(distance)) === undefined) break;
    const message = distance === 0 ? first : messageOf(line);
    const names = MAY_BE_FRAME.test(message) ? framesIn(message) : [];
    if (distance > 0 && message.startsWith('Caused by')) {
      if (message.includes('Remote stack trace') || frames.some(({ name }) => PROXY.test(name))) break;
      frames = [];
    } else if (distance > 0 && message && names.length === 0 && !NATIVE_FRAME.test(message)) {
      if (THROWN.test(message) || THREAD.test(message) || (!/\(\S*\)$/.test(message) && ++strays > MOST_STRAYS)) break;
    }
    frames.push(...names.map((name) => ({ name, distance })));
  }
  return frames;
}

const PLUMBING =
  /^(?:android\.os\.(?:Parcel|Binder|Remote)|android\.database\.DatabaseUtils|libcore\.|android\.system\.|com\.android\.|java\.lang\.|dalvik\.|sun\.)|\$Stub|Proxy\.|Native\.onTransact|\$Transport/;
const LIBRARY = /^(?:android|androidx|java|javax|kotlin|kotlinx|okhttp3|okio)\./;
/** Below these, the system called the app, and not the app the system. */
const DISPATCH = /^android\.os\.(?:Handler|Looper)|^android\.app\.ActivityThread\.(?:main|handle|perform)/;

/** The binder method, the SDK's innermost method (`api`), the one that the app called (`entry`), and the app's own. */
export function readStack(frames: Frame[]): Learnt {
  const call = frames.find(({ name }) => PROXY.test(name));
  const proxy = call && PROXY.exec(call.name)?.groups;
  const end = frames.findIndex(({ name }) => DISPATCH.test(name));
  const told = frames.slice(0, end < 0 ? undefined : end).filter(({ name }) => !PLUMBING.test(name));
  const caller = told.find(({ name }) => !LIBRARY.test(name));
  const sdk = told.slice(0, caller && told.indexOf(caller)).filter(({ name }) => /^android\.(?!support)/.test(name));
  const roles = Object.entries({ api: sdk[0], entry: caller && sdk.at(-1), caller }).flatMap(([role, frame]) =>
    frame ? { role, ...frame } : [],
  );
  return {
    facts: {
      ...(proxy && {
        interface: proxy.interface ?? proxy.old?.replace(/\w+$/, 'I$&'),
        method: proxy.method ?? proxy.oldMethod,
      }),
      ...Object.fromEntries(roles.map(({ role, name }) => [role, name])),
    },
    distances: [...(call ? [call] : []), ...roles].map(({ distance }) => distance),
  };
}
