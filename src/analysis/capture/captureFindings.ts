import { formatSize } from '../../base/byteSource';
import { commonest, groupBy, unique } from '../../base/collections';
import type { Reason } from '../../base/source';
import { count, formatDuration, listed } from '../../base/words';
import type { CapturedCall, CapturedProc } from '../../formats/capture/debugfs';
import type { ThreadStack } from '../../formats/capture/stacks';
import type { Finding } from '../finding';
import { activityIn, describeActivity } from './activity';
import type { Directory } from './directory';
import { fullName, shortName } from './naming/callName';
import { isFull, servedBy, USUAL_POOL, type StackPool } from './stackCalls';
import { isIdle, isLooper, procKey, type ThreadId, type Wait } from './waits';

export interface CaptureFinding extends Finding {
  title: string;
  /** What to open on, where that can say more than the title. */
  headline?: string;
  /** The simulated story that explains its kind. */
  story?: string;
  /** The threads to draw, in the order of their waiting. */
  tids: number[];
  pid?: number;
  evidence: Reason[];
  /** It says what the files lack, and not what is wrong on the device. */
  isGap?: boolean;
}

const BUFFER_BYTES = 1024 * 1024 - 8192;
const NEARLY_FULL = 0.8;
const BACKLOG = 10;
// Android reports an ANR after this long.
export const LONG_WAIT_MS = 5000;

// The driver does not print the size of a page. This many make the usual buffer where a page has 16 KB.
const USUAL_LARGE_PAGES = 62;

/** A HAL may map as little as 8 KB, to save memory. */
const bufferSizeOf = ({ pages }: CapturedProc): number =>
  pages && pages !== USUAL_LARGE_PAGES ? pages * 4096 : BUFFER_BYTES;
export const MOST_EVIDENCE = 12;

export function deadlockFinding(cycle: Wait[], behind: number, directory: Directory): CaptureFinding {
  const isBinder = cycle.some(({ kind }) => kind !== 'monitor');
  const processes = listed(unique(cycle.map(({ pid }) => pid)).map((pid) => directory.title(pid)));
  const how = !isBinder
    ? 'Java locks alone, with no binder call'
    : cycle.some(({ kind }) => kind === 'monitor')
      ? 'binder calls and Java locks'
      : 'binder calls that no free thread can take';
  const remedy = !isBinder
    ? 'Take the locks in one order.'
    : cycle.some(({ kind }) => kind === 'monitor')
      ? 'Do not call out while holding a lock that an incoming call needs.'
      : 'Make one of the calls one-way, or give the pools more threads.';
  const doubt = cycle.some(({ isInferred }) => isInferred)
    ? " The calls are matched by the names on the stacks. The driver's state would confirm them."
    : '';
  return {
    code: isBinder ? 'deadlock' : 'monitor-deadlock',
    severity: 'error',
    title: isBinder ? 'Deadlock' : 'Deadlock on Java locks',
    headline: `Deadlock: ${count(cycle.length, 'thread')} can never go on.`,
    message: `${count(cycle.length, 'thread')} of ${processes} wait on each other through ${how}${behind > 0 ? `, and ${behind} more wait behind them` : ''}. ${remedy}${doubt}`,
    story: 'deadlock',
    tids: cycle.map(({ tid }) => tid),
    source: cycle[0]?.source,
    evidence: cycle.slice(0, MOST_EVIDENCE).map(({ pid, tid, text, source }) => ({
      text: `${tid > 0 ? `${pid}:${tid}` : directory.threadName(tid)}: ${text}`,
      source,
    })),
  };
}

const describeCall = ({ id, code, fromPid, fromTid, source }: CapturedCall): Reason => ({
  text: `Call ${id} (code ${code})${fromPid ? ` from ${fromPid}:${fromTid}` : ''} is queued.`,
  source,
});

export function pressureFindings(procs: CapturedProc[], calls: CapturedCall[], directory: Directory): CaptureFinding[] {
  const queued = groupBy(
    calls.filter(({ isQueued }) => isQueued),
    ({ toPid, context }) => procKey({ pid: toPid, context }),
  );
  return procs.flatMap((proc) => {
    const { pid, threads, pool, freeAsync, bufferBytes, source } = proc;
    const findings: CaptureFinding[] = [];
    const add = (
      finding: Pick<CaptureFinding, 'code' | 'title' | 'message' | 'story' | 'evidence'>,
      tids: number[] = [],
    ): number =>
      findings.push({
        ...finding,
        evidence: finding.evidence.slice(0, MOST_EVIDENCE),
        severity: 'warning',
        pid,
        tids,
        source: finding.evidence[0]?.source ?? source,
      });
    const who = directory.title(pid) + (proc.context === 'binder' ? '' : ` on ${proc.context}`);
    const [oneWay = [], twoWay = []] = [true, false].map((wanted) =>
      queued.get(procKey(proc))?.filter(({ isOneWay }) => isOneWay === wanted),
    );
    const busy = threads.filter((thread) => isLooper(thread) && thread.stack.length > 0);

    // One call that is queued for a moment behind a small pool is ordinary.
    const isPressed =
      twoWay.length > 1 ||
      twoWay.some(({ elapsedMs = 0 }) => elapsedMs >= 1000) ||
      busy.length >= USUAL_POOL ||
      (twoWay.length > 0 && !!pool?.most && pool.started >= pool.most);
    if (busy.length > 0 && !threads.some(isIdle) && isPressed) {
      const limit = pool
        ? [
            {
              text: `It has started ${pool.started} of the ${pool.most} extra threads that it allows.`,
              source: pool.source,
            },
          ]
        : [];
      const message = `No binder thread of ${who} is free: ${busy.length} ${busy.length === 1 ? 'is' : 'are'} in a call${twoWay.length > 0 ? `, and ${count(twoWay.length, 'caller')} must queue` : ''}. Look at what the busy ones wait for.`;
      add(
        {
          code: 'pool-exhausted',
          title: 'Thread pool exhausted',
          message,
          story: 'full-pool',
          evidence: [
            ...limit,
            ...twoWay.map(describeCall),
            ...busy.map((thread) => ({ text: `Thread ${thread.tid} is in a call.`, source: thread.source })),
          ],
        },
        [...twoWay.map(({ fromTid }) => fromTid), ...busy.map(({ tid }) => tid)],
      );
    }
    if (oneWay.length >= BACKLOG) {
      const message = `${oneWay.length} one-way calls are queued for ${who}. An object takes them one at a time, so its handler is slow or stuck, or the process is frozen.`;
      add({
        code: 'one-way-backlog',
        title: 'One-way backlog',
        message,
        story: 'one-way-backlog',
        evidence: oneWay.map(describeCall),
      });
    }
    const isCrowded = bufferBytes >= BUFFER_BYTES * NEARLY_FULL;
    if (isCrowded || (freeAsync && freeAsync.bytes < bufferSizeOf(proc) * 0.05)) {
      const text = isCrowded
        ? `Its buffers take ${formatSize(bufferBytes)}, of the usual ${formatSize(BUFFER_BYTES)}.`
        : `Only ${formatSize(freeAsync?.bytes ?? 0)} is left for one-way calls.`;
      add({
        code: 'buffer-nearly-full',
        title: 'Buffer nearly full',
        message: `The buffer of ${who} is nearly full, so even a small call to it may fail. ${text}`,
        story: 'leaked-buffers',
        evidence: [{ text, source: isCrowded ? source : freeAsync?.source }],
      });
    }
    return findings;
  });
}

/** A HAL holds a poll open for as long as it has nothing to report, so a long call that one is serving is no fault. */
export function longWaitFindings(waits: Wait[], directory: Directory): CaptureFinding[] {
  const long = waits.filter(
    ({ call }) => call && (call.elapsedMs ?? 0) >= LONG_WAIT_MS && (call.isQueued || call.context === 'binder'),
  );
  return [...groupBy(long, ({ onPid }) => onPid)].map(([pid, alike]) => ({
    code: 'long-wait',
    severity: 'warning',
    title: 'Long wait',
    message: `${count(alike.length, 'call')} to ${pid === null ? 'a process that is gone' : directory.title(pid)} ${alike.length > 1 ? 'have waited up to' : 'has waited'} ${formatDuration(alike.reduce((most, { call }) => Math.max(most, call?.elapsedMs ?? 0), 0) / 1000)}.`,
    story: pid === null ? 'server-dies' : 'full-pool',
    pid: pid ?? undefined,
    tids: alike.map(({ tid }) => tid),
    source: alike[0]?.source,
    evidence: alike
      .slice(0, MOST_EVIDENCE)
      .map(({ pid: from, tid, text, source }) => ({ text: `${from}:${tid}: ${text}`, source })),
  }));
}

/** The thread that a wait comes down to, if each link leads to just one. */
function endOfChain(first: Wait, waits: Map<number, Wait>): ThreadId | undefined {
  const chain = new Set([first]);
  for (const { on, kind } of chain) {
    const [next] = on;
    if (!next || kind === 'pool') return undefined;
    const onward = waits.get(next.tid);
    if (!onward) return next;
    chain.add(onward);
  }
  return undefined;
}

/** Stacks are dumped when an app does not respond, so a main thread that waits is the first thing to look at. */
export function mainThreadFindings(
  waits: Wait[],
  stackOf: Map<number, ThreadStack>,
  directory: Directory,
): CaptureFinding[] {
  const byTid = new Map(waits.map((wait) => [wait.tid, wait]));
  return waits
    .filter(({ pid, tid, kind, isInferred }) => tid === pid && (isInferred || kind === 'monitor'))
    .map((wait) => {
      const { pid, tid, kind, name, on, text, source } = wait;
      const end = endOfChain(wait, byTid);
      const { name: last = '', frames = [] } = (end && stackOf.get(end.tid)) ?? {};
      const activity = describeActivity(frames);
      const isHolder = kind === 'monitor' && end === on[0] && activity !== undefined;
      const doing = isHolder && activityIn(frames).doing;
      const cause =
        end && activity
          ? ` It is held up by "${last}"${end.pid === pid ? '' : ` of ${directory.title(end.pid)}`}, which is ${activity}.`
          : '';
      return {
        headline: doing
          ? `"${last}" is ${doing} while it holds a lock that the main thread needs.`
          : `The main thread waits ${kind === 'monitor' ? 'for a lock' : `in ${name ? shortName(name) : 'a binder call'}`}.`,
        ...(kind === 'monitor'
          ? { code: 'main-thread-blocked', title: 'Main thread blocked' }
          : { code: 'main-thread-in-call', title: 'Main thread in a call', story: 'blocking' }),
        severity: 'note',
        message: `The main thread of ${directory.title(pid)} cannot handle input.${doing ? '' : ` ${text}`}${cause}`,
        pid,
        tids: [tid],
        source,
        evidence: [{ text, source }],
      };
    });
}

export function fullPoolFindings(pools: StackPool[], waits: Wait[], directory: Directory): CaptureFinding[] {
  return pools.filter(isFull).map(({ pid, busy }) => {
    const queued = waits.filter(({ kind, onPid }) => kind === 'pool' && onPid === pid);
    const places = busy.flatMap((thread) => servedBy(thread) ?? []).map(fullName);
    const [place] = commonest(places);
    const alike = places.filter((each) => each === place).length;
    return {
      code: 'pool-exhausted',
      severity: 'warning',
      title: 'Thread pool exhausted',
      headline: `The thread pool of ${directory.title(pid)} is full.`,
      message: `All ${busy.length} binder threads of ${directory.title(pid)} are busy, so any other call to it must queue. ${alike > 1 ? `${alike} of them are in ${place}.` : 'Look at what they wait for.'}`,
      story: 'full-pool',
      pid,
      tids: [...queued, ...busy].map(({ tid }) => tid),
      source: busy[0]?.source,
      evidence: busy.slice(0, MOST_EVIDENCE).map(({ name, source }) => ({ text: `"${name}" is in a call.`, source })),
    };
  });
}
