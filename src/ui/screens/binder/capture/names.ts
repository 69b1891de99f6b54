import type { InspectedProcess, InspectedThread, Inspection } from '../../../../analysis/capture/inspectCapture';
import { count } from '../../../../base/words';
import type { StageProcess } from './CaptureStage';

export interface Names {
  process: (pid: number | null) => string;
  thread: (tid: number) => string;
  processOf: (pid: number) => InspectedProcess | undefined;
  threadOf: (tid: number) => InspectedThread | undefined;
  /** A process's place on the stage, without its threads. */
  onStage: (pid: number) => Omit<StageProcess, 'threads'>;
}

export function namesIn({ processes, threads }: Inspection): Names {
  const byPid = new Map(processes.map((process) => [process.pid, process]));
  const byTid = new Map(threads.map((thread) => [thread.tid, thread]));
  const process = (pid: number | null): string =>
    byPid.get(pid ?? 0)?.name ?? (pid ? `pid ${pid}` : 'process not known');
  return {
    process,
    thread: (tid) => (byTid.get(tid)?.name ? `${tid} ${byTid.get(tid)?.name}` : `thread ${tid}`),
    processOf: (pid) => byPid.get(pid),
    threadOf: (tid) => byTid.get(tid),
    onStage(pid) {
      const { uid = null, procs = [] } = byPid.get(pid) ?? {};
      const kernel = procs.flatMap(({ context, threads: size, idle, nodes, refs, queued }) => [
        `${procs.length > 1 ? `${context}: ` : ''}${count(size, 'thread')}, ${idle} idle${queued > 0 ? `, ${queued} queued` : ''}`,
        ...(procs.length > 1 ? [] : [`${count(nodes, 'node')}, ${count(refs, 'ref')}`]),
      ]);
      return {
        pid,
        title: process(pid),
        caption: [pid && `pid ${pid}`, uid !== null && `uid ${uid}`].filter(Boolean).join(' · '),
        kernel,
      };
    },
  };
}
