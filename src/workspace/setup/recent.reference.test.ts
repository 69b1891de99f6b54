import { describe, expect, it } from 'vitest';
import { hasReference, openReference, readReference, referenceJson } from '../../../test/reference';
import { judgeSignature } from '../../simulation/packages/signature';
import { deviceClashIn } from '../inputs/devices';
import { evaluate } from '../results/evaluate';

const load = async (...paths) => (await Promise.all(paths.map((path) => openReference(`corpus/${path}`)))).flat();
const dumps = Object.values(referenceJson('corpus/recent/files.json')).filter(({ kind }) => kind.startsWith('dumpsys'));

describe.skipIf(!hasReference)("today's devices", () => {
  it.each(dumps)('$file', async ({ file, expected }) => {
    const { packages, findings } = await evaluate({ inputs: await load(`recent/${file}`), actions: [] });
    for (const [name, { uid, gids, granted, grantedCount }] of Object.entries(expected.packages)) {
      const { computed, observed } = packages.find((each) => each.name === name);
      const held = computed.grants.filter(({ state }) => state === 'granted').map((grant) => grant.name);
      expect([name, computed.uid, observed.gids.map(({ gid }) => gid)]).toEqual([name, uid, gids]);
      expect([name, granted ? held.sort() : held.length]).toEqual([name, granted ?? grantedCount]);
    }
    expect(findings.filter(({ code }) => code === 'line-passed-over')).toEqual([]);
  });

  it('lists packages that have no uids', async () => {
    expect((await readReference('corpus/recent/lists/pm-list-f-system-only.txt')).content.packages).toHaveLength(243);
  });

  it.each([
    ['android-8.1-redroid/packages.list', 'android-8.1-redroid/packages.xml', false],
    ['android-8.1-redroid/runtime-permissions.xml', 'android-8.1-redroid/packages.xml', false],
    ['android-8.1-redroid/runtime-permissions.xml', 'android-9-rockchip/packages.xml', true],
    ['android-2.3.5-nexus-one/packages.xml', 'android-2.3.5-nexus-one/dumpsys-package.txt', false],
    ['android-9-emulator/dumpsys-package.txt', 'android-9-rockchip/packages.xml', true],
    ['android-4.4-cyanogenmod/packages.list', 'android-8.1-redroid/packages.list', true],
  ])('%s and %s are two devices: %s', async (one, other, areTwo) => {
    expect(deviceClashIn(await load(`device/${one}`, `device/${other}`)) !== undefined).toBe(areTwo);
  });

  it.each([
    ['weird-compression-method', [23, 33]],
    ['v1-only-targetSandboxVersion-2', [23]],
    ['v1-only-with-signed-attrs-missing-content-type', [23]],
    ['v1-only-with-dsa-sha384-2.16.840.1.101.3.4.3.3-2048', []],
  ])('%s verifies on %j', async (name, levels) => {
    const { facts } = await readReference(`corpus/small/signing/${name}.apk`);
    expect([23, 33].filter((api) => judgeSignature(facts.schemes, api).state === 'verified')).toEqual(levels);
  });
});
