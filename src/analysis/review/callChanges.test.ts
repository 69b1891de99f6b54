import { expect, it } from 'vitest';
import { setDevice, manifest, uses } from '../../../test/fixtures';
import { readPackageText } from '../../formats/intake/readText';
import { acrossReleases, reviewOf } from '../../workspace/review/review';

const LOCATE =
  'Landroid/location/LocationManager;->getLastKnownLocation(Ljava/lang/String;)Landroid/location/Location;';
const [OWN, ADS] = ['Lorg/example/a/Main;->run()V', 'Lcom/example/ads/net/Aim;->run()V'];

function sideWith(callers, faults = []) {
  const code = { classes: 1, methodRefs: 1, calls: [[LOCATE, callers]], names: [], faults };
  const text = manifest('org.example.a', uses('ACCESS_FINE_LOCATION'), { target: 34 });
  const facts = { form: 'apk', code: { ...code, hasNativeCode: false, loadsCode: false } };
  return { inputs: [readPackageText('a.apk', text, facts)], actions: [setDevice({ api: 34 })] };
}

it('warns of a library that starts to use a permission which the app held', async () => {
  const sides = [sideWith([OWN]), sideWith([OWN, ADS])];
  const { changes, elsewhere } = await acrossReleases(await reviewOf(...sides), ...sides);
  expect(changes).toMatchObject([{ kind: 'call-added', severity: 'warning', releases: undefined }]);
  expect(changes[0].message).toMatch(/com\.example\.ads now calls LocationManager\.getLastKnownLocation.*already held/);
  expect(elsewhere).toEqual([]);
  expect((await reviewOf(...sides.toReversed())).changes).toMatchObject([{ kind: 'call-removed', severity: 'note' }]);
});

it('sees no change in a caller that is renamed within its library, or obfuscated anew', async () => {
  const [before, after] = [sideWith([ADS, 'La/b;->c()V']), sideWith(['Lcom/example/ads/x;->y()V', 'Lz1/q;->a()V'])];
  expect((await reviewOf(before, after)).changes).toEqual([]);
});

it('does not take code that could not be read for code that is gone', async () => {
  const { changes, context } = await reviewOf(sideWith([OWN, ADS]), sideWith([OWN], ['classes2.dex is cut short.']));
  expect([changes, context.at(-1)]).toEqual([[], expect.stringContaining('could not be read')]);
});
