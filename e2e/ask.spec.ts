import { spawnSync } from 'node:child_process';
import { expect, test } from '@playwright/test';

const run = (parameters, input) =>
  spawnSync(process.execPath, ['build/sandglass.cjs', ...parameters], { input, encoding: 'utf8' });

test('ask names the gate that refuses, and exits with 0', () => {
  const ask = (...question) =>
    run(['ask', 'public/examples/install-order', '--api', '29', '--as', '19999', ...question, '--json']);
  const { status, stdout } = ask('--read', '/proc/stat');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { schema: 1, answer: 'denied', deniedBy: 'selinux', policy: 'stock' },
  ]);
  expect(JSON.parse(ask('--permission', 'CAMERA').stdout).deniedBy).toBe('permission');
  expect(ask()).toMatchObject({ status: 2, stderr: expect.stringContaining('Ask one question') });
});

test('selinux answers each line in its place, and points at a bad one', () => {
  const query = {
    scontext: 'u:r:tuner_app:s0:c1',
    tcontext: 'u:object_r:dial_device:s0',
    class: 'chr_file',
    perm: 'write',
  };
  const lines = [{ ...query, allowed: true }, 7, { kind: 'file', name: '/dev/dial' }].map((line) =>
    JSON.stringify(line),
  );
  const files = ['test/policy/version-30.gz', 'test/policy/file_contexts'];
  const { status, stdout, stderr } = run(['selinux', ...files, '--queries', '-'], lines.join('\n'));
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { ...query, allowed: false, by: 'constraint' },
    { error: expect.any(String) },
    { context: 'u:object_r:dial_device:s0' },
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(':2: The line is not a query')]);
});
