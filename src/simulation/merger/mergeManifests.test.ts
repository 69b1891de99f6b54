import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, setApp } from '../../../test/fixtures';
import { shortPermission } from '../../platform/names';

const request = (name, attributes = '') =>
  `<uses-permission android:name="android.permission.${name}" ${attributes} />`;

async function merged(main, ...libraries) {
  const files = Object.fromEntries(libraries.map((text, index) => [`lib${index}.xml`, text]));
  const result = await device(
    34,
    { 'main.xml': manifest('a.b', main), ...files },
    ...Object.keys(files).map((file) => setApp(file, { libraryOf: 'main.xml' })),
  );
  return {
    ...result,
    names: result.app('a.b').app.requests.map(({ name, source }) => `${shortPermission(name)} ${source.file}`),
  };
}

it('says which library capped a request, unless the cap is removed', async () => {
  const library = manifest('l', request('CAMERA', 'android:maxSdkVersion="28"'));
  const { state, why } = (await merged(request('CAMERA'), library)).grant('a.b', 'CAMERA');
  expect([state, why[1]]).toMatchObject([
    'dropped',
    { text: expect.stringContaining('lib0.xml caps it'), source: { file: 'lib0.xml', line: 3 } },
  ]);
  for (const marker of ['tools:remove="android:maxSdkVersion"', 'tools:node="replace"'])
    expect((await merged(request('CAMERA', marker), library)).state('a.b', 'CAMERA')).toBe('granted');
});

it('removes a request from every library, and keeps the element that selects only one, as Gradle does', async () => {
  const libraries = [manifest('l.one', request('NFC')), manifest('l.two', request('NFC'))];
  expect((await merged(request('NFC', 'tools:node="remove"'), ...libraries)).names).toEqual([]);
  expect((await merged(request('NFC', 'tools:node="remove" tools:selector="l.one"'), ...libraries)).names).toEqual([
    'NFC main.xml',
  ]);
});

it('adds what an old library target implies', async () => {
  expect((await merged('', manifest('l', request('READ_CONTACTS'), { target: 15 }))).names).toEqual([
    'READ_CONTACTS lib0.xml',
    'READ_CALL_LOG lib0.xml',
  ]);
  expect((await merged('', manifest('l', '', { target: 3 }))).names.map((name) => name.split(' ')[0])).toEqual([
    'WRITE_EXTERNAL_STORAGE',
    'READ_PHONE_STATE',
    'READ_EXTERNAL_STORAGE',
  ]);
  expect((await merged('', manifest('l'))).names).toEqual([]);
});

it("gives the same answer from Gradle's report, with or without the manifest", async () => {
  const report = `-- Merging decision tree log ---
uses-permission#android.permission.CAMERA
ADDED from [org.example:scanner:1.2] /cache/scanner/AndroidManifest.xml:9:5-65
\tandroid:maxSdkVersion
\t\tADDED from [org.example:legacy:0.9] /cache/legacy/AndroidManifest.xml:7:9-35
\tandroid:name
\t\tADDED from [org.example:scanner:1.2] /cache/scanner/AndroidManifest.xml:9:22-62
`;
  const answer = /scanner:1\.2 brought it.*legacy:0\.9 capped it/;
  expect((await device(34, { report })).finding('merged-permission').message).toMatch(answer);
  expect(
    (await device(34, { report, 'm.xml': manifest('a.b', request('CAMERA')) }))
      .grant('a.b', 'CAMERA')
      .why.map(({ text }) => text)
      .join(),
  ).toMatch(answer);
});

it('adds READ_EXTERNAL_STORAGE for any library whose target is below that of the app, unless it is removed', async () => {
  const library = (target) =>
    manifest('l', request('WRITE_EXTERNAL_STORAGE', 'android:maxSdkVersion="28"'), { target });
  expect((await merged('', library(33))).names).toContain('READ_EXTERNAL_STORAGE lib0.xml');
  expect((await merged('', library(34))).names).toEqual(['WRITE_EXTERNAL_STORAGE lib0.xml']);
  expect((await merged(request('READ_EXTERNAL_STORAGE', 'tools:node="remove"'), library(33))).names).toHaveLength(1);
});

it('reports two values of one attribute, with the line that mends it', async () => {
  const library = manifest('l', request('CAMERA', 'android:maxSdkVersion="28"'));
  const { snippet, message, source } = (await merged(request('CAMERA', 'android:maxSdkVersion="32"'), library)).finding(
    'merge-conflict',
  );
  expect([message, source.file]).toEqual([
    expect.stringMatching(/"32" in main.xml:3, and "28" in lib0.xml:3/),
    'main.xml',
  ]);
  const mended = await merged(snippet, library);
  expect([mended.finding('merge-conflict'), mended.app('a.b').app.requests[0].maxSdkVersion]).toEqual([
    undefined,
    '32',
  ]);
});

const inApp = (body, attributes = '') => `<application ${attributes}>${body}</application>`;

it.each([
  [
    'a strict element that differs',
    request('NFC', 'tools:node="strict"'),
    request('NFC', 'android:maxSdkVersion="9"'),
    /tools:node="replace"/,
  ],
  ['a selector with no removal', request('NFC', 'tools:selector="l"'), '', /works only with/],
  ['a replacement with no value', inApp('', 'tools:replace="label"'), '', /gives it no value/],
  ['a removal with a value', inApp('', 'android:label="x" tools:remove="android:label"'), '', /also sets it/],
  ['twins that differ', request('NFC') + request('NFC', 'android:maxSdkVersion="9"'), '', /also declared/],
  ['two labels', inApp('', 'android:label="x"'), inApp('', 'android:label="y"'), /tools:replace="android:label"/],
  [
    'a higher minimum',
    '<uses-sdk android:minSdkVersion="21"/>',
    '<uses-sdk android:minSdkVersion="26"/>',
    /overrideLibrary="l"/,
  ],
])('stops the build for %s', async (_, main, library, said) => {
  expect((await merged(main, manifest('l', library))).finding('merge-conflict').message).toMatch(said);
});

it('lets tools:overrideLibrary accept a higher minimum', async () => {
  const main = '<uses-sdk android:minSdkVersion="21" tools:overrideLibrary="x, l.*"/>';
  const result = await merged(main, manifest('l.one', '<uses-sdk android:minSdkVersion="26"/>'));
  expect([result.finding('merge-conflict'), result.app('a.b').app.minSdk]).toEqual([undefined, 21]);
});

it('carries out markers on the application, on components and on intent filters', async () => {
  const filter = (action, more = '') => `<intent-filter ${more}><action android:name="${action}"/></intent-filter>`;
  const receiver = (name, body, more = '') =>
    `<receiver android:name="${name}" android:exported="true" ${more}>${body}</receiver>`;
  const main = inApp(
    receiver('l.Both', filter('OWN') + filter('SAME') + filter('GONE', 'tools:node="remove"')) +
      receiver('l.Bare', '', 'tools:node="mergeOnlyAttributes"') +
      '<service tools:node="removeAll"/>',
    'tools:remove="android:debuggable"',
  );
  const library = inApp(
    receiver('.Both', filter('SAME') + filter('GONE') + filter('THEIRS')) +
      receiver('.Bare', filter('THEIRS'), 'android:permission="l.GUARD"') +
      '<service android:name=".Sync"/>',
    'android:debuggable="true"',
  );
  const { application, components } = (await merged(main, manifest('l', library))).app('a.b').app;
  expect(application.debuggable).toBeUndefined();
  expect(components.map(({ name, actions, permission }) => [name, actions, permission])).toEqual([
    ['l.Both', ['OWN', 'SAME', 'THEIRS'], undefined],
    ['l.Bare', undefined, 'l.GUARD'],
  ]);
});

it.each([
  ['<application><uses-library android:required="false" /></application>', 'has no android:name'],
  ['<uses-feature android:glEsVersion="0x0000FFFF" />', 'glEsVersion below 1.0'],
])('stops the build for %s in a library', async (body, words) => {
  const { findings } = await merged('', manifest('l.l', body));
  expect(findings.find(({ code }) => code === 'merge-conflict').message).toContain(words);
});
