// Takes the manual's pictures and the preview card from a running site. Usage: node scripts/screenshots.js URL
import { chromium } from '@playwright/test';
import { findChromium } from './find-browser.js';

const PICTURES = {
  'docs/images/permissions': '',
  'docs/images/binder': '#/binder/deadlock',
  'docs/images/errors': '#/example/crash',
  'docs/images/review': '#/example/review',
  'docs/images/capture': '#/example/hang',
  'docs/images/recovery': '#/example/update/2',
  'public/preview': '',
};

const browser = await chromium.launch({ executablePath: findChromium() });
for (const [name, hash] of Object.entries(PICTURES)) {
  const page = await browser.newPage({
    viewport: name.startsWith('public') ? { width: 1280, height: 670 } : { width: 1440, height: 800 },
    serviceWorkers: 'block',
    reducedMotion: 'reduce',
  });
  await page.goto(process.argv[2] + hash, { waitUntil: 'networkidle' });
  await page.waitForSelector('[data-busy=false]');
  if (hash.startsWith('#/binder/')) {
    await page.getByRole('slider', { name: 'Step' }).press('End');
    await page.getByRole('slider', { name: 'Step' }).blur();
  }
  await page.screenshot({ path: `${name}.png` });
}
await browser.close();
