import { DEPTH, type Fault, type Note } from '../timeline';
import { BINDER_VM_SIZE } from './flavour';
import { spawnPoolThread } from './ipcThreadState';
import { say, spotOf, who, within, type Task, type UserThread } from './world';

export const DEFAULT_MAX_BINDER_THREADS = 15;

interface Opening {
  mappingBytes: number;
  /** Absent for a process that does not use libbinder. */
  maxThreads?: number;
}

/** A step in which a thread makes a system call on the driver. */
export function* sayIoctl(
  thread: UserThread,
  kernelFunction: string,
  note: Pick<Note, 'kind' | 'label' | 'text' | 'tone'>,
): Task {
  const { world, pid } = thread.process;
  const move = {
    label: note.label,
    tone: note.tone ?? 'plain',
    from: spotOf(thread),
    to: { kind: note.kind === 'mmap' ? 'buffer' : 'proc', pid },
  } as const;
  world.record(thread, { ...note, depth: DEPTH.commands, move }, [kernelFunction]);
  yield;
}

/** Opens and maps the driver. A process that cannot is killed, and this returns false. */
export function* openDriver(thread: UserThread, { mappingBytes, maxThreads }: Opening): Task<boolean> {
  const { process, tid } = thread;
  const { driver, flavour } = process.world;
  const proc = driver.open(process.pid, process.uid);
  process.proc = proc;
  yield* sayIoctl(thread, 'binder_open', {
    kind: 'open',
    label: 'open',
    text: `${who(thread)} opens /dev/binder. The driver makes a binder_proc for pid ${process.pid} and ties it to the open file.`,
  });

  const version = driver.version({ proc, tid });
  if (process.spec.fault === 'version')
    return yield* abort(
      thread,
      'version',
      `The driver speaks protocol ${version}, but this libbinder was built for ${version - 1}`,
      `Binder driver protocol(${version}) does not match user space protocol(${version - 1})!`,
    );
  yield* sayIoctl(thread, 'binder_ioctl', {
    kind: 'configure',
    label: 'BINDER_VERSION',
    text: `BINDER_VERSION answers ${version}, which matches. With this first ioctl the thread also gets its binder_thread.`,
  });

  if (maxThreads !== undefined) yield* setMaxThreads(thread, maxThreads);
  if (maxThreads !== undefined && flavour.detectsOneWaySpam) {
    driver.enableOneWaySpamDetection({ proc, tid }, true);
    const text = `${who(thread)} asks to be warned if its one-way calls ever flood a receiver.`;
    yield* sayIoctl(thread, 'binder_ioctl', { kind: 'configure', label: 'ONEWAY_SPAM_DETECTION', text });
  }

  if (process.spec.fault === 'mmap')
    return yield* abort(
      thread,
      'mmap',
      `mmap finds no room for ${mappingBytes.toLocaleString('en')} bytes`,
      'Using /dev/binder failed: unable to mmap transaction memory.',
    );
  driver.mmap(proc, mappingBytes);
  yield* sayIoctl(thread, 'binder_mmap', {
    kind: 'mmap',
    label: 'mmap',
    text: `${who(thread)} maps ${mappingBytes.toLocaleString('en')} bytes, read-only. The driver will copy incoming data straight into this area.`,
  });
  return true;
}

export function* setMaxThreads(thread: UserThread, max: number): Task {
  const { proc, world } = thread.process;
  if (!proc) return;
  world.driver.setMaxThreads({ proc, tid: thread.tid }, max);
  const text = `BINDER_SET_MAX_THREADS lets the driver ask ${thread.process.name} for up to ${max} extra pool threads.`;
  yield* sayIoctl(thread, 'binder_ioctl', { kind: 'configure', label: 'BINDER_SET_MAX_THREADS', text });
}

function* abort(thread: UserThread, kind: 'version' | 'mmap', cause: string, logged: string): Task<false> {
  const { process } = thread;
  process.world.kill(process);
  const text = `${cause}. ${process.name} closes the file, which frees its binder_proc, and aborts: it cannot run without binder.`;
  const fault: Fault = {
    kind,
    cause: `${cause}, so ${process.name} aborts.`,
    log: [`ProcessState: ${logged}`],
    spots: [{ kind: 'process', pid: process.pid }],
  };
  yield* say(thread, { kind: 'start-failed', depth: DEPTH.calls, label: 'abort', tone: 'error', text, fault });
  return false;
}

/** What every process that uses libbinder does first. */
export function* startBinder(thread: UserThread): Task<boolean> {
  const { process } = thread;
  const opening = { mappingBytes: BINDER_VM_SIZE, maxThreads: DEFAULT_MAX_BINDER_THREADS };
  const text = 'ProcessState is made once in each process, and its constructor opens the driver.';
  if (!(yield* within(thread, 'ProcessState::self', () => openDriver(thread, opening), text))) return false;
  if (process.spec.threadPool === false) return true;

  yield* within(thread, 'ProcessState::startThreadPool', function* () {
    const { name } = spawnPoolThread(process, true);
    const text = `${process.name} has the driver open and mapped, and starts its first pool thread, ${name}, to wait for incoming calls.`;
    yield* say(thread, { kind: 'pool', depth: DEPTH.calls, label: 'start the pool', text });
  });
  return true;
}
