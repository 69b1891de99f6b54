import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasReference, openReference, referenceJson, referencePath } from '../../../test/reference';
import { numberSet } from '../../base/collections';
import { decodeText } from '../../base/decodeText';
import { readAbx } from '../../formats/containers/abx';
import { parseXml } from '../../formats/containers/xml';
import { printXml } from '../../formats/containers/xmlTree';
import { evaluate } from '../results/evaluate';

const expected = Object.entries(referenceJson('corpus/device/expected.json')).filter(
  ([, { format }]) => format === 'dumpsys package' || format === 'packages.xml',
);
const load = async (...paths) =>
  evaluate({ inputs: (await Promise.all(paths.map((path) => openReference(`corpus/${path}`)))).flat(), actions: [] });

describe.skipIf(!hasReference)('real devices', () => {
  it.each(expected)('%s', async (path, wanted) => {
    const { packages, findings } = await load(`device/${path}`);
    expect(packages).toHaveLength(wanted.packageCount);
    for (const { name, computed, observed } of packages) {
      const { uid, gids, sharedUser } = wanted.packages[name];
      expect([name, observed.entry.uid, computed?.uid ?? uid, observed.entry.sharedUser ?? null]).toEqual([
        name,
        uid,
        uid,
        sharedUser,
      ]);
      if (gids)
        expect([name, computed.gids, observed.gids.map(({ gid }) => gid)]).toEqual([
          name,
          numberSet(gids),
          numberSet(gids),
        ]);
    }
    expect(findings.filter(({ severity, code }) => severity === 'error' || code === 'line-passed-over')).toEqual([]);
  });

  it('gives the gids of packages.list from packages.xml, as far as the mappings at hand allow', async () => {
    const folder = 'device/android-8.1-redroid';
    const { packages, api } = await load(
      `${folder}/packages.xml`,
      `${folder}/packages.list`,
      `${folder}/runtime-permissions.xml`,
      'device/fs/android-8.0-platform.xml',
    );
    expect([api, packages.length, packages.filter(({ differences }) => differences.length === 0).length]).toEqual([
      27, 73, 64,
    ]);
  });

  it.each([
    ['android2.3-nexusone-binder-deadlock.txt', 10, 72],
    ['android7.1-emulator.txt', 25, 105],
    ['android9-emulator.zip', 28, 110],
    ['android10-pixel-aosp-whole.zip', 29, 134],
  ])('finds the release and the packages in %s', async (name, api, size) => {
    const evaluation = await load(`binder/bugreports/${name}`);
    expect([evaluation.api, evaluation.packages.length]).toEqual([api, size]);
    expect(evaluation.packages.flatMap(({ differences }) => differences)).toEqual([]);
  });

  it.each(['urigrants', 'test_interned_strings'])('decodes %s.abx to what its text form says', (name) => {
    const tree = (text) =>
      JSON.stringify(parseXml({ path: '', text }), (key, value) =>
        key === 'source' ? undefined : value instanceof Map ? [...value] : value,
      );
    const stored = (extension) => readFileSync(referencePath(`corpus/device/abx/${name}.${extension}`));
    expect(tree(printXml(readAbx(stored('abx'))).text).replaceAll('-interned', '')).toBe(
      tree(decodeText(stored('xml')).text).replaceAll('-interned', ''),
    );
  });
});
