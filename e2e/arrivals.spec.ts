import { expect } from '@playwright/test';
import { dumpsys, packageBlock } from '../test/dumps';
import { manifest, uses } from '../test/fixtures';
import { POLICY_FILES } from '../test/policy';
import { SAMPLE_PROJECT, writeFolder } from '../test/sampleProject';
import { test } from './app';

const version = (code, body) =>
  manifest('org.example.twice', body, { target: 35 }).replace(' package=', ` android:versionCode="${code}" package=`);

test('two versions of an app lead to a review, the lower version code first', async ({ app, page }) => {
  await app.add({ 'a.xml': version(10, uses('INTERNET')), 'b.xml': version(9, '') });
  await app.press('Review what changed');
  await expect(page.getByRole('main')).toContainText('gains INTERNET');
  await expect(page.getByText('Two versions of')).toHaveCount(0);
  await app.press('Swap before and after');
  await expect(page.getByRole('main')).toContainText('loses INTERNET');

  await app.press('End the comparison');
  await app.press('Start from what is loaded');
  await expect(page.getByRole('main')).toContainText('Nothing has been changed yet');
  await page.getByLabel('Release after').selectOption('30');
  await expect(page.getByRole('main')).toContainText('Android 16 (API 36) to Android 11');
});

test('a second project takes the graph, with what its libraries are expected to add', async ({ app, page }, info) => {
  const other = { 'app/src/main/AndroidManifest.xml': manifest('org.example.aa', '<application />', { target: 35 }) };
  const open = (name, files) =>
    page.getByLabel('Choose a folder').setInputFiles(writeFolder(info.outputPath(name), files));
  await open('aa', { ...other, 'app/build.gradle': "plugins { id 'com.android.application' }" });
  await expect(app.card(/^App org\.example\.aa/)).toBeVisible();
  await open('walks', SAMPLE_PROJECT);
  await expect(app.card(/^App /)).toHaveText([/walks/]);
  await expect(page.getByRole('region', { name: 'Expected from libraries' })).toContainText('FOREGROUND_SERVICE');
});

test('a policy alone leads to Ask', async ({ app, page }) => {
  await app.add(POLICY_FILES);
  await app.press('Ask about a file or service');
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText('An ordinary app');
});

test('a device says who holds a permission, and the chosen app goes along to Ask and Device', async ({ app, page }) => {
  const blocks = Array.from({ length: 14 }, (_, index) =>
    packageBlock(`org.example.p${index}`, 10100 + index, index < 2 ? { grants: ['VIBRATE'] } : {}),
  );
  await app.add({ 'dump.txt': dumpsys(blocks.join('')) });
  await page.getByRole('searchbox').fill('vibrate');
  await expect(page.getByText('2 packages hold VIBRATE.')).toBeVisible();
  await app.press('org.example.p1', page.getByRole('table', { name: 'Packages' }));
  await app.visit('Ask');
  await expect(page.getByLabel('Who')).toHaveValue('org.example.p1');
  await app.visit('Device');
  await expect(page.getByLabel('Change the grants of')).toHaveValue('org.example.p1');
});
