import { describe, expect, it } from 'vitest';
import { readScenario } from '../../simulation/binder/readScenario';
import { runScenario } from '../../simulation/binder/run/runScenario';
import { serviceCall, WIFI_CALL } from '../../simulation/binder/stories/coldStart';
import { FAILURE_STORIES } from '../../simulation/binder/stories/failures';
import { verdictAt } from './verdict';

function outcomeOf(scenario) {
  expect(readScenario(JSON.stringify(scenario))).toHaveProperty('value');
  const run = runScenario(scenario);
  const end = (run.chapters.find(({ afterVerdict }) => afterVerdict)?.firstStep ?? run.steps.length) - 1;
  return { run, verdict: verdictAt(run, end, true) };
}

describe.each(['android-9', 'android-15'])('on %s', (userSpace) => {
  const NAMES = {
    client: 'org.example.notes',
    server: 'system_server',
    service: 'activity',
    interface: 'android.app.IActivityManager',
    method: 'start',
  };
  const told = (id, particulars) =>
    outcomeOf(FAILURE_STORIES.find((each) => each.id === id).build(userSpace, { ...NAMES, ...particulars }));

  it.each([
    ['too-large', 2_000_000, false],
    ['too-large', 540_000, true],
    ['too-large', 540_000, false],
    ['too-large', 300_000, true],
    ['leaked-buffers', 104, false],
  ])('%s fails with a log’s own Parcel of %i bytes (one-way: %s)', (id, parcelBytes, oneWay) => {
    const { verdict } = told(id, { parcelBytes, oneWay });
    expect([verdict.kind, verdict.log[0]]).toEqual([
      'no-room',
      expect.stringContaining(`(parcel size = ${parcelBytes})`),
    ]);
  });

  it('a deadlock told with other names blames them', () => {
    expect(told('deadlock').verdict.log).toEqual([
      expect.stringContaining('WATCHDOG'),
      'E ActivityManager: ANR in org.example.notes',
    ]);
  });

  const GATES = [
    { check: 'add', from: 'system_server', to: 'wifi' },
    { check: 'find', from: 'app', to: 'wifi' },
    { check: 'transfer', from: 'servicemanager', to: 'app' },
    { check: 'call', from: 'app', to: 'system_server' },
  ];
  const withPolicy = (refused?) => {
    const policy = GATES.map((gate) => ({
      ...gate,
      allowed: gate.check !== refused,
      source: 'u:r:a:s0',
      target: 'u:r:b:s0',
    }));
    return outcomeOf(serviceCall(userSpace, WIFI_CALL, { from: 'addService', policy }));
  };

  it('a call passes SELinux’s four gates in their order', () => {
    const { run, verdict } = withPolicy();
    expect(run.steps.filter(({ kind }) => kind === 'gate').map(({ label }) => label)).toEqual(
      GATES.map(({ check }) => `SELinux ${check}: allowed`),
    );
    expect(verdict).toBeUndefined();
  });

  it.each(GATES)('refusing $check stops the call, with its denial', ({ check }) => {
    const { steps } = withPolicy(check).run;
    expect(steps.map(({ kind }) => kind)).not.toContain('permission');
    expect(steps.find(({ fault }) => fault).fault.log[0]).toMatch(
      new RegExp(`avc: denied \\{ ${check} \\} .* scontext=u:r:a:s0 tcontext=u:r:b:s0`),
    );
  });
});
