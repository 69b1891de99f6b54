import { describe, expect, it } from 'vitest';
import { hasReference, openReference, referenceJson } from '../../../test/reference';
import { callsIn } from '../../../test/traces';
import { numberSet, unique } from '../../base/collections';
import { inspectInputs } from './inspectInputs';

const inspect = async (...paths) => inspectInputs((await Promise.all(paths.map((path) => openReference(path)))).flat());
const corpus = (...paths) => inspect(...paths.map((path) => `corpus/binder/${path}`));
const alarms = ({ findings }) => findings.filter(({ severity }) => severity !== 'note').map(({ code }) => code);
const tidsOf = (cycle) => numberSet(cycle.map(({ tid }) => tid));

describe.skipIf(!hasReference)('real captures', () => {
  it.each([
    ['android2.2-evo-binder-sections.txt', 48, 48, 310, 369, 0, 586, 0, 30886, []],
    ['android2.3-nexusone-binder-deadlock.txt', 30, 30, 144, 378, 8, 676, 3, 7075, ['deadlock']],
    ['android2.3-nexusone-java-deadlock.txt', 28, 28, 139, 344, 4, 624, 0, 4128, ['monitor-deadlock']],
    ['android7.1-emulator.txt', 40, 40, 345, 976, 10, 1396, 8, 187468, []],
    ['android9-emulator.zip', 96, 67, 591, 1257, 7, 1948, 12, 321171, []],
    ['android10-pixel-aosp-whole.zip', 122, 93, 564, 1121, 4, 2045, 0, 24469, []],
  ])('counts %s', async (name, procBlocks, pids, threads, nodes, deadNodes, refs, failed, callsEver, codes) => {
    const inspection = await corpus(`bugreports/${name}`);
    expect(inspection.counts).toMatchObject({
      procBlocks,
      threads,
      nodes,
      deadNodes,
      refs,
      failed,
      callsEver,
      unread: name.includes('2.2') ? expect.any(Number) : 0,
    });
    expect([inspection.processes.length, alarms(inspection)]).toEqual([pids, codes]);
  });

  it('finds the four threads of the 2.3 deadlock only with the stacks', async () => {
    const { cycles, calls, processes } = await corpus('bugreports/android2.3-nexusone-binder-deadlock.txt');
    expect(cycles.map((cycle) => cycle.map(({ tid, kind }) => `${tid} ${kind}`))).toEqual([
      ['800 monitor', '807 call', '808 monitor', '815 call'],
    ]);
    expect(numberSet(calls.map(({ id }) => id))).toEqual([12901, 12905, 12909, 12910]);
    expect(processes.find(({ pid }) => pid === 808)).toMatchObject({
      name: 'com.sonymobile.chkbugreport.testapp:ext1',
      packageName: 'com.sonymobile.chkbugreport.testapp',
    });
    expect((await corpus('debugfs/k2.6.37-android2.3-deadlock/state.txt')).cycles).toEqual([]);
    expect((await corpus('anr/android2.3-binder-deadlock.txt')).cycles.map(tidsOf)).toEqual([[800, 807, 808, 815]]);
  });

  it("takes a HAL's poll for a wait, and no fault", async () => {
    const { waits, calls, processes, rankings } = await corpus('bugreports/android10-pixel-aosp-whole.zip');
    expect(waits.filter(({ call }) => call)).toMatchObject([{ pid: 929, tid: 1258, on: [{ pid: 673, tid: 673 }] }]);
    expect([rankings.polls, rankings.servers[0].pid]).toEqual([[{ pid: 673, calls: 1 }], 501]);
    expect(calls.find(({ id }) => id === 62626)).toMatchObject({ isOneWay: true, fromPid: null, toPid: 816 });
    expect([468, 929, 3526].map((wanted) => processes.find(({ pid }) => pid === wanted).name)).toEqual([
      'servicemanager',
      'system_server',
      'dumpstate',
    ]);
  });

  it.each([
    ['anr/android10-preview-emulator.txt', []],
    ['anr/android15-phone.txt', []],
    ['excerpts/proc-1537-two-contexts.txt', []],
    ['excerpts/transactions-elapsed-app.txt', ['long-wait']],
    ['excerpts/transactions-elapsed-pool-exhausted.txt', ['pool-exhausted', 'long-wait']],
    ['service-list/ai-pin-240.txt', []],
  ])('%s raises %j', async (path, codes) => {
    const inspection = await corpus(path);
    expect([unique(alarms(inspection)), inspection.counts.unread, inspection.services.length]).toEqual([
      codes,
      0,
      path.includes('240') ? 240 : 0,
    ]);
  });

  it('decodes the errors of a failed log', async () => {
    const { findings } = await corpus('excerpts/failed_transaction_log-padded-ids.txt');
    expect(findings[0].message).toMatch(/^4 transactions .*BR_FAILED_REPLY \(EPERM\)/);
    expect(findings[1].message).toContain('BR_DEAD_REPLY');
  });

  it.each([
    ['launcher-scroll-no-tgid.txt', 190, 78],
    ['launcher-tgid-alloc-buf.txt', 1109, 1032],
    ['flutter-app.html', 1386, 274],
  ])('pairs the calls and replies of %s', async (name, twoWay, oneWay) => {
    const inspection = await corpus(`ftrace/${name}`);
    const [trace, { counts }] = [callsIn(inspection), inspection];
    const waited = trace.filter(({ isOneWay }) => !isOneWay);
    expect([waited.length, trace.length - waited.length, counts.unread]).toEqual([twoWay, oneWay, 0]);
    expect(waited.filter(({ replied }) => replied === null).length).toBeLessThanOrEqual(2);
  });

  it('ranks the Perfetto trace of a Pixel 6a', async () => {
    const inspection = await inspect('corpus/recent/traces/android13-pixel6a.perfetto-trace');
    const calls = callsIn(inspection);
    const oneWay = calls.filter(({ isOneWay }) => isOneWay);
    expect([calls.length, oneWay.length, inspection.findings, inspection.api]).toEqual([932, 498, [], 33]);
    expect(inspection.verdict.headline).toMatch(/^The slowest call took 160 ms: IBinder.shellCommand in system_server/);
    expect(calls.filter(({ name }) => name?.method === 'executeCommands_2_2')).toHaveLength(14);
  });

  it.each([
    ['aidl-slices.pftrace', 1, 'getPackageInfo', []],
    ['zstd.pftrace', 1, 'getPackageInfo', []],
    ['with-second-file.zip', 1, 'getPackageInfo', []],
    ['deflate-large-packet.pftrace', 1200, undefined, []],
    ['lost-events.pftrace', 1, undefined, ['lost-events']],
  ])('reads %s', async (name, size, method, codes) => {
    const inspection = await inspect(`corpus/small/perfetto/${name}`);
    const calls = callsIn(inspection);
    expect([calls.length, calls[0].name?.method, alarms(inspection)]).toEqual([size, method, codes]);
  });

  it.each(['crashlytics-export', 'crashlytics-page', 'device-trace', 'play-console', 'play-console-with-header'])(
    'finds the waiting main thread in %s',
    async (name) => {
      const { verdict } = await inspect(`corpus/small/console-anr/${name}.txt`);
      expect(verdict.detail).toMatch(/^The main thread .*IConnectivityManager\.getActiveNetwork/);
    },
  );

  it.each([
    'k2.6.37-android2.3-deadlock',
    'k3.10-android7.1-emulator',
    'k3.18-android10-pixel',
    'k4.4-android9-emulator',
  ])('reads the files of %s as one whole moment', async (folder) => {
    const found = await corpus(
      ...['state', 'stats', 'transactions', 'ps'].map((name) => `debugfs/${folder}/${name}.txt`),
    );
    expect([found.otherMoments, found.verdict.status]).toEqual([[], 'clear']);
  });

  const oracle = (name) => referenceJson(`binder-oracle/captures/${name}/expected.json`);

  it.each(
    ['healthy-idle', 'deadlock-cycle', 'pool-exhausted'].flatMap((name) => [
      [name, 'state'],
      [name, 'transactions'],
    ]),
  )('%s/%s has the waits of its script', async (name, file) => {
    const { pids, tids, waits, cycle, stuck } = oracle(name);
    const found = await inspect(`binder-oracle/captures/${name}/${file}`);
    const rows = (list) => list.map((row) => row.join()).sort();
    expect(rows(found.waits.map(({ tid, onPid, call }) => [tid, onPid, call.toTid, call.code]))).toEqual(
      rows(
        waits.map(({ thread, toProcess, toThread, code }) => [
          tids[thread],
          pids[toProcess],
          tids[toThread] ?? 0,
          code,
        ]),
      ),
    );
    expect([tidsOf(found.cycles.flat()), numberSet(found.stuck)]).toEqual(
      [cycle, stuck].map((names) => numberSet(names.map((each) => tids[each]))),
    );
    expect(alarms(found).includes('pool-exhausted')).toBe(name !== 'healthy-idle');
  });

  it.each(['ftrace-call', 'ftrace-nested', 'ftrace-oneway'])('%s has the calls of its script', async (name) => {
    const { pids, tids, calls } = oracle(name);
    const trace = callsIn(await inspect(`binder-oracle/captures/${name}/ftrace.txt`));
    const codeOf = (wanted) => trace.find(({ id }) => id === wanted)?.code ?? null;
    expect(
      trace.map((call) => [
        call.code,
        call.isOneWay,
        call.size,
        call.fromTid,
        call.toPid,
        call.toTid,
        codeOf(call.during),
        call.replySize,
      ]),
    ).toEqual(
      calls.map((call) => [
        call.code,
        call.oneway,
        call.size,
        tids[call.from],
        pids[call.to],
        tids[call.toThread],
        call.during,
        call.replySize ?? null,
      ]),
    );
  });
});
