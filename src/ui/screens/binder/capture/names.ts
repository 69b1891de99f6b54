import { titleOf } from '../../../../analysis/capture/directory';
import type { InspectedProcess, InspectedThread, Inspection } from '../../../../analysis/capture/inspectCapture';

export interface Names {
  process: (pid: number | null) => string;
  /** With its pid. */
  title: (pid: number) => string;
  /** As in "pid 600 · uid 1000". */
  caption: (pid: number) => string;
  thread: (tid: number) => string;
  processOf: (pid: number) => InspectedProcess | undefined;
  threadOf: (tid: number) => InspectedThread | undefined;
}

export function namesIn({ processes, threads }: Inspection): Names {
  const byPid = new Map(processes.map((process) => [process.pid, process]));
  const byTid = new Map(threads.map((thread) => [thread.tid, thread]));
  const title = (pid: number | null): string => (pid ? titleOf(pid, byPid.get(pid)?.name) : 'process not known');
  return {
    process: (pid) => byPid.get(pid ?? 0)?.name ?? title(pid),
    title,
    caption(pid) {
      const uid = byPid.get(pid)?.uid ?? null;
      return pid > 0 ? `pid ${pid}${uid === null ? '' : ` · uid ${uid}`}` : 'pid not given';
    },
    thread(tid) {
      const thread = byTid.get(tid);
      const name = thread?.pid === tid ? 'main' : thread?.name;
      return tid < 0 ? (name ?? 'a thread') : name ? `${tid} ${name}` : `thread ${tid}`;
    },
    processOf: (pid) => byPid.get(pid),
    threadOf: (tid) => byTid.get(tid),
  };
}
