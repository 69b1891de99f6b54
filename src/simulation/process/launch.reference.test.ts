import { expect, it } from 'vitest';
import { hasReference, readReference } from '../../../test/reference';
import { numberSet } from '../../base/collections';
import { AID_EVERYBODY, isIsolatedUid } from '../../platform/aids';
import { loadPlatform } from '../../platform/platform';
import { launchGroups } from './launchGroups';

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
