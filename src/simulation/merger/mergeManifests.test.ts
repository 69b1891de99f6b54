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

it('removes a request from every library, or from the one selected', async () => {
  const libraries = [manifest('l.one', request('NFC')), manifest('l.two', request('NFC'))];
  expect((await merged(request('NFC', 'tools:node="remove"'), ...libraries)).names).toEqual([]);
  expect((await merged(request('NFC', 'tools:node="remove" tools:selector="l.one"'), ...libraries)).names).toEqual([
    'NFC lib1.xml',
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
