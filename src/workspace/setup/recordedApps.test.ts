import { describe, expect, it } from 'vitest';
import { abxOf } from '../../../test/binary';
import { deviceOf, inputsOf } from '../../../test/device';
import { BUGREPORT, DUMPSYS, PACKAGES_XML, stacks } from '../../../test/dumps';
import { manifest, uses } from '../../../test/fixtures';
import { packageBytes, zipOf } from '../../../test/packages';
import { SAVED_AS } from '../../../test/savedAs';

const CAMERA = 'org.example.camera';

describe('a dump', () => {
  it("gives the release, and gids from the device's own grants and mappings", async () => {
    const { api, app, packages, grant, finding } = await deviceOf(null, { dump: DUMPSYS });
    expect([api, app(CAMERA).gids, app('org.example.media').gids, app('org.example.media').app.place]).toEqual([
      29,
      [1006, 3003],
      [3003],
      'system/priv-app',
    ]);
    expect(packages.flatMap(({ differences }) => differences)).toEqual([]);
    expect(DUMPSYS.split('\n')[grant(CAMERA, 'CAMERA').why.at(-1).source.line - 1]).toContain('CAMERA: granted=true');
    expect(finding('public-platform-key').message).toContain('"platform"');
  });

  it('computes the gids, and does not copy the printed ones', async () => {
    const { app, account } = await deviceOf(null, { dump: DUMPSYS.replace('gids=[3003, 1006]', 'gids=[3003, 1015]') });
    expect([app(CAMERA).gids, account(CAMERA).differences.map(({ gid, onlyIn }) => `${gid} ${onlyIn}`)]).toEqual([
      [1006, 3003],
      ['1006 computed', '1015 observed'],
    ]);
  });

  it('can be acted on, and takes a new app beside its own', async () => {
    const revoke = { type: 'revoke', package: CAMERA, permission: 'android.permission.CAMERA' };
    const { app } = await deviceOf(null, { dump: DUMPSYS, 'new.xml': manifest('a.b', uses('CAMERA')) }, revoke);
    expect([app(CAMERA).gids, app('a.b').gids, app('a.b').uid]).toEqual([[3003], [1006], 10000]);
  });

  it.each(Object.entries(SAVED_AS))('is read the same as %s, alone and in a bugreport', async (_, save) => {
    for (const text of [DUMPSYS, BUGREPORT])
      expect((await deviceOf(null, { x: save(text) })).app(CAMERA).gids).toEqual([1006, 3003]);
  });
});

it('keeps of a bugreport only what it needs, on the same lines', async () => {
  const [{ text }] = await inputsOf({
    'report.zip': zipOf({ 'version.txt': '2.0', 'bugreport-x.txt': BUGREPORT, 'FS/data/anr/old': stacks() }),
  });
  const lineOf = (whole) => whole.split('\n').indexOf('binder state:');
  expect([text.includes('private'), lineOf(text)]).toEqual([false, lineOf(BUGREPORT)]);
});

describe('packages.xml', () => {
  it.each([
    ['text', PACKAGES_XML],
    ['ABX', abxOf(PACKAGES_XML)],
  ])('is read as %s, with the run-time grants beside it', async (_, data) => {
    const runtime =
      '<runtime-permissions>\n<pkg name="a.b"><item name="android.permission.CAMERA" granted="true" /></pkg></runtime-permissions>';
    const { api, app, state } = await deviceOf(null, { 'packages.xml': data, runtime });
    expect([api, app('a.b').uid, app('a.b').gids, state('a.b', 'CAMERA')]).toEqual([27, 10044, [3003], 'granted']);
  });

  it.each([
    [34, 'runtime-permissions.xml'],
    [35, 'dumpsys package'],
  ])('of API %i asks for %s', async (api, wanted) => {
    const { finding } = await deviceOf(null, { 'packages.xml': PACKAGES_XML.replace('"27"', `"${api}"`) });
    expect(finding('runtime-grants-not-recorded').message).toContain(wanted);
  });

  it('computes nothing where the file holds no grants', async () => {
    const { account, finding } = await deviceOf(null, { 'packages.xml': PACKAGES_XML.replace(/<perms>.*/, '') });
    expect([
      account('a.b').computed,
      account('a.b').observed.entry.uid,
      finding('grants-not-recorded').severity,
    ]).toEqual([null, 10044, 'note']);
  });
});

it('takes uids and places from pm list packages', async () => {
  const list =
    'package:/data/app/~~aB==/c.d-x==/base.apk=c.d uid:10300,1010300\npackage:/product/priv-app/B/B.apk=a.b uid:10041\n';
  const { app, account } = await deviceOf(34, { list, 'm.xml': manifest('a.b') });
  expect([account('c.d').observed.entry.uid, app('a.b').uid, app('a.b').app.place]).toEqual([
    10300,
    10041,
    'product/priv-app',
  ]);
});

it('shows the grants as not known when a dump is cut before them', async () => {
  const { account, findings } = await deviceOf(null, {
    dump: DUMPSYS.slice(0, DUMPSYS.indexOf('    install permissions', DUMPSYS.indexOf(CAMERA))),
  });
  expect([account(CAMERA).computed, account(CAMERA).observed.gids, findings[0].message]).toEqual([
    null,
    null,
    expect.stringContaining('ends before the grants'),
  ]);
});

it("takes an image's release from build.prop, and its partitions from folders with a slot", async () => {
  const { api, state } = await deviceOf(null, {
    'i.zip': zipOf({
      'system_a/build.prop': 'ro.build.version.sdk=25\n',
      'system_a/priv-app/R/R.apk': packageBytes('remote.apk'),
    }),
  });
  expect([api, state('org.example.remote', 'REBOOT')]).toEqual([25, 'granted']);
});
