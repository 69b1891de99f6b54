import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';
import { readText } from '../../formats/intake/readText';

const FILES = { a: manifest('a.a', uses('INTERNET')) };

it.each([
  [15, [3003]],
  [16, [1028, 3003]],
  [19, [3003, 50_000]],
  [21, [3003, 9997, 50_000]],
  [26, [3003, 9997, 20_000, 50_000]],
])('on API %i a process starts with %j', async (api, groups) => {
  expect((await device(api, FILES)).app('a.a').processGroups).toEqual(groups);
});

it('takes its groups and gid while it is still root, and ends in id and status', async () => {
  const { steps, id, status } = await (await device(23, FILES)).query('launch', 'a.a', {});
  expect(steps.slice(-5).map(({ call, credentials }) => [call, credentials.uid])).toEqual([
    ['setgroups', 0],
    ['setrlimit', 0],
    ['setgid', 0],
    ['setuid', 10_000],
    ['setcon', 10_000],
  ]);
  expect(steps.at(-2).credentials.context).toBe('u:r:zygote:s0');
  expect(id).toBe(
    'uid=10000(u0_a0) gid=10000(u0_a0) groups=3003(inet),9997(everybody),50000(all_a0) context=u:r:untrusted_app:s0:c512,c768',
  );
  expect(readText('status', status).content.processes).toMatchObject([
    { name: 'a.a', uid: 10_000, groups: [3003, 9997, 50_000] },
  ]);
});

it('gives an isolated process no groups', async () => {
  expect((await (await device(28, FILES)).query('launch', 'a.a', { isIsolated: true })).id).toBe(
    'uid=99000(u0_i0) gid=99000(u0_i0) context=u:r:isolated_app:s0:c0,c256,c512,c768',
  );
});
