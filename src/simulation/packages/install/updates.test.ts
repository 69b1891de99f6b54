import { expect, it } from 'vitest';
import { device } from '../../../../test/device';
import { declares, manifest, uses } from '../../../../test/fixtures';
import { hasUpgradeKeys } from './upgradeKeys';

const xml = (text) => text.replace(/ (?=\w+=)/g, ' android:');

it('takes an update that has all the keys of one upgrade set', async () => {
  const body = xml(`<key-sets>
    <key-set name="own"><public-key name="k" value="AAAAfirst" /></key-set>
    <key-set name="next"><public-key name="k" /><public-key name="l" value="AAAA second" /></key-set>
    <upgrade-key-set name="next" /></key-sets>`);
  const { app } = (await device(34, { a: manifest('a.a', body) })).app('a.a');
  const signedBy = (...ends) => ({ ...app, signature: { certificates: ends.map((keyEnd) => ({ keyEnd })) } });
  const updates = [signedBy('first', 'second'), signedBy('first'), app];
  expect(updates.map((update) => hasUpgradeKeys(34, app, update))).toEqual([true, false, undefined]);
});

it('does not update a static overlay', async () => {
  const overlay = manifest('a.a', xml('<overlay targetPackage="b.b" isStatic="true" />'));
  const { findings } = await device(34, {
    'product/overlay/A/AndroidManifest.xml': overlay,
    'data/app/A/AndroidManifest.xml': overlay,
  });
  expect(findings[0].message).toContain('a static overlay cannot be updated');
});

it('keeps from an updated system app what the allowlist denies', async () => {
  const text = manifest('a.a', uses('REBOOT'));
  const { state } = await device(34, {
    'system/priv-app/A/AndroidManifest.xml': text,
    'data/app/A/AndroidManifest.xml': text,
    'system/etc/permissions/privapp-a.xml':
      '<permissions><privapp-permissions package="a.a"><deny-permission name="android.permission.REBOOT" /></privapp-permissions></permissions>',
  });
  expect(state('a.a', 'REBOOT')).toBe('denied');
});

it.each([
  ['', 'denied', true],
  ['<deny-permission name="b.P" />', 'denied', false],
  ['<permission name="b.P" />', 'granted', false],
])('boots with an OEM app only if an entry settles its request: %s', async (entry, state, stops) => {
  const result = await device(34, {
    'system/app/B/AndroidManifest.xml': manifest('b.b', declares('b.P', 'signature|oem')),
    'oem/app/A/AndroidManifest.xml': manifest('a.a', uses('b.P')),
    'oem/etc/permissions/a.xml': `<permissions><oem-permissions package="a.a">${entry}</oem-permissions></permissions>`,
  });
  expect([result.state('a.a', 'b.P'), result.findings[0]?.breaks?.effect === 'boot']).toEqual([state, stops]);
});
