import { expect, it } from 'vitest';
import { inputsOf } from '../../../test/device';
import { DUMPSYS } from '../../../test/dumps';
import { declares, manifest, setApp, setDevice, uses } from '../../../test/fixtures';
import { describeReleases } from '../../analysis/review/change';
import { toCsv } from '../../base/csv';
import { escapeXml } from '../../base/words';
import { shortPermission } from '../../platform/names';
import { completed, parted, swapped } from './baseline';
import { reviewAsHtml } from './html';
import { reviewAsMarkdown } from './markdown';
import { acrossReleases, alignSides, reviewOf } from './review';
import { areIdentical } from './sameness';
import { sideNames } from './sideNames';
import { waysIn } from './waysIn';

async function review(before, after, { api = 34, oldApi = api, actions = [] } = {}) {
  const side = async (files, level) => ({
    inputs: await inputsOf(files),
    actions: [setDevice({ api: level }), ...actions],
    isPartial: false,
  });
  const sides = alignSides(await side(before, oldApi), await side(after, api));
  const result = await reviewOf(...sides);
  return {
    ...result,
    kinds: result.changes.map(({ kind, name }) => `${kind} ${shortPermission(name)}`),
    widened: () => acrossReleases(result, ...sides),
    sides,
  };
}
const app = (body, options = {}) => ({ 'm.xml': manifest('a.b', body, { target: 34, ...options }) });
const service = (attributes) => `<application><service android:name=".S" ${attributes} /></application>`;

it('finds no change in order, repeats or a version bump', async () => {
  const before = app(uses('INTERNET', 'CAMERA'), { attributes: 'android:versionCode="1"' });
  expect(
    (await review(before, app(uses('CAMERA', 'INTERNET', 'CAMERA'), { attributes: 'android:versionCode="2"' }))).kinds,
  ).toEqual([]);
});

it('follows a gain to its gid, its line, and those who share the uid', async () => {
  const shared = (name, body) => manifest(name, body, { attributes: 'android:sharedUserId="a.s"' });
  const others = { c: shared('a.c'), d: shared('a.d') };
  const { changes } = await review(
    { b: shared('a.b'), ...others },
    { b: shared('a.b', uses('INTERNET')), ...others },
    { actions: ['b', 'c', 'd'].map((file) => setApp(file, { signer: 'one' })) },
  );
  expect(changes[0]).toMatchObject({
    message: 'a.b gains INTERNET, so gid 3003, and so do the 2 apps that share its uid (a.c and a.d).',
    source: { file: 'b', line: 3 },
  });
  expect(changes.filter(({ kind }) => kind === 'gid-gained').map((change) => change.package)).toEqual([
    'a.b',
    'a.c',
    'a.d',
  ]);
});

it.each([
  ['a loss', uses('INTERNET'), '', ['permission-lost INTERNET', 'gid-lost 3003']],
  [
    'an implied gain',
    '',
    uses('ACCESS_FINE_LOCATION'),
    ['permission-gained ACCESS_FINE_LOCATION', 'permission-gained ACCESS_COARSE_LOCATION'],
  ],
  ['a request that is denied', '', uses('REBOOT'), ['permission-requested REBOOT']],
  ['a weaker level', declares('a.P', 'signature'), declares('a.P', 'normal'), ['protection-weakened a.P']],
  ['a wider level', declares('a.P', 'signature'), declares('a.P', 'signature|privileged'), ['protection-weakened a.P']],
  ['an export', service('android:exported="false"'), service('android:exported="true"'), ['component-exposed a.b.S']],
  [
    'a lost guard',
    service('android:exported="true" android:permission="android.permission.BIND_JOB_SERVICE"'),
    service('android:exported="true"'),
    ['component-exposed a.b.S'],
  ],
  [
    'a new guard',
    service('android:exported="true"'),
    service('android:exported="true" android:permission="a.P"'),
    ['guard-changed a.b.S'],
  ],
])('finds %s', async (_, before, after, kinds) => {
  expect((await review(app(before), app(after))).kinds).toEqual(kinds);
});

it('finds an update that would no longer install', async () => {
  expect((await review({ a: 'radio.apk' }, { a: 'v2-dsa.apk' })).kinds).toEqual([
    'signer-changed org.example.radio',
    'update-fails INSTALL_FAILED_UPDATE_INCOMPATIBLE',
    'permission-gained RECORD_AUDIO',
  ]);
  expect((await review({ a: 'radio.apk' }, { a: 'rotated.apk' })).changes.map(({ severity }) => severity)).toEqual([
    'warning',
    'warning',
  ]);
  expect((await review(app(''), app('', { attributes: 'android:sharedUserId="a.s"' }))).kinds).toEqual([
    'shared-uid-changed a.s',
    'update-fails INSTALL_FAILED_UID_CHANGED',
  ]);
});

it('compares platform files, lists and dumps', async () => {
  const mapping = (gid) =>
    `<permissions>\n<permission name="android.permission.CAMERA"><group gid="${gid}" /></permission></permissions>`;
  expect(
    (await review({ ...app(uses('CAMERA')), p: mapping('camera') }, { ...app(uses('CAMERA')), p: mapping('inet') }))
      .kinds,
  ).toEqual(['gid-gained 3003', 'mapping-added CAMERA', 'gid-lost 1006', 'mapping-removed CAMERA']);
  const list = (gids) => ({ list: `a.b 10001 0 /data/data/a.b default ${gids}\n` });
  expect((await review(list('none'), list('3003'))).kinds).toEqual(['gid-gained 3003']);
  expect(
    (
      await review(
        { dump: DUMPSYS },
        { dump: DUMPSYS.replace('CAMERA: granted=true', 'CAMERA: granted=false') },
        { api: null },
      )
    ).kinds,
  ).toEqual(['permission-lost CAMERA', 'gid-lost 1006']);
});

it('compares one input on two releases', async () => {
  expect((await review(app(uses('CAMERA')), app(uses('CAMERA')), { oldApi: 10 })).kinds).toEqual(['gid-lost 1006']);
});

it('says on which releases a change holds, and what holds only elsewhere', async () => {
  const { changes, elsewhere } = await (
    await review(
      app(''),
      app(`${uses('INTERNET')}<uses-permission android:name="android.permission.NFC" android:maxSdkVersion="28" />`),
    )
  ).widened();
  expect(describeReleases(changes[0].releases)).toBe('every release');
  expect(describeReleases(elsewhere.find(({ name }) => name.endsWith('NFC')).releases)).toBe('Android 2.3 to 9');
});

it('pairs two manifests that have no name, and takes the rest of a partial side from the other', async () => {
  const nameless = (body) => manifest('', body);
  expect((await review({ 'before.xml': nameless('') }, { 'after.xml': nameless(uses('NFC')) })).kinds).toEqual([
    'permission-gained NFC',
  ]);
  const baseline = { inputs: await inputsOf({ old: manifest('a.b') }), actions: [], isPartial: true };
  const { changes } = await reviewOf(
    ...alignSides(baseline, {
      inputs: await inputsOf({ other: manifest('a.c', uses('CAMERA')), now: manifest('a.b', uses('NFC')) }),
      actions: [],
    }),
  );
  expect(changes.map(({ message }) => message)).toEqual(['a.b gains NFC.']);
});

it('keeps names as text in Markdown, HTML and CSV', async () => {
  const name = '=1+1 <img src=x> [a](b) `c` @team | *d* http://e.f';
  const result = await review(app(''), app(uses(escapeXml(name))));
  const markdown = reviewAsMarkdown(result);
  expect(markdown.replace(/^\*\*|\*\*$|\*\*note\*\*|<br><sub>|<\/sub>/gm, '').replace(/`[\w.:/@]+`/g, '')).not.toMatch(
    /[<[\]`@|*]|http:/,
  );
  expect(reviewAsHtml(result, { before: [], after: result.sides[1].inputs })).not.toContain('<img');
  expect(toCsv([[result.changes[0].name, ' @x', 'a"b', -1]])).toBe(`\ufeff"'${name}","' @x","a""b",-1\r\n`);
});

const provider = (inner) =>
  `${declares('a.S', 'signature')}<application><provider android:name=".P" android:authorities="a" android:exported="true" android:permission="a.S">${inner}</provider></application>`;
const guarded = service('android:exported="true" android:permission="a.S"');

it.each([
  [
    'a path is opened',
    provider(''),
    provider('<path-permission android:pathPrefix="/" android:readPermission="android.permission.INTERNET" />'),
  ],
  ['it is enabled', service('android:exported="true" android:enabled="false"'), service('android:exported="true"')],
  ['its guard is no longer declared', declares('a.S', 'signature') + guarded, guarded],
])('finds a component exposed when %s', async (_, before, after) => {
  expect((await review(app(before), app(after))).changes[0].kind).toBe('component-exposed');
});

it.each(['package="a.b"', ''])('sees a gain in the main source set of a module with "%s"', async (name) => {
  const source = (body) => manifest('a.b', body).replace('package="a.b"', name);
  const module = (folder, body) => ({
    [`${folder}/src/debug/AndroidManifest.xml`]: source(uses('INTERNET')),
    [`${folder}/src/main/AndroidManifest.xml`]: source(body),
    [`${folder}/src/profile/AndroidManifest.xml`]: source(uses('INTERNET')),
  });
  const { kinds } = await review(module('old', ''), module('new', uses('INTERNET')));
  expect(kinds).toEqual(['permission-gained INTERNET', 'gid-gained 3003']);
});

it.each([
  ['', 'note'],
  ['android:minSdkVersion="14"', 'error'],
])('weighs a provider that only old releases open by the minimum "%s"', async (minimum, severity) => {
  const side = (body) => ({ m: manifest('a.b', `<uses-sdk android:targetSdkVersion="34" ${minimum} />${body}`) });
  const { widened } = await review(
    side(''),
    side('<application><provider android:name=".P" android:authorities="a" /></application>'),
  );
  expect((await widened()).elsewhere).toMatchObject([{ kind: 'component-exposed', severity }]);
});

it.each([
  ['LAUNCHER', 'note'],
  ['DEFAULT', 'warning'],
])('takes a new MAIN activity of category %s for a %s', async (category, severity) => {
  const activity = `<application><activity android:name=".A" android:exported="true"><intent-filter><action android:name="android.intent.action.MAIN" /><category android:name="android.intent.category.${category}" /></intent-filter></activity></application>`;
  expect((await review(app(''), app(activity))).changes).toMatchObject([{ severity }]);
});

it('tells sides that are the same from sides that only have the same effect', async () => {
  const [one, two] = [app(uses('NFC', 'CAMERA')), app(uses('CAMERA', 'NFC'))];
  const [before, after] = (await review(one, one)).sides;
  const onReleases = (...apis) => ({ ...after, actions: [...after.actions, ...apis.map((api) => setDevice({ api }))] });
  const built = (side) => ({ ...side, inputs: side.inputs.map((file) => ({ ...file, facts: { form: 'apk' } })) });
  expect(areIdentical(before, onReleases(30, 34))).toBe(true);
  expect(areIdentical(before, onReleases(30))).toBe(false);
  expect(areIdentical(before, { ...after, actions: [...after.actions, setApp('m.xml', { signer: 'a' })] })).toBe(false);
  expect(areIdentical(built(before), built(after))).toBe(false);
  expect(areIdentical(...(await review(one, two)).sides)).toBe(false);
});

it('names a side by what differs, and keeps the other files on both when the sides are swapped', async () => {
  const baseline = { inputs: await inputsOf({ old: manifest('a.b') }), actions: [], isPartial: true };
  const now = { inputs: await inputsOf({ other: manifest('a.c'), now: manifest('a.b', uses('NFC')) }), actions: [] };
  const { inputs } = completed(baseline, now);
  expect([sideNames(inputs, now.inputs), sideNames(now.inputs, inputs)]).toEqual([
    { own: ['old'], shared: ['other'] },
    { own: ['now'], shared: ['other'] },
  ]);
  const turned = swapped(baseline, now);
  const { changes } = await reviewOf(...alignSides(turned.baseline, turned));
  expect(changes.map(({ message }) => message)).toEqual(['a.b loses NFC.']);
});

it.each([
  ['dangerous', 34, 'at the prompt'],
  ['dangerous', 22, 'with no prompt'],
  ['normal', 34, 'with no prompt'],
])('says how other apps get a new %s permission on API %i', async (level, api, words) => {
  expect((await review(app(''), app(declares('a.P', level)), { api })).changes[0].nextStep).toContain(words);
});

it('draws a new component behind its new permission, and another permission by itself', async () => {
  const { changes } = await review(app(''), app(declares('a.S', 'dangerous') + declares('a.T') + guarded));
  expect(waysIn(changes)).toMatchObject([
    {
      access: { component: 'service', before: [], after: [{ permission: 'a.S', level: 'dangerous', asksUser: true }] },
      standsFor: [{ name: 'a.b.S' }, { name: 'a.S' }],
    },
    { change: { name: 'a.T' } },
  ]);
});

it.each([
  ['alone', {}, [setApp('new', { targetSdk: 28 })]],
  ['beside another nameless app', { other: manifest('', uses('VIBRATE')) }, []],
])('parts two versions %s, so that only their difference shows', async (_, others, later) => {
  const inputs = await inputsOf({
    ...others,
    old: manifest('', uses('CAMERA')),
    new: manifest('', uses('CAMERA', 'NFC')),
  });
  const { baseline, ...now } = parted({ older: 'old', newer: 'new' }, { inputs, actions: [] });
  const { changes } = await reviewOf(...alignSides(baseline, { ...now, actions: later }));
  expect(changes.map(({ message }) => message)).toEqual(['unnamed.app gains NFC.']);
});
