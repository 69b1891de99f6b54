import { expect, test as bare } from '@playwright/test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifest, uses } from '../test/fixtures';
import { SAVED_AS } from '../test/savedAs';
import { drive, test } from './app';

bare('the first visit answers at a glance, by keyboard and across releases', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  const app = drive(page);
  await page.goto('./');
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await expect(verdict).toContainText(/on Android 16 asks the user for .* will crash when SyncService starts/);
  for (const name of [/^Permission CAMERA/, /^Service media\.camera/, /^gid 3003, on device/, /DATA_SYNC, missing/])
    await expect(app.card(name)).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('navigation', { name: 'Views' }).getByRole('link')).toHaveCount(5);

  await page.keyboard.press('Tab');
  await expect(page.getByRole('button', { name: 'Skip to the graph' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(app.card(/^App /)).toBeFocused();
  await app.card(/^Permission CAMERA/).focus();
  const before = await app.card(/^Service media\.camera/).boundingBox();
  for (const key of ['ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect(app.why).toContainText('CameraManager.openCamera');
  expect(await app.card(/^Service media\.camera/).boundingBox()).toEqual(before);

  await app.press(/^At install/, app.graph);
  await expect(app.card(/^Permission (VIBRATE|INTERNET)/)).toHaveText(['INTERNET']);
  expect(await app.download('Save the graph as SVG')).toMatch(/Asks the user.*media\.camera/s);

  await app.visit('Across releases');
  await app.press('POST_NOTIFICATIONS on Android 12: Ignored');
  await expect(verdict).toContainText('on Android 12 asks the user for Camera and Location.');
});

test('a selection lights its chain, and its reasons open their lines', async ({ app, page }) => {
  await expect(app.card(/^gid 3003/)).toHaveAttribute('data-lit', 'true');
  await expect(app.card(/^gid 1015/)).toHaveAttribute('data-lit', 'false');
  await app.press(/^platform\.xml/, app.why);
  await expect(page.locator('mark')).toContainText('<group gid="inet"');
  await app.press(/^gid 1028/);
  await expect(app.card(/READ_EXTERNAL_STORAGE/)).toHaveAttribute('data-lit', 'true');
});

test('the release picker redraws, and undo goes back', async ({ app, page }) => {
  await page.getByLabel('Release', { exact: true }).selectOption('23');
  await expect(app.card(/^Provider media/).first()).toBeVisible();
  await expect(app.card(/^gid 1015, on device/)).toBeHidden();
  await app.press('Undo');
  await expect(app.card(/^gid 1015/)).toBeVisible();
});

test('search and filters narrow the graph', async ({ app, page }) => {
  await app.press('2 never');
  await expect(app.card(/^Permission [A-Z]/)).toHaveText([/WAKE_LOK/, /WRITE_MEDIA_STORAGE/]);
  await app.press('2 never');
  await page.getByRole('searchbox').fill('3003');
  await expect(app.card(/^Permission [A-Z]/)).toHaveText([/INTERNET/]);
});

test('own files are compared, and a broken one takes nothing with it', async ({ app, page }) => {
  await app.add({
    'one.xml': manifest('org.own.app', uses('INTERNET'), { target: 19 }),
    'two.txt': SAVED_AS['UTF-16 from PowerShell']('org.own.app 10077 0 /data/data/org.own.app default 3003,3002\n'),
    'three.xml': manifest('org.broken', '<application>'),
  });
  await expect(app.why).toContainText('<application>, opened on line 3, is still open');
  await expect(app.card('App org.own.app, uid 10077')).toBeVisible();
  await app.press('Clear the selection');
  await expect(app.findings).toContainText('has gid 3002 on the device, but not as computed. It comes with BLUETOOTH');
  await expect(page.getByRole('region', { name: 'Example', exact: true })).toBeHidden();
});

test('a dropped manifest without a name takes the one that the user gives', async ({ app, page }) => {
  const text = manifest('', uses('${applicationId}.PUSH')).replace('package=""', '');
  await page.evaluate((content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], 'AndroidManifest.xml'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, text);
  await expect(app.card(/^App unnamed\.app/)).toBeVisible();
  await app.press('Edit assumptions');
  await page.getByLabel('Package name').fill('org.named');
  await page.keyboard.press('Enter');
  await app.press('Close');
  await expect(app.card(/^Permission org\.named\.PUSH/)).toBeVisible();
});

test('pasted lines are read, and their text stays text', async ({ app, page }) => {
  await app.press('Paste');
  await page.getByLabel('Text to read').fill(`网络 <img src=x onerror=alert(1)>\n${uses('INTERNT', 'BLUETOOTH')}`);
  await app.press('Read it');
  await app.press(/INTERNT.*did you mean INTERNET/, app.graph);
  await expect(page.getByRole('region', { name: 'Source' })).toContainText('<img src=x onerror=alert(1)>');
});

test('a folder is read, with the place that its paths give', async ({ app, page }, info) => {
  const folder = info.outputPath('image');
  mkdirSync(join(folder, 'system/priv-app/A'), { recursive: true });
  writeFileSync(join(folder, 'system/priv-app/A/AndroidManifest.xml'), manifest('org.a', uses('INTERNET')));
  writeFileSync(join(folder, 'README.md'), 'Not an input.');
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await expect(app.card(/^App org\.a/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Assumptions' })).toContainText('in system/priv-app');
});

test("an image's files take one row, strays one finding, and it is said to boot", async ({ app, page }, info) => {
  const folder = info.outputPath('image');
  mkdirSync(join(folder, 'system/etc/permissions'), { recursive: true });
  for (let index = 0; index < 13; index++)
    writeFileSync(
      join(folder, `system/etc/permissions/${index}.xml`),
      `<permissions><feature name="org.example.f${index}" /></permissions>`,
    );
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await expect(page.getByRole('button', { name: /^image Folder · 13 files read/ })).toBeVisible();
  await app.add({ 'a.json': '{}', 'b.json': '[]', 'build.prop': 'ro.build.version.sdk=34\n' });
  await expect(app.findings.getByText('of no kind that Sandglass knows')).toHaveCount(1);
  await expect(app.findings.getByText('Not read:')).toHaveCount(2);
  await app.press('Does it boot?');
  await expect(page.getByRole('main')).toContainText('Nothing in these files stops the boot.');
});

test('packages with no permissions to draw are a table alone, with their places', async ({ app, page }) => {
  const lines = Array.from({ length: 20 }, (_, at) => `package:/product/priv-app/A${at}/A${at}.apk=org.example.a${at}`);
  await app.add({ 'list.txt': lines.join('\n') });
  await expect(page.getByRole('table', { name: 'Packages' })).toContainText('product/priv-app');
  await expect(app.graph).toHaveCount(0);
  await app.press('org.example.a1', page.getByRole('table'));
  await expect(app.why).toContainText('org.example.a1');
});

test('a list alone names its gids and the permissions behind them', async ({ app }) => {
  await app.add({ list: 'org.a 10001 0 /data/data/org.a default 3002\n' });
  await expect(app.card('Linux group net_bt')).toBeVisible();
  await expect(app.card('Permission BLUETOOTH, could have given it')).toBeVisible();
});
