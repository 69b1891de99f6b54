import { expect } from '@playwright/test';
import { POLICY_FILES } from '../test/policy';
import { test } from './app';

test('Ask draws the gate that stops a request, by a device’s policy, and a link keeps the answer', async ({
  app,
  page,
}) => {
  const answer = page.getByRole('region', { name: 'Answer' });
  const stop = answer.getByRole('button', { name: /stops it$/ });
  await app.add(POLICY_FILES);
  await page.evaluate(() => (location.hash = '#/permissions/ask'));
  await page.getByLabel('Path', { exact: true }).fill('/dev/knob');
  await expect(stop).toHaveAccessibleName('SELinux at /dev/knob, device: stops it');
  await expect(page.getByRole('group', { name: 'what the device logs' })).toContainText('tclass=chr_file');
  await expect(page.getByRole('group', { name: 'the lines to add' })).toContainText('knob_device');
  await answer.getByRole('button', { name: /^Mode at \/dev\/knob/ }).click();
  await expect(page.getByRole('region', { name: 'Why: Mode at /dev/knob' })).toContainText('crw-rw-rw-');

  await app.press('Service');
  await page.getByLabel('Service to find and call').fill('hidden');
  await expect(stop).toHaveAccessibleName(/hidden_service/);
  await app.press('Share');
  const link = await page.getByLabel('Link', { exact: true }).inputValue();
  await page.goto('about:blank');
  await page.goto(link);
  await expect(stop).toHaveAccessibleName(/hidden_service/);
  await expect(answer).not.toContainText('stock');
});
