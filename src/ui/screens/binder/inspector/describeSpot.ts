import type {
  Actor,
  ProcessView,
  ProcView,
  Run,
  Spot,
  Step,
  ThreadView,
  WorkView,
} from '../../../../simulation/binder/timeline';
import type { Fact } from '../../../kit/Facts';
import { THREAD_LOOKS } from '../stage/threadWords';

export interface Description {
  kind: string;
  title: string;
  summary?: string;
  groups: { heading?: string; facts: Fact[] }[];
  /** Index of the call whose data this is. */
  call?: number;
}

const hex = (value: number): string => `0x${value.toString(16)}`;
const lines = (items: string[]): string => items.join('\n') || 'empty';
const workList = (work: WorkView[]): string => lines(work.map(({ label }) => label));

/** What a thing on the stage holds just after a step. */
export function describeSpot({ kind, pid, id }: Spot, { processes }: Step, run: Run): Description {
  const actor = run.actors.find((each) => each.pid === pid);
  const view = processes.find((each) => each.pid === pid);
  const absent = { kind, title: actor?.name ?? '', summary: 'It does not exist at this step.', groups: [] };
  if (!actor || !view) return absent;
  if (kind === 'process') return describeProcess(actor, view);
  if (kind === 'thread') {
    const thread = view.threads.find(({ tid }) => tid === id);
    return thread ? describeThread(thread, actor, run) : absent;
  }
  return (view.kernel && describeKernelSpot({ kind, pid, id }, view.kernel, view.threads, actor, run)) ?? absent;
}

function describeProcess({ name, pid, uid, groups }: Actor, { state, threads, holdings }: ProcessView): Description {
  const facts: Fact[] = [
    ['state', state],
    ['pid', pid],
    ['uid', uid],
    ['groups', groups ? groups.join(' ') || 'none' : 'not known'],
    ['threads', threads.length],
  ];
  const held = holdings.map(({ name: object, kind, handle }): Fact => [
    object,
    handle === null ? kind : `${kind}, handle ${handle}`,
  ]);
  return { kind: 'Process', title: name, groups: [{ facts }, { heading: 'Objects and proxies', facts: held }] };
}

function callOfTransaction({ calls }: Run, id: number | undefined): number {
  return calls.findIndex(({ request, reply }) => request.transactionId === id || reply?.transactionId === id);
}

function describeThread(thread: ThreadView, actor: Actor, run: Run): Description {
  const { tid, name, state, waitsFor, identity, mOut, mIn, exchange, kernel } = thread;
  const openCalls = kernel?.openCalls.map((id) => run.calls[callOfTransaction(run, id)]?.label ?? String(id)) ?? [];
  return {
    kind: 'Thread',
    title: name,
    summary: `In ${actor.name}. It is ${THREAD_LOOKS[state].word}${waitsFor ? `, and waits for ${waitsFor}` : ''}.`,
    groups: [
      {
        heading: 'IPCThreadState',
        facts: [
          ['tid', tid],
          ['calling uid', identity.uid],
          ['calling pid', identity.pid],
          ['mOut', lines(mOut)],
          ['mIn', lines(mIn)],
        ],
      },
      {
        heading: 'Its latest binder_write_read',
        facts: exchange
          ? [
              ['write_size', exchange.writeBytes],
              ['write_buffer', lines(exchange.write)],
              ['read_size', exchange.readBytes],
              ['read_buffer', exchange.read ? lines(exchange.read) : 'not yet filled'],
            ]
          : [],
      },
      {
        heading: 'binder_thread',
        facts: kernel
          ? [
              ['looper', kernel.looper ?? 'no'],
              ['todo', workList(kernel.todo)],
              ['open calls', lines(openCalls)],
            ]
          : [],
      },
    ],
  };
}

function describeKernelSpot(
  { kind, id }: Spot,
  proc: ProcView,
  threads: ThreadView[],
  { name, pid }: Actor,
  run: Run,
): Description | undefined {
  const { pool, mapping, nodes, refs } = proc;
  const describe = (what: string, title: string, summary: string, facts: Fact[]): Description => ({
    kind: what,
    title,
    summary,
    groups: [{ facts }],
  });
  if (kind === 'proc') {
    return describe('binder_proc', name, 'The driver’s record of one process.', [
      ['pid', pid],
      ['threads', threads.filter(({ kernel }) => kernel).length],
      ['max_threads', pool.max],
      ['asked for', pool.requested],
      ['started', pool.started],
      ['nodes', nodes.length],
      ['refs', refs.length],
    ]);
  }
  if (kind === 'todo') {
    return describe(
      'Todo lists',
      name,
      'Any idle thread may take the process’s work. A thread’s own list is for it alone.',
      [
        ['process', workList(proc.todo)],
        ...threads.flatMap(({ name: thread, kernel }): Fact[] =>
          kernel?.todo.length ? [[thread, workList(kernel.todo)]] : [],
        ),
      ],
    );
  }
  const node = kind === 'node' ? nodes.find((each) => each.id === id) : undefined;
  if (node) {
    return describe('binder_node', node.name, `Stands for an object that lives in ${name}.`, [
      ['debug_id', node.id],
      ['ptr', hex(node.ptr)],
      ['refs to it', node.refs],
      ['strong ones', node.strongRefs],
      ['async_todo', workList(node.oneWayQueue)],
    ]);
  }
  const ref = kind === 'ref' ? refs.find((each) => each.id === id) : undefined;
  if (ref) {
    const owner = run.actors.find((actor) => actor.pid === ref.ownerPid)?.name ?? 'a dead process';
    return describe('binder_ref', `handle ${ref.handle}`, `The way from ${name} to ${ref.name} in ${owner}.`, [
      ['debug_id', ref.id],
      ['node', ref.nodeId],
      ['strong', ref.strong],
      ['weak', ref.weak],
      ['death notice', ref.wantsDeathNotice ? 'asked for' : 'no'],
    ]);
  }
  if (kind !== 'buffer' || !mapping) return undefined;
  if (id === undefined) {
    const used = mapping.buffers.reduce((sum, { size }) => sum + size, 0);
    return describe('Mapping', name, 'Incoming data is copied here, and read where it lies.', [
      ['size', mapping.size],
      ['in use', used],
      ['buffers', mapping.buffers.length],
      ['one-way room', mapping.oneWayRoom],
    ]);
  }
  const buffer = mapping.buffers.find(({ transactionId }) => transactionId === id);
  const call = callOfTransaction(run, id);
  return (
    buffer && {
      ...describe(
        'binder_buffer',
        `${buffer.size} bytes`,
        `In the mapping of ${name}, until that process sends BC_FREE_BUFFER.`,
        [
          ['offset', buffer.offset],
          ['holds', buffer.isReply ? 'a reply' : buffer.oneWay ? 'a one-way call' : 'a call'],
          ['delivered', buffer.isDelivered ? 'yes' : 'not yet'],
        ],
      ),
      call,
    }
  );
}
