import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';
import { readReference } from '../../../test/open';
import { hasReference } from '../../../test/reference';
import { numberSet } from '../../base/collections';
import { readText } from '../../formats/intake/readText';
import { AID_EVERYBODY, isIsolatedUid } from '../../platform/aids';
import { loadPlatform } from '../../platform/platform';
import { launchGroups } from './launchGroups';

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
  expect(steps.slice(-4).map(({ call, credentials }) => [call, credentials.uid])).toEqual([
    ['setgroups', 0],
    ['setrlimit', 0],
    ['setgid', 0],
    ['setuid', 10_000],
  ]);
  expect(id).toBe('uid=10000(u0_a0) gid=10000(u0_a0) groups=3003(inet),9997(everybody),50000(all_a0)');
  expect(readText('status', status).content.processes).toMatchObject([
    { name: 'a.a', uid: 10_000, groups: [3003, 9997, 50_000] },
  ]);
});

it('gives an isolated process no groups', async () => {
  expect((await (await device(28, FILES)).query('launch', 'a.a', { isIsolated: true })).id).toBe(
    'uid=99000(u0_i0) gid=99000(u0_i0)',
  );
});

it.skipIf(!hasReference).each([
  [25, 'android-7.1.2-pixel'],
  [28, 'android-9-pixel'],
])('on API %i the groups added at launch are those of the real %s', async (api, folder) => {
  const { text, content } = await readReference(`corpus/device/${folder}/proc-status-all.txt`);
  const executables = [...text.matchAll(/^Exe:\t?(.*)/gm)].map(([, path]) => path);
  expect(executables).toHaveLength(content.processes.length);
  const platform = await loadPlatform(api);
  const apps = content.processes.filter(
    ({ uid, name }, index) =>
      /app_process/.test(executables[index]) &&
      uid > 0 &&
      name !== 'system_server' &&
      !/zygote/.test(name) &&
      !isIsolatedUid(uid, api),
  );
  expect(apps.length).toBeGreaterThan(30);
  for (const { name, uid, groups } of apps) {
    // Permissions give only gids below everybody's. A system app's shared gid is its own uid.
    const added = groups.filter((gid) => gid >= AID_EVERYBODY || (gid === uid && api >= 28));
    expect(
      numberSet(launchGroups(platform, { uid, members: [], grants: [] }, null).map(({ gid }) => gid)),
      name,
    ).toEqual(added);
  }
});
