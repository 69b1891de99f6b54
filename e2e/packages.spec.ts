import { expect } from '@playwright/test';
import { dumpsys, packageBlock } from '../test/dumps';
import { manifest, uses } from '../test/fixtures';
import { membersOf, packageBytes, zipOf } from '../test/packages';
import { test } from './app';
const RADIO = 'org.example.radio';

test('an APK is verified in the background, by the scheme of the release', async ({ app, page }) => {
  await app.add({ 'anything.bin': packageBytes('radio.apk') });
  await app.card(/^App /).click();
  await expect(app.why).toContainText('Signature verified, by v3');
  await app.press('See its signature');
  await page.getByLabel('Release').selectOption('23');
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText(
    /Verified on Android 6\.0, by v1.*v1, v2, v3/,
  );
});

test('a changed APK shows the link that broke, and is still drawn', async ({ app, page }) => {
  await app.add({ 'radio.apk': zipOf({ ...membersOf('v1-ec.apk'), 'extra.dex': 'added' }) });
  await expect(app.card(/^gid 3003/)).toBeVisible();
  await app.visit('Signature');
  await expect(page.getByRole('listitem').filter({ hasText: 'broken' })).toContainText(
    'extra.dex is not in MANIFEST.MF',
  );
});

test('a device of hundreds is a table, and an APK is tried against it', async ({ app, page }) => {
  const many = Array.from({ length: 400 }, (_, index) =>
    packageBlock(
      `org.example.p${index}`,
      10100 + index,
      index % 100 === 0 ? { grants: ['INTERNET'], gids: [3003] } : {},
    ),
  );
  await app.add({ 'dump.txt': dumpsys(many.join('') + packageBlock(RADIO, 10077)) });
  const table = page.getByRole('table', { name: 'Packages' });
  await expect(page.getByText('Gids match what the device printed for 402 of 402')).toBeVisible();
  expect(await table.getByRole('row').count()).toBeLessThan(50);

  await app.card(/^gid 3003/).click();
  await app.press('Who has this gid');
  await expect(table.getByRole('row')).toHaveCount(5);
  expect((await app.download('CSV')).trim().split('\r\n')).toHaveLength(5);

  await page.getByRole('searchbox').fill('');
  await app.add({ 'radio.apk': packageBytes('radio.apk') });
  await expect(app.findings).toContainText('INSTALL_FAILED_UPDATE_INCOMPATIBLE');
});

test('the graph is saved as SVG and PNG', async ({ app }) => {
  await app.add({ 'm.xml': manifest('a.b', uses('INTERNET', 'a.&lt;script&gt;')) });
  const svg = await app.download('Save the graph as SVG');
  expect([svg.includes('>gid 3003<'), svg.includes('<script'), svg.includes('var(')]).toEqual([true, false, false]);
  expect((await app.download('Save the graph as PNG')).slice(1, 4)).toBe('PNG');
});
