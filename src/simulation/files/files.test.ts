import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';

const FILES = { plain: manifest('p.p'), writer: manifest('w.w', uses('WRITE_EXTERNAL_STORAGE', 'INTERNET')) };
const file = (who, access, path) => ({ kind: 'file', who, access, path });

it.each([
  [10, 'p.p', 'read', '/sdcard/a.txt', 'granted'],
  [16, 'p.p', 'read', '/sdcard/a.txt', 'granted'],
  [18, 'p.p', 'write', '/sdcard/Android/data/p.p/a.txt', 'denied'],
  [19, 'p.p', 'read', '/sdcard/a.txt', 'denied'],
  [19, 'p.p', 'write', '/sdcard/Android/data/p.p/a.txt', 'granted'],
  [19, 'w.w', 'write', '/sdcard/a.txt', 'granted'],
  [19, 'w.w', 'write', '/storage/1234-5678/a.txt', 'denied'],
  [19, 'w.w', 'read', '/storage/emulated/10/a.txt', 'denied'],
  [23, 'p.p', 'write', '/sdcard/Android/data/p.p/a.txt', 'granted'],
  [23, 'p.p', 'read', '/sdcard/a.txt', 'denied'],
  [23, 'w.w', 'write', '/sdcard/a.txt', 'granted'],
  [23, 'w.w', 'write', '/storage/1234-5678/a.txt', 'denied'],
  [29, 'w.w', 'write', '/sdcard/a.txt', 'denied'],
  [33, 'w.w', 'write', '/sdcard/a.txt', 'denied'],
  [33, 'p.p', 'write', '/sdcard/DCIM/a.jpg', 'undetermined'],
  [33, 'w.w', 'read', '/sdcard/Android/data/p.p/a.txt', 'denied'],
  [33, 'p.p', 'write', '/sdcard/Android/data/p.p/a.txt', 'granted'],
  [28, 'p.p', 'write', '/data/user/0/p.p/files/a.db', 'granted'],
  [28, 'w.w', 'read', '/data/data/w.w/../p.p/files/a.db', 'denied'],
  [28, 'uid:0', 'write', '/system/new', 'denied'],
  [28, 'p.p', 'execute', '/system/bin/sh', 'granted'],
  [33, 'uid:19999', 'read', '/sdcard/a.txt', 'undetermined'],
  [28, 'p.p', 'read', '/not/listed', 'undetermined'],
])('API %i: %s may %s %s: %s', async (api, who, access, path, verdict) => {
  expect((await (await device(api, FILES)).ask(file(who, access, path))).verdict).toBe(verdict);
});

it('uses exactly one class of bits, and needs x on every directory', async () => {
  const ls =
    '----rw-rw- 1 u0_a1 inet 0 2020-01-01 00:00 /dev/odd\ndrwxr-x--- 1 root inet 0 2020-01-01 00:00 /dev/in\n-rw-rw-rw- 1 root root 0 2020-01-01 00:00 /dev/in/open';
  const { ask } = await device(19, { ...FILES, ls });
  const answers = await Promise.all(
    [
      file('w.w', 'read', '/dev/odd'),
      file('p.p', 'read', '/dev/odd'),
      file('w.w', 'read', '/dev/in/open'),
      file('p.p', 'read', '/dev/in/open'),
    ].map(ask),
  );
  expect(answers.map(({ verdict }) => verdict)).toEqual(['denied', 'granted', 'granted', 'denied']);
  expect(answers[3].remedies[0].snippet).toBe(uses('INTERNET'));
});

it('takes nodes from ueventd.rc and their groups from config.fs', async () => {
  const { ask, openings } = await device(28, {
    ...FILES,
    rc: '/dev/tuner* 0660 system vendor_tuner',
    fs: '[AID_VENDOR_TUNER]\nvalue: 2901',
    xml: '<permissions><permission name="android.permission.WRITE_EXTERNAL_STORAGE"><group gid="vendor_tuner" /></permission></permissions>',
  });
  const [member, stranger] = await Promise.all(['w.w', 'p.p'].map((who) => ask(file(who, 'write', '/dev/tuner0'))));
  // The mode lets the member in, and stock Android's policy knows nothing of the device.
  expect(member.gates.slice(-2).map(({ verdict }) => verdict)).toEqual(['granted', 'undetermined']);
  expect(stranger.verdict).toBe('denied');
  expect(openings.get(2901)).toMatchObject([{ what: '/dev/tuner*', access: 'read, write' }]);
});

it.each([
  [28, 'p.p', 'EACCES (Permission denied)'],
  [29, 'p.p', 'EPERM (Operation not permitted)'],
  [29, 'uid:1013', 'It cannot be told'],
  [29, 'uid:99000', 'EACCES (Permission denied)'],
  [34, 'w.w', 'Allowed'],
])('API %i: a socket for %s: %s', async (api, who, headline) => {
  expect((await (await device(api, FILES)).ask({ kind: 'socket', who, socket: 'ip' })).headline).toBe(headline);
});
