import { expect, it } from 'vitest';
import { inputsOf } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';
import { evaluate } from '../results/evaluate';
import { byAgeInName, twoVersionsIn } from './versions';

const app = (services, name = '', attributes = '') =>
  manifest(
    name,
    `${uses('INTERNET', 'CAMERA', 'NFC')}<application>${[...services].map((each) => `<service android:name=".${each}" />`).join('')}</application>`,
    { attributes },
  );

// prettier-ignore
it.each([
  ['alike in content', { x: app('ABC'), y: app('ABCD'), z: app('EFG') }, ['x', 'y']],
  ['small, and named as two sides', { 'after.xml': app('A'), 'before.xml': app('') }, ['before.xml', 'after.xml']],
  ['named by one only', { x: app('ABC', 'a.b'), y: app('ABC') }, ['x', 'y']],
  ['of one package', { 'after.xml': app('A', 'a.b'), 'before.xml': app('B', 'a.b') }, ['before.xml', 'after.xml']],
  ['ordered by version code', { old: app('', 'a.b', 'android:versionCode="10"'), new: app('', 'a.b', 'android:versionCode="9"') }, ['new', 'old']],
  ['from one template', { x: app('AB'), y: app('AB') + '\n' }, undefined],
  ['unlike, whatever they are called', { old: app('ABC'), new: app('DEF') }, undefined],
  ['of two packages', { x: app('ABC', 'a.b'), y: app('ABC', 'a.c') }, undefined],
  ['source sets', { 'm/src/main/AndroidManifest.xml': app('ABC'), 'm/src/debug/AndroidManifest.xml': app('ABC') }, undefined],
])('pairs manifests or not: %s', async (_, files, paths) => {
  const inputs = await inputsOf(files);
  const pair = twoVersionsIn((await evaluate({ inputs, actions: [] })).assumptions, inputs);
  expect(pair && [pair.older, pair.newer]).toEqual(paths);
});

it.each([
  ['appOld.apk', 'app.apk', -1],
  ['new.xml', 'm.xml', 1],
  ['app-1.10.apk', 'app-1.9.apk', 1],
  ['folder', 'database', 0],
  ['a.xml', 'golden.xml', 0],
])('orders %s and %s by their names', (a, b, order) => {
  expect(Math.sign(byAgeInName(a, b))).toBe(order);
});
