import { listed } from '../../../base/words';
import type { Command, Return, WriteReadResult } from '../driver/protocol';
import { DEPTH, type Tone } from '../timeline';
import { blockUntil, say, spotOf, who, within, type Payload, type Task, type UserThread } from './world';

const READ_BYTES = 256;

function bytesOfCommand(command: Command): number {
  if ('size' in command) return 68;
  if ('ptr' in command) return 20;
  if ('handle' in command) return 'cookie' in command ? 16 : 8;
  return 'cookie' in command || 'offset' in command ? 12 : 4;
}

export function describeCommand(command: Command | Return): string {
  return 'handle' in command ? `${command.cmd} ${command.handle}` : command.cmd;
}

/** The command in a batch that matters most to a watcher. */
function headlineOf(commands: (Command | Return)[]): { label: string; tone: Tone; call?: number } {
  const main =
    commands.find((each) => 'size' in each) ?? commands.findLast(({ cmd }) => cmd !== 'BR_NOOP') ?? commands[0];
  const label = main?.cmd ?? '';
  const tone = /_(FAILED|DEAD|FROZEN)_REPLY|BR_DEAD_BINDER/.test(label)
    ? 'error'
    : /_REPLY$/.test(label)
      ? 'reply'
      : /_TRANSACTION$/.test(label)
        ? 'call'
        : 'plain';
  return { label, tone, call: main && 'size' in main ? (main.payload as Payload).call : undefined };
}

/** Adds a command to `mOut`. It reaches the driver with the next ioctl. */
export function* queueCommand(thread: UserThread, command: Command, purpose: string): Task {
  thread.mOut.push(command);
  const text = `${who(thread)} queues ${describeCommand(command)} in mOut, ${purpose}.`;
  yield* say(thread, {
    kind: 'function',
    depth: DEPTH.functions,
    label: `queue ${command.cmd}`,
    text,
    call: headlineOf([command]).call,
  });
}

/** One `BINDER_WRITE_READ`, with `mOut` as its write buffer and `mIn` as its read buffer. */
export function* writeRead(thread: UserThread, readBytes: number): Task {
  const { process, tid } = thread;
  const { proc, world } = process;
  if (!proc) return;
  const commands = [...thread.mOut];
  const writeBytes = commands.reduce((sum, command) => sum + bytesOfCommand(command), 0);
  thread.exchange = { write: commands.map(describeCommand), writeBytes, readBytes, read: null };

  yield* within(thread, 'ioctl(BINDER_WRITE_READ)', function* () {
    if (commands.length > 0) {
      const { label, tone, call } = headlineOf(commands);
      const move = { label, tone, from: spotOf(thread), to: { kind: 'proc', pid: process.pid } as const };
      const text = `${who(thread)} writes ${listed(
        commands.map(({ cmd }) => cmd),
        'and',
        6,
      )} to the driver${readBytes ? ', and asks to read in the same ioctl' : ''}.`;
      yield* say(thread, { kind: 'write', depth: DEPTH.commands, label, tone, move, call, text });
    }
    let result: WriteReadResult | undefined;
    thread.mOut = [];
    thread.block = { on: 'driver', isOver: () => result !== undefined };
    world.driver.writeRead({ proc, tid }, commands, readBytes, (outcome) => {
      result = outcome;
      thread.block = null;
      thread.mOut = commands.slice(outcome.consumed);
      thread.mIn.push(...outcome.returns);
      if (thread.exchange)
        thread.exchange = { ...thread.exchange, read: outcome.returns.map(({ cmd }) => nameOfReturn(thread, cmd)) };
      if (outcome.returns.length > 0) recordRead(thread, outcome.returns);
    });
    yield* blockUntil(thread, { on: 'driver' }, () => result !== undefined);
  });
}

/** Today's servicemanager has asked for each caller's SELinux context, which comes with the call under another name. */
function nameOfReturn({ process }: UserThread, cmd: string): string {
  const wantsContext = process.kind === 'servicemanager' && process.world.flavour.serviceManagerUsesLibbinder;
  return wantsContext && cmd === 'BR_TRANSACTION' ? 'BR_TRANSACTION_SEC_CTX' : cmd;
}

function recordRead(thread: UserThread, returns: Return[]): void {
  const { pid, world } = thread.process;
  const { label: headline, tone, call } = headlineOf(returns);
  const label = nameOfReturn(thread, headline);
  const delivery = returns.find((item) => 'offset' in item);
  const names = returns.map(({ cmd }) => nameOfReturn(thread, cmd)).filter((cmd) => cmd !== 'BR_NOOP');
  const detail =
    delivery?.cmd === 'BR_TRANSACTION'
      ? ` The driver has stamped the call with its sender's uid, ${delivery.senderUid}, and gives only the address of the data, which is already in this process's mapping.`
      : delivery
        ? " The reply's data is already in this process's mapping."
        : '';
  const from = delivery
    ? ({ kind: 'buffer', pid, id: delivery.transactionId } as const)
    : ({ kind: 'proc', pid } as const);
  const text =
    names.length > 0
      ? `${who(thread)} reads ${listed(names, 'and', 6)}.${detail}`
      : `${who(thread)} reads only BR_NOOP: a thread's first ioctl never sleeps.`;
  const depth = names.length > 0 ? DEPTH.commands : DEPTH.functions;
  world.record(
    thread,
    { kind: 'read', depth, label, tone, call, text, move: { label, tone, from, to: spotOf(thread) } },
    ['binder_ioctl', 'binder_thread_read'],
  );
}

/** Takes the next return, going to the driver only when `mIn` is used up. */
export function* nextReturn(thread: UserThread): Task<Return> {
  for (;;) {
    const item = thread.mIn.shift();
    if (item) return item;
    yield* within(thread, 'IPCThreadState::talkWithDriver', () => writeRead(thread, READ_BYTES));
  }
}

export function* flushCommands(thread: UserThread): Task {
  if (thread.mOut.length > 0) yield* within(thread, 'IPCThreadState::flushCommands', () => writeRead(thread, 0));
}

export function* flushIfNeeded(thread: UserThread): Task {
  if (thread.process.world.flavour.flushesOutsideLooper && !thread.isLooper && thread.serving.length === 0)
    yield* flushCommands(thread);
}
