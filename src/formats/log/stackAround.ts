import { factsBy } from './commonFacts';
import { messageOf } from './logLine';
import type { Facts } from './wordings/wording';

/** The lines near a message, by their distance from it. Beyond the text's ends there are none. */
export type Neighbours = (distance: number) => string | undefined;

/** What was learnt from other lines, and from which, so that only those are kept. */
export interface Learnt {
  facts: Facts;
  distances: number[];
}

export const REACH = 48;

const FRAME = /(?:^|\bat |\\n|\\t)\s{0,8}(?<frame>[a-z][\w$]{0,60}(?:\.[\w$<>-]{1,120}){2,16}) ?(?:\(|$)/g;
const NATIVE_FRAME = /#\d{1,3} +pc |^native: /;
const THROWN = /(?:Exception|Error|Throwable)\b(?![.\w$(])/;
const PROXY =
  /^(?<interface>[\w.]{1,200})\$Stub\$Proxy\.(?<method>\w{1,120})$|^(?<old>[\w.]{1,200}(?:Manager|Provider|Thread)Proxy)\.(?<oldMethod>\w{1,120})$/;
const NATIVE_PROXY = /\bBp(?:Hw)?(?!Binder)(?<name>[A-Z]\w{1,80})::(?:_hidl_)?(?<method>\w{1,80})/;
const PLUMBING =
  /^(?:android\.os\.(?:Parcel|Binder|Remote)|android\.database\.DatabaseUtils|libcore\.|android\.system\.|com\.android\.|java\.lang\.|dalvik\.|sun\.)|\$Stub|Proxy\./;
const PLATFORM = /^(?:android|androidx|java|javax|kotlin|kotlinx|okhttp3|okio)\./;

/** The binder method, the SDK method and the app's own method in the stack that follows a message. */
export function stackBelow(near: Neighbours): Learnt {
  const learnt: Learnt = { facts: {}, distances: [] };
  function learn(distance: number, facts: Facts): void {
    const fresh = Object.entries(facts).filter(([name]) => !(name in learnt.facts));
    if (fresh.length > 0) learnt.distances.push(distance);
    Object.assign(learnt.facts, Object.fromEntries(fresh));
  }
  let strays = 0;
  for (let distance = 0, line; distance < REACH && (line = near(distance)) !== undefined; distance++) {
    const message = messageOf(line);
    const frames = [...message.matchAll(FRAME)].flatMap(({ groups }) => groups?.frame ?? []);
    const native = NATIVE_FRAME.test(message) ? (NATIVE_PROXY.exec(message)?.groups ?? {}) : undefined;
    if (native?.name) learn(distance, { interface: `I${native.name}`, method: native.method });
    if (frames.length === 0 && !native && distance > 0 && message && !message.startsWith('Caused by')) {
      if (THROWN.test(message) || THREAD.test(message) || ++strays > 8) break;
    }
    for (const frame of frames) {
      const proxy = PROXY.exec(frame)?.groups;
      if (proxy)
        learn(distance, {
          interface: proxy.interface ?? proxy.old?.replace(/(\w+)Proxy$/, 'I$1'),
          method: proxy.method ?? proxy.oldMethod,
        });
      else if (PLUMBING.test(frame) || THROWN.test(frame)) continue;
      else if (!PLATFORM.test(frame)) learn(distance, { caller: frame });
      else if (!learnt.facts.caller && frame.startsWith('android.')) learn(distance, { api: frame });
    }
  }
  return learnt;
}

const CRASH = [
  /(?<crash>FATAL EXCEPTION|Fatal Exception|^Exception [a-z]|Unhandled Exception|AndroidRuntime)/,
  /(?:Process: |Cmd line: |ANR in |>>> )(?<process>[a-z][\w.]{1,200})/,
];
const STUDIO_PACKAGE =
  /\d-\d{1,8}(?:\/| {1,8}\S{1,60} {1,60})(?<process>[a-z]\w{0,60}(?:\.\w{1,60}){1,12})(?::\w{1,60})? {1,60}[VDIWEFA][/ ]/;

/** Whether the message is a crash, and of which process, from the lines that open one. */
export function crashAbove(near: Neighbours): Learnt {
  const learnt: Learnt = { facts: {}, distances: [] };
  const reach = /Caused by/.test(near(0) ?? '') ? REACH : 4;
  for (let distance = 0; distance > -reach; distance--) {
    const facts = factsBy(distance === 0 ? [...CRASH, STUDIO_PACKAGE] : CRASH, near(distance) ?? '');
    if (Object.keys(facts).some((name) => !(name in learnt.facts))) learnt.distances.push(distance);
    learnt.facts = { ...facts, ...learnt.facts };
  }
  return learnt;
}

const THREAD =
  /^"[^"]{1,120}"|\btid ?= ?\d|^[\w:#@. -]{1,60} \((?:native|runnable|waiting|blocked|timed waiting|unknown)\)/i;
const MAIN_THREAD =
  /^"?main"?(?: |$|:)|\btid ?= ?1\b|\bANR\b|ApplicationNotResponding|Application Not Responding|ANRError|Input dispatching timed out/;

/**
 * A frame of a binder call is a wait if it stands on top of a main thread's stack, or of a stack with no heading.
 * Gives the heading's distance, 0 if there is none, and undefined if it is no such wait.
 */
export function mainThreadAbove(near: Neighbours): number | undefined {
  for (let distance = -1, line; (line = near(distance)) !== undefined; distance--) {
    const message = messageOf(line);
    if (distance <= -REACH || /BinderProxy\.transact|IPCThreadState::(?:waitForResponse|transact)/.test(message))
      return undefined;
    if (NATIVE_FRAME.test(message) || /^(?:\||kernel: |$)/.test(message)) continue;
    if (MAIN_THREAD.test(message)) return distance;
    if (THROWN.test(message) || THREAD.test(message) || message.startsWith('at ')) return undefined;
  }
  return THROWN.test(near(0) ?? '') && !MAIN_THREAD.test(near(0) ?? '') ? undefined : 0;
}
