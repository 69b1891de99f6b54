import { expect, it } from 'vitest';
import { getgrnam } from './aids';
import { INTERNET } from './names';
import { loadPlatform } from './platform';
import { loadProfile } from './profile';
import { API_LEVELS } from './releases';

it.each(API_LEVELS)('API %i maps INTERNET to 3003, and resolves every group that it maps', async (api) => {
  const { config, aids } = await loadPlatform(api);
  const gids = (mapping) => mapping.groups.map(({ name }) => getgrnam(aids, name)?.id);
  expect(gids(config.mappings.find(({ permission }) => permission === INTERNET))).toEqual([3003]);
  expect(config.mappings.flatMap(gids)).not.toContain(undefined);
});

it('says what stands in where a release has no facts', async () => {
  expect((await loadProfile(20)).holes[0].text).toContain('Android 4.4 (API 19) stands in');
  expect((await loadProfile(19)).holes).toEqual([]);
});
