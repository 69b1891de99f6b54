import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { gzipSync, strToU8, zlibSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { bytesOf, PERFETTO_PACKETS, protobuf } from '../../../test/binary';
import { inputsOf } from '../../../test/device';
import { traceOf } from '../../../test/dumps';
import { zipOf } from '../../../test/packages';
import { callsIn, perfettoOf } from '../../../test/traces';
import { ALL_CALLS, lanesOf, rowsPassing, visitSpans } from '../../analysis/capture/trace/lanes';
import { workDuring } from '../../analysis/capture/trace/meanwhile';
import { OpenCalls, queueAt } from '../../analysis/capture/trace/openCalls';
import { replayOf } from '../../analysis/capture/trace/replay';
import { durationOf } from '../../analysis/capture/trace/traceCalls';
import { readFtrace } from '../../formats/capture/ftrace';
import { packTrace, unpackTrace } from '../../formats/capture/trace/packedTrace';
import { readPackets } from '../../formats/capture/trace/perfettoPackets';
import { timeOrder } from '../../formats/capture/trace/timeOrder';
import { readText } from '../../formats/intake/readText';
import { loadAidl } from '../../platform/code/aidl';
import { inspectInputs } from './inspectInputs';

const inspect = async (files, actions) => inspectInputs(await inputsOf(files), actions);
const codesOf = ({ findings }) => findings.map(({ code }) => code);

const row = (tid, ms, text, name = 'task') =>
  `${name}-${tid} (${tid - (tid % 10)}) [000] .... ${(9 + ms / 1000).toFixed(6)}: ${text}\n`;
const send = (tid, ms, id, { to = 20, node = 4, code = 1, flags = 16 } = {}) =>
  row(
    tid,
    ms,
    `binder_transaction: transaction=${id} dest_node=${node} dest_proc=${to} dest_thread=0 reply=0 flags=0x${flags.toString(16)} code=0x${code.toString(16)}`,
  );
const take = (tid, ms, id, name) => row(tid, ms, `binder_transaction_received: transaction=${id}`, name);
const reply = (tid, ms, id, to) =>
  row(
    tid,
    ms,
    `binder_transaction: transaction=${id} dest_node=0 dest_proc=${to - (to % 10)} dest_thread=${to} reply=1 flags=0x0 code=0x0`,
  );
const mark = (tid, ms, text) => row(tid, ms, `tracing_mark_write: ${text}`);
const call = (from, to, start, end, options = {}, inside = '') =>
  send(from, start, start * 2 + 1, { to: to - (to % 10), ...options }) +
  take(to, start + 1, start * 2 + 1) +
  inside +
  reply(to, end, start * 2 + 2, from) +
  take(from, end, start * 2 + 2);

/** A zstd frame of one block that is stored as it is. */
const zstdOf = (bytes) =>
  bytesOf([0x28, 0xb5, 0x2f, 0xfd, 0, 0x58, (bytes.length << 3) | 1, bytes.length >> 5, 0], bytes);

describe('a trace', () => {
  const plain = protobuf(...PERFETTO_PACKETS);

  it.each([
    ['gzipped', gzipSync(strToU8(traceOf(5)))],
    ['in a zipped page', zipOf({ 'trace.html': `<html><script class="trace-data">\n${traceOf(5)}</script></html>` })],
    ['twice in a page', traceOf(5) + traceOf(5)],
  ])('is read %s', async (_, data) => {
    expect(callsIn(await inspect({ data })).map((each) => durationOf(each).toFixed(4))).toEqual(
      Array(5).fill('0.0006'),
    );
  });

  it.each([
    ['plain', plain, []],
    ['deflated', protobuf([1, [[50, zlibSync(plain)]]]), []],
    ['zstd', protobuf([1, [[133, zstdOf(plain)]]]), []],
    [
      'zipped',
      zipOf({ 'a.perfetto-trace': plain, 'notes.txt': 'notes', 'model.pb': protobuf([1, [[1, 1]]], [1, [[1, 2]]]) }),
      [],
    ],
    ['cut', bytesOf(plain, [0x0a, 0x40, 1]), ['cut-off']],
    ['lossy', bytesOf(plain, protobuf([1, [[1, [[3, 1]]]]])), ['lost-events']],
  ])('is read from %s Perfetto packets', async (_, data, codes) => {
    const inspection = await inspect({ data });
    expect(callsIn(inspection)).toMatchObject([
      { fromPid: 10, toPid: 20, toTid: 21, code: 3, size: 96, ended: 0.0035 },
    ]);
    expect(codesOf(inspection)).toEqual(codes);
    expect(inspection.processes.map(({ name, uid }) => [name, uid])).toEqual([
      ['org.example.client', 10020],
      ['system_server', null],
    ]);
  });

  it('is read from one large compressed packet, with the names of compact sched', async () => {
    const sched = [
      [5, 'unused'],
      [5, 'render'],
      [3, new Uint8Array([0xb8, 0x17])],
      [6, new Uint8Array([1])],
    ];
    const packets = bytesOf(perfettoOf(1000), protobuf([1, [[1, [[4, sched]]]]]));
    const { trace, threads } = await inspect({ data: protobuf([1, [[50, zlibSync(packets)]]]) });
    expect([trace.rows, threads.find(({ tid }) => tid === 3000).name]).toEqual([1000, 'render']);
  });

  it('is the same wherever its chunks end', async () => {
    const bytes = perfettoOf(20, 2);
    async function* chunks(size) {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    for (const size of [1, 2, 7, 500])
      expect(await readPackets(chunks(size))).toMatchObject({ size: 120, facts: { damagedPackets: 0 } });
  });

  it('is put in order, ties as they stood', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(9), { maxLength: 60 }), (times) => {
        expect([...timeOrder(new Float64Array(times), new Uint32Array(times.keys()))]).toEqual(
          [...times.keys()].sort((a, b) => times[a] - times[b]),
        );
      }),
    );
  });

  it('pairs no reply with a call whose own was lost', async () => {
    const text = `CPU:2 [LOST 2 EVENTS]\n${send(10, 0, 1)}${take(21, 1, 1)}${take(21, 9, 3)}${reply(21, 10, 4, 10)}`;
    const inspection = await inspect({ text });
    expect([callsIn(inspection)[0].replied, codesOf(inspection)]).toEqual([null, ['lost-events']]);
  });
});

describe('a kept trace', () => {
  const file = (text) => ({ path: 'trace', text });

  it('holds all that was read, of a phone that has been up for months too', () => {
    const trace = readFtrace(
      file(
        (traceOf(50) + send(10, 0, 2 ** 32 - 1, { code: 2 ** 32 - 2 }))
          .replaceAll('.... ', '.... 90000')
          .replace(' 900009.', ' 9000009.'),
      ),
    );
    expect(unpackTrace(file(packTrace(trace)))).toEqual(trace);
  });

  it('of version 1 opens', async () => {
    const text = readFileSync('src/formats/capture/trace/samples/version-1.txt', 'utf8');
    expect(callsIn(await inspectInputs([readText('trace', text)]))).toMatchObject([
      { id: 7, fromPid: 10, toTid: 21, code: 3, size: 96, received: 0.0002, replied: 0.003, ended: 0.0035 },
    ]);
  });

  it('that is cut says so', () => {
    const text = packTrace(readFtrace(file(traceOf(5))));
    expect(readText('trace', text.slice(0, -3))).toMatchObject({ status: 'broken', problem: { line: 18 } });
  });

  it('opens as the text that the first release saved', async () => {
    const text = `# tracer: the binder events of a Perfetto trace\nUID PID PPID NAME\n1000 20 0 system_server\n${call(10, 21, 0, 5)}`;
    const { verdict, trace } = await inspectInputs([readText('trace', text)]);
    expect([verdict.headline, trace.hasLines]).toEqual([expect.stringContaining('system_server'), true]);
  });
});

describe('rankings', () => {
  const text = [call(10, 21, 0, 40), call(11, 22, 10, 15), call(11, 22, 20, 25), call(12, 31, 100, 300)].join('');

  it('put the busiest and the slowest first', async () => {
    const { servers, slowest, pools, mainThreads } = (await inspect({ text })).rankings;
    expect(servers).toMatchObject([
      { pid: 20, calls: 3, seconds: expect.closeTo(0.05) },
      { pid: 30, calls: 1, seconds: expect.closeTo(0.2) },
    ]);
    expect([slowest, mainThreads]).toMatchObject([[3, 0, 1, 2], [{ pid: 10, calls: 1 }]]);
    expect(pools[0]).toMatchObject({ pid: 20, busy: 2, threads: 2 });
  });

  it('open on the slowest call, and say that it has no name', async () => {
    expect((await inspect({ text })).verdict).toMatchObject({
      headline: expect.stringMatching(/^The slowest call took 200 ms: unnamed method \(code 1\) in /),
      detail: expect.stringContaining('is the busiest server, with 3 calls'),
    });
  });

  it.each([
    ['android.hardware.sensors@1.0-service', [{ pid: 40, calls: 3 }], 0],
    ['org.example.slow', [], 1],
  ])("set aside a HAL's polls, and no other server's slow calls: %s", async (name, polls, slowest) => {
    const waits = [10, 110, 210].map((start) => call(13, 41, start, start + 99)).join('');
    const { rankings } = await inspect({ text: `PID NAME\n40 ${name}\n${call(10, 21, 0, 5)}${waits}` });
    expect([rankings.polls, rankings.slowest[0]]).toMatchObject([polls, slowest]);
  });

  it("count from the driver's stats, over all of a process's contexts", async () => {
    const proc = (pid, context, calls) => `proc ${pid}\ncontext ${context}\n  BR_TRANSACTION: ${calls}\n`;
    const stats = `binder stats:\nBR_TRANSACTION: 18\n${proc(1, 'binder', 8)}${proc(2, 'binder', 5)}${proc(2, 'hwbinder', 5)}`;
    expect((await inspect({ stats })).rankings.servers).toEqual([
      { pid: 2, calls: 10 },
      { pid: 1, calls: 8 },
    ]);
  });
});

describe('names', () => {
  const POWER = 'android.os.IPowerManager';
  const slice = (tid, ms, name) => mark(tid, ms, `B|20|${name}`) + mark(tid, ms + 1, 'E|20');

  it("are a slice's first, then its node's, and from a table only as likely", async () => {
    const code = (await loadAidl(36)).codeOf(POWER, 'goToSleep');
    const text = [
      call(10, 21, 0, 5, { code: 900 }, slice(21, 2, 'AIDL::java::IPowerManager::vendorBoost::server')),
      call(10, 21, 10, 15, { code: 900 }),
      call(10, 21, 20, 25, { code }),
      call(10, 21, 30, 35, { code, node: 5 }),
    ].join('');
    expect(callsIn(await inspect({ text })).map(({ name }) => name)).toMatchObject([
      { interface: 'IPowerManager', method: 'vendorBoost', namedBy: 'slice' },
      { method: 'vendorBoost', namedBy: 'slice' },
      { method: 'goToSleep', namedBy: 'table', isLikely: true },
      undefined,
    ]);
  });

  it("come from a client's slice, and a server's gives a one-way call its end", async () => {
    const served = mark(21, 11, 'B|20|AIDL::cpp::ILamp::dim::cppServer') + slice(21, 12, 'inner') + mark(21, 17, 'E');
    const text =
      mark(10, 0, 'B|10|HIDL::ILamp::get::client') +
      call(10, 21, 0, 5) +
      mark(10, 6, 'E') +
      send(10, 9, 99, { flags: 17, code: 2 }) +
      take(21, 10, 99) +
      served;
    expect(callsIn(await inspect({ text }))).toMatchObject([
      { name: { interface: 'ILamp', method: 'get' } },
      { name: { method: 'dim' }, replied: 0.017 },
    ]);
  });

  it.each([POWER, 'power'])('are looked up for a node that the user calls %s', async (name) => {
    const code = (await loadAidl(36)).codeOf(POWER, 'goToSleep');
    const inspection = await inspect({ text: call(10, 21, 0, 5, { code }) }, [
      { type: 'set-node', file: 'text', node: 4, name },
    ]);
    expect(callsIn(inspection)[0].name).toMatchObject({
      interface: POWER,
      method: 'goToSleep',
      namedBy: 'user',
      isLikely: true,
    });
  });
});

describe('the timeline', () => {
  it('replays a call with those made to serve it, and no others', async () => {
    const { trace } = await inspect({ text: call(10, 21, 0, 50, {}, call(21, 31, 10, 20)) + call(11, 22, 30, 40) });
    expect(
      replayOf(trace, 0)
        .map(({ call: { row: at }, phase }) => `${at} ${phase}`)
        .join(),
    ).toBe('0 sent,0 received,1 sent,1 received,1 replied,1 ended,0 replied,0 ended');
  });

  it("finds the calls in a server's queue, without those that it serves", async () => {
    const text = [
      send(10, 0, 1) + take(21, 1, 1),
      send(30, 2, 3) + send(40, 3, 5, { to: 50 }) + take(51, 4, 5),
      reply(21, 6, 2, 10) + take(21, 7, 3) + reply(21, 8, 4, 30) + reply(51, 9, 6, 40),
    ].join('');
    const { trace } = await inspect({ text });
    const queues = [0.5e6, 3.5e6, 7.5e6].map((time) => queueAt(new OpenCalls(trace), trace, 1, time));
    expect(queues).toEqual([[0], [1], []]);
  });

  it('says what a server did in the whole of a call', async () => {
    const text = [
      call(11, 22, 0, 3) + call(12, 23, 5, 14),
      call(10, 21, 10, 50, {}, call(21, 31, 12, 20)),
      call(13, 22, 30, 40) + call(14, 41, 32, 34) + call(13, 22, 60, 70),
    ].join('');
    const { trace } = await inspect({ text });
    expect(workDuring(new OpenCalls(trace), trace, 2)).toEqual({
      made: 1,
      waited: expect.closeTo(0.008, 5),
      others: [4, 1],
      tids: [22, 23],
    });
  });

  it('counts the calls that are made to serve a one-way call', async () => {
    const served = mark(21, 2, 'B|20|AIDL::cpp::ILamp::dim::cppServer') + call(21, 31, 3, 7) + mark(21, 9, 'E');
    const { trace } = await inspect({ text: send(10, 0, 99, { flags: 17 }) + take(21, 1, 99) + served });
    expect(workDuring(new OpenCalls(trace), trace, 0)).toMatchObject({ made: 1, waited: expect.closeTo(0.004, 5) });
  });

  it('finds the same open calls as a pass from the start', () => {
    const moment = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(NaN));
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(60), moment, moment)), fc.nat(140), (calls, time) => {
        const sent = calls.sort((a, b) => a[0] - b[0]).map(([start]) => start);
        const received = calls.map(([start, wait]) => start + wait);
        const replied = calls.map(([start, wait, work]) => start + wait + work);
        const open = [...sent.keys()].filter((at) => sent[at] <= time && (received[at] > time || replied[at] > time));
        expect(new OpenCalls({ sent, received, replied }).at(time)).toEqual(open);
      }),
    );
  });

  it('visits as many spans as there are pixels, and loses no long one', async () => {
    const text =
      Array.from({ length: 500 }, (_, index) => call(10, 21, index * 4, index * 4 + 2)).join('') +
      call(10, 21, 2000, 9000);
    const { trace } = await inspect({ text });
    const [track] = lanesOf(trace, rowsPassing(trace, ALL_CALLS))[0].tracks;
    const visited = [];
    visitSpans(track, 0, 9e9, 9e8, (at) => visited.push(at));
    expect(visited).toEqual([0, 224, 225, 449, 450, 500]);
  });
});
