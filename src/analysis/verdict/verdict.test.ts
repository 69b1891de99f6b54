import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';
import { sentenceOf, verdictOf } from './verdict';

const SYNC = '<application><service android:name=".Sync" android:foregroundServiceType="dataSync" /></application>';
const app = (body, name = 'a.a') => manifest(name, body, { target: 35 });

async function sentence(api, ...files) {
  const { packages, findings } = await device(api, { ...files });
  return sentenceOf(verdictOf(packages, findings, api));
}

it.each([
  [36, '', 'requests no permissions.'],
  [19, uses('CAMERA', 'INTERNET'), 'gets 2 permissions with no prompt.'],
  [36, uses('ACCESS_FINE_LOCATION', 'ACCESS_COARSE_LOCATION', 'CAMERA'), 'asks the user for Camera and Location.'],
  [36, uses('CAMERA', 'REBOOT'), 'asks the user for Camera, and never gets 1 of its 2 permissions.'],
  [36, uses('INTERNET', 'REBOOT', 'BRICK'), 'gets 1 permission with no prompt, and never gets 2 others.'],
  [
    36,
    uses('CAMERA', 'RECORD_AUDIO', 'READ_CONTACTS', 'WRITE_CONTACTS', 'SEND_SMS'),
    'asks the user for 5 permissions in 4 groups.',
  ],
  [
    36,
    uses('SYSTEM_ALERT_WINDOW', 'FOREGROUND_SERVICE', 'REBOOT') + SYNC,
    'shows no prompt, needs 1 switch in Settings, and will crash when Sync starts.',
  ],
])('sums up an app on API %i: %#', async (api, body, words) => {
  expect((await sentence(api, app(body))).replace(/^a\.a on Android \S+ /, '')).toBe(words);
});

it('speaks first of the app that is worst off', async () => {
  const failing = manifest('z.z', '<uses-sdk android:minSdkVersion="99" />');
  expect(await sentence(36, app(uses('CAMERA')), failing)).toBe(
    'On Android 16, z.z does not install: INSTALL_FAILED_OLDER_SDK, and a.a asks the user for Camera.',
  );
});
