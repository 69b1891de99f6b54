import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, it } from 'vitest';
import { manifest, uses } from '../../../test/fixtures';
import { repositoryAt } from '../../../test/repository';
import { storyOf } from '../../workspace/review/summary';
import { reviewAsSarif } from './sarif';
import { openSides, reviewSides } from './sides';

const [top, start] = [mkdtempSync(join(tmpdir(), 'sandglass-test-')), process.cwd()];
afterEach(() => process.chdir(start));
afterAll(() => rmSync(top, { recursive: true }));

function repositoryWith(files) {
  const repository = repositoryAt(mkdtempSync(join(top, 'repository-')));
  repository.commit(files);
  process.chdir(repository.folder);
  return repository;
}

async function diff(oldSide, newSide, flags = {}) {
  const options = { runtime: 'granted', ...flags };
  const sides = await openSides([oldSide, newSide], options, { cwd: process.cwd(), warn: () => undefined });
  const review = await reviewSides(sides, options);
  return {
    ...review,
    ...storyOf(review),
    sarif: () => reviewAsSarif(review, sides.after.inputs, process.cwd()).runs[0],
  };
}
const app = (body) => manifest('a.b', `<uses-sdk android:minSdkVersion="32" android:targetSdkVersion="33" />\n${body}`);

it("takes the old side's target from --old-target-sdk, over its own", async () => {
  repositoryWith({ 'm.xml': app('') });
  expect((await diff('m.xml', 'm.xml', { oldTargetSdk: 32 })).headline).toContain('the target rose from 32 to 33');
});

it('gives SARIF all that code scanning needs, for a change on other releases too', async () => {
  const { write } = repositoryWith({ 'm.xml': app('') });
  const request = '<uses-permission android:name="android.permission.READ_SMS" android:maxSdkVersion="32" />';
  write({ 'm.xml': app(`    ${request}`), 'moved.xml': app(`\n\n${request}`) });
  const { tool, results } = (await diff('main:m.xml', 'm.xml')).sarif();
  expect(tool.driver.rules).toMatchObject([
    { id: 'permission-gained', fullDescription: { text: expect.any(String) }, help: { text: expect.any(String) } },
  ]);
  expect(results).toMatchObject([{ message: { text: expect.stringMatching(/READ_SMS.*Android 12L/) } }]);
  expect(results[0].locations[0].physicalLocation.region).toEqual({
    startLine: 4,
    startColumn: 5,
    endLine: 4,
    endColumn: 5 + request.length,
  });
  const hashOf = ([result]) => result.partialFingerprints.primaryLocationLineHash;
  expect(hashOf(results)).toMatch(/^[\da-f]{16}:1$/);
  expect(hashOf((await diff('main:m.xml', 'moved.xml')).sarif().results)).toBe(hashOf(results));
});

const script = (target, more = '') => `plugins { id 'com.android.application' }
android {
    namespace 'a.b'
    defaultConfig {
        minSdk 33
        targetSdk ${target}
    }
}
${more}`;
const source = (body) => manifest('', body).replace('package=""', '');
const PROJECT = {
  '.gitignore': 'build/\n',
  'settings.gradle': "include ':app', ':net'",
  'app/build.gradle': script(32),
  'app/src/main/AndroidManifest.xml': source(uses('NFC')),
  'app/src/debug/AndroidManifest.xml': source(''),
  'net/build.gradle': "plugins { id 'com.android.library' }\nandroid { namespace 'a.net' }",
  'net/src/main/AndroidManifest.xml': source(uses('INTERNET')),
};

it('compares whole projects, and names the line of the build script', async () => {
  const { write } = repositoryWith(PROJECT);
  write({ 'app/build.gradle': script(33, "dependencies { implementation project(':net') }") });
  const { groups, sarif } = await diff('main:.', '.');
  expect(groups.map(({ title }) => title)).toEqual([
    'a.b: the target rose from 32 to 33',
    'a.b: the module :net now brings a request',
  ]);
  expect(sarif().results.find(({ ruleId }) => ruleId === 'permission-lost').locations).toMatchObject([
    { physicalLocation: { artifactLocation: { uri: 'app/build.gradle' }, region: { startLine: 6 } } },
  ]);
});

it('takes neither a build nor another variant for a change', async () => {
  const { write } = repositoryWith(PROJECT);
  write({
    'app/build/intermediates/merged_manifests/release/AndroidManifest.xml': app(uses('NFC', 'CAMERA')),
    'app/src/debug/AndroidManifest.xml': source(uses('VIBRATE')),
  });
  expect((await diff('main:.', '.')).changes).toEqual([]);
  expect((await diff('main:.', '.', { variant: 'debug' })).headline).toBe(
    'a.b: src/debug now brings a request, so it gains VIBRATE.',
  );
});

it('says what a new dependency usually adds, and fails a merge that would stop the build', async () => {
  const capped = (level) =>
    source(`<uses-permission android:name="android.permission.NFC" android:maxSdkVersion="${level}" />`);
  const { write } = repositoryWith(PROJECT);
  write({ 'app/build.gradle': script(32, "dependencies { implementation 'androidx.work:work-runtime:2.9.0' }") });
  const { headline, context } = await diff('main:.', '.');
  expect(headline).toContain('it now depends on androidx.work:work-runtime, so it will probably request');
  expect(context).toEqual(['Only a build shows for certain what androidx.work:work-runtime brings.']);
  write({
    'app/build.gradle': script(32, "dependencies { implementation project(':net') }"),
    'app/src/main/AndroidManifest.xml': capped(40),
    'net/src/main/AndroidManifest.xml': capped(41),
  });
  expect((await diff('main:.', '.')).changes).toMatchObject([{ kind: 'build-fails', severity: 'error' }]);
});

it('finds no change in what npm has installed, and reads a submodule at each commit', async () => {
  const { 'net/build.gradle': library, 'net/src/main/AndroidManifest.xml': network, ...rest } = PROJECT;
  const outer = repositoryWith({
    ...rest,
    '.gitignore': 'node_modules/\n',
    'settings.gradle': `${PROJECT['settings.gradle']}, ':eye'\nproject(':eye').projectDir = file('node_modules/eye/android')`,
    'app/build.gradle': script(33, "dependencies { implementation project(':net')\nimplementation project(':eye') }"),
  });
  const inner = repositoryAt(join(outer.folder, 'net'));
  inner.commit({ 'build.gradle': library, 'src/main/AndroidManifest.xml': network });
  outer.commit({
    'node_modules/eye/android/build.gradle': library.replace('a.net', 'a.eye'),
    'node_modules/eye/android/src/main/AndroidManifest.xml': source(uses('CAMERA')),
  });
  inner.commit({ 'src/main/AndroidManifest.xml': source(uses('INTERNET', 'VIBRATE')) });
  expect((await diff('main:.', '.')).changes).toMatchObject([{ name: 'android.permission.VIBRATE' }]);
});
