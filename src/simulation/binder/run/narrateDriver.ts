import { isOneWay, type Command, type FlatObject } from '../driver/protocol';
import type { DriverEvent, Thread, Transaction } from '../driver/state';
import { DEPTH, type Note, type Spot } from '../timeline';
import { blameAbandonment, blameRefusal } from '../userspace/faults';
import { describeCommand } from '../userspace/talkWithDriver';
import { spotOf, who, type Payload, type UserThread, type World } from '../userspace/world';
import type { NodeNames } from './snapshot';

const WRITING = ['binder_ioctl', 'binder_thread_write'];
const SENDING = [...WRITING, 'binder_transaction'];

const COMMAND_EFFECTS: Partial<Record<Command['cmd'], string>> = {
  BC_TRANSACTION: "looks the handle up among the sender's refs, to find the node and the process that owns it",
  BC_REPLY: "looks at the top of this thread's stack of open calls, to find the thread that waits",
  BC_FREE_BUFFER: 'finds the buffer by its address',
  BC_INCREFS: 'adds a weak count to the ref',
  BC_ACQUIRE: 'adds a strong count to the ref',
  BC_RELEASE: 'takes a strong count from the ref',
  BC_DECREFS: 'takes a weak count from the ref',
  BC_INCREFS_DONE: 'notes that the owner now holds the object weakly',
  BC_ACQUIRE_DONE: 'notes that the owner now holds the object strongly',
  BC_REQUEST_DEATH_NOTIFICATION: 'attaches a death notice to the ref',
  BC_CLEAR_DEATH_NOTIFICATION: "takes the ref's death notice away",
  BC_ENTER_LOOPER: 'marks the binder_thread as a looper',
  BC_REGISTER_LOOPER: "marks the binder_thread as a looper, and counts it against the pool's limit",
};

const callOf = ({ message }: Transaction): number => (message.payload as Payload).call;
const shortly = (object: FlatObject): string => ('handle' in object ? `handle ${object.handle}` : 'pointer');
const bufferOf = ({ receiver, id }: Transaction): Spot => ({ kind: 'buffer', pid: receiver.pid, id });

/** Turns what the driver does into steps. `running` is the thread that is inside it, if any is. */
export function narrateDriver(event: DriverEvent, world: World, running: UserThread | null, nameOf: NodeNames): void {
  const processName = (pid: number): string =>
    world.processes.find((process) => process.pid === pid)?.name ?? `pid ${pid}`;
  const userThread = ({ proc, tid }: Thread): UserThread | null =>
    world.processes.find(({ pid }) => pid === proc.pid)?.threads.find((thread) => thread.tid === tid) ?? null;
  const nameThread = (thread: Thread): string => {
    const user = userThread(thread);
    return user ? who(user) : `thread ${thread.tid}`;
  };
  const record = (frames: string[], note: Note): number => world.record(running, note, frames);

  switch (event.type) {
    case 'command': {
      const { command } = event;
      const text = `The driver takes ${describeCommand(command)}, and ${COMMAND_EFFECTS[command.cmd] ?? 'notes it'}.`;
      record(WRITING, {
        kind: 'function',
        depth: DEPTH.functions,
        label: `take ${command.cmd}`,
        text,
        call: 'payload' in command ? (command.payload as Payload).call : undefined,
        focus: [{ kind: 'proc', pid: event.thread.proc.pid }],
      });
      break;
    }
    case 'copied': {
      const { transaction, bytes } = event;
      const { sender, receiver, replyTo, message } = transaction;
      const view = world.calls[callOf(transaction)];
      const messageView = replyTo === null ? view?.request : view?.reply;
      if (messageView) messageView.transactionId = transaction.id;
      const tone = replyTo === null ? 'call' : 'reply';
      const size = `${message.size.toLocaleString('en')} bytes`;
      record([...SENDING, 'copy_from_user'], {
        kind: 'copy',
        depth: DEPTH.commands,
        label: `copy ${size}`,
        tone,
        call: callOf(transaction),
        text:
          message.size > 0
            ? `The driver copies ${size} from ${processName(sender.pid)} straight into the mapping of ${processName(receiver.pid)}. ${replyTo === null ? 'This is the call’s only copy.' : 'The reply, too, is copied just once.'}`
            : `There is no data to copy, but the driver still takes a buffer of ${bytes} bytes in the mapping of ${processName(receiver.pid)}.`,
        move: { label: size, tone, from: { kind: 'proc', pid: sender.pid }, to: bufferOf(transaction) },
      });
      break;
    }
    case 'node-created': {
      const { node, proc } = event;
      if (node.ptr === 0) break;
      const text = `${nameOf(node)} is leaving ${processName(proc.pid)} for the first time, so the driver makes a binder_node for it there.`;
      record([...SENDING, 'binder_translate_binder'], {
        kind: 'node',
        depth: DEPTH.commands,
        label: `node for ${nameOf(node)}`,
        text,
        focus: [{ kind: 'node', pid: proc.pid, id: node.id }],
      });
      break;
    }
    case 'ref-created':
    case 'ref-deleted': {
      const { id, proc, node, handle } = event.ref;
      if (!proc.driver.procs.has(proc.pid)) break;
      const isNew = event.type === 'ref-created';
      const rule =
        handle === 0 ? 'which is kept for the context manager' : 'the lowest number that is free in that process';
      const text = isNew
        ? `${processName(proc.pid)} has no ref to the node of ${nameOf(node)}, so the driver makes a binder_ref. Its handle is ${handle}, ${rule}.`
        : `Nothing in ${processName(proc.pid)} holds handle ${handle} any more, so the driver deletes the ref. The number can be used again.`;
      const focus: Spot[] = [
        { kind: 'ref', pid: proc.pid, id },
        ...(node.owner ? [{ kind: 'node', pid: node.owner.pid, id: node.id } as const] : []),
      ];
      record([...WRITING, isNew ? 'binder_inc_ref_for_node' : 'binder_cleanup_ref'], {
        kind: 'ref',
        depth: DEPTH.commands,
        label: `${isNew ? 'new' : 'delete'} handle ${handle}`,
        text,
        focus,
      });
      break;
    }
    case 'translated': {
      const { from, to, transaction } = event;
      const before = 'handle' in from ? `the sender's handle ${from.handle}` : "the sender's pointer";
      const after =
        'handle' in to
          ? `${processName(transaction.receiver.pid)}'s own handle ${to.handle}`
          : "the object's pointer, since it has come home";
      record([...SENDING, 'handle' in from ? 'binder_translate_handle' : 'binder_translate_binder'], {
        kind: 'translate',
        depth: DEPTH.commands,
        label: `${shortly(from)} → ${shortly(to)}`,
        call: callOf(transaction),
        text: `In the copy, the driver rewrites ${before} as ${after}.`,
        focus: [bufferOf(transaction)],
      });
      break;
    }
    case 'queued': {
      const { transaction, place, isNested } = event;
      const { receiver, replyTo, buffer } = transaction;
      const target = typeof place === 'string' ? null : userThread(place);
      const name = target?.name === 'main' ? `the main thread of ${processName(receiver.pid)}` : target && who(target);
      const text =
        place === 'node'
          ? 'An earlier one-way call to this object is not finished, so this one waits in the queue of its node, even if threads are idle.'
          : place === 'proc'
            ? `No thread of ${processName(receiver.pid)} is idle, so the call waits on the process's todo list.`
            : replyTo !== null
              ? `The reply goes on the todo list of the very thread that called, ${name}, and wakes it.`
              : isNested
                ? `This call belongs to a chain that ${name} started and is waiting on, so the driver gives it to that thread.`
                : `The driver puts the call on the todo list of an idle thread, ${name}, and wakes it.`;
      const to: Spot = target
        ? spotOf(target)
        : place === 'node'
          ? { kind: 'node', pid: receiver.pid, id: buffer.target?.id }
          : { kind: 'todo', pid: receiver.pid };
      const depth = target ? DEPTH.commands : DEPTH.calls;
      const label = target
        ? `wake ${target.name}`
        : isOneWay(transaction.message) && place === 'node'
          ? 'queue on the node'
          : 'queue on the process';
      record([...SENDING, 'binder_proc_transaction'], {
        kind: 'queue',
        depth,
        label,
        call: callOf(transaction),
        text,
        focus: [to, bufferOf(transaction)],
      });
      break;
    }
    case 'refused': {
      const { command, code, cause, thread } = event;
      const call = 'payload' in command ? (command.payload as Payload).call : undefined;
      blameRefusal(world, call, event);
      const text = `The driver refuses the ${command.cmd === 'BC_REPLY' ? 'reply' : 'call'} with ${code}: ${cause}.`;
      record(SENDING, {
        kind: 'refuse',
        depth: DEPTH.calls,
        label: code,
        tone: 'error',
        call,
        text,
        focus: [{ kind: 'proc', pid: thread.proc.pid }],
      });
      break;
    }
    case 'call-abandoned': {
      const caller = userThread(event.caller);
      blameAbandonment(world, callOf(event.transaction));
      const text = `No reply can come, so the driver wakes ${nameThread(event.caller)} with ${event.code}.`;
      record(['binder_send_failed_reply'], {
        kind: 'refuse',
        depth: DEPTH.commands,
        label: event.code,
        tone: 'error',
        call: callOf(event.transaction),
        text,
        focus: caller ? [spotOf(caller)] : [],
      });
      break;
    }
    case 'buffer-freed': {
      const { thread, size, releases } = event;
      const next = releases ? " That lets the node's next one-way call through." : '';
      const text = `The driver gives ${size.toLocaleString('en')} bytes back to the mapping of ${processName(thread.proc.pid)}.${next}`;
      record([...WRITING, 'binder_free_buf'], {
        kind: 'free',
        depth: releases ? DEPTH.commands : DEPTH.functions,
        label: 'free the buffer',
        text,
        focus: [{ kind: 'buffer', pid: thread.proc.pid }],
      });
      break;
    }
    case 'death-queued': {
      const { proc, node, id } = event.ref;
      const text = `${processName(proc.pid)} asked to hear of the death of ${nameOf(node)}, so the driver queues a notice for it.`;
      record(['binder_node_release'], {
        kind: 'death',
        depth: DEPTH.commands,
        label: 'death notice',
        text,
        focus: [
          { kind: 'todo', pid: proc.pid },
          { kind: 'ref', pid: proc.pid, id },
        ],
      });
      break;
    }
    case 'sleeps': {
      const thread = userThread(event.thread);
      const text = event.isIdle
        ? `There is no work, so ${nameThread(event.thread)} sleeps in the driver until a call comes.`
        : `There is no reply to read yet, so ${nameThread(event.thread)} sleeps in the driver. That is why a binder call blocks.`;
      world.record(
        thread,
        { kind: 'sleep', depth: DEPTH.commands, label: event.isIdle ? 'sleep, idle' : 'sleep until the reply', text },
        ['binder_ioctl', 'binder_thread_read', 'binder_wait_for_work'],
      );
      break;
    }
    case 'returns':
      // The thread tells of this itself, once mIn is filled.
      break;
  }
}
