// Notes on a call why it failed, where that is known. The caller sees only a status, and adds its own lines to the log.
import type { DriverEvent } from '../driver/state';
import type { Fault } from '../timeline';
import { spotOf, type UserProcess, type UserThread, type World } from './world';

function ownerOf(object: string, { processes }: World): UserProcess | undefined {
  return processes.find(({ objects }) => objects.some(({ name }) => name === object));
}

export function deathOf(object: string, world: World): Fault {
  const owner = ownerOf(object, world);
  return {
    kind: 'dead',
    cause: `${owner?.name ?? 'The process'} is dead, so the proxy for ${object} leads nowhere, and never will again.`,
    log: [],
    spots: owner ? [{ kind: 'process', pid: owner.pid }] : [],
  };
}

export function blameServedCall(thread: UserThread, fault: Omit<Fault, 'spots'>): void {
  const call = thread.process.world.calls[thread.serving.at(-1) ?? -1];
  if (call) call.fault ??= { ...fault, spots: [spotOf(thread)] };
}

export function blameAbandonment(world: World, index: number): void {
  const call = world.calls[index];
  if (call) call.fault ??= deathOf(call.object, world);
}

export function blameRefusal(
  world: World,
  index: number | undefined,
  { command, code, errno, cause }: DriverEvent & { type: 'refused' },
): void {
  const call = world.calls[index ?? -1];
  if (!call || call.fault) return;
  const isReply = command.cmd === 'BC_REPLY';
  const receiver = isReply ? world.processes.find(({ pid }) => pid === call.from.pid) : ownerOf(call.object, world);
  const { name = 'the receiver', pid = 0 } = receiver ?? {};
  if (errno === 'ENOSPC') {
    const sentence = cause
      .replace('it', isReply ? 'The reply' : 'The call')
      .replace(/\d{4,}/g, (bytes) => Number(bytes).toLocaleString('en'));
    call.fault = { kind: 'no-room', cause: `${sentence}.`, log: [], spots: [{ kind: 'buffer', pid }] };
  } else if (code === 'BR_FROZEN_REPLY') {
    call.fault = {
      kind: 'frozen',
      cause: `${name} is frozen and cannot answer, so the driver refuses a two-way call at once.`,
      log: ['W IPCThreadState: Transaction failed because process frozen.'],
      spots: [{ kind: 'process', pid }],
    };
  } else if (code === 'BR_DEAD_REPLY' && !isReply) call.fault = deathOf(call.object, world);
}
