import { gzipSync } from 'node:zlib';
import { createTar } from 'nanotar';
import { describe, expect, it } from 'vitest';
import { PERFETTO_PACKETS, protobuf } from '../../../test/binary';
import { zipOf } from '../../../test/packages';
import { deviceOf } from '../../../test/device';
import { BUGREPORT } from '../../../test/dumps';
import { declares, manifest, uses } from '../../../test/fixtures';
import { openBytes, readBytes } from '../../../test/open';
import { withoutSources } from '../../../test/savedAs';
import { LIMITS } from '../../formats/limits';
import { store } from '../stored/format';
import { readStored } from '../stored/readStored';
import { excessOf } from '../stored/room';

const onlyApp = async (files) => (await deviceOf(null, files)).packages[0];

describe('an image', () => {
  it("names gids in each partition's etc/group, and has XML that only Android takes", async () => {
    const app = await onlyApp({
      'system/etc/permissions/a.xml':
        '<?xml version="2.0"?>\n<permissions/>\n<permission name="old"name="a.P"><group gid="odm_led"/></permission>',
      'odm/etc/group': 'odm_led::6501:\n',
      'odm/etc/passwd': 'odm_led::6501:6501::/:/bin/sh\n',
      'system/app/A/AndroidManifest.xml': manifest(
        'a.b',
        `${declares('a.P', 'normal')}<uses-permission android:name="a.P"/>`,
      ),
    });
    expect(app.computed.gids).toEqual([6501]);
  });

  it('of a preview is the release that its codename became', async () => {
    const { api, assumptions } = await deviceOf(null, {
      'system/build.prop': 'ro.build.version.sdk=34\nro.build.version.codename=VanillaIceCream\n',
      'system/app/A/AndroidManifest.xml': manifest('a.b', '', { target: 'VanillaIceCream' }),
    });
    expect([api, assumptions[0].targetSdk]).toEqual([35, { value: 35, origin: 'manifest' }]);
  });
});

it("takes an apktool folder's target from apktool.yml, and not its old manifest", async () => {
  const { assumptions } = await deviceOf(null, {
    'out/AndroidManifest.xml': manifest('a.b', uses('INTERNET')),
    'out/original/AndroidManifest.xml': manifest('a.b', ''),
    'out/apktool.yml': "apkFileName: a.apk\nsdkInfo:\n  minSdkVersion: '14'\n  targetSdkVersion: 29\n",
  });
  expect(assumptions).toMatchObject([{ targetSdk: { value: 29, origin: 'manifest' } }]);
});

it('places an app by a list that has no uids', async () => {
  const { packages, assumptions, findings } = await deviceOf(33, {
    list: 'package:/product/app/A/A.apk=a.b\npackage:c.d\n',
    'AndroidManifest.xml': manifest('a.b', ''),
  });
  expect(packages.map(({ observed }) => observed.uidMembers)).toEqual([['a.b'], ['c.d']]);
  expect(assumptions[0].place).toEqual({ value: 'product/app', origin: 'device' });
  expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

describe("aapt's output", () => {
  const manifestOf = async (text) => withoutSources((await readBytes('out', text)).content.manifest);

  it.each([
    ['android', '(type 0x10)0x1d', '(type 0x11)0x12', '(type 0x12)0xffffffff'],
    ['http://schemas.android.com/apk/res/android', '29', '0x00000012', 'true'],
  ])('as a tree gives levels and components: %s', async (android, target, level, isTrue) => {
    expect(
      await manifestOf(`  E: manifest (line=2)
    A: package="a.b" (Raw: "a.b")
    E: uses-sdk (line=3)
      A: ${android}:targetSdkVersion(0x01010270)=${target}
    E: permission (line=4)
      A: ${android}:name(0x01010003)="a.P" (Raw: "a.P")
      A: ${android}:protectionLevel(0x01010009)=${level}
    E: application (line=5)
      E: service (line=6)
        A: ${android}:name(0x01010003)="a.b.S" (Raw: "a.b.S")
        A: ${android}:exported(0x01010010)=${isTrue}
`),
    ).toMatchObject({
      packageName: 'a.b',
      usesSdk: { targetSdkVersion: '29' },
      permissions: [{ name: 'a.P', protectionLevel: 'signature|privileged' }],
      components: [{ name: 'a.b.S', exported: 'true' }],
    });
  });

  it('as badging leaves out the requests that the tool made up', async () => {
    expect(
      await manifestOf(`package: name='a.b' versionCode='7'
minSdkVersion:'21'
uses-permission: name='a.WRITE' maxSdkVersion='28'
uses-permission: name='a.READ' maxSdkVersion='28'
uses-implied-permission: name='a.READ' maxSdkVersion='28' reason='requested WRITE'
`),
    ).toMatchObject({
      versionCode: '7',
      usesSdk: { minSdkVersion: '21' },
      requests: [{ name: 'a.WRITE', maxSdkVersion: '28' }],
    });
  });
});

describe('an archive', () => {
  const pathsIn = async (name, bytes) => (await openBytes(name, bytes)).map(({ path, status }) => `${path} ${status}`);
  const tar = createTar([
    { name: './app/AndroidManifest.xml', data: manifest('a.b', '') },
    { name: 'notes', data: 'Hello' },
  ]);

  it('may be a tar, compressed or not, and says when it is cut', async () => {
    expect(await pathsIn('a.tgz', gzipSync(tar))).toEqual(['a.tgz/app/AndroidManifest.xml read']);
    expect((await readBytes('a.tar', tar.subarray(0, 600))).problem.cause).toMatch(/cut short/);
  });

  it("gives the bugreport and trace of a zip inside it, and nothing of other zips or of the report's old files", async () => {
    const report = zipOf({
      'bugreport-a.txt': BUGREPORT,
      'FS/data/system/packages.list': 'a.b 10001 0 /data/data/a.b',
      'FS/data/misc/perfetto-traces/bugreport/systrace.pftrace': protobuf(...PERFETTO_PACKETS),
    });
    const other = zipOf({ 'a/AndroidManifest.xml': manifest('a.b', ''), b: 'two' });
    expect(await pathsIn('all.zip', zipOf({ 'logs/phone.zip': report, 'old.zip': other }))).toEqual([
      'all.zip/logs/phone.zip/FS/data/misc/perfetto-traces/bugreport/systrace.pftrace read',
      'all.zip/logs/phone.zip/bugreport-a.txt read',
    ]);
  });
});

it.each([
  ['  android.permission.CAMERA: granted=true\n', /whose they are/, /no grep/],
  ['<!DOCTYPE html>\n<html><body>&lt;manifest</body></html>', /web page/, /raw file/],
  [Buffer.concat([Buffer.alloc(1024), Buffer.from([0xe2, 0xe1, 0xf5, 0xe0])]), /EROFS/, /extract/],
])('refuses with the cause and what to bring: %#', async (bytes, cause, remedy) => {
  expect((await readBytes('f', bytes)).problem).toMatchObject({
    cause: expect.stringMatching(cause),
    remedy: expect.stringMatching(remedy),
  });
});

describe('saved work', () => {
  it('keeps a warning that only the bytes could show', async () => {
    const file = await readBytes('f', Buffer.from(manifest('a.b', '<application android:label="Café"/>'), 'latin1'));
    expect(file.warnings).toHaveLength(1);
    expect(readStored(JSON.stringify(store({ inputs: [file], actions: [] }, {}))).inputs[0].warnings).toEqual(
      file.warnings,
    );
  });

  it('names the largest file when there is too much', () => {
    const half = ' '.repeat(LIMITS.keptCharacters / 2);
    const files = [
      { path: 'a', text: half },
      { path: 'logs/b', text: half },
    ];
    expect(excessOf({ files })).toBeUndefined();
    expect(excessOf({ files, baseline: { files: [{ path: 'logs/c', text: `${half} ` }] } })).toMatch(/largest is c\./);
  });
});
