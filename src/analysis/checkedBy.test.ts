import { expect, it } from 'vitest';
import { device } from '../../test/device';
import { declares, manifest, uses } from '../../test/fixtures';
import { checkedBy } from './checkedBy';

async function checkersOf(api, permission, body = '') {
  const { grant, guards } = await device(api, { a: manifest('a.a', uses(permission) + body) });
  return checkedBy(grant('a.a', permission), guards).map(({ kind, name }) => `${kind} ${name}`);
}

it.each([
  [36, 'INTERNET', ['gid inet']],
  [36, 'CAMERA', ['service media.camera']],
  [10, 'CAMERA', ['gid camera', 'service media.camera']],
  [36, 'android.permission.health.READ_STEPS', ['service healthconnect']],
  [36, 'READ_CONTACTS', ['provider com.android.contacts']],
  [30, 'VIBRATE', ['service vibrator']],
  [31, 'VIBRATE', ['service vibrator_manager']],
  [36, 'SET_WALLPAPER', ['service wallpaper']],
  [19, 'SET_WALLPAPER', []],
  [28, 'POST_NOTIFICATIONS', []],
])('on API %i, %s is checked by %j', async (api, permission, checkers) => {
  expect(await checkersOf(api, permission)).toEqual(checkers);
});

it("an app's permission is checked by the components that name it", async () => {
  const body = `${declares('a.a.USE')}<application>
    <service android:name=".Sync" android:permission="a.a.USE" />
    <service android:name=".Open" />
    <provider android:name=".Store" android:authorities="a.store" android:readPermission="a.a.USE" />
  </application>`;
  expect((await checkersOf(36, 'a.a.USE', body)).sort()).toEqual(['provider a.store', 'service a.a.Sync']);
});

it('a guard lists the public methods behind it', async () => {
  const { guards } = await device(36, { a: manifest('a.a', uses('ACCESS_FINE_LOCATION')) });
  const [{ methods }] = guards.get('android.permission.ACCESS_FINE_LOCATION');
  expect(methods).toContain('LocationManager.getLastKnownLocation');
  expect(methods).not.toContain('WifiManager.getScanResults');
});
