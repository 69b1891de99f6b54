import type { Directive } from '../scenario';
import { DEPTH, type Fault, type Tone } from '../timeline';
import { runStatements } from '../userspace/javaCode';
import { setMaxThreads } from '../userspace/processState';
import { runJobs, startProcess } from '../userspace/startProcess';
import type { Task, UserProcess, UserThread, World } from '../userspace/world';

/** As ActivityManager writes the uid of a process of the first user. */
const shortUid = (uid: number): string => (uid < 10_000 ? String(uid) : `u0a${uid - 10_000}`);

type ProcessDirective = Extract<Directive, { process: string }>;

/** Carries out what the story, or the user, does to the system from outside. */
export function direct(world: World, directive: Exclude<Directive, { do: 'chapter' }>): void {
  const tell = (label: string, text: string): number =>
    world.record(null, { kind: 'direct', depth: DEPTH.calls, label, text });
  if ('process' in directive) {
    const process = world.processes.find(({ id }) => id === directive.process);
    if (process) directProcess(process, directive);
  } else if (directive.do === 'open') {
    world.openGates.add(directive.gate);
    tell(directive.gate, `Time passes until "${directive.gate}".`);
  } else if (directive.do === 'hold') {
    world.heldObjects.add(directive.object);
    tell(`hold ${directive.object}`, `From now on, every handler of ${directive.object} stalls until it is released.`);
  } else {
    world.heldObjects.delete(directive.object);
    tell(`release ${directive.object}`, `The handlers of ${directive.object} may go on.`);
  }
}

function directProcess(process: UserProcess, directive: ProcessDirective): void {
  const { world, name, pid, state } = process;
  const tell = (label: string, text: string, tone?: Tone, fault?: Fault): number =>
    world.record(null, {
      kind: 'direct',
      depth: DEPTH.calls,
      label,
      text,
      tone,
      fault,
      focus: [{ kind: 'process', pid }],
    });
  const skip = (cause: string): number => tell('skipped', `"${directive.do}" is skipped, because ${name} ${cause}.`);
  function give(threadName: string, job: (thread: UserThread) => Task): void {
    const existing = process.threads.find((thread) => thread.name === threadName);
    if (process.kind === 'servicemanager' || existing?.isLooper) skip(`uses that thread only to serve calls`);
    else if (!existing && !process.proc?.mapping) skip('has not finished starting');
    else (existing ?? world.spawn(process, threadName, runJobs)).jobs.push(job);
  }

  if (directive.do === 'start') {
    if (state === 'unborn') startProcess(process);
    else skip('has been started before');
    return;
  }
  if (state === 'unborn' || state === 'dead') {
    skip('is not running');
    return;
  }
  switch (directive.do) {
    case 'run':
      give(directive.thread ?? 'main', (thread) => runStatements(thread, directive.ops));
      break;
    case 'setMaxThreads': {
      const isMainFree = process.threads[0]?.block?.on === 'work';
      give(isMainFree ? 'main' : 'worker', (thread) => setMaxThreads(thread, directive.max));
      break;
    }
    case 'kill':
      tell(
        `kill ${name}`,
        `${name} is killed. Its file closes, and the driver releases its threads, nodes and refs.`,
        'error',
      );
      world.kill(process);
      tell(
        'released',
        `Nothing is left of ${name} in the driver but dead nodes, for as long as others hold handles to them.`,
      );
      break;
    case 'freeze':
      if (world.driver.freeze(null, pid, true) === 'EAGAIN')
        tell('EAGAIN', `${name} is in the middle of a call, so the driver refuses to freeze it.`, 'error');
      else {
        process.state = 'frozen';
        tell(
          `freeze ${name}`,
          `${name} has gone to the background and is frozen: first in the driver, then its threads.`,
        );
      }
      break;
    case 'unfreeze':
      if (state !== 'frozen') skip('is not frozen');
      else if (process.proc?.frozen?.sawTwoWay) {
        tell(
          `kill ${name}`,
          `The system finds that a two-way call came while ${name} was frozen, and kills it in place of thawing it.`,
          'error',
        );
        world.kill(process);
        tell('released', `${name} is gone, and the one-way calls that waited for it with it.`, 'error', {
          kind: 'frozen',
          cause: `${name} was sent a two-way call while it was frozen, so it is killed in place of being thawed.`,
          log: [
            `I ActivityManager: Killing ${pid}:${name}/${shortUid(process.uid)} (adj …): Sync transaction while frozen`,
          ],
          spots: [{ kind: 'process', pid }],
        });
      } else {
        world.driver.freeze(null, pid, false);
        process.state = 'alive';
        tell(`thaw ${name}`, `${name} is thawed, and its threads can run again.`);
      }
      break;
  }
}
