import { describe, expect, it } from 'vitest';
import { device, opened } from '../../../test/device';
import { manifest, setApp, setDevice, uses } from '../../../test/fixtures';
import { openBytes } from '../../../test/open';
import { zipOf } from '../../../test/packages';
import { folderInputs, project } from '../../../test/projects';
import { SAMPLE_PROJECT, sourceManifest } from '../../../test/sampleProject';
import { store } from '../stored/format';
import { readStored } from '../stored/readStored';

const MAIN = 'app/src/main/AndroidManifest.xml';
const asks = (...names) => sourceManifest(uses(...names));
const appScript = (body = '') =>
  `plugins { id 'com.android.application' }\nandroid { defaultConfig { applicationId 'a.b'; minSdk 24; targetSdk 35 } }\n${body}`;
const library = (body = '') => `apply plugin: 'com.android.library'\n${body}`;

describe('a plain project', () => {
  it('is one app, of the first flavour and release', async () => {
    const { names, first, requested, facts, assumed } = await project(SAMPLE_PROJECT);
    expect([names, first.targetSdk, first.minSdk, assumed]).toEqual([['org.example.walks.free'], 35, 24, []]);
    expect([requested, first.requests[1].broughtBy]).toEqual([
      ['VIBRATE', 'INTERNET', 'WAKE_LOCK'],
      ':core:net-client',
    ]);
    expect(first.components[0].name).toBe('org.example.code.Home');
    expect(facts.variants).toEqual(['freeRelease', 'freeDebug', 'paidRelease', 'paidDebug']);
    expect(facts.expected.map(({ name }) => name.replace(/.*\./, ''))).toEqual([
      'ACCESS_NETWORK_STATE',
      'FOREGROUND_SERVICE',
      'RECEIVE_BOOT_COMPLETED',
    ]);
  });

  it('follows the variant in its id, target, source sets, placeholders and libraries', async () => {
    const { names, first, requested, facts } = await project(SAMPLE_PROJECT, setDevice({ variant: 'paidDebug' }));
    expect([names, first.targetSdk, first.application.debuggable]).toEqual([['org.example.walks.debug'], 34, 'true']);
    expect(requested).toEqual(['SYSTEM_ALERT_WINDOW', 'NFC', 'ACCESS_COARSE_LOCATION', 'INTERNET']);
    expect(facts.expected.map(({ name }) => name)).not.toContain('android.permission.WAKE_LOCK');
  });

  it('reads the same from a zip, and from saved work, which holds no password', async () => {
    const zip = zipOf(
      Object.fromEntries(Object.entries(SAMPLE_PROJECT).map(([path, text]) => [`walks-main/${path}`, text])),
    );
    const inputs = (await openBytes('walks.zip', zip)).map((each) => each.file ?? each);
    const saved = JSON.stringify(store({ inputs, actions: [] }, {}));
    expect(saved).not.toContain('hunter2');
    expect((await opened(readStored(saved))).app('org.example.walks.free').app.requests).toHaveLength(3);
  });

  it('keeps loose source sets apart, as older saved work has them', async () => {
    const { packages } = await device(34, {
      [MAIN]: manifest('a.b'),
      'app/src/debug/AndroidManifest.xml': asks('NFC'),
    });
    expect(packages.map(({ name }) => name)).toEqual(['a.b', 'a.b.debug']);
  });

  it('merges a library before those that it uses, in the flavour that the app asks for', async () => {
    const { facts, requested } = await project({
      'settings.gradle': '',
      'app/build.gradle': appScript(
        `android.defaultConfig.missingDimensionStrategy 'store', 'open'\ndependencies { api project(':base'); api project(':top') }`,
      ),
      [MAIN]: asks(),
      'base/build.gradle': library(`android { flavorDimensions 'store'; productFlavors { play {}; open {} } }`),
      'base/src/play/AndroidManifest.xml': asks('CAMERA'),
      'base/src/open/AndroidManifest.xml': asks('NFC'),
      'top/build.gradle': library(`dependencies { implementation project(':base') }`),
    });
    expect([facts.libraries, requested]).toEqual([[':top', ':base'], ['NFC']]);
  });

  it('lists no library as an app, and says so', async () => {
    const result = await project({ 'build.gradle': library(), 'src/main/AndroidManifest.xml': asks('NFC') });
    expect([result.packages, result.findings.map(({ code }) => code)]).toEqual([[], ['no-application-module']]);
  });

  it('shows both of two modules with one id', async () => {
    const files = {
      'settings.gradle': '',
      'app/build.gradle': appScript(),
      [MAIN]: asks(),
      'wear/build.gradle': appScript(),
    };
    expect((await project(files)).names).toEqual(['a.b', 'a.b.wear']);
  });

  it('gives the line of a damaged manifest', async () => {
    const [, file] = await folderInputs({
      'app/build.gradle': appScript(),
      [MAIN]: '<manifest>\n<application>\n</manifest>',
    });
    expect(file).toMatchObject({ status: 'broken', problem: { file: MAIN, line: 3 } });
  });

  it('does not call a permission missing that an unseen library usually adds', async () => {
    const service =
      '<application><service android:name=".Sync" android:foregroundServiceType="shortService"/></application>';
    const severityWith = async (name) => {
      const { findings } = await project({
        'app/build.gradle': appScript(`dependencies { api '${name}' }`),
        [MAIN]: sourceManifest(service),
      });
      return findings.find(({ permission }) => permission === 'android.permission.FOREGROUND_SERVICE').severity;
    };
    expect(await severityWith('androidx.work:work-runtime:2.9.0')).toBe('note');
    expect(await severityWith('org.example:other:1')).not.toBe('note');
  });
});

describe('what cannot be read', () => {
  const files = {
    'app/build.gradle.kts': '\nplugins { id("acme.android.application") }\nandroid { namespace = "a.b" }',
    [MAIN]: asks(),
  };

  it('is one assumption, on the line of the plug-in, until it is answered', async () => {
    expect((await project(files)).assumed).toEqual(['app/build.gradle.kts:2']);
    const answered = await project(
      files,
      setApp(MAIN, { applicationId: 'c.d', targetSdk: 30, answers: { minSdk: '26' } }),
    );
    expect([answered.assumed, answered.names, answered.first.targetSdk, answered.first.minSdk]).toEqual([
      [],
      ['c.d'],
      30,
      26,
    ]);
  });

  it('assumes no target that the manifest could not be built with', async () => {
    const old =
      '<application><service android:name=".S"><intent-filter><action android:name="A"/></intent-filter></service></application>';
    const { first, error } = await project({ ...files, [MAIN]: sourceManifest(old) });
    expect([first.targetSdk, error('a.b')]).toEqual([30, null]);
  });

  it('takes the libraries around an app whose script is missing', async () => {
    const result = await project({
      [MAIN]: asks(),
      'app/src/debug/AndroidManifest.xml': asks('NFC'),
      'net/src/main/AndroidManifest.xml': asks('INTERNET'),
    });
    expect([result.names, result.requested, result.assumed]).toEqual([['unnamed.app'], ['INTERNET'], [`${MAIN}:1`]]);
  });
});

describe('a built project', () => {
  const report = `-- Merging decision tree log ---
uses-permission#android.permission.NFC
ADDED from /home/app/src/main/AndroidManifest.xml:3:5-67
uses-permission#android.permission.INTERNET
ADDED from [org.example:net:1.0] /cache/net/AndroidManifest.xml:3:5-67
uses-permission#android.permission.CAMERA
ADDED from [org.example:net:1.0] /cache/net/AndroidManifest.xml:4:5-67
\ttools:node
\t\tADDED from [org.example:net:1.0] /cache/net/AndroidManifest.xml:4:5-67
`;
  const reported = {
    'app/build.gradle': appScript(),
    [MAIN]: [asks('NFC'), 1000],
    'app/build/outputs/logs/manifest-merger-debug-report.txt': [report, 9000],
  };
  const merged = {
    ...reported,
    'app/build/intermediates/merged_manifest/debug/processDebugMainManifest/AndroidManifest.xml': [
      manifest('a.b', uses('NFC', 'INTERNET'), { target: 35 }),
      9000,
    ],
  };

  it.each([
    ['report', reported],
    ['merged manifest', merged],
  ])('takes the requests of its only variant from the %s', async (_, files) => {
    const { facts, requested, first } = await project(files);
    expect([facts.variant, facts.isStale, requested]).toEqual(['debug', false, ['NFC', 'INTERNET']]);
    expect(first.requests.map(({ broughtBy }) => broughtBy)).toEqual([undefined, 'org.example:net:1.0']);
    expect((await project(files, setDevice({ variant: 'release' }))).requested).toEqual(['NFC']);
  });

  it('says that the output is older, by its time or by its content', async () => {
    expect((await project({ ...merged, [MAIN]: [asks('NFC'), 20_000] })).finding('stale-build').message).toContain(
      `${MAIN} changed`,
    );
    const edited = { ...merged, [MAIN]: asks('VIBRATE') };
    expect((await project(edited)).finding('stale-build').message).toMatch(/lacks VIBRATE.*has NFC/);
    expect((await project(edited, setApp(MAIN, { answers: { build: 'ignored' } }))).requested).toEqual(['VIBRATE']);
  });
});

describe('a framework', () => {
  it('links the packages of React Native that package.json names', async () => {
    const { requested, first } = await project({
      'package.json': JSON.stringify({ dependencies: { 'react-native': '1', '@acme/files': '1', off: '1' } }),
      'react-native.config.js': `module.exports = { dependencies: { off: { platforms: { android: null } } } };`,
      'android/settings.gradle': `include ':app'`,
      'android/app/build.gradle': appScript(),
      [`android/${MAIN}`]: asks('INTERNET'),
      'node_modules/@acme/files/android/src/main/AndroidManifest.xml': asks('WRITE_EXTERNAL_STORAGE'),
      'node_modules/@acme/files/example/android/app/src/main/AndroidManifest.xml': asks('NFC'),
      'node_modules/off/android/src/main/AndroidManifest.xml': asks('CAMERA'),
      'node_modules/stray/android/src/main/AndroidManifest.xml': asks('VIBRATE'),
    });
    expect([requested, first.requests[1].broughtBy]).toEqual([
      ['INTERNET', 'WRITE_EXTERNAL_STORAGE', 'READ_EXTERNAL_STORAGE'],
      '@acme/files',
    ]);
  });

  it("merges Flutter's local plug-ins into the app, and finds its output at the top", async () => {
    const files = {
      'pubspec.yaml':
        'dependencies:\n  flutter:\n    sdk: flutter\n  scan:\n    path: plugins/scan\n\n  local_auth: ^2.0.0\n',
      'android/settings.gradle': `include ":app"`,
      'android/app/build.gradle': appScript(
        'android.defaultConfig {\nminSdk flutter.minSdkVersion\ntargetSdk flutter.targetSdkVersion }',
      ),
      [`android/${MAIN}`]: asks(),
      'android/app/src/debug/AndroidManifest.xml': asks('INTERNET'),
      'plugins/scan/android/build.gradle': library(),
      'plugins/scan/android/src/main/AndroidManifest.xml': asks('CAMERA'),
    };
    const { names, requested, assumed, facts } = await project(files);
    expect([names, requested, assumed]).toEqual([['a.b'], ['CAMERA'], ['android/app/build.gradle:5']]);
    expect(facts.expected[0]).toMatchObject({ name: 'android.permission.USE_BIOMETRIC', source: { line: 7 } });
    const built = await project({
      ...files,
      'build/app/intermediates/merged_manifests/release/AndroidManifest.xml': manifest('a.b', uses('CAMERA', 'NFC'), {
        target: 33,
      }),
    });
    expect([built.requested, built.first.targetSdk]).toEqual([['CAMERA', 'NFC'], 33]);
  });

  it("takes a Flutter plug-in from the archive that another variant's build has left", async () => {
    const { requested, facts } = await project({
      'pubspec.yaml': 'dependencies:\n  camera: any\n',
      'android/app/build.gradle': appScript(),
      [`android/${MAIN}`]: asks(),
      'build/camera_android/outputs/aar/camera_android-debug.aar': zipOf({
        'AndroidManifest.xml': manifest('l', uses('CAMERA'), { target: 35 }),
      }),
    });
    expect([requested, facts.unseen]).toEqual([['CAMERA'], []]);
  });

  it('reads an Expo app from its configuration', async () => {
    const android = { package: 'a.b', permissions: ['CAMERA'], blockedPermissions: ['android.permission.VIBRATE'] };
    const { names, requested, facts } = await project({
      'package.json': JSON.stringify({ dependencies: { expo: '1' } }),
      'tsconfig.json': '{}',
      'app.json': JSON.stringify({ expo: { android } }),
    });
    const expected = facts.expected.map(({ name }) => name).join();
    expect([names, requested, /INTERNET/.test(expected), /VIBRATE/.test(expected)]).toEqual([
      ['a.b'],
      ['CAMERA'],
      true,
      false,
    ]);
  });
});

it.each([
  ['8.9.0', '', 'a.b', []],
  ['9.0.0', '', 'a.b', ['both have the namespace']],
  ['9.0.0', 'android.uniquePackageNames=false', 'a.b', []],
  ['8.9.0', '', 'walks', ['has no dot']],
])('%#: with plug-in %s, holds namespaces and the id to its rules', async (version, properties, id, words) => {
  const namespace = `android { namespace 'a.code' }`;
  const { findings } = await project({
    'settings.gradle': `include ':app', ':lib'`,
    'build.gradle': `plugins { id 'com.android.application' version '${version}' apply false }`,
    'gradle.properties': properties,
    'app/build.gradle': appScript(`${namespace}\ndependencies { implementation project(':lib') }`).replace('a.b', id),
    'lib/build.gradle': library(namespace),
    [MAIN]: asks('NFC'),
  });
  expect(findings.filter(({ code }) => code === 'merge-conflict').map(({ message }) => message)).toEqual(
    words.map((each) => expect.stringContaining(each)),
  );
});

it('reads the release block, and a library whose name holds that of another catalogue', async () => {
  const { names, requested, facts } = await project({
    'settings.gradle': `include ':app'`,
    'gradle/libs.versions.toml': '[libraries]\nui-work = "androidx.work:work-runtime:2.9.0"',
    'gradle/ui.versions.toml': '[libraries]',
    'app/build.gradle': appScript(`android { buildTypes { release {
      applicationIdSuffix '.live'; manifestPlaceholders = [radio: 'NFC'] } } }
      dependencies { implementation libs.ui.work }`),
    [MAIN]: asks('android.permission.${radio}'),
  });
  expect([names, requested, facts.unseen[0].name]).toEqual([['a.b.live'], ['NFC'], 'androidx.work:work-runtime:2.9.0']);
});

it('states an assumption for an id that is made of a blanked value', async () => {
  const { assumed } = await project({
    'gradle.properties': 'customer=acme',
    'settings.gradle': `include ':app'`,
    'app/build.gradle': appScript('android { defaultConfig { applicationId "a.${customer}" } }'),
    [MAIN]: asks('NFC'),
  });
  expect(assumed).toHaveLength(1);
});

it("does not take what a script says of one variant for the app's own", async () => {
  const { names, assumed } = await project({
    'settings.gradle': `include ':app'`,
    'app/build.gradle': appScript(`android { productFlavors { file { applicationIdSuffix '.f' } } }
      androidComponents { onVariants(selector().withBuildType('debug')) { it.applicationId.set('x.y') } }`),
    [MAIN]: asks('NFC'),
  });
  expect([names, assumed.length]).toEqual([['a.b.f'], 1]);
});

it('follows a top script that sets the target of each Android module', async () => {
  const { first } = await project({
    'settings.gradle': `include ':app'`,
    'build.gradle': `subprojects { afterEvaluate { if (it.hasProperty('android')) android.defaultConfig.targetSdk = 33 } }`,
    'app/build.gradle': appScript(),
    [MAIN]: asks('NFC'),
  });
  expect(first.targetSdk).toBe(33);
});
