import { DEPTH, type ProcessView, type Run, type Step, type ThreadState } from '../timeline';

/** The last call of a binder run, sent through a pipe between the same two processes. */
export function throughPipe({ actors, calls, steps: binderSteps }: Run): Run {
  const call = calls.at(-1);
  const [writer, reader] = [call?.from, call?.to].map((end) => actors.find(({ pid }) => pid === end?.pid));
  const threads = binderSteps.at(-1)?.processes.flatMap((process) => process.threads) ?? [];
  const steps: Step[] = [];
  const ending = { kind: 'finished' as const, text: 'The message has arrived.', waits: [] };
  if (!call || !writer || !reader) return { actors: [], steps, calls: [], chapters: [], ending };

  const pipe = { bytes: call.request.size, inKernel: false, inReader: false, copies: 0 };
  const states = new Map<number, ThreadState>([
    [writer.pid, 'running'],
    [reader.pid, 'idle'],
  ]);
  const view = ([pid, state]: [number, ThreadState]): ProcessView => ({
    ...{ pid, state: 'alive', holdings: [], locks: [], kernel: null },
    threads: threads.filter(({ tid }) => tid === pid).map((thread) => ({ ...thread, state })),
  });
  function record(pid: number, kind: Step['kind'], label: string, text: string): void {
    if (kind === 'copy') pipe.copies++;
    steps.push({
      kind,
      label,
      text,
      pid,
      tid: pid,
      depth: DEPTH.calls,
      stack: [],
      pipe: { ...pipe },
      processes: [...states].map(view),
    });
  }

  record(
    writer.pid,
    'call',
    'the message',
    `Here are the same ${pipe.bytes} bytes, to go through a pipe. The pipe’s buffer is in the kernel, and neither process can see it.`,
  );
  pipe.inKernel = true;
  record(
    writer.pid,
    'copy',
    'write()',
    `write() copies the bytes from ${writer.name} into the pipe’s buffer. That is the first copy.`,
  );
  states.set(writer.pid, 'resting').set(reader.pid, 'ready');
  record(
    reader.pid,
    'queue',
    'wake the reader',
    'The reader, asleep in read(), is woken. The bytes are still out of its reach.',
  );
  Object.assign(pipe, { inKernel: false, inReader: true });
  states.set(reader.pid, 'running');
  record(
    reader.pid,
    'copy',
    'read()',
    `read() copies them again, into memory of ${reader.name}. That is the second copy, which binder’s mapping saves.`,
  );
  record(
    reader.pid,
    'serve',
    'who sent it?',
    `So a pipe takes ${pipe.copies} copies where binder takes one. And the bytes come with no uid, so the reader cannot tell who wrote them.`,
  );
  return { actors: [writer, reader], steps, calls: [], chapters: [], ending };
}
