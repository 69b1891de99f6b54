import { expect, it } from 'vitest';
import { device, opened } from '../../../test/device';
import { declares, manifest, uses } from '../../../test/fixtures';
import { platformPermission } from '../../platform/names';
import { readScenario } from '../../simulation/binder/readScenario';
import { runScenario } from '../../simulation/binder/run/runScenario';
import { findStops } from '../../simulation/binder/stories/stops';

async function follow(result, name, more = {}) {
  const permission = name.includes('.') ? name : platformPermission(name);
  const call = await result.query('followCall', { permission, ...more }, 'android-15');
  const run = runScenario(call.scenario, call.player);
  const stops = findStops(run, call.stops).flatMap((index) => run.steps[index] ?? []);
  return { ...call, stops, end: stops.at(-1).label, names: call.chain.links.map((link) => link.name) };
}
const APP = { packageName: 'a.a' };
const withApp = (api, body) => device(api, { a: manifest('a.a', body, { target: Math.min(api, 34) }) });
const after = ({ workspace: { inputs, actions } }, type, name) =>
  opened({ inputs, actions: [...actions, { type, package: 'a.a', permission: platformPermission(name), user: 0 }] });

it.each([
  [36, 'SEND_SMS', 'ISms.sendTextForSubscriber', 'isms', 'SecurityException'],
  [36, 'VIBRATE', 'IVibratorManagerService.vibrate', 'vibrator_manager', 'SecurityException'],
  [28, 'VIBRATE', 'IVibratorService.vibrate', 'vibrator', 'SecurityException'],
  [36, 'READ_CONTACTS', 'IContentProvider.query', 'com.android.contacts', 'SecurityException'],
  [36, 'BLUETOOTH_SCAN', 'IBluetooth.startDiscovery', 'bluetooth', 'SecurityException'],
  [36, 'POST_NOTIFICATIONS', 'INotificationManager.enqueueNotificationWithTag', 'notification', 'refused'],
  [36, 'SYSTEM_ALERT_WINDOW', 'IWindowSession.addToDisplayAsUser', 'window', 'refused'],
])('on API %i, %s is followed through %s', async (api, name, binder, place, refusal) => {
  const result = await withApp(api, '');
  const [held, lacked] = [await follow(result, name), await follow(result, name, { isReversed: true })];
  expect(held.names.slice(1, 3)).toEqual([binder, place]);
  expect([held.end, lacked.end]).toEqual(['returns', refusal]);
  expect(readScenario(JSON.stringify(held.scenario))).toHaveProperty('value');
});

it('passes every gate, and fails at the check once the permission is revoked', async () => {
  const granted = await withApp(34, uses('ACCESS_FINE_LOCATION'));
  const gates = async (result) =>
    (await follow(result, 'ACCESS_FINE_LOCATION', APP)).stops.filter(({ gate }) => gate).map(({ label }) => label);
  const policy = ['SELinux find: allowed', 'SELinux call: allowed'];
  expect(await gates(granted)).toEqual([...policy, 'ACCESS_FINE_LOCATION: granted']);
  const revoked = await after(granted, 'revoke', 'ACCESS_FINE_LOCATION');
  expect(await gates(revoked)).toEqual([...policy, 'ACCESS_FINE_LOCATION: denied']);
});

it('lets another permission do where the method does', async () => {
  const result = await withApp(34, uses('ACCESS_COARSE_LOCATION'));
  const method = 'LocationManager.getLastKnownLocation';
  const { end, switches } = await follow(result, 'ACCESS_FINE_LOCATION', { ...APP, method });
  expect([end, switches.map(({ name }) => name)]).toEqual(['returns', [platformPermission('ACCESS_COARSE_LOCATION')]]);
});

it('goes by the switch in Settings', async () => {
  const off = await withApp(34, uses('SCHEDULE_EXACT_ALARM'));
  const on = await after(off, 'grant', 'SCHEDULE_EXACT_ALARM');
  const ends = [await follow(off, 'SCHEDULE_EXACT_ALARM', APP), await follow(on, 'SCHEDULE_EXACT_ALARM', APP)];
  expect(ends.map(({ end }) => end)).toEqual(['SecurityException', 'returns']);
});

it.each([
  ['CAMERA', /requestPermissions/],
  ['WRITE_SETTINGS', /switch in Settings/],
  ['REBOOT', /cannot ask the user/],
  ['VIBRATE', /^Request VIBRATE/],
])('cures a refusal of %s by how it is obtained', async (name, cure) => {
  const result = await withApp(34, ['CAMERA', 'WRITE_SETTINGS', 'REBOOT'].map((each) => uses(each)).join(''));
  expect((await follow(result, name, APP)).cure).toMatch(cure);
});

it.each([
  ['NEARBY_WIFI_DEVICES', 'WifiP2pManager.connect'],
  ['RECORD_AUDIO', 'AudioRecord.startRecording'],
])('offers no way for %s through a namesake or a side call of %s', async (name, method) => {
  const { methods } = await follow(await withApp(36, ''), name);
  expect([methods.length > 0, methods.includes(method)]).toEqual([true, false]);
});

it('follows a recording to the native service that checks it', async () => {
  const { names } = await follow(await withApp(36, ''), 'RECORD_AUDIO', { method: 'AudioRecord.Builder.build' });
  expect(names.slice(0, 3)).toEqual([
    'AudioRecord.Builder.build',
    'IAudioFlingerService.createRecord',
    'media.audio_flinger',
  ]);
});

it("binds to the service that an app's own permission guards", async () => {
  const service = '<application><service android:name=".S" android:permission="a.a.USE" /></application>';
  const { names, end } = await follow(await withApp(34, declares('a.a.USE') + service), 'a.a.USE', APP);
  expect([names[0], end]).toEqual(['Context.bindService', 'SecurityException']);
});

it.each([
  [34, 'INTERNET', { kind: 'socket', socket: 'ip' }],
  [19, 'WRITE_EXTERNAL_STORAGE', { kind: 'file', path: '/sdcard', access: 'write' }],
])('on API %i, %s leads to a system call', async (api, name, question) => {
  const result = await withApp(api, uses(name));
  const chain = await result.query('callChain', { ...APP, permission: platformPermission(name) });
  expect(chain.question).toMatchObject(question);
  expect((await result.ask(chain.question)).verdict).toBe('granted');
});
