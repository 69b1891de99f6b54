import { expect, it } from 'vitest';
import { readText } from './readText';

const read = (...lines) => readText('quoted', `${lines.join('\n')}\n`);

it('does not take a shell script for a packages.list', () => {
  expect(read('#!/system/bin/sh', 'if [ -e /data/once.sh ];', 'then', 'fi').status).toBe('unrecognised');
});

it('passes over a note beside a line of packages.list', () => {
  const [entry] = read('a.b 10001 0 /data/data/a.b default 3003   // it is a test app').content.packages;
  expect(entry).toMatchObject({ columns: 6, gids: [3003] });
});

it('reads a service list that is aligned, or has notes', () => {
  expect(read('7  radio:     [a.b.IRadio]', '8  tuner: [a.b.ITuner]   not needed').content.capture).toBe('2 services');
});

it("reads id's context from a line of its own", () => {
  const [process] = read('uid=5(a) gid=5(a) groups=5(a),', '7(b)', 'context=u:r:shell:s0').content.processes;
  expect(process).toMatchObject({ groups: [5, 7], context: 'u:r:shell:s0' });
});

it('takes ll for ls', () => {
  const { entries } = read('root@demo:/data # ll', 'drwxrwx--x system system 2020-01-01 10:00 misc').content;
  expect(entries[0].path).toBe('/data/misc');
});

it('reads indented app-ops, and explains "No operations"', () => {
  const command = '    $ adb shell appops get a.b CAMERA';
  expect(read(command, '    CAMERA: ignore').content.record.appOps).toMatchObject([{ op: 'CAMERA', mode: 'ignore' }]);
  expect(read(command, 'No operations.').problem.cause).toMatch(/changed no switch/);
});

it.each([
  [['uid=5(a) gid=5(a)', 'groups=5(a),7(b)']],
  [['uid=5(a) gid=5(a) groups=5(a)', '  ,7(b)']],
  [['Password:', 'Welcome', 'The shell is:', '-> uid=5(a) gid=5(a) groups=5(a),7(b)', 'a']],
])('reads the groups of a quoted id: %j', (lines) => {
  expect(read(...lines).content.processes).toMatchObject([{ uid: 5, groups: [5, 7] }]);
});

it('reads a listing whose dates are left out', () => {
  const { entries } = read('crw-rw---- 1 uhid uhid   10,223 ... /dev/knob').content;
  expect(entries).toMatchObject([{ path: '/dev/knob', owner: 'uhid' }]);
});

it('passes over a note beside an app-op', () => {
  const { appOps } = read('$ appops get a.b CAMERA', 'CAMERA: ignore    <- off').content.record;
  expect(appOps).toMatchObject([{ mode: 'ignore' }]);
});
