import { baseName, type Source } from '../../base/source';
import { count } from '../../base/words';
import { looksLikeBugreport, sectionsOf } from '../device/bugreport';
import { likeness, numberedLines } from '../containers/contentLines';
import type { TextFile } from '../problem';
import { looksLikeDebugfs, readDebugfs, type LoggedCall, type Snapshot } from './debugfs';
import { readFtrace, TRACE_EVENT, type TraceEvent } from './ftrace';
import { looksLikePs, readPs, readWaitChannels, type SeenTask } from './ps';
import { looksLikeStacks, readStacks, type ProcessStacks } from './stacks';

/** All that the files of one binder capture say. */
export interface Capture {
  snapshots: Snapshot[];
  log: LoggedCall[];
  stacks: ProcessStacks[];
  tasks: SeenTask[];
  services: { name: string; descriptor: string; source: Source }[];
  traces: { file: string; events: TraceEvent[] }[];
  /** Lines that were cut, or of no known form. */
  unread: Source[];
}

const SERVICE_LINE = /^\d+\s+(\S+): \[([^\]]*)\]$/;

export function looksLikeCapture(text: string): boolean {
  return (
    TRACE_EVENT.test(text) ||
    looksLikeDebugfs(text) ||
    looksLikeStacks(text) ||
    looksLikePs(text) ||
    likeness(text, SERVICE_LINE) > 0.5
  );
}

export function readCapture(files: TextFile[]): Capture {
  const parts = files.flatMap((file) =>
    looksLikeBugreport(file.text)
      ? sectionsOf(file).filter(({ kind }) => kind !== 'packages')
      : [{ ...file, title: baseName(file.path) }],
  );
  const those = (test: (text: string) => boolean): typeof parts => parts.filter(({ text }) => test(text));
  const driver = those(looksLikeDebugfs).map((part) => ({
    ...readDebugfs(part, part.title),
    isAlone: !looksLikeStacks(part.text) && !looksLikePs(part.text),
  }));
  const traces = those((text) => TRACE_EVENT.test(text)).map((part) => ({ file: part.path, ...readFtrace(part) }));
  const stacks = those(looksLikeStacks).flatMap(readStacks);
  // With its sysTid line trimmed away, a thread cannot be followed.
  const nameless = stacks.flatMap(({ threads }) =>
    threads.flatMap(({ tid, waitsFor }) => (!tid && waitsFor?.lock ? waitsFor.source : [])),
  );
  return {
    snapshots: driver.flatMap(({ snapshots }) => snapshots),
    log: driver.flatMap(({ log }) => log),
    stacks,
    tasks: [
      ...those(looksLikePs).flatMap(readPs),
      ...parts.filter(({ title }) => title.includes('WAIT-CHANNELS')).flatMap(readWaitChannels),
    ],
    services: those((text) => likeness(text, SERVICE_LINE) > 0.5)
      .flatMap(numberedLines)
      .flatMap(({ text, source }) => {
        const [, name, descriptor = ''] = SERVICE_LINE.exec(text) ?? [];
        return name ? [{ name, descriptor, source }] : [];
      }),
    traces,
    unread: [...driver.filter(({ isAlone }) => isAlone), ...traces].flatMap(({ unread }) => unread).concat(nameless),
  };
}

/** Says in a few words what a file holds, and warns of what could not be read. Nothing, if it holds no capture. */
export function summariseCapture(file: TextFile): string | undefined {
  const { snapshots, log, stacks, tasks, services, traces, unread } = readCapture([file]);
  if (unread[0])
    file.warn(
      unread[0].line,
      `${count(unread.length, 'line')} could not be read, being cut or of an unknown form. This is the first.`,
      'The rest is used.',
    );
  const pids = (rows: { pid: number }[]): number => new Set(rows.map(({ pid }) => pid)).size;
  const sizes: [number, string][] = [
    [traces[0]?.events.length ?? 0, 'binder event'],
    [pids(snapshots.flatMap(({ procs }) => procs)), 'binder pid'],
    [snapshots.reduce((sum, { calls }) => sum + calls.size, 0), 'call'],
    [log.length, 'logged call'],
    [stacks.reduce((sum, { threads }) => sum + threads.length, 0), 'stack'],
    [pids([...tasks, ...stacks]), 'pid'],
    [services.length, 'service'],
  ];
  const first = sizes.find(([size]) => size > 0);
  return first ? count(...first) : snapshots.length > 0 ? 'no call in flight' : undefined;
}
