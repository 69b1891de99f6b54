import type { Source } from '../../base/source';
import { baseName } from '../../base/source';
import { wholeNumber } from '../../base/words';
import { numberedLines } from '../containers/contentLines';
import type { TextFile } from '../problem';

// Stack dumps of Dalvik, ART and debuggerd, as an ANR or a bugreport holds them.

export interface ThreadStack {
  name: string;
  /** The runtime's own number, by which a monitor names its holder. */
  runtimeId?: number;
  /** `sysTid`, which is the one that binder uses. */
  tid?: number;
  /** Innermost first, with the lines about locks among them. */
  frames: string[];
  waitsFor?: { lock: string; className: string; holder?: number; source: Source };
  locks: string[];
  source: Source;
}

export interface ProcessStacks {
  pid: number;
  name?: string;
  /** As printed, which sorts. */
  time: string;
  threads: ThreadStack[];
  source: Source;
}

export function looksLikeStacks(text: string): boolean {
  return /^[ \t]*----- (Waiting Channels: )?pid \d+ at /m.test(text);
}

export function readStacks(file: TextFile): ProcessStacks[] {
  const processes: ProcessStacks[] = [];
  let process: ProcessStacks | undefined;
  let thread: ThreadStack | undefined;
  for (const { text, source } of numberedLines(file)) {
    const [, pid, time = ''] = /^----- (?:Waiting Channels: )?pid (\d+) at ([\d :.-]*\d)?/.exec(text) ?? [];
    if (pid || text.startsWith('----- end')) {
      thread = undefined;
      process = pid ? { pid: Number(pid), time, threads: [], source } : undefined;
      if (process) processes.push(process);
    } else if (!process) continue;
    else if (text.startsWith('Cmd line: ')) process.name = text.slice(10).split(' ')[0];
    else if (text.startsWith('"')) {
      const end = text.lastIndexOf('"');
      const numberOf = (key: string): number | undefined =>
        wholeNumber(new RegExp(` ${key}=(\\d+)`).exec(text.slice(end))?.[1]);
      thread = {
        name: text.slice(1, end),
        runtimeId: numberOf('tid'),
        tid: numberOf('sysTid'),
        frames: [],
        locks: [],
        source,
      };
      process.threads.push(thread);
    } else if (thread) readThreadLine(thread, text, source);
  }
  return processes;
}

function readThreadLine(thread: ThreadStack, text: string, source: Source): void {
  thread.tid ??= wholeNumber(/^\| sysTid=(\d+)/.exec(text)?.[1]);
  if (!/^(at |- |native: |#\d)/.test(text)) return;
  // Of a native frame, the function and its library are kept, without the arguments and offsets.
  const [, library, symbol] =
    /^(?:native: )?#\d+ pc \w+\s+(\S+)(?: \(offset \w+\))?(?: \((?!BuildId)((?:\(anonymous namespace\)|[^(+)])+))?/.exec(
      text,
    ) ?? [];
  thread.frames.push(library ? `native: ${symbol ? `${symbol} in ` : ''}${baseName(library)}` : text);
  const [, verb, lock = '', className = 'java.lang.Object'] =
    /^- (locked|waiting to lock) (?:<([^>]*)>)?(?: \(a ([^)]*)\))?/.exec(text) ?? [];
  if (verb === 'locked') thread.locks.push(lock);
  else if (verb)
    thread.waitsFor ??= {
      lock,
      className,
      holder: wholeNumber(/held by (?:thread |threadid=|tid=)(\d+)/.exec(text)?.[1]),
      source,
    };
}
