import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { opened } from '../../../../test/device';
import { drawn, entriesOf, WINDOW } from '../../../../test/graph';
import { hasReference, openReference } from '../../../../test/reference';
import { referencePath } from '../../../../test/referencePaths';

const open = async (path) => opened({ inputs: await openReference(`corpus/${path}`), actions: [] });

describe.skipIf(!hasReference)('real apps in one window', () => {
  it('fits each manifest, with no card covered', async () => {
    const manifests = readdirSync(referencePath('corpus/manifests')).filter((name) => name.endsWith('.xml'));
    for (const path of [...manifests.map((name) => `manifests/${name}`), 'rules/typical-app/AndroidManifest.xml']) {
      const { height, faults } = drawn(await open(path));
      expect.soft(faults, path).toEqual([]);
      expect.soft(height, path).toBeLessThanOrEqual(WINDOW.height);
    }
  });

  it('fits the Pixel’s SystemUI, with all its gids', async () => {
    const pixel = await open('device/android-10-pixel/dumpsys-package.txt');
    const entries = entriesOf(pixel).filter(({ account }) => account.name === 'com.android.systemui');
    const { height, faults, labels } = drawn(pixel, WINDOW, entries);
    expect(faults).toEqual([]);
    expect(height).toBeLessThanOrEqual(WINDOW.height);
    expect(labels.filter((label) => /^gid \d+, on device/.test(label))).toHaveLength(5);
  });
});
