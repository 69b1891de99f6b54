import { expect, it } from 'vitest';
import { device } from '../../../../test/device';
import { manifest } from '../../../../test/fixtures';
import { coldStartCall } from './coldStartCall';

it.each([
  ['location', 'getLastLocation', 5],
  ['wifi', 'getWifiEnabledState', 26],
  ['connectivity', 'getActiveNetworkInfo', 3],
  ['power', 'acquireWakeLock', 1],
  ['vibrator', 'vibrate', 3],
])('a link that names %s still plays %s', async (service, method, code) => {
  const guardedOn = async (api) =>
    (await (await device(api, { a: manifest('a.a') })).query('followCall', coldStartCall(service), 'android-9'))
      .guarded;
  expect(await guardedOn(28)).toMatchObject({ service, method, code });
  expect((await guardedOn(36)).method).toBe(method);
});
