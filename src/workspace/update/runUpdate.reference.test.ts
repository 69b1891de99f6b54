import { zipSync } from 'fflate';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasReference, referencePath } from '../../../test/reference';
import { sourceOf } from '../../base/byteSource';
import { readTrustedKeys, verifyWholeFile } from '../../formats/update/wholeFileSignature';
import { openUpdate } from './openUpdate';
import { runUpdate } from './runUpdate';

const stored = (path) => new Uint8Array(readFileSync(referencePath(`corpus/ota/${path}`)));
const keyOf = (name) => readTrustedKeys(name, sourceOf(stored(`signed/testkey_${name}.x509.pem`)));
const KEYS = ['v1', 'v3', 'v4', 'v5'];

async function runPackage(name, given = {}) {
  const folder = referencePath(`corpus/ota/packages/${name}`);
  const names = readdirSync(folder, { recursive: true }).filter((each) => statSync(join(folder, each)).isFile());
  const zipped = await openUpdate({
    path: name,
    blob: sourceOf(zipSync(Object.fromEntries(names.map((each) => [each, readFileSync(join(folder, each))])))),
  });
  // The files themselves are not in the corpus, so the script is also run bare, with the package's metadata.
  const bare = { ...zipped, zip: undefined };
  return { zipped: await runUpdate(zipped, new Map()), bare: await runUpdate(bare, new Map(Object.entries(given))) };
}

describe.skipIf(!hasReference)('real updates', () => {
  it.each(KEYS)('otasigned_%s passes with its own certificate and no other', async (name) => {
    for (const key of KEYS) {
      const { isVerified, trustedBy } = await verifyWholeFile(
        sourceOf(stored(`signed/otasigned_${name}.zip`)),
        await keyOf(key),
      );
      expect([isVerified, trustedBy]).toEqual([true, key === name ? key : null]);
    }
  });

  it.each([
    ['alter-metadata', 'Content'],
    ['alter-footer', 'End record'],
    ['jarsigned', 'Footer'],
    ['unsigned', 'Footer'],
    ['random', 'Footer'],
  ])('%s fails at: %s', async (name, title) => {
    const { isVerified, links } = await verifyWholeFile(sourceOf(stored(`signed/${name}.zip`)), await keyOf('v1'));
    expect([isVerified, links.at(-1)]).toMatchObject([false, { title, state: 'broken' }]);
  });

  it.each([
    '2.3-cm7-full',
    '2.3-gapps-addon',
    '4.0-aosp-full',
    '4.4-cm11-full',
    '4.4-htc-incremental',
    '5.1-aroma-community',
    '7.1-lineage-block',
    '12-dynamic-partitions',
  ])('%s runs to its end', async (name) => {
    const { bare, zipped } = await runPackage(name);
    expect([bare.outcome, bare.message]).toEqual(['completed', 'The script runs to its end.']);
    expect(zipped.message).toMatch(/runs to its end|in package|No such file|assert failed: package_extract_file/);
  });

  it.each(['11-ab-payload', 'dummy-magisk', 'dummy-anykernel'])('%s is not simulated', async (name) => {
    expect((await runPackage(name)).zipped.outcome).toBe('not-simulated');
  });

  it('flags the setuid files of a real ROM, and stops on another device', async () => {
    const { bare } = await runPackage('2.3-cm7-full');
    expect(new Map(bare.files).get('/system/xbin/su')).toMatchObject({ uid: 0, gid: 0, mode: 0o6755 });
    expect(bare.findings.filter(({ code }) => /^set[ug]id/.test(code))).toHaveLength(10);
    expect((await runPackage('7.1-lineage-block', { 'ro.product.device': 'mako' })).bare.message).toBe(
      'E3004: This package is for device: X00I; this device is mako.',
    );
  });
});
