import fc from 'fast-check';
import { gzipSync, strToU8, zlibSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { bytesOf, PERFETTO_PACKETS, protobuf } from '../../../test/binary';
import { inputsOf } from '../../../test/device';
import { BUGREPORT, stacks, STATE, traceOf } from '../../../test/dumps';
import { zipOf } from '../../../test/packages';
import { SAVED_AS } from '../../../test/savedAs';
import { durationOf } from '../../analysis/capture/traceCalls';
import { openCallsAt, timelineOf } from '../../analysis/capture/traceTimeline';
import { FAILURE_STORIES } from '../../simulation/binder/stories/failures';
import { inspectInputs } from './inspectInputs';

const inspect = async (files) => inspectInputs(await inputsOf(files));
const codesOf = ({ findings }) => findings.map(({ code }) => code);
const queued = (id, flags) =>
  `  pending transaction ${id}: 0 from ${flags === 11 ? '0:0' : `9:${id}`} to 30:0 code 1 flags ${flags} pri 0 r${flags === 11 ? 0 : 1} node 6 size 8:0 offset 0\n`;

describe('waits', () => {
  it('close into a deadlock through calls and locks', async () => {
    const { cycles, processes } = await inspect({ report: BUGREPORT });
    expect(cycles.map((cycle) => cycle.map(({ tid, kind }) => `${tid} ${kind}`))).toEqual([
      ['20 call', '31 monitor', '30 call', '21 monitor'],
    ]);
    expect(processes.map(({ packageName }) => packageName)).toEqual(['org.example.camera', 'org.example.media']);
  });

  it('are no deadlock without the locks, nor when the stacks show that the calls have ended', async () => {
    expect(codesOf(await inspect({ state: STATE }))).toEqual([]);
    expect(codesOf(await inspect({ state: STATE, stacks: stacks('a.B.work') }))).toEqual([]);
  });

  it('are no deadlock when a callback returns to the thread that waits', async () => {
    const call = (way, id, from, to) =>
      `    ${way} transaction ${id}: 0 from ${from}:${from} to ${to}:${to} code 1 flags 10 pri 0 r1\n`;
    const state = `binder state:\nproc 1\n  thread 1: l 00\n${call('incoming', 8, 2, 1)}${call('outgoing', 7, 1, 2)}proc 2\n  thread 2: l 12\n${call('outgoing', 8, 2, 1)}${call('incoming', 7, 1, 2)}`;
    const { waits, cycles } = await inspect({ state });
    expect([waits.map(({ tid }) => tid), cycles]).toEqual([[2], []]);
  });
});

describe('stacks alone', () => {
  const dump = (pid, second, ...threads) =>
    `----- pid ${pid} at 2026-01-01 00:00:${second} -----\nCmd line: p${pid}\n${threads.join('\n')}\n----- end ${pid} -----\n`;
  const thread = (tid, ...lines) => `"t" prio=5 tid=${tid} Native\n  | sysTid=${tid}\n  ${lines.join('\n  ')}`;
  const blocked = (tid, holder) =>
    thread(tid, 'at a.B.c(B.java:1)', `- waiting to lock <0x${holder}> (a a.B) held by thread ${holder}`);
  const caller = dump(
    1,
    '00',
    thread(1, 'at android.os.BinderProxy.transactNative(Native method)', 'at a.IThing$Stub$Proxy.get(IThing.java:1)'),
  );
  const server = dump(2, '00', thread(3, 'at a.Thing.get(Thing.java:1)', 'at a.IThing$Stub.onTransact(IThing.java:1)'));
  const hung = dump(1, '30', blocked(1, 2), blocked(2, 1));
  const healthy = dump(1, '00', thread(1, 'at a.B.c(B.java:1)'));
  const native = dump(1, '31', '"t" sysTid=1\n  #00 pc 0001  /system/lib/libc.so (futex)');

  it.each([healthy + hung, hung + healthy, native + hung, hung + native])(
    'count by the latest Java dump of a process',
    async (text) => {
      expect(codesOf(await inspect({ text }))).toEqual(['monitor-deadlock']);
    },
  );

  it('show a call whose server is not known', async () => {
    expect(await inspect({ caller })).toMatchObject({
      waits: [{ tid: 1, onPid: null, text: expect.stringContaining('a.IThing.get') }],
      findings: [{ code: 'main-thread-in-call', story: 'blocking' }],
    });
  });

  it('are still paired beside the state of another process', async () => {
    const { waits } = await inspect({ caller, server, other: 'binder proc state:\nproc 77\n  thread 77: l 12\n' });
    expect(waits).toMatchObject([{ tid: 1, on: [{ pid: 2, tid: 3 }] }]);
  });
});

describe('excerpts', () => {
  const outgoing = (id, from, to) =>
    `  outgoing transaction ${id}: 0 from ${from}:${from} to ${to}:${to} code 1 flags 10 pri 0 r1\n`;
  const logged = (to) => `5: call  from 1:1 to ${to}:0 node 0 handle 4 (phone) size 8:0\n`;

  it('from grep give their calls, and no deadlock from the lines that are missing', async () => {
    const { calls, waits, cycles } = await inspect({ text: outgoing(7, 1, 2) + outgoing(8, 2, 1) });
    expect([calls.length, waits.map(({ onPid }) => onPid), cycles]).toEqual([2, [2, 1], []]);
  });

  it('tell a dead receiver from a queue', async () => {
    expect((await inspect({ text: outgoing(7, 1, 0) })).waits).toMatchObject([{ kind: 'call', onPid: null }]);
  });

  it.each([
    ['why-it-failed.txt', logged(2), 0],
    ['log', logged(0), 1],
    ['failed_transaction_log', logged(2), 1],
    ['log', `# cat failed_transaction_log\n${logged(2)}`, 1],
  ])('of an old log named %s count failures by what is known', async (name, text, failed) => {
    expect((await inspect({ [name]: text })).counts).toMatchObject({ failed, unread: 0 });
  });

  it.each([
    'UID PID PPID C STIME TTY TIME CMD\nsystem 9 1 3 10:23:11 ?     1-02:10:03 system_server\n',
    '  PID NAME\n    9 system_server\n',
  ])('of ps name their processes, and give no all-clear', async (text) => {
    expect(await inspect({ text })).toMatchObject({
      processes: [{ pid: 9, name: 'system_server' }],
      canShowFaults: false,
    });
  });

  it.each([
    ['padded', traceOf(3).replaceAll(': transaction=', ':   transaction=')],
    ['packed by atrace', new Uint8Array([...strToU8('TRACE:\n'), ...zlibSync(strToU8(traceOf(3)))])],
  ])('of a trace are read when %s', async (_, text) => {
    expect((await inspect({ text })).trace).toHaveLength(3);
  });
});

it.each([
  ['pool-exhausted', queued(40, 10) + queued(41, 10)],
  ['one-way-backlog', Array.from({ length: 12 }, (_, index) => queued(50 + index, 11)).join('')],
  ['buffer-nearly-full', '  buffer 3: 0 size 1000000:0:0 delivered\n'],
  [
    'failed-transaction',
    '13: call  from 20:20 to 30:0 context binder node 6 handle 1 size 2000000:0 ret 29201/-28 l=3160\n',
  ],
  ['failed-transaction', '13: call  from 20:20 to 30:0 context binder node 6 handle 1 size 8:0 ret 29201/-1 l=3160\n'],
  ['unread-lines', '  something of a newer kernel\n'],
])('finds %s, and links it to a story that exists', async (code, lines) => {
  const { findings, waits } = await inspect({ state: STATE + lines });
  expect([codesOf({ findings }), waits.length]).toEqual([[code], 2]);
  expect(FAILURE_STORIES.some(({ id }) => id === findings[0].story)).toBe(code !== 'unread-lines');
});

it.each(Object.entries(SAVED_AS))('reads a capture the same as %s', async (_, save) => {
  const { cycles, trace, counts } = await inspect({
    state: save(STATE),
    stacks: save(stacks()),
    trace: save(traceOf(3)),
  });
  expect([cycles.length, trace.length, counts.unread]).toEqual([1, 3, 0]);
});

describe('a trace', () => {
  it.each([
    ['gzipped', gzipSync(strToU8(traceOf(5)))],
    ['in a zipped page', zipOf({ 'trace.html': `<html><script class="trace-data">\n${traceOf(5)}</script></html>` })],
  ])('is read %s', async (_, data) => {
    expect((await inspect({ data })).trace.map((call) => durationOf(call).toFixed(4))).toEqual(Array(5).fill('0.0006'));
  });

  it.each([
    ['plain', protobuf(...PERFETTO_PACKETS)],
    ['compressed', protobuf([1, [[50, zlibSync(protobuf(...PERFETTO_PACKETS))]]])],
    ['cut', bytesOf(protobuf(...PERFETTO_PACKETS), [0x0a, 0x40, 1])],
  ])('is read from %s Perfetto packets', async (_, data) => {
    const { trace, processes } = await inspect({ data });
    expect(trace).toMatchObject([{ fromPid: 10, toPid: 20, toTid: 21, code: 3, size: 96, sent: 5, ended: 5.0035 }]);
    expect(processes.map(({ name, uid }) => [name, uid])).toEqual([
      ['org.example.client', 10020],
      ['system_server', null],
    ]);
  });

  it('has the same open calls at a moment, sought or replayed', async () => {
    const { trace } = await inspect({ trace: traceOf(400) });
    const timeline = timelineOf(trace.map((call, index) => ({ ...call, replied: call.sent + (index % 9) / 100 })));
    fc.assert(
      fc.property(fc.nat(799), (index) => {
        expect(openCallsAt(timeline, index)).toEqual(openCallsAt({ ...timeline, checkpoints: [[]] }, index));
      }),
    );
  });
});
