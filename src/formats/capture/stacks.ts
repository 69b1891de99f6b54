import type { Source } from '../../base/source';
import { baseName } from '../../base/source';
import { wholeNumber } from '../../base/words';
import { numberedLines } from '../containers/contentLines';
import type { TextFile } from '../problem';

// Stack dumps of Dalvik, ART and debuggerd, as an ANR or a bugreport holds them, and as Play Console and Crashlytics show them.

export interface ThreadStack {
  name: string;
  /** The runtime's own number, by which a monitor names its holder. */
  runtimeId?: number;
  /** `sysTid`, which is the one that binder uses. Where the text has none, a negative number stands in. */
  tid: number;
  /** Innermost first, with the lines about locks among them. */
  frames: string[];
  /** Play Console says that a thread is blocked, and not on which lock: `lock` is then empty. */
  waitsFor?: { lock: string; className?: string; holder?: number; source: Source };
  locks: string[];
  source: Source;
}

/** What Android writes above the stacks of an ANR. */
export interface AnrHeading {
  subject: string;
  /** The process that did not respond, which is dumped first. */
  pid?: number;
  /** The percentage of the last ten seconds in which some task was stalled for each resource. */
  stalls: { resource: string; percent: number }[];
  source: Source;
}

export interface ProcessStacks {
  /** Negative where the text has none. */
  pid: number;
  name?: string;
  /** As printed, which sorts. */
  time: string;
  fingerprint?: string;
  /** On the first dump below it. */
  heading?: AnrHeading;
  threads: ThreadStack[];
  /** `cut`: it stops before its end. `excerpt`: it has no heading, so nothing says that all its threads are there. */
  gap?: { kind: 'cut' | 'excerpt'; source: Source };
  source: Source;
}

const PROCESS_HEADING = /^----- (?:Waiting Channels: )?pid (\d+) at ([\d :.-]*\d)?/;
const ART_THREAD = /^"(.*)"(?= .*\b(?:tid|sysTid|prio)=\d)/;
const CRASHLYTICS_THREAD = /^"?(.{1,200}?) \(([a-z_ ]+)\): ?tid=\d/i;
const JAVA_FRAME = /^(?:at )?((?:[\w$-]+\.)+[\w$<>-]+) ?(\([^()]*\))$/;
const NATIVE_FRAME =
  /^(?:native: )?#\d+ +pc \w+\s+(\S+)(?: \(deleted\))?(?: \(offset \w+\))?(?: \((?!BuildId)((?:\(anonymous namespace\)|[^(+)])+))?/;
const THROWN = /(?:Exception|Error)(?::|$)/;
const MOST_NAME = 200;
// Unlike any number that stands in for a thread, so that none is taken for the main one.
const UNKNOWN_PID = -(2 ** 30);

const isFrame = (line: string): boolean => JAVA_FRAME.test(line) || NATIVE_FRAME.test(line);
const threadNameIn = (line: string): string | undefined =>
  (ART_THREAD.exec(line) ?? CRASHLYTICS_THREAD.exec(line))?.[1];

export function looksLikeStacks(text: string): boolean {
  if (/^[ \t]*----- (Waiting Channels: )?pid \d+ at /m.test(text)) return true;
  const lines = text
    .slice(0, 100_000)
    .split('\n', 500)
    .flatMap((line) => line.trim().slice(0, 1000) || []);
  const first = lines.findIndex(isFrame);
  if (first < 0 || lines.filter((line) => isFrame(line) || /^[|-] /.test(line)).length * 3 < lines.length) return false;
  if (lines.some((line) => threadNameIn(line) !== undefined)) return true;
  // Frames alone are a wait if they end in a call. Below an exception, they are where it was thrown.
  return (
    /android\.os\.(BinderProxy|HwRemoteBinder)\.transact/.test(lines.find((line) => JAVA_FRAME.test(line)) ?? '') &&
    !lines.slice(0, first).some((line) => THROWN.test(line) && !/ApplicationNotResponding|ANRError/.test(line))
  );
}

class StacksReader {
  readonly processes: ProcessStacks[] = [];
  private process: ProcessStacks | undefined;
  private thread: ThreadStack | undefined;
  private promised = 0;
  /** Crashlytics names the app above its threads. */
  private application: string | undefined;
  private heading: AnrHeading | undefined;
  private resource: string | undefined;

  read(text: string, source: Source): void {
    const [, pid, time = ''] = PROCESS_HEADING.exec(text) ?? [];
    const name = threadNameIn(text);
    if (pid) {
      this.close(source, false);
      this.open({ pid: Number(pid), time, threads: [], heading: this.heading, source });
      this.heading = undefined;
    } else if (text.startsWith('Subject: ')) this.heading = { subject: text.slice(9), stalls: [], source };
    else if (/^----- end \d/.test(text)) this.close(source, true);
    else if (name !== undefined) this.beginThread(name, text, source);
    else if (text.startsWith('# Application: ')) this.application = text.slice(15, MOST_NAME);
    else if (this.thread) readThreadLine(this.thread, text, source);
    else if (this.process) this.readHeading(this.process, text);
    else if (this.processes.length === 0 && isFrame(text))
      readThreadLine(this.beginThread('', '', source), text, source);
    else if (this.heading) this.readAboveDumps(this.heading, text);
  }

  private readAboveDumps(heading: AnrHeading, text: string): void {
    heading.pid ??= wholeNumber(/^----- dumping pid: (\d+)/.exec(text)?.[1]);
    if (text.startsWith('-----')) this.resource = /^----- Output from \/proc\/pressure\/(\w+)/.exec(text)?.[1];
    const percent = /^some avg10=(\d{1,3}(?:\.\d+)?) /.exec(text)?.[1];
    if (percent && this.resource) heading.stalls.push({ resource: this.resource, percent: Number(percent) });
  }

  private open(process: ProcessStacks): ProcessStacks {
    this.processes.push(process);
    return (this.process = process);
  }

  private readHeading(process: ProcessStacks, text: string): void {
    if (text.startsWith('Cmd line: ')) process.name = text.slice(10).split(' ')[0];
    process.fingerprint ??= /^Build fingerprint: '(.*)'/.exec(text)?.[1];
    this.promised ||= wholeNumber(/^DALVIK THREADS \((\d+)\)/.exec(text)?.[1]) ?? 0;
  }

  private beginThread(name: string, text: string, source: Source): ThreadStack {
    const rest = text.slice(name.length);
    const numberOf = (key: RegExp): number | undefined => wholeNumber(key.exec(rest)?.[1]);
    const runtimeId = numberOf(/\btid=(\d+)/);
    // Several reports may be pasted one below another, each with its main thread.
    if (name === 'main' && this.process?.gap && this.process.threads.some((each) => each.name === name))
      this.close(source, false);
    const process =
      this.process ??
      this.open({
        pid: -source.line,
        name: this.application,
        time: '',
        threads: [],
        gap: { kind: 'excerpt', source },
        source,
      });
    const thread: ThreadStack = {
      name,
      runtimeId,
      tid: numberOf(/\bsystid=(\d+)/i) ?? -source.line,
      frames: [],
      locks: [],
      source,
    };
    if (/ tid=\d+ Blocked|\(blocked\)/i.test(rest)) thread.waitsFor = { lock: '', source };
    readLock(thread, /\| (waiting to lock .*)/.exec(rest)?.[1] ?? '', source);
    process.threads.push(thread);
    return (this.thread = thread);
  }

  close(source: Source, hasEndMark: boolean): void {
    const { process, promised } = this;
    [this.process, this.thread, this.promised] = [undefined, undefined, 0];
    if (!process) return;
    if (!hasEndMark || process.threads.length < promised) process.gap ??= { kind: 'cut', source };
    for (const thread of process.threads) {
      if (!thread.name && thread.frames.some((frame) => frame.startsWith('at android.app.ActivityThread.main(')))
        thread.name = 'main';
      // The main thread's id is the process's, and the pool's threads have that in their names.
      const told = thread.name === 'main' ? thread.tid : wholeNumber(/^[Bb]inder:(\d+)_/.exec(thread.name)?.[1]);
      if (process.pid < 0 && told && told > 0) process.pid = told;
    }
    const main = process.threads.find(({ name }) => name === 'main');
    if (main && process.pid < 0) process.pid = main.tid;
    else if (main && main.tid < 0) main.tid = process.pid;
    else if (process.pid < 0) process.pid = UNKNOWN_PID;
  }
}

export function readStacks(file: TextFile): ProcessStacks[] {
  const reader = new StacksReader();
  const lines = numberedLines(file);
  for (const { text, source } of lines) reader.read(text.slice(0, 2000), source);
  reader.close(lines.at(-1)?.source ?? { file: file.path, line: 1 }, false);
  return reader.processes;
}

function readLock(thread: ThreadStack, text: string, source: Source): void {
  const [, verb, lock = '', className = 'java.lang.Object'] =
    /^(locked|waiting to lock) (?:<([^>]*)>)?(?: \((?:a )?([^)]*)\))?/.exec(text) ?? [];
  if (verb === 'locked') thread.locks.push(lock);
  else if (verb && !thread.waitsFor?.lock) {
    const holder = wholeNumber(/held by (?:thread |threadid=|tid=)(\d+)/.exec(text)?.[1]);
    // The runtime's own daemons are shown as waiting for a lock that has no address, which means nothing.
    thread.waitsFor = lock ? { lock, className, holder, source } : undefined;
  }
}

function readThreadLine(thread: ThreadStack, text: string, source: Source): void {
  if (text.startsWith('| sysTid=')) thread.tid = wholeNumber(/\d+/.exec(text)?.[0]) ?? thread.tid;
  const [, method, place] = JAVA_FRAME.exec(text) ?? [];
  // Of a native frame, the function and its library are kept, without the arguments and offsets.
  const [, library, symbol] = NATIVE_FRAME.exec(text) ?? [];
  if (method) thread.frames.push(`at ${method}${place}`);
  else if (library) thread.frames.push(`native: ${symbol ? `${symbol.trim()} in ` : ''}${baseName(library)}`);
  else if (/^(at |- |native: )/.test(text)) thread.frames.push(text);
  if (text.startsWith('- ')) readLock(thread, text.slice(2), source);
}
