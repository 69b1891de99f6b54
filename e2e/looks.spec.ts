import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from './app';

// Each address, and the tab that it must come to show.
const PLACES = {
  permissions: ['graph', 'table', 'releases', 'packages', 'device', 'ask', 'launch', 'lab', 'catalogue'].map((view) => [
    `permissions/${view}`,
    `permissions/${view}`,
  ]),
  others: [
    ['example/hike/2', 'permissions/graph'],
    ['binder/data', 'binder'],
    ['example/signed', 'permissions/signature'],
    ['example/review', 'review'],
    ['example/crash', 'errors'],
    ['example/hang', 'binder/capture/waits'],
    ['binder/capture/references', 'binder/capture/references'],
    ['example/trace', 'binder/capture/trace'],
    ['example/update', 'recovery/package'],
    ['recovery/script', 'recovery/script'],
    ['recovery/effect', 'recovery/effect'],
  ],
};

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 390],
]) {
  for (const [group, places] of Object.entries(PLACES)) {
    test(`the views are accessible and fit: ${group}, ${colorScheme} at ${width} px`, async ({ app, page }) => {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      await page.setViewportSize({ width, height: 900 });
      for (const [address, tab] of places) {
        await page.goto(`./#/${address}`);
        await expect(page.locator(`[aria-current][href="#/${tab}"]`).first()).toBeAttached();
        await expect(page.getByRole('main')).toBeAttached();
        await app.idle();
        const { violations } = await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa']).analyze();
        expect
          .soft(
            violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
            address,
          )
          .toEqual([]);
        await expect
          .poll(() => page.evaluate(() => document.documentElement.scrollWidth), address)
          .toBeLessThanOrEqual(width);
      }
    });
  }
}
