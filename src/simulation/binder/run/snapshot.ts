import type { Node, Proc, Thread, Work } from '../driver/state';
import type { ProcessView, ProcView, ThreadState, ThreadView, Wait, WorkView } from '../timeline';
import { describeCommand } from '../userspace/talkWithDriver';
import type { Payload, UserProcess, UserThread, World } from '../userspace/world';

/** Remembers what each node stands for, since a dead node outlives its process's objects. */
export type NodeNames = (node: Node) => string;

export function viewProcess(process: UserProcess, running: UserThread | null, nameOf: NodeNames): ProcessView {
  const { pid, state, proc, world } = process;
  const isGone = state === 'dead';
  const proxyKind = ({ name, isDead }: { name: string; isDead: boolean }): 'dead proxy' | 'cached proxy' | 'proxy' =>
    isDead ? 'dead proxy' : process.cachedServices.has(name) ? 'cached proxy' : 'proxy';
  const holdings: ProcessView['holdings'] =
    process.kind === 'servicemanager'
      ? [...process.services].map(([name, handle]) => ({ name, kind: 'service', handle, isHeld: false }))
      : [
          ...process.objects.map(({ name }) => ({
            name,
            kind: 'object' as const,
            handle: null,
            isHeld: world.heldObjects.has(name),
          })),
          ...[...process.proxies.values()].map((proxy) => ({
            name: proxy.name,
            kind: proxyKind(proxy),
            handle: proxy.handle,
            isHeld: false,
          })),
        ];
  return {
    pid,
    state,
    threads: isGone ? [] : process.threads.map((thread) => viewThread(thread, thread === running)),
    holdings: isGone ? [] : holdings,
    locks: isGone ? [] : [...process.locks].map(([name, { tid }]) => ({ name, holder: tid })),
    kernel: proc && viewProc(proc, process, nameOf),
  };
}

function viewThread(thread: UserThread, isRunning: boolean): ThreadView {
  const { process, tid, name, identity, exchange } = thread;
  const kernel = process.proc?.threads.get(tid);
  const [state, waitsFor] = stateOf(thread, kernel, isRunning);
  return {
    tid,
    name,
    state,
    waitsFor,
    wait: waitOf(thread, kernel),
    isPooled: thread.isLooper || thread.name.startsWith(`${process.world.flavour.threadPrefix}:`),
    serving: thread.serving.at(-1) ?? null,
    mOut: thread.mOut.map(describeCommand),
    mIn: thread.mIn.map(describeCommand),
    identity,
    exchange,
    kernel: kernel
      ? {
          looper: kernel.looper,
          todo: kernel.todo.map((work) => viewWork(work, process.world)),
          openCalls: openCallsOf(kernel),
        }
      : null,
  };
}

function stateOf(
  { block, process }: UserThread,
  kernel: Thread | undefined,
  isRunning: boolean,
): [ThreadState, string | null] {
  if (kernel?.reading && !process.world.driver.state.woken.includes(kernel)) {
    return kernel.reading.takesProcWork ? ['idle', 'a call'] : ['waiting', 'a reply'];
  }
  if (!block || block.on === 'driver' || block.isOver()) return [isRunning ? 'running' : 'ready', null];
  if (block.on === 'work') return ['resting', null];
  return block.on === 'lock'
    ? ['locked', `the lock ${block.name}`]
    : ['held', block.on === 'gate' ? block.name : 'it is released'];
}

function waitOf({ block, process }: UserThread, kernel: Thread | undefined): Wait | null {
  const holder = block?.on === 'lock' ? process.locks.get(block.name) : undefined;
  if (block?.on === 'lock' && holder) return { on: 'lock', name: block.name, tid: holder.tid };
  const sent = kernel?.reading && kernel.stack?.caller === kernel ? kernel.stack : undefined;
  if (!sent) return null;
  const { call } = sent.message.payload as Payload;
  const holdsIt = ({ todo }: Thread): boolean =>
    todo.some((work) => work.kind === 'transaction' && work.transaction === sent);
  const server = sent.server ?? [...sent.receiver.threads.values()].find(holdsIt);
  return server ? { on: 'thread', tid: server.tid, call } : { on: 'queue', pid: sent.receiver.pid, call };
}

function openCallsOf(thread: Thread): number[] {
  const ids: number[] = [];
  for (let call = thread.stack; call; call = call.server === thread ? call.serverParent : call.callerParent)
    ids.push(call.id);
  return ids;
}

function viewWork(work: Work, { calls }: World): WorkView {
  if (work.kind === 'transaction') {
    const { id, message, replyTo } = work.transaction;
    const label = calls[(message.payload as Payload).call]?.label ?? '';
    return { label: replyTo === null ? label : `reply to ${label}`, transactionId: id };
  }
  const label = work.kind === 'node' ? 'reference change' : work.kind === 'death' ? 'death notice' : work.code;
  return { label, transactionId: null };
}

function viewProc(proc: Proc, { world, threads }: UserProcess, nameOf: NodeNames): ProcView {
  const { mapping } = proc;
  return {
    todo: proc.todo.map((work) => viewWork(work, world)),
    pool: { ...proc.pool },
    nodes: [...proc.nodes.values()].map((node) => ({
      id: node.id,
      name: nameOf(node),
      ptr: node.ptr,
      refs: node.refs.length,
      strongRefs: node.strongRefs,
      oneWayQueue: node.oneWayQueue.map((work) => viewWork(work, world)),
    })),
    refs: [...proc.refs.values()].map(({ id, handle, node, counts, deathNotice }) => ({
      id,
      handle,
      nodeId: node.id,
      name: nameOf(node),
      ownerPid: node.owner?.pid ?? null,
      ...counts,
      wantsDeathNotice: deathNotice !== null,
    })),
    mapping: mapping && {
      size: mapping.size,
      oneWayRoom: mapping.oneWayRoom,
      buffers: mapping.stretches.flatMap(({ content, offset, size, oneWay }) =>
        content
          ? {
              transactionId: content.transactionId,
              offset,
              size,
              oneWay,
              isReply: !content.target,
              isDelivered: content.isDelivered,
              isSpent: threads.some(({ mOut }) =>
                mOut.some((command) => 'offset' in command && command.offset === offset),
              ),
            }
          : [],
      ),
    },
  };
}
