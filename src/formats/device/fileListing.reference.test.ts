import { expect, it } from 'vitest';
import { hasReference, readReference } from '../../../test/reference';

it.skipIf(!hasReference).each([
  ['android-9-pixel/ls-lZ.txt', /^[-dlcbsp]/gm],
  ['android-7.1.2-pixel/ls-lZ.txt', /^[-dlcbsp]/gm],
  ['fs/android-8.0-filesystem_config.txt', /selabel/g],
  ['fs/sm8250-config.fs', /^mode/gm],
  ['fs/wahoo-config.fs', /^mode/gm],
  ['fs/sm8250-ueventd.rc', /^\/(dev|sys)/gm],
  ['android-2.3.3-jet/ueventd.rc', /^\/(dev|sys)/gm],
])('reads every entry of the real %s', async (path, entry) => {
  const { text, content, warnings } = await readReference(`corpus/device/${path}`);
  expect(warnings).toEqual([]);
  expect(content.entries).toHaveLength(text.match(entry).length);
});
