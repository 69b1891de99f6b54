import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { dumpsys, packageBlock } from '../../../test/dumps';
import { manifest, setApp, setDevice, uses } from '../../../test/fixtures';

const LIST = 'a.b 10200 0 /data/user/0/a.b default:targetSdkVersion=29 none\n';

it('reads a request whose tag has the android prefix', async () => {
  const m = manifest('a.b', '<android:uses-permission android:name="android.permission.INTERNET" />');
  expect((await device(34, { m })).app('a.b').gids).toEqual([3003]);
});

it('warns of a misspelt request tag', async () => {
  const m = manifest('a.b', '<user-permission android:name="android.permission.INTERNET" />');
  expect((await device(34, { m })).finding('line-passed-over').message).toContain('<user-permission>');
});

it('takes the target from the last <uses-sdk>, or else from the list', async () => {
  const targetOf = async (m) => (await device(34, { m, LIST })).app('a.b').app.targetSdk;
  expect(await targetOf(manifest('a.b', '<uses-sdk android:targetSdkVersion="33" />', { target: 24 }))).toBe(33);
  expect(await targetOf(manifest('a.b'))).toBe(29);
});

it('takes the uid from the list where the grants come without one', async () => {
  const grants =
    '<runtime-permissions><pkg name="a.b"><item name="android.permission.CAMERA" granted="true" flags="0" /></pkg></runtime-permissions>';
  expect((await device(29, { grants, LIST })).app('a.b').uid).toBe(10200);
});

it('shows a package that user 0 lacks as another user has it', async () => {
  const block = packageBlock('a.b', 10200, { gids: [1006], runtime: [['CAMERA', true]] }).replace(
    'User 0:',
    'User 0: installed=false\n      runtime permissions:\n        android.permission.CAMERA: granted=false\n    User 11:',
  );
  const { app, account, finding } = await device(29, { dump: dumpsys(block) });
  expect([app('a.b').gids, account('a.b').differences, finding('not-for-first-user').package]).toEqual([
    [1006],
    [],
    'a.b',
  ]);
});

it("follows an image's allowlist property, unless the user sets one", async () => {
  const files = {
    'system/priv-app/A/AndroidManifest.xml': manifest('a.b', uses('REBOOT')),
    'vendor/build.prop': 'ro.control_privapp_permissions=log\n',
  };
  expect((await device(29, files)).state('a.b', 'REBOOT')).toBe('granted');
  expect((await device(29, files, setDevice({ allowlistMode: 'enforce' }))).state('a.b', 'REBOOT')).toBe('denied');
});

it('warns of one uid that is given to two unrelated apps', async () => {
  const { finding } = await device(
    34,
    { b: manifest('a.b'), c: manifest('a.c') },
    setApp('b', { uid: 10300 }),
    setApp('c', { uid: 10300 }),
  );
  expect(finding('uid-given-twice').package).toBe('a.c');
});
