import { formatSize } from '../../base/byteSource';
import { toBinaryString } from '../../base/bytes';
import { LIMITS, overLimit } from '../limits';
import type { TextFile } from '../problem';
import { looksLikePs, readPs } from './ps';
import { EventLog, isCallSlice, KIND } from './trace/eventLog';
import { packTrace } from './trace/packedTrace';
import { pairCalls } from './trace/pairCalls';
import type { Trace } from './trace/trace';

// The binder events of ftrace's text, which a systrace page also holds.

export const TRACE_EVENT = / binder_transaction(_received|_alloc_buf)?: +transaction=/;
const SLICE_MARK = / tracing_mark_write: +(?:B\|(\d+)\|(.*)|E(?:\||\s*$))/;
// A task's name may hold hyphens and spaces, so the line is taken apart from the right.
const PREFIX = /^(.{0,60})-(\d+) +(?:\( *([\d-]+)\) +)?\[\d+\] +(?:\S{4,6} +)?(\d+\.\d+):$/;
const SENT =
  /(\d+) +dest_node=(\d+) +dest_proc=(\d+) +dest_thread=(\d+) +reply=(\d) +flags=(0x[\da-f]+|\d+) +code=(0x[\da-f]+|\d+)/y;
const OTHER = /(\d+)(?: +data_size=(\d+))?/y;
const LOST = /^CPU:\d+ \[LOST (?:\d+ )?EVENTS\]|^# entries-in-buffer\/entries-written: (\d+)\/(?!\1\b)\d/;
const TRACE_LINES = /^(?: *\S.{0,60}-\d+ +(?:\([ \d-]+\) +)?\[\d+\] .{0,30}\d\.\d{6,9}: .*\n){8}/m;
const LONGEST_EXCERPT = 4 << 20;
const LONGEST_LINE = 1 << 16;
const MOST_TABLE_ROWS = 50_000;
const MOST_UNREAD_KEPT = 12;

/** Where the zlib stream starts in what `atrace -z` prints. */
export function packedTraceStart(head: Uint8Array): number | undefined {
  return /^(?:capturing trace\.\.\. done\n)?TRACE:\n(?=x[\x5e\x9c\xda])/.exec(toBinaryString(head.subarray(0, 64)))?.[0]
    .length;
}

/** A few lines without a heading may be part of a note, and are read with the rest of it. */
export function looksLikeTextTrace(head: string, size = Infinity): boolean {
  if (size > LONGEST_EXCERPT && TRACE_LINES.test(head)) return true;
  return /^# tracer: |<title>Android System Trace|class="trace-data"/m.test(head);
}

class FtraceReader {
  private readonly log = new EventLog();
  private readonly fields = new Float64Array(8);
  /** The lists of processes and threads that systrace puts before the events. */
  private readonly table: string[] = [];
  private isInTable = false;
  private line = 0;

  read(row: string): void {
    this.log.line = ++this.line;
    if (!row) return;
    const event = TRACE_EVENT.exec(row);
    const found = event ?? SLICE_MARK.exec(row);
    if (!found) return this.readOther(row);
    const prefix = PREFIX.exec(row.slice(0, found.index).trim());
    const [tid, time] = [Number(prefix?.[2]) | 0, Math.round(Number(prefix?.[4]) * 1e9)];
    const isPlaced = time < 2 ** 63;
    if (event && !(isPlaced && this.readEvent(event, time, tid))) {
      if (this.log.facts.unread++ < MOST_UNREAD_KEPT) this.log.facts.unreadLines.push(this.line);
      return;
    }
    if (!prefix || !isPlaced) return;
    const pid = Number(prefix[3]) || (event ? 0 : Number(found[1]));
    if (pid > 0) this.log.owners.set(tid, pid | 0);
    if (prefix[1] !== '<...>') this.log.nameThread(tid, prefix[1] ?? '');
    if (event) return;
    const name = found[2]?.trimEnd();
    if (name === undefined) this.log.add(KIND.end, time, tid, 0, 0);
    else this.log.beginSlice(time, tid, isCallSlice(name) ? name : undefined);
  }

  private readEvent({ 0: mark, 1: kind, index, input }: RegExpExecArray, time: number, tid: number): boolean {
    const pattern = kind ? OTHER : SENT;
    pattern.lastIndex = index + mark.length;
    const values = pattern.exec(input);
    if (!values) return false;
    if (kind)
      this.log.add(
        kind === '_received' ? KIND.receive : KIND.allocate,
        time,
        tid,
        Number(values[1]),
        Number(values[2] ?? -1),
      );
    else {
      for (let field = 1; field <= 5; field++) this.fields[field] = Number(values[field]);
      this.fields[6] = Number(values[7]);
      this.fields[7] = Number(values[6]);
      this.log.addTransaction(time, tid, this.fields);
    }
    return true;
  }

  private readOther(row: string): void {
    if (LOST.test(row)) this.log.facts.hasLostEvents = true;
    this.isInTable = row.startsWith('USER ')
      ? looksLikePs(row.trimEnd())
      : this.isInTable && /^\S+ +\d+ +\d+ /.test(row);
    if (this.isInTable && this.table.length < MOST_TABLE_ROWS) this.table.push(row);
  }

  finish(): Trace {
    const { log } = this;
    for (const { pid, tid = pid, name, user, isWholeName } of readPs({
      path: '',
      text: this.table.join('\n'),
      warn: () => undefined,
    })) {
      if (isWholeName) log.nameProcess(pid, name, user);
      else log.nameThread(tid, name);
      log.owners.set(tid, pid);
    }
    return pairCalls(log);
  }
}

/** For a text that is at hand whole: pasted, or in a saved workspace. */
export function readFtrace({ text }: TextFile): Trace {
  const reader = new FtraceReader();
  for (const row of text.split('\n')) reader.read(row);
  return reader.finish();
}

/** The calls of a text of any length, in the form in which a workspace keeps them. Empty, if it holds none. */
export async function textTraceAsText(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  lineEnd: string,
): Promise<string> {
  const reader = new FtraceReader();
  const decoder = new TextDecoder(encoding.startsWith('utf-16') ? encoding : 'utf-8');
  let [rest, size] = ['', 0];
  for await (const chunk of chunks) {
    if ((size += chunk.length) > LIMITS.sievedBytes) throw overLimit('The file', formatSize(LIMITS.sievedBytes));
    const rows = (rest + decoder.decode(chunk, { stream: true })).replaceAll('\u00a0', ' ').split(lineEnd);
    rest = rows.pop()?.slice(0, LONGEST_LINE) ?? '';
    for (const row of rows) reader.read(row);
  }
  reader.read(rest);
  const trace = reader.finish();
  return trace.calls > 0 ? packTrace(trace) : '';
}
