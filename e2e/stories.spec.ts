import { expect } from '@playwright/test';
import { test } from './app';

// What the view shows at each step of each story.
const SHOWN = {
  'A hiking app': [/will crash/, /FOREGROUND_SERVICE_DATA_SYNC/, /inet.*3003/, /The answer changes/],
  Internet: [
    /inet.*3003/,
    /org\.example\.radio 10010 0 \S+ default 1015,1028,3003/,
    /Groups:\s1015 1028 3003 50010/,
    /Allowed/,
  ],
  'Say hello': [/say_hello.*8001/, /say_hello is gid 8001/, /greeter 10000served.*stranger 10001refused/],
  'Say hello, one edit missing': [
    /At install 1SAY_HELLOAdded at launch/,
    /-1unresolved/,
    /SAY_HELLOnobody declares it/,
  ],
  'SD card': [/sdcard_rw.*1015/, /Allowed.*groups 1015/, /EACCES.*d---rwxr-x system sdcard_rw/],
  'FM radio': [
    /EACCES.*1013 3002 3003 9997 50010/,
    /Allowed.*1015 1023 3003 9997 50105/,
    /To get 1015 sdcard_rw.*To get 1023 media_rw/,
    /Allowed.*1013 1015 1023 3002 3003 9997 50010/,
    /avc: +denied/,
  ],
  'Pasted list': [/did you mean CAMERA/],
  'Two apps, one library': [/weatherinstall fails/, /weatheruid 10001/],
  'The forgotten plug-in': [
    /BLUETOOTH/,
    /UPDATE_INCOMPATIBLE/,
    /SHARED_USER_INCOMPATIBLE.*terminal\.styling/,
    /uid 10001/,
  ],
  'Installed too early': [/declared too late/, /It throws SecurityException/, /Allowed/],
  'The wrong partition': [/REBOOTstops the device from booting/, /REBOOTas privileged/],
  'Granted, and no new group': [/EACCES.*groups 3003 9997 20000 50000\./, /Allowed.*groups 3003 9997 20000 50000\./],
  'Targeting Android 12': [/install fails/, /uid 10000/],
  'Sharing one attachment': [/It throws/, /Allowed/, /It throws/],
  'A permission made at run time': [/nobody declares it/, /not allowed to add/, /At install/],
  'Updating a system app': [/READ_LOGSneeds privilege/, /receiver\s*uid.*At install \d+org\.example\.permission\.TUNE/],
};

test('each story shows what it says, step by step', async ({ app, page }) => {
  test.slow();
  for (const [title, steps] of Object.entries(SHOWN)) {
    await test.step(title, async () => {
      await app.openExample(title);
      for (const [index, shown] of steps.entries()) {
        if (index > 0) await app.press('Next step');
        await expect(page.getByRole('main')).toContainText(new RegExp(shown.source, 's'));
      }
    });
  }
});

test('story: Cold start, where a revoked permission turns the same call into an exception', async ({ app, page }) => {
  await app.openExample('Cold start');
  await app.press('Follow this call');
  await page.getByRole('slider', { name: 'Step' }).press('End');
  await expect(page.getByRole('status')).toContainText('registerGnssStatusCallback() returns');
  await app.visit('Permissions');
  await app.press('Revoke ACCESS_FINE_LOCATION');
  await app.visit('Binder');
  await expect(page.getByRole('main')).toContainText('SecurityException');
});
