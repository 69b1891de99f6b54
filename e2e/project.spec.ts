import { expect, test as plainTest } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { SAMPLE_PROJECT, writeFolder } from '../test/sampleProject';
import { test } from './app';

test('a project folder is one app, whose variant is picked and kept', async ({ app, page }) => {
  await page.getByLabel('Choose a folder').setInputFiles(writeFolder(test.info().outputPath('walks'), SAMPLE_PROJECT));
  await expect(app.card(/App org\.example\.walks\.free/)).toBeVisible();
  await page.getByRole('combobox', { name: 'Variant' }).selectOption('paidRelease');
  await expect(app.card(/ACCESS_COARSE_LOCATION/)).toBeVisible();
  await app.press(/unseen library/);
  await expect(page.getByRole('region', { name: 'Unseen libraries' })).toContainText('work-runtime');
  await app.press('Undo');
  await expect(page.getByRole('combobox', { name: 'Variant' })).toHaveValue('freeRelease');
  await app.press('Remove walks');
  await expect(page.getByText('No app is loaded')).toBeVisible();
});

plainTest('--variant chooses the variant, and names the others when it is wrong', () => {
  const folder = writeFolder(plainTest.info().outputPath('walks'), SAMPLE_PROJECT);
  const report = (variant) =>
    spawnSync(process.execPath, ['build/sandglass.cjs', 'report', folder, '--json', '--variant', variant], {
      encoding: 'utf8',
    });
  expect(JSON.parse(report('paid').stdout)).toMatchObject({
    packages: [{ name: 'org.example.walks', targetSdk: 34 }],
    projects: [{ module: ':app', variant: 'paidRelease', libraries: [':maps', ':core:net-client'] }],
  });
  expect(report('gold')).toMatchObject({ status: 2, stderr: expect.stringContaining('freeRelease, freeDebug') });
});
