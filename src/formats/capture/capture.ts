import { baseName, type Source } from '../../base/source';
import { count } from '../../base/words';
import { looksLikeBugreport, sectionsOf } from '../device/bugreport';
import { statedRelease, type DeviceRecord } from '../device/packages/record';
import { likeness, numberedLines } from '../containers/contentLines';
import type { TextFile } from '../problem';
import { looksLikeDebugfs, readDebugfs, type LoggedCall, type Snapshot } from './debugfs';
import { readFtrace, TRACE_EVENT } from './ftrace';
import { looksLikePs, readPs, readWaitChannels, type SeenTask } from './ps';
import { looksLikeStacks, readStacks, type ProcessStacks } from './stacks';
import { isPackedTrace, unpackTrace } from './trace/packedTrace';
import type { Trace } from './trace/trace';

/** All that a file says of binder, or the files of one moment together. */
export interface Capture {
  files: string[];
  /** When a bugreport was started, as printed. */
  reportedAt?: string;
  snapshots: Snapshot[];
  log: LoggedCall[];
  stacks: ProcessStacks[];
  tasks: SeenTask[];
  services: { name: string; descriptor: string; source: Source }[];
  /** `hasLines`: its text is still at hand. */
  trace?: Trace & { file: string; hasLines: boolean };
  /** Lines that were cut, or of no known form. */
  unread: Source[];
}

const SERVICE_LINE = /^\d+\s+(\S+):\s+\[([^\]]*)\](?:\s|$)/;

const listsServices = (text: string): boolean =>
  /^[ \t]*Found \d+ services:\s+0\s/m.test(text) || likeness(text, SERVICE_LINE) > 0.5;

export function looksLikeCapture(text: string): boolean {
  return (
    TRACE_EVENT.test(text) ||
    looksLikeDebugfs(text) ||
    looksLikeStacks(text) ||
    looksLikePs(text) ||
    listsServices(text)
  );
}

export const LOST_EVENTS =
  'The kernel lost events while this trace was recorded, so some calls are missing, and some lack their replies.';

// A trace is read when it comes, when it is shown, and again whenever one of its nodes is named.
let lastUnpacked: { text: string; trace: Trace } | undefined;

function unpackOnce(file: TextFile): Trace {
  if (lastUnpacked?.text !== file.text) lastUnpacked = { text: file.text, trace: unpackTrace(file) };
  return lastUnpacked.trace;
}

export function readCapture(file: TextFile): Capture {
  const empty = { files: [file.path], snapshots: [], log: [], stacks: [], tasks: [], services: [], unread: [] };
  if (isPackedTrace(file.text)) return { ...empty, trace: { ...unpackOnce(file), file: file.path, hasLines: false } };
  const isReport = looksLikeBugreport(file.text);
  const parts = isReport
    ? sectionsOf(file).filter(({ kind }) => kind !== 'packages')
    : [{ ...file, title: baseName(file.path) }];
  const those = (test: (text: string) => boolean): typeof parts => parts.filter(({ text }) => test(text));
  const driver = those(looksLikeDebugfs).map((part) => ({
    ...readDebugfs(part, part.title),
    isAlone: !looksLikeStacks(part.text) && !looksLikePs(part.text),
  }));
  const traced = those((text) => TRACE_EVENT.test(text)).at(-1);
  return {
    ...empty,
    reportedAt: isReport ? (/^== dumpstate: ([\d :-]*\d)/m.exec(file.text)?.[1] ?? '') : undefined,
    snapshots: driver.flatMap(({ snapshots, isAlone }) =>
      // What follows it in the same text is no sign of a cut.
      snapshots.map((each) => (isAlone || !each.end ? each : { ...each, end: { ...each.end, isWhole: true } })),
    ),
    log: driver.flatMap(({ log }) => log),
    stacks: those(looksLikeStacks).flatMap(readStacks),
    tasks: [
      ...those(looksLikePs).flatMap(readPs),
      ...parts.filter(({ title }) => title.includes('WAIT-CHANNELS')).flatMap(readWaitChannels),
    ],
    services: those(listsServices)
      .flatMap(numberedLines)
      .flatMap(({ text, source }) => {
        const [, name, descriptor = ''] = SERVICE_LINE.exec(text) ?? [];
        return name ? [{ name, descriptor, source }] : [];
      }),
    trace: traced && { ...readFtrace(traced), file: file.path, hasLines: true },
    unread: driver.filter(({ isAlone }) => isAlone).flatMap(({ unread }) => unread),
  };
}

/** Says in a few words what a file holds, and warns of what could not be read. Nothing, if it holds no capture. */
export function summariseCapture(file: TextFile): string | undefined {
  const { snapshots, log, stacks, tasks, services, trace, unread } = readCapture(file);
  const firstUnread = unread[0]?.line ?? trace?.unreadLines[0];
  if (firstUnread)
    file.warn(
      firstUnread,
      `${count(unread.length + (trace?.unread ?? 0), 'line')} could not be read, being cut or of an unknown form. This is the first.`,
      'The rest is used.',
    );
  if (trace?.hasLostEvents)
    file.warn(1, LOST_EVENTS, 'Record it again with a larger buffer, or with fewer categories.');
  const cut = stacks.find(({ gap }) => gap?.kind === 'cut');
  if (cut?.gap)
    file.warn(
      cut.gap.source.line,
      `The stacks of pid ${cut.pid} are cut off.`,
      'Bring the whole dump, or a deadlock may be missed.',
    );
  const pids = (rows: { pid: number }[]): number => new Set(rows.map(({ pid }) => pid)).size;
  const sizes: [number, string][] = [
    [trace?.calls ?? 0, 'traced call'],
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

/** A Perfetto trace says which release recorded it. */
export function recordOfTrace(file: TextFile): DeviceRecord | undefined {
  const { api } = unpackOnce(file);
  if (api === undefined) return undefined;
  const release = statedRelease(api, { file: file.path, line: 2 });
  return { release, packages: [], sharedUsers: [], permissions: [], listsRuntimeGrants: false };
}
