import { expect, it } from 'vitest';
import { opened } from '../../../test/device';
import { dexOf } from '../../../test/dex';
import { manifest, setDevice, uses } from '../../../test/fixtures';
import { zipOf } from '../../../test/packages';
import { sourceOf } from '../../base/byteSource';
import { readCode } from '../../formats/app/dex/readCode';
import { openZip } from '../../formats/containers/zip';
import { readPackageText } from '../../formats/intake/readText';
import { loadSdk } from '../../platform/code/sdk';
import { store } from '../../workspace/stored/format';
import { readStored } from '../../workspace/stored/readStored';

const VIBRATE = 'Landroid/os/Vibrator;->vibrate(J)V';
const calling = (owner, ...steps) => ({ 'classes.dex': dexOf({ [owner]: { 'run()V': steps } }) });

async function workspaceOf(members, body = '', options = {}) {
  const code = await readCode([await openZip(sourceOf(zipOf(members)))], (await loadSdk()).sought());
  const text = manifest('org.example.a', `${body}<application />`, { target: 34, ...options });
  return { inputs: [readPackageText('a.apk', text, { form: 'apk', code })], actions: [setDevice({ api: 36 })] };
}
const found = async (code, ...given) =>
  (await opened(await workspaceOf(...given))).findings
    .filter((each) => each.code === code)
    .map(({ permission }) => permission.split('.').at(-1));

it('warns of a call without its permission', async () => {
  expect(await found('called-not-requested', calling('Lorg/example/a/Main;', VIBRATE))).toEqual(['VIBRATE']);
});

it.each([
  ["a library's call", [calling('Landroidx/core/Compat;', VIBRATE)]],
  [
    'a conditional rule',
    [calling('Lorg/example/a/Main;', 'Landroid/app/AlarmManager;->setExact(IJLandroid/app/PendingIntent;)V')],
  ],
  [
    'a permission that stands in for it',
    [
      calling('Lorg/example/a/Main;', 'Landroid/hardware/fingerprint/FingerprintManager;->isHardwareDetected()Z'),
      uses('USE_BIOMETRIC'),
    ],
  ],
  [
    'a getter that only hides its value',
    [calling('Lorg/example/a/Main;', 'Landroid/telephony/ServiceState;->getOperatorNumeric()Ljava/lang/String;')],
  ],
  ['a request', [calling('Lorg/example/a/Main;', VIBRATE), uses('VIBRATE')]],
  ['a shared uid', [calling('Lorg/example/a/Main;', VIBRATE), '', { attributes: 'android:sharedUserId="a.b"' }]],
  [
    "another app's test",
    [calling('Lorg/example/a/Main;', VIBRATE), '<instrumentation android:name="T" android:targetPackage="b.c" />'],
  ],
])('does not warn of it for %s', async (_, given) => {
  expect(await found('called-not-requested', ...given)).toEqual([]);
});

it('goes by the rule for the target', async () => {
  const scanning = calling('Lorg/example/a/Main;', 'Landroid/bluetooth/BluetoothAdapter;->startDiscovery()Z');
  expect(await found('called-not-requested', scanning)).toEqual(['BLUETOOTH_SCAN']);
  expect(await found('called-not-requested', scanning, '', { target: 30 })).toEqual(['BLUETOOTH_ADMIN']);
});

it('notes a missing reference only where that means something, and no code can hide', async () => {
  const [idle, requests] = [calling('Lorg/example/a/Main;'), uses('VIBRATE', 'INTERNET', 'ACCESS_FINE_LOCATION')];
  expect(await found('no-reference-found', idle, requests)).toEqual(['VIBRATE']);
  for (const members of [
    calling('La/B;', VIBRATE),
    calling('La/B;', 'android.permission.VIBRATE'),
    calling('La/B;', 'Ldalvik/system/DexClassLoader;-><init>()V'),
    { ...idle, 'lib/x86/liba.so': 'x' },
    { ...idle, 'classes2.dex': 'damaged' },
  ])
    expect(await found('no-reference-found', members, requests)).toEqual([]);
});

it('keeps the calls in saved work', async () => {
  const saved = JSON.stringify(store(await workspaceOf(calling('Lorg/example/a/Main;', VIBRATE)), {}));
  expect((await opened(readStored(saved))).code.get('org.example.a').uses).toMatchObject([
    { api: VIBRATE, callers: ['Lorg/example/a/Main;->run()V'], permissions: ['android.permission.VIBRATE'] },
  ]);
});

it("counts a receiver's action as a use by its class", async () => {
  const filter = '<intent-filter><action android:name="android.provider.Telephony.SMS_RECEIVED" /></intent-filter>';
  const receiver = `<application><receiver android:name=".Inbox" android:exported="true">${filter}</receiver></application>`;
  const { code } = await opened(await workspaceOf(calling('Lorg/example/a/Main;'), receiver));
  expect(code.get('org.example.a').uses).toMatchObject([
    { kind: 'action', permissions: ['android.permission.RECEIVE_SMS'], callers: [expect.stringContaining('/Inbox;')] },
  ]);
});
