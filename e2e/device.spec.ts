import { manifest, uses } from '../test/fixtures';
import { expect } from '@playwright/test';
import { test } from './app';

test('an install is stepped through while the graph changes, up to its prompt', async ({ app, page }) => {
  await app.visit('Device');
  await app.press('Step through it');
  await expect(app.card('App org.example.radio, no uid yet')).toBeVisible();
  await app.press(/^4\. /);
  await expect(app.card('App org.example.radio, uid 10010')).toBeVisible();
  await expect(app.card(/INTERNET.*not decided yet/)).toBeVisible();
  await app.press(/^9\. /);
  await expect(app.card(/INTERNET, granted/)).toBeVisible();
  await expect(page.getByRole('group', { name: 'Consent prompt' })).toContainText(/NETWORK.*STORAGE.*no install/);
});

test('kept data binds the key, and undo takes each deed back', async ({ app, page }) => {
  await app.visit('Device');
  await app.press('Uninstall, keep data');
  await app.press('Install with another key');
  const history = page.getByRole('region', { name: /^History/ });
  await expect(history).toContainText('INSTALL_FAILED_UPDATE_INCOMPATIBLE');
  await app.press('Undo');
  await expect(history).not.toContainText('INCOMPATIBLE');
  await app.press('Redo');
  await expect(history).toContainText('INCOMPATIBLE');
});

test('a second user has their own uid and grants', async ({ app, page }) => {
  await app.openExample('Cold start');
  await app.visit('Device');
  await app.press('Add a user');
  await app.press('Revoke ACCESS_FINE_LOCATION');
  await app.press('User 10');
  await expect(page.getByRole('main')).toContainText(/uid 1010000.*ACCESS_FINE_LOCATIONgranted/s);
});

test('a question is answered from the user’s own listing', async ({ app, page }) => {
  await app.add({ 'ls.txt': 'crw-rw---- 1 system net_bt 10, 1 2020-01-01 00:00 /dev/radio0\n' });
  await app.visit('Ask');
  await page.getByLabel('Path', { exact: true }).fill('/dev/radio0');
  await expect(page.getByRole('main')).toContainText(/not in the group net_bt.*EACCES.*Request BLUETOOTH/s);
  await app.press('ls.txt:1');
  await expect(page.locator('mark')).toContainText('/dev/radio0');
});

test('two pasted processes are compared', async ({ app, page }) => {
  await app.add({
    ids: 'uid=10001(u0_a1) gid=10001(u0_a1) groups=3003(inet)\nuid=10002(u0_a2) gid=10002(u0_a2) groups=3002,3003\n',
  });
  await expect(page.getByRole('region', { name: 'To get 3002 net_bt' })).toContainText('Request BLUETOOTH');
});

test('the lab follows each keystroke, and points at the missing link', async ({ app, page }) => {
  await app.visit('Lab');
  await app.press('Try it on this device');
  await expect(app.card(/^gid 8001/)).toBeVisible();
  await page.getByRole('textbox', { name: 'platform.xml' }).getByText('"say_hello"').dblclick();
  await page.keyboard.type('wave');
  await expect(page.getByRole('list', { name: 'Links of the chain' })).toContainText(
    'Not numbered: the missing linkNo AID is named wave',
  );
  await expect(app.card(/^gid -1/)).toBeVisible();
  await app.press('Undo');
  await expect(page.getByRole('textbox', { name: 'platform.xml' })).toContainText('say_hello');

  await page.getByRole('textbox', { name: 'framework-manifest.xml' }).getByText('SAY_HELLO').click();
  for (const key of ['End', 'ArrowLeft', '2']) await page.keyboard.press(key);
  await app.press('Use org.example.permission.SAY_HELLO2 in all');
  await page.getByLabel('Permission', { exact: true }).fill('org.example.WAVE');
  await page.keyboard.press('Enter');
  await expect(app.card(/^Permission org\.example\.WAVE, granted/)).toBeVisible();
  await app.idle();
  expect(await app.download('Download')).toMatch(
    /name="org\.example\.WAVE".*name="org\.example\.WAVE".*AID_SAY_HELLO 8001/s,
  );
  await page.reload();
  await expect(app.card(/^Permission org\.example\.WAVE, granted/)).toBeVisible();
});

test('the daemon goes stale when it does not watch again', async ({ app, page }) => {
  await app.openExample('Say hello');
  await app.visit('Lab');
  await app.press('packages.list and a daemon');
  await page.getByLabel('It watches again').uncheck();
  await app.press(/^Uninstall org\.example\.greeter/);
  await expect(page.getByRole('list', { name: 'Callers' })).toContainText('greeter 10002refused wrongly');
});

test('the catalogue is searched by gid, and says who holds the permission', async ({ app, page }) => {
  await app.visit('Catalogue');
  await page.getByRole('searchbox').fill('1015 WRITE_EXTERNAL');
  await expect(page.getByRole('region', { name: 'WRITE_EXTERNAL_STORAGE' })).toContainText(
    /org\.example\.radiogranted.*sdcard_rw 1015/s,
  );
});

test('a switch, a role and Google Play can each be changed', async ({ page, app }) => {
  const home =
    '<application><activity android:name=".Home" android:exported="true"><intent-filter><action android:name="android.intent.action.MAIN" /><category android:name="android.intent.category.HOME" /></intent-filter></activity></application>';
  const requests = uses('SYSTEM_ALERT_WINDOW', 'READ_HOME_APP_SEARCH_DATA', 'com.android.vending.BILLING');
  await app.add({ 'AndroidManifest.xml': manifest('org.example.home', requests + home, { target: 36 }) });
  await app.press(/^Permission SYSTEM_ALERT_WINDOW/, app.graph);
  await expect(app.why).toContainText('needs a switch in Settings, "Display over other apps"');
  await app.press('Switch on SYSTEM_ALERT_WINDOW', app.why);
  await expect(app.why).toContainText('The switch is on.');
  await app.press(/^Permission READ_HOME_APP_SEARCH_DATA/, app.graph);
  await app.press('Assume it has the role', app.why);
  await expect(app.why).toContainText('taken to be the default home app');
  await app.press('Edit assumptions');
  await page.getByLabel('Google Play').selectOption('The device lacks it');
  await page.keyboard.press('Escape');
  await expect(app.card(/^Permission com\.android\.vending\.BILLING, .*nobody declares it/)).toBeVisible();
});
