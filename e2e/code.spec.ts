import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from './app';

const apk = (path) => ({ 'runs.apk': readFileSync(`public/examples/code/${path}`) });

test("an APK's code leads from a caller through the gates, and into a review", async ({ app, page }) => {
  await app.add(apk('runs.apk'));
  await expect(app.card(/^Code: com\.example\.ads, uses .*ACCESS_FINE_LOCATION/)).toBeVisible();
  await expect(app.card(/^Guards requestLocationUpdates/)).toBeVisible();
  await app.card(/^Permission ACCESS_FINE_LOCATION/).click();
  await expect(app.why).toContainText(
    /TrackingService\.start.*requestLocationUpdates.*registerLocationListener.*location.*not proof.*own code/,
  );

  await app.why.getByText('com.example.ads').click();
  await app.press('LocationManager.getLastKnownLocation', app.why);
  await expect(page.getByRole('list', { name: "The call's chain" })).not.toContainText('TrackingService');
  await app.press('Revoke both');
  await page.getByRole('slider', { name: 'Step' }).press('End');
  await expect(page.getByRole('main')).toContainText('throws SecurityException');

  await app.visit('Review');
  await page.evaluate(() => {
    const watch = () => (window.saidAllClear ||= document.body.innerText.includes('No change in effect'));
    new MutationObserver(watch).observe(document.body, { childList: true, subtree: true });
  });
  await app.add(apk('before/runs.apk'), 'Choose the old files');
  await page.getByRole('button', { name: /com\.example\.ads now calls LocationManager\.getLastKnownLocation/ }).click();
  await expect(page.getByRole('region', { name: 'The new call' })).toContainText('ILocationManager.getLastLocation');
  expect(await page.evaluate(() => window.saidAllClear)).toBe(false);
});
