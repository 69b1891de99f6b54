import { compareText, unique } from '../../base/collections';
import { baseName } from '../../base/source';
import type { Capture } from '../../formats/capture/capture';
import type { ProcessStacks } from '../../formats/capture/stacks';

// A wait of one moment says nothing of another, and pids are given out anew. So files are read together only while
// nothing in them speaks against it.

// The processes of one ANR are dumped within seconds of each other, and those of a bugreport within a minute or so.
const SAME_MOMENT_MS = 120_000;
const WHOLE_LIST = 40;
const WHOLE_FILES = ['state', 'transactions', 'stats'];

/** Only differences count. The year is taken to start in March, which puts the leap day last. */
function millisecondsOf(time: string): number {
  const [year = NaN, month = NaN, day = NaN, hour = NaN, minute = NaN, second = NaN] = time.split(/[- :]/).map(Number);
  const years = month < 3 ? year - 1 : year;
  const days = Math.floor(years * 365.25) + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day;
  return (((days * 24 + hour) * 60 + minute) * 60 + second) * 1000;
}

export function timeOf({ stacks, reportedAt }: Capture): string | null {
  return (reportedAt || stacks.find(({ time }) => time)?.time)?.slice(0, 19) ?? null;
}

/** A file may hold the ANRs of many days, or several reports from a console. */
function splitByTime(capture: Capture): Capture[] {
  if (capture.reportedAt !== undefined || capture.snapshots.length > 0) return [capture];
  const groups: ProcessStacks[][] = [];
  for (const dump of capture.stacks.toSorted((a, b) => compareText(a.time, b.time))) {
    const last = groups.at(-1)?.at(-1);
    if (last && millisecondsOf(dump.time) - millisecondsOf(last.time) <= SAME_MOMENT_MS) groups.at(-1)?.push(dump);
    else groups.push([dump]);
  }
  return groups.length < 2
    ? [capture]
    : groups.map((stacks) => ({ ...capture, stacks: stacks.sort((a, b) => a.source.line - b.source.line) }));
}

interface Clues {
  capture: Capture;
  /** What a moment has one of. */
  unique: Set<string>;
  times: number[];
  names: Map<number, string>;
  /** The processes that use binder. */
  pids: number[];
  /** Every such process, if the file lists them all. */
  allPids?: Set<number>;
  fingerprint?: string;
}

function cluesOf(capture: Capture): Clues {
  const { snapshots, stacks, tasks, trace, reportedAt } = capture;
  const procs = snapshots.flatMap((snapshot) => snapshot.procs).map(({ pid }) => pid);
  const javaPids = stacks.filter(({ threads }) => threads.some(({ runtimeId }) => runtimeId)).map(({ pid }) => pid);
  const isWhole = snapshots.some(({ kind }) => kind === 'state') || tasks.length >= WHOLE_LIST;
  const named = [...tasks.filter(({ isWholeName }) => isWholeName), ...(trace?.processes ?? []), ...stacks];
  return {
    capture,
    unique: new Set([
      ...snapshots.map(({ kind }) => kind).filter((kind) => WHOLE_FILES.includes(kind)),
      ...(trace ? ['trace'] : []),
      // A trace that names its own processes has nothing to gain from a bugreport, which is of another time.
      ...(trace?.processes.length ? ['report'] : []),
      ...(reportedAt === undefined ? [] : ['report', 'state', 'transactions', 'stats']),
      ...(stacks.some(({ time }) => !time) ? ['undated stacks'] : []),
      ...javaPids.map((pid) => `stacks of ${pid}`),
    ]),
    times: [reportedAt ?? '', ...stacks.map(({ time }) => time)].map(millisecondsOf).filter(Number.isFinite),
    names: new Map(named.flatMap(({ pid, name }) => (name && pid > 0 ? [[pid, baseName(name)]] : []))),
    pids: unique([...procs, ...javaPids, ...(trace?.threads.flatMap(({ pid }) => pid ?? []) ?? [])]).filter(
      (pid) => pid > 0,
    ),
    allPids: isWhole ? new Set([...procs, ...tasks.map(({ pid }) => pid)]) : undefined,
    fingerprint: trace?.fingerprint ?? stacks.find(({ fingerprint }) => fingerprint)?.fingerprint,
  };
}

/** `ps` may cut a name at either end. */
function namesDisagree(a: Clues, b: Clues): boolean {
  const verdicts = [...a.names].flatMap(([pid, name]) => {
    const other = b.names.get(pid);
    return other === undefined ? [] : [other.includes(name) || name.includes(other)];
  });
  return verdicts.filter(Boolean).length * 2 < verdicts.length;
}

/** A trace is of a stretch of time, and may be as well of processes that have come since. */
function lacksPidsOf({ allPids }: Clues, { pids, capture }: Clues): boolean {
  if (!allPids || (capture.trace && allPids.size < WHOLE_LIST / 2)) return false;
  return pids.filter((pid) => allPids.has(pid)).length * 2 < pids.length;
}

function areApart(a: Clues, b: Clues): boolean {
  const isUndated = ({ unique: kinds }: Clues, other: Clues): boolean =>
    kinds.has('undated stacks') && other.capture.stacks.length > 0;
  return (
    [...a.unique].some((kind) => b.unique.has(kind)) ||
    isUndated(a, b) ||
    isUndated(b, a) ||
    (a.times.length > 0 &&
      b.times.length > 0 &&
      !a.times.some((time) => b.times.some((other) => Math.abs(time - other) <= SAME_MOMENT_MS))) ||
    (a.fingerprint !== undefined && b.fingerprint !== undefined && a.fingerprint !== b.fingerprint) ||
    namesDisagree(a, b) ||
    lacksPidsOf(a, b) ||
    lacksPidsOf(b, a)
  );
}

function merged(parts: Capture[]): Capture {
  return {
    files: unique(parts.flatMap(({ files }) => files)),
    reportedAt: parts.find(({ reportedAt }) => reportedAt !== undefined)?.reportedAt,
    snapshots: parts.flatMap(({ snapshots }) => snapshots),
    log: parts.flatMap(({ log }) => log),
    stacks: parts.flatMap(({ stacks }) => stacks),
    tasks: parts.flatMap(({ tasks }) => tasks),
    services: parts.flatMap(({ services }) => services),
    trace: parts.find(({ trace }) => trace)?.trace,
    unread: parts.flatMap(({ unread }) => unread),
  };
}

const MOST_MOMENTS_TRIED = 20;
const folderOf = ({
  capture: {
    files: [path = ''],
  },
}: Clues): string => path.slice(0, -baseName(path).length);

/** Each file joins the latest moment that it fits, one from its own folder first. */
export function momentsOf(captures: Capture[]): Capture[] {
  const moments: Clues[][] = [];
  for (const clues of captures.flatMap(splitByTime).map(cluesOf)) {
    const fitting = moments
      .slice(-MOST_MOMENTS_TRIED)
      .filter((members) => !members.some((member) => areApart(member, clues)));
    const moment =
      fitting.findLast((members) => members.some((each) => folderOf(each) === folderOf(clues))) ?? fitting.at(-1);
    if (moment) moment.push(clues);
    else moments.push([clues]);
  }
  return moments.map((members) => merged(members.map(({ capture }) => capture)));
}
