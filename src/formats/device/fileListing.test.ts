import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatMode, parseMode } from './fileEntry';
import { readText } from '../intake/readText';

const entriesOf = (text) => readText('ls', text).content.entries;

it.each([
  [
    'toolbox',
    '/mnt:\nd---rwxr-x system   sdcard_rw          2012-01-01 12:00 sd card',
    { path: '/mnt/sd card', mode: 0o075, owner: 'system', group: 'sdcard_rw' },
  ],
  [
    'toolbox with numbers',
    '/a:\n-rw-r----- 1000     1032       4096 2012-01-01 12:00 b',
    { path: '/a/b', owner: '1000', group: '1032' },
  ],
  [
    'toolbox -Z',
    '/dev:\ncrw-rw---- root     mtp               u:object_r:mtp_device:s0 mtp_usb',
    { path: '/dev/mtp_usb', group: 'mtp', label: 'u:object_r:mtp_device:s0' },
  ],
  [
    'toybox -Z',
    'crw-rw---- 1 system vpn u:object_r:tun_device:s0:c1,c2 10, 200 2019-02-12 09:15 /dev/a:b',
    { path: '/dev/a:b', type: 'c', owner: 'system' },
  ],
  [
    'toybox -n',
    'walleye:/data # ls -ln misc\ndrwxrws--T 2 1002 1002 3.4K 2019-02-12 09:15 bt',
    { path: '/data/misc/bt', mode: 0o3770, owner: '1002' },
  ],
  [
    'toolbox of one file',
    '$ ls -l /dev/tty3\ncrw-rw---- root     mtp       10,  39 2019-02-12 09:15 tty3',
    { path: '/dev/tty3' },
  ],
  [
    'toolbox -d',
    '$ ls -ld /data/misc\ndrwxrwx--t system   misc              2019-02-12 09:15 misc',
    { path: '/data/misc' },
  ],
  [
    'a folder in its namesake',
    '$ ls -l /data/misc\ndrwxrwx--t system   misc              2019-02-12 09:15 misc',
    { path: '/data/misc/misc' },
  ],
  [
    'the files that a pattern names',
    'phone:/dev # ls -l tty*\ncrw-rw---- 1 root mtp 10,  39 2019-02-12 09:15 tty3',
    { path: '/dev/tty3' },
  ],
  [
    'busybox',
    '$ adb shell ls -l /system/bin\nlrwxr-xr-x    1 root  shell  6 Jan  1  2009 ls -> toybox',
    { path: '/system/bin/ls', target: 'toybox' },
  ],
])('reads %s', (_, text, entry) => {
  expect(entriesOf(text)).toMatchObject([entry]);
});

it('reads lines whose dates were cut out', () => {
  const text = 'crw-rw-rw- 1 root root u:object_r:a:s0  10, 57 /dev/a\nlrwxrwxrwx 1 root root 20 /dev/b   -> /dev/a\n';
  expect(entriesOf(text)).toMatchObject([{ path: '/dev/a' }, { path: '/dev/b', target: '/dev/a' }]);
  expect(readText('ls', 'u:object_r:a:s0 /dev/a\n').problem.remedy).toContain('ls -lZ');
});

it('says so when it has to guess the directory', () => {
  expect(readText('ls', 'drwxr-xr-x 2 root root 0 2019-02-12 09:15 dev').warnings).toMatchObject([
    { cause: expect.stringContaining('/ is assumed') },
  ]);
});

it('writes every mode as it reads it', () => {
  fc.assert(fc.property(fc.nat(0o7777), (mode) => parseMode(formatMode({ type: '-', mode }).slice(1)) === mode));
});

it.each([
  [
    'with or without names',
    'uid=2000(shell) gid=2000(shell) groups=1004(input),10012(u0_a12) context=u:r:shell:s0\nuid=5 gid=6',
    [
      { name: 'shell', uid: 2000, groups: [1004, 10_012] },
      { uid: 5, gid: 6, groups: [] },
    ],
  ],
  [
    'whose groups are broken over lines',
    '$ adb shell id\nuid=0(root) gid=0(root) groups=0(root),\n  1007(log), \n1011(adb),\n3003(inet) context=u:r:su:s0\nuid=5 gid=6',
    [
      { groups: [0, 1007, 1011, 3003], context: 'u:r:su:s0', source: { line: 2 } },
      { uid: 5, source: { line: 6 } },
    ],
  ],
])('reads id, %s', (_, text, processes) => {
  expect(readText('id', text).content.processes).toMatchObject(processes);
});
