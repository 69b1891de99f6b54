import { expect } from '@playwright/test';
import { hasReference, referencePath } from '../test/referencePaths';
import { test } from './app';

test('the real Pixel bugreport opens on its packages and its capture', async ({ app, page }) => {
  test.skip(!hasReference, 'It needs the reference files.');
  await page
    .getByLabel('Choose files')
    .setInputFiles(referencePath('corpus/binder/bugreports/android10-pixel-aosp-whole.zip'));
  await expect(page.getByText('for 134 of 134')).toBeVisible();
  await app.visit('These files hold a binder capture too. See who waits on whom');
  await expect(page.getByText('No deadlock, full pool or backlog.')).toBeVisible();
  await app.visit('Processes');
  await expect(page.getByRole('region', { name: 'References' }).getByRole('heading', { level: 3 })).toHaveText(
    'system_server',
  );
});
