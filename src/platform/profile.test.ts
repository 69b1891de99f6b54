import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hasReference, referencePath } from '../../test/reference';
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
  expect((await loadProfile(20)).holes.join()).toContain('Android 4.4 (API 19) stands in');
  expect((await loadProfile(19)).holes).toEqual([]);
});

it.skipIf(!hasReference)('the committed profiles are what the generator writes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'profiles-'));
  execFileSync('npm', ['run', '-s', 'profiles', '--', referencePath('platform'), folder]);
  const contents = (directory) =>
    readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), 'utf8')]);
  expect(contents(join(folder, 'platform/profiles'))).toEqual(contents('src/platform/profiles'));
  expect(contents(join(folder, 'formats'))).toEqual([
    ['protectionFlags.json', readFileSync('src/formats/app/manifest/protectionFlags.json', 'utf8')],
  ]);
  rmSync(folder, { recursive: true });
});
