import { expect, it } from 'vitest';
import { hasReference, readReference } from '../../../test/reference';
import { formatMode } from '../../formats/device/fileEntry';
import { loadPlatform } from '../../platform/platform';

it.skipIf(!hasReference).each([
  [25, 'android-7.1.2-pixel'],
  [28, 'android-9-pixel'],
])('the bundled files of API %i agree with the real %s', async (api, folder) => {
  const real = new Map(
    (await readReference(`corpus/device/${folder}/ls-lZ.txt`)).content.entries.map((entry) => [entry.path, entry]),
  );
  // On a device with two slots, /cache is a link into /data.
  const both = (await loadPlatform(api)).files.filter(({ path }) => real.has(path) && path !== '/cache');
  const shown = (entry) => `${entry.path} ${formatMode(entry)} ${entry.owner} ${entry.group}`;
  expect(both.length).toBeGreaterThan(30);
  expect(both.map(shown)).toEqual(both.map(({ path }) => shown(real.get(path))));
});
