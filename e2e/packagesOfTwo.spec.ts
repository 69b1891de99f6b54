import { expect } from '@playwright/test';
import { dumpsys, DUMPSYS, packageBlock } from '../test/dumps';
import { uses } from '../test/fixtures';
import { test } from './app';

const OTHER = dumpsys(packageBlock('org.example.other', 10020)).replace('sdkVersion=29', 'sdkVersion=28');

test('a second device is kept apart, through a reload, until one is chosen', async ({ app, page }) => {
  await page.goto('./#/example/internet');
  await app.idle();
  await app.add({ 'phone.txt': DUMPSYS });
  await app.add({ 'tablet.txt': OTHER });
  await page.reload();
  const question = page.getByRole('alert').filter({ hasText: 'different devices' });
  await expect(question).toContainText('phone.txt and tablet.txt');
  await expect(app.card(/^App org\.example\.camera/)).toBeVisible();
  await expect(app.card(/^App org\.example\.other/)).toHaveCount(0);

  await app.press('Replace the first');
  await expect(app.card(/^App org\.example\.other/)).toBeVisible();
  await page.keyboard.press('Control+z');
  await app.press('Compare in Review');
  await expect(question).toHaveCount(0);
  await expect(page.getByRole('main')).toContainText('org.example.other');
});

test('a diff opens as a review, whose link survives another screen and a reload', async ({ app, page, browser }) => {
  await app.add({ 'change.diff': `@@ -4 +4 @@\n-${uses('CAMERA')}\n+${uses('INTERNET')}\n` });
  await expect(page.getByRole('main')).toContainText('gains INTERNET');
  await app.press('Share');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');

  const other = await (await browser.newContext({ serviceWorkers: 'block' })).newPage();
  await other.goto(link);
  await expect(other.getByRole('main')).toContainText('gains INTERNET');
  await other.getByRole('link', { name: 'Binder', exact: true }).click();
  await other.getByRole('link', { name: 'Review', exact: true }).click();
  await other.reload();
  await expect(other.getByRole('main')).toContainText('gains INTERNET');
});
