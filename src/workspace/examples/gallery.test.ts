import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { inputsOf, opened } from '../../../test/device';
import { uses } from '../../../test/fixtures';
import { INTERNET } from '../../platform/names';
import { runScenario } from '../../simulation/binder/run/runScenario';
import { coldStart } from '../../simulation/binder/stories/coldStart';
import { inspectInputs } from '../capture/inspectInputs';
import { actionsUpTo, install, uninstall } from './example';
import { EXAMPLES } from './gallery';

async function stepsOf(example) {
  const inputs = await inputsOf(
    Object.fromEntries(
      example.files.map((path) => [path, readFileSync(`public/examples/${example.folder ?? example.id}/${path}`)]),
    ),
  );
  return Promise.all(
    example.steps.map(async ({ question }, index) => {
      const result = await opened({ inputs, actions: actionsUpTo(example, index) });
      return { ...result, answer: question && (await result.ask(question)) };
    }),
  );
}

const app = (step, name) => step.app(`org.example.${name}`);
const grant = (step, name, permission) => step.grant(`org.example.${name}`, permission);
const verdicts = (steps) => steps.flatMap(({ answer }) => answer?.verdict ?? []);

const RIGHT_RESULTS = {
  async crash([first]) {
    const diagnoses = await first.query('explain');
    expect(diagnoses.map(({ kind }) => kind)).toEqual(['permission-missing', 'binder-too-large', 'selinux-denied']);
    expect(diagnoses[0].settlement.text).toContain('maxSdkVersion');
  },
  code: ([first]) => expect(app(first, 'runs')).toMatchObject({ error: null, gids: [3003] }),
  hike([first]) {
    expect(app(first, 'hike')).toMatchObject({ uid: 10_214, gids: [3003] });
    expect(grant(first, 'hike', 'CAMERA').obtainedBy).toBe('prompt');
  },
  async internet([first, , , socket]) {
    expect(grant(first, 'radio', 'INTERNET').linuxGroups).toMatchObject([{ name: 'inet', gid: 3003 }]);
    expect(await first.query('packagesList')).toBe(
      'org.example.radio 10010 0 /data/data/org.example.radio default 1015,1028,3003\n',
    );
    expect((await first.query('launch', 'org.example.radio', {})).status).toMatch(/Groups:\t.*3003/);
    expect(socket.answer.verdict).toBe('granted');
  },
  async 'say-hello'([first]) {
    expect(app(first, 'greeter').gids).toEqual([8001]);
    const served = async (...more) => {
      const { query, workspace } = await opened({ ...first.workspace, actions: [...first.workspace.actions, ...more] });
      return Promise.all(
        [true, false].map(async (watchesAgain) =>
          (await query('daemon', workspace.actions, 8001, watchesAgain)).callers
            .filter(({ isServed }) => isServed)
            .map(({ uid }) => uid),
        ),
      );
    };
    expect(await served()).toEqual([[10_000], [10_000]]);
    expect(await served(uninstall('org.example.greeter'), install('AndroidManifest.xml'))).toEqual([[10_002], []]);
  },
  'say-hello-missing'(steps) {
    expect(steps.map((step) => [grant(step, 'greeter', 'SAY_HELLO').state, app(step, 'greeter').gids])).toEqual([
      ['granted', []],
      ['granted', [-1]],
      ['unknown', []],
    ]);
    expect(steps[2].finding('dangling-permission').source).toMatchObject({ file: 'platform.xml', line: 4 });
  },
  'sd-card'(steps) {
    expect([app(steps[0], 'camera').processGroups, verdicts(steps)]).toEqual([[1015], ['granted', 'denied']]);
    expect(steps[2].answer.printed).toContain('EACCES');
  },
  async 'fm-radio'(steps) {
    const [before, , , after] = steps;
    expect(
      [app(before, 'fmradio'), app(before, 'recorder'), app(after, 'fmradio')].map(({ processGroups }) =>
        processGroups.join(' '),
      ),
    ).toEqual(['1013 3002 3003 9997 50010', '1015 1023 3003 9997 50105', '1013 1015 1023 3002 3003 9997 50010']);
    expect(verdicts(steps)).toEqual(['denied', 'granted', 'granted', 'denied']);
    const { rows } = await before.query('compare', ['org.example.fmradio', 'org.example.recorder']);
    expect(rows.filter(({ ways }) => ways.length > 0).map(({ name, ways }) => [name, ways[0].snippet])).toEqual(
      ['sdcard_rw', 'media_rw'].map((name) => [name, uses('WRITE_MEDIA_STORAGE')]),
    );
  },
  'pasted-list'([
    {
      packages: [{ computed, nearestNames }],
    },
  ]) {
    expect(computed.app.requests).toHaveLength(6);
    expect(nearestNames.get('android.permission.CAMERA、')).toEqual({
      name: 'android.permission.CAMERA',
    });
    expect(nearestNames.has('android.permission.ACCESS_GPS_LOCATION')).toBe(false);
  },
  async 'cold-start'([, allowed, revoked]) {
    const request = {
      permission: 'android.permission.ACCESS_FINE_LOCATION',
      method: 'LocationManager.getLastKnownLocation',
    };
    const { guarded } = await allowed.query('followCall', request, 'android-9');
    const end = (step) =>
      runScenario(coldStart('android-9', guarded), {
        ...app(step, 'maps'),
        name: 'maps',
        groups: [],
      }).steps.findLast(({ depth }) => depth === 1).label;
    expect([end(allowed), end(revoked)]).toEqual(['returns', 'SecurityException']);
  },
  'modern-app': ([first]) => expect(app(first, 'trails')).toMatchObject({ error: null, gids: [3003] }),
  'device-list': ([{ packages }]) =>
    expect(packages.flatMap(({ observed }) => observed.gids).find(({ gid }) => gid === 3003)).toMatchObject({
      name: 'inet',
      candidates: [{ name: INTERNET }],
    }),
  'library-permission'(steps) {
    expect(steps.map((step) => app(step, 'weather').error)).toMatchObject([
      { code: 'INSTALL_FAILED_DUPLICATE_PERMISSION', otherParty: 'org.example.news' },
      null,
    ]);
  },
  'forgotten-plugin'(steps) {
    expect(steps.map((step) => app(step, 'terminal').error)).toMatchObject([
      null,
      { code: 'INSTALL_FAILED_UPDATE_INCOMPATIBLE' },
      { code: 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE', otherParty: 'org.example.terminal.styling' },
      null,
    ]);
  },
  'install-order': (steps) => expect(verdicts(steps)).toEqual(['denied', 'granted']),
  'wrong-partition'([wrong, right]) {
    expect(wrong.bootFailure.mends).toMatchObject([{ path: expect.stringMatching(/^product\//) }]);
    expect(grant(wrong, 'updater', 'REBOOT').why.at(-1).text).toBe(
      'Its allowlist entry is on system, but the app is on product.',
    );
    expect([right.bootFailure, app(right, 'updater').gids]).toEqual([null, [2001, 3003]]);
  },
  'storage-groups'(steps) {
    expect(verdicts(steps)).toEqual(['denied', 'granted']);
    expect(app(steps[1], 'gallery').processGroups).toEqual(app(steps[0], 'gallery').processGroups);
  },
  'missing-exported': (steps) =>
    expect(steps.map((step) => app(step, 'alarm').error?.offenders.length)).toEqual([2, undefined]),
  review: ([step]) => expect(step.packages.map(({ computed }) => computed.gids)).toEqual([[3003], [3003], [3003]]),
  signed: ([first, , last]) =>
    expect([grant(first, 'remote', 'org.example.radio.TUNE').state, app(last, 'radio').error.code]).toEqual([
      'granted',
      'INSTALL_FAILED_UPDATE_INCOMPATIBLE',
    ]),
  hang: async ([{ workspace }]) =>
    expect((await inspectInputs(workspace.inputs)).cycles.map((cycle) => cycle.map(({ pid }) => pid))).toEqual([
      [120, 122, 124],
    ]),
  trace: async ([{ workspace }]) =>
    expect((await inspectInputs(workspace.inputs)).trace).toMatchObject({
      fromTid: { 0: 122 },
      during: { 1: 0 },
      toTid: { 1: 122 },
    }),
  'uri-grant': (steps) => expect(verdicts(steps)).toEqual(['denied', 'granted', 'denied']),
  'permission-tree'(steps) {
    expect(steps.map((step) => app(step, 'calendar').grants[0].state)).toEqual(['unknown', 'unknown', 'granted']);
    expect(steps[1].last.refusal).toContain('is not allowed to add to permission tree');
  },
  'system-apps'([updated, adopted]) {
    expect(app(updated, 'tuner').gids).toEqual([2001]);
    expect(app(adopted, 'remote').grants).toMatchObject([{ state: 'granted', declaredBy: 'org.example.receiver' }]);
  },
};

// The update has no workspace of its own, and is followed through in e2e/recovery.spec.ts.
it.each(EXAMPLES.filter(({ update }) => !update))('$title', async (example) =>
  RIGHT_RESULTS[example.id](await stepsOf(example)),
);
