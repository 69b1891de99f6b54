import { expect, it } from 'vitest';
import { inputsOf } from '../../../test/device';
import { declares, manifest, setApp, setDevice, uses } from '../../../test/fixtures';
import { shortPermission } from '../../platform/names';
import { loadProjectReader } from '../inputs/sortInputs';
import { reviewAsMarkdown } from './markdown';
import { acrossReleases, alignSides, reviewOf } from './review';
import { entriesOf, storyOf, withoutRepeats } from './summary';

async function review(before, after, { api = 36, oldApi = api, actions = [], newActions = [] } = {}) {
  const side = async (files, level, more = []) => ({
    inputs: await inputsOf(files),
    actions: [setDevice({ api: level }), ...actions, ...more],
  });
  const sides = alignSides(await side(before, oldApi), await side(after, api, newActions));
  const result = withoutRepeats(await reviewOf(...sides));
  const serious = result.changes.filter(({ severity }) => severity !== 'note');
  return { ...result, ...storyOf(result), sides, serious, names: serious.map(({ name }) => shortPermission(name)) };
}
const app = (target, body = '') => ({ m: manifest('a.b', body, { target }) });
const namesByCause = ({ groups }) =>
  Object.fromEntries(groups.map(({ title, changes }) => [title, changes.map(({ name }) => shortPermission(name))]));

it('opens with a raised target, tells its losses once, and says that neither version installs', async () => {
  const { headline, context, groups, serious } = await review(app(3), app(21));
  expect(headline).toMatch(/^a\.b: the target rose from 3 to 21, so it loses \d+ implied permissions\.$/);
  expect(context[0]).toContain('Neither version installs on Android 16');
  expect([groups.length, entriesOf(groups[0]).length, serious]).toEqual([1, 1, []]);
});

it('tells apart what the target did, what was edited and what a library brings', async () => {
  const library = (body) => ({ 'net/src/main/AndroidManifest.xml': manifest('a.net', body) });
  const result = await review(
    { ...app(32, uses('NFC')), ...library('') },
    { ...app(33, uses('ACCESS_FINE_LOCATION')), ...library(uses('INTERNET')) },
    { actions: [setApp('net/src/main/AndroidManifest.xml', { libraryOf: 'm' })] },
  );
  expect(namesByCause(result)).toEqual({
    'a.b: the target rose from 32 to 33': ['POST_NOTIFICATIONS'],
    'a.b: a request was added': expect.arrayContaining(['ACCESS_FINE_LOCATION']),
    'a.b: the module net now brings a request': ['INTERNET'],
    'a.b: a request was removed': ['NFC'],
  });
  expect(result.groups[0].cause.source).toMatchObject({ file: 'm', line: 2 });
});

it('puts what others gain through a uid under the edit that gave it', async () => {
  const shared = (name, body) => manifest(name, body, { attributes: 'android:sharedUserId="a.s"' });
  const { headline, groups } = await review(
    { b: shared('a.b'), c: shared('a.c') },
    { b: shared('a.b', uses('INTERNET')), c: shared('a.c') },
    { actions: ['b', 'c'].map((file) => setApp(file, { signer: 'one' })) },
  );
  expect([headline, groups.length]).toEqual([
    'a.b: a request was added, so it gains INTERNET. That also reaches a.c.',
    1,
  ]);
});

it('blames a release, and a key', async () => {
  const camera = app(34, uses('CAMERA'));
  expect((await review(camera, camera, { oldApi: 10 })).headline).toBe(
    'The release goes from Android 2.3 to Android 16, so a.b loses gid 1006.',
  );
  const reboot = app(34, uses('REBOOT'));
  expect((await review(reboot, reboot, { newActions: [setApp('m', { signer: 'platform' })] })).headline).toBe(
    'a.b: its signing key changed, so it gains REBOOT.',
  );
});

it('warns of notifications that a target loses, unless it asks for them', async () => {
  const { serious, headline } = await review(app(32), app(33));
  expect(headline).toContain('so it cannot show notifications');
  expect(serious).toMatchObject([{ nextStep: expect.stringMatching(/^Add /), snippet: uses('POST_NOTIFICATIONS') }]);
  const pushed =
    '<application><service android:name=".Push" android:exported="false"><intent-filter><action android:name="com.google.firebase.MESSAGING_EVENT" /></intent-filter></service></application>';
  expect((await review(app(32, pushed), app(33, pushed))).changes).toMatchObject([
    { kind: 'permission-lost', severity: 'warning', nextStep: expect.stringMatching(/^Add POST_NOTIFICATIONS/) },
  ]);
  expect((await review(app(32), app(33, uses('POST_NOTIFICATIONS')))).names).toEqual([]);
});

it('makes an error of a service that a raised target crashes, and a note of its mending', async () => {
  const body = `${uses('POST_NOTIFICATIONS', 'FOREGROUND_SERVICE')}<application><service android:name=".Sync" android:foregroundServiceType="dataSync" /><service android:name=".Other" android:foregroundServiceType="dataSync" /></application>`;
  const line = uses('FOREGROUND_SERVICE_DATA_SYNC');
  const { serious, headline } = await review(app(33, body), app(34, body));
  expect(headline).toMatch(/rose from 33 to 34, so it .*crash.*Sync/);
  expect(serious).toMatchObject([
    { kind: 'feature-broken', severity: 'error', nextStep: expect.stringMatching(/^Add /), snippet: line },
  ]);
  expect((await review(app(34, body), app(34, body))).changes).toEqual([]);
  const mended = await review(app(34, body), app(34, line + body));
  expect([mended.serious, mended.groups.length]).toEqual([[], 1]);
});

it('warns of what a split no longer gives, unless the app has chosen among the successors', async () => {
  const located = uses('ACCESS_FINE_LOCATION', 'ACCESS_COARSE_LOCATION');
  expect((await review(app(28, located), app(29, located))).names).toEqual(['ACCESS_BACKGROUND_LOCATION']);
  const before = uses('POST_NOTIFICATIONS', 'READ_EXTERNAL_STORAGE');
  const after = `${uses('POST_NOTIFICATIONS', 'READ_MEDIA_AUDIO')}<uses-permission android:name="android.permission.READ_EXTERNAL_STORAGE" android:maxSdkVersion="32" />`;
  expect((await review(app(32, before), app(33, after))).names).toEqual([]);
});

it('warns when a permission comes to need a prompt, or ceases to', async () => {
  const [old, modern] = [22, 23].map((target) => app(target, uses('CAMERA')));
  expect((await review(old, modern, { api: 28 })).headline).toContain('so it must now ask for CAMERA');
  expect((await review(modern, old, { api: 28 })).headline).toMatch(/fell from 23 to 22, .* gets CAMERA unasked/);
});

it('marks a request that is new but denied', async () => {
  expect((await review(app(34), app(34, uses('REBOOT')))).headline).toBe(
    'a.b: a request was added, so it asks for REBOOT without being granted it.',
  );
});

it('compares usesPermissionFlags, on the releases that read them', async () => {
  const scan = (flags) => app(34, `<uses-permission android:name="android.permission.BLUETOOTH_SCAN" ${flags} />`);
  const [plain, flagged] = [scan(''), scan('android:usesPermissionFlags="neverForLocation"')];
  const flagChanges = async (...sides) =>
    (await review(...sides)).changes.flatMap(({ kind, severity }) =>
      kind === 'permission-flags-changed' ? severity : [],
    );
  expect(await flagChanges(flagged, plain)).toEqual(['warning']);
  expect(await flagChanges(plain, flagged)).toEqual(['note']);
  expect(await flagChanges(flagged, scan('android:usesPermissionFlags="0x10000"'))).toEqual([]);
  expect(await flagChanges(flagged, plain, { api: 30 })).toEqual([]);
});

it('holds an assumed target still from release to release', async () => {
  const sdk = (more) => ({ m: manifest('a.b', `${more}${uses('ACCESS_FINE_LOCATION')}`) });
  const result = await review(sdk('<uses-sdk android:targetSdkVersion="36" />'), sdk(''));
  expect((await acrossReleases(result, ...result.sides)).elsewhere).toEqual([]);
});

it('finds no news below the minimum of an app, or before a permission exists', async () => {
  const from = (name, minimum, target, body = '') =>
    manifest(name, `<uses-sdk android:minSdkVersion="${minimum}" android:targetSdkVersion="${target}" />${body}`);
  const result = await review(
    { phone: from('a.b', 32, 32) },
    { phone: from('a.b', 32, 33, uses('POST_NOTIFICATIONS')), watch: from('a.c', 34, 34) },
  );
  expect((await acrossReleases(result, ...result.sides)).elsewhere).toEqual([]);
});

it('takes an old project whole, and a loose manifest for the one that it is like', async () => {
  const source = (body) => manifest('', body).replace('package=""', '');
  const project = (top, files) =>
    Object.entries({
      'settings.gradle': "include ':app'",
      'app/build.gradle':
        "plugins { id 'com.android.application' }\nandroid { namespace 'a.b'\ndefaultConfig { targetSdk 34 } }",
      'app/src/main/AndroidManifest.xml': source(uses('NFC')),
      ...files,
    }).map(([path, text]) => ({
      status: 'read',
      path: `${top}/${path}`,
      text,
      label: '',
      content: { kind: 'project-file' },
      warnings: [],
    }));
  const after = {
    inputs: project('new', { 'app/src/release/AndroidManifest.xml': source(uses('VIBRATE')) }),
    actions: [],
  };
  await loadProjectReader(after.inputs);
  const gains = async (inputs) =>
    (await reviewOf(...alignSides({ inputs, actions: [], isPartial: true }, after))).changes.map(
      ({ kind, name }) => `${kind} ${shortPermission(name)}`,
    );
  expect(await gains(project('old'))).toEqual(['permission-gained VIBRATE']);
  expect(await gains(await inputsOf({ 'old.xml': source(uses('NFC', 'WAKE_LOCK')) }))).toEqual([
    'permission-lost WAKE_LOCK',
  ]);
});

it('fits Markdown in a comment, with the worst change and a count of the rest', async () => {
  const change = (index, severity) => ({
    package: `p${index % 40}`,
    kind: 'component-exposed',
    name: String(index),
    severity,
    message: `${severity} ${'*'.repeat(500)}`,
    nextStep: '_'.repeat(500),
    side: 'after',
    why: [],
  });
  const many = (severity) => Array.from({ length: 200 }, (_, index) => change(index, severity));
  const markdown = reviewAsMarkdown(
    {
      apis: { before: 36, after: 36 },
      context: [],
      changes: [...many('note'), change(7, 'error')],
      elsewhere: many('warning'),
    },
    `https://example.org/#${'a'.repeat(31_000)}`,
  );
  expect(markdown.length).toBeLessThan(65_000);
  expect(markdown).toMatch(/Open this review[^]*\*\*error\*\*[^]*And \d+ more changes[^]*\*\*warning\*\*/);
});

it('says that a target is assumed before it blames that target', async () => {
  const open =
    '<application><service android:name=".S"><intent-filter><action android:name="a" /></intent-filter></service></application>';
  expect((await review(app(null, open), app(null, open + uses('NFC')))).context).toEqual([
    'a.b states no target, so API 36 is assumed.',
    expect.stringMatching(/^As assumed, neither version installs/),
  ]);
  expect((await review(app(36, open), app(36, open + uses('NFC')))).context.join()).not.toContain('assumed');
});

const exported = (guard) =>
  `<application><service android:name=".Run" android:exported="true" ${guard && `android:permission="${guard}"`} /></application>`;

it.each([
  ['', declares('a.P') + exported('a.P'), 'a service was added, so it opens Run to apps that hold a.P'],
  [exported('a.P'), exported(''), 'its components changed, so it opens Run to any app'],
  [exported(''), '', 'a service was removed, so it closes Run to other apps'],
])('names the component and its guard in the headline (%#)', async (before, after, words) => {
  expect((await review(app(34, before), app(34, after))).headline).toBe(`a.b: ${words}.`);
});

it('calls a rename a rename, by the last word of the name or by what it guards', async () => {
  const owner = (name, more = '') => app(34, declares(name, 'signature') + more);
  expect(namesByCause(await review(owner('x.RUN'), owner('y.RUN', uses('y.RUN'))))).toEqual({
    'a.b: x.RUN was renamed to y.RUN': ['y.RUN', 'x.RUN'],
    'a.b: a request was added': ['y.RUN'],
  });
  const { headline, groups } = await review(owner('a.P', exported('a.P')), owner('a.Q', exported('a.Q')));
  expect([headline, groups.length]).toEqual(['a.b: a.P was renamed to a.Q. Other apps must request the new name.', 1]);
  expect((await review(owner('a.P'), owner('a.Q'))).headline).not.toContain('renamed');
});
