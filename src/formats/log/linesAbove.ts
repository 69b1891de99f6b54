import { factsBy } from './commonFacts';
import { messageOf, REACH, THREAD, THROWN, type Neighbours } from './logLine';
import { NATIVE_FRAME, type Learnt } from './stackBelow';

const CRASH = [
  /(?<crash>FATAL EXCEPTION|Fatal Exception|^Exception [a-z]|Unhandled Exception|UNHANDLED EXCEPTION|AndroidRuntime)/,
  // The main thread wraps what a component's callback throws, and nothing catches that.
  /(?<crash>RuntimeException: ?(?:Unable to (?:start|create|resume|pause|stop) (?:activity|service|receiver|application)|Failure delivering result|Error receiving broadcast))/,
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

const MAIN_THREAD =
  /^"?main"?(?: |$|:)|^Thread:? "?main\b|\btid ?= ?1\b|\bANR\b|ApplicationNotResponding|Application Not Responding|ANRError|Input dispatching timed out/;
const BINDER_FRAME = /BinderProxy(?:\.| in )transact|\(BinderProxy\.java|IPCThreadState::(?:waitForResponse|transact)/;

/**
 * A frame of a binder call is a wait if it stands on top of a main thread's stack, or of a stack with no heading.
 * Gives the distances of the heading and of what else shows it: none if there is no heading, and undefined if it is no such wait.
 */
export function mainThreadAbove(near: Neighbours): number[] | undefined {
  if (BINDER_FRAME.test(near(-1) ?? '')) return undefined;
  const own = messageOf(near(0) ?? '');
  if (THROWN.test(own)) return MAIN_THREAD.test(own) ? [0] : undefined;
  // A thread that serves a call back into its process is still inside its own call.
  const nested = near(-1)?.includes('Binder.execTransact') ? [-1] : [];
  for (let distance = -1, line; (line = near(distance)) !== undefined; distance--) {
    const message = messageOf(line);
    if (distance <= -REACH || BINDER_FRAME.test(message)) return undefined;
    const isFrame = /^(?:at )?[\w$]{1,60}\.[\w.$<>-]{1,300} ?\(/.test(message) && !message.includes('.so');
    if (isFrame && nested.length === 0) return undefined;
    if (isFrame || /^(?:\||- |kernel: |#\d|native: |$)/.test(message)) continue;
    if (MAIN_THREAD.test(message)) return [distance, ...nested];
    if (THROWN.test(message) || (THREAD.test(message) && !NATIVE_FRAME.test(message))) return undefined;
  }
  return MAIN_THREAD.test(own) ? [0] : nested.length > 0 ? undefined : [];
}
