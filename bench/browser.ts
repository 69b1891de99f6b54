import { chromium, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { preview } from 'vite';
import { findChromium } from '../scripts/find-browser.js';
import { hasReference, referencePath } from '../test/referencePaths';
import { compared, type Row } from './measure';

const BUGREPORT_PATH = 'corpus/binder/bugreports/android10-pixel-aosp-whole.zip';
const SECONDS = 4;

const idle = (page: Page): Promise<void> => page.locator('[data-busy=false]').waitFor({ state: 'attached' });

/** Frames a second, while `each` is run in the page before every frame. */
function frameRate(page: Page, each = ''): Promise<number> {
  return page.evaluate(`new Promise((done) => {
    let frame = 0;
    const start = performance.now();
    requestAnimationFrame(function tick(now) {
      frame++;
      ${each};
      if (now - start < ${SECONDS * 1000}) requestAnimationFrame(tick);
      else done((1000 * frame) / (now - start));
    });
  })`);
}

const PAN = `const view = document.querySelector('[aria-label="Permission graph"] > div'); view.scrollTop = 300 + 300 * Math.sin(frame / 20)`;
const ZOOM = `if (frame % 20 === 0) document.querySelector(\`[aria-label="Zoom \${frame % 80 < 40 ? 'out' : 'in'}"]\`).click()`;

async function firstVisit(page: Page, address: string): Promise<Row[]> {
  const names = new Set<string>();
  page
    .context()
    .on('request', (request) => request.url().endsWith('.js') && names.add(new URL(request.url()).pathname));
  const size = (): number =>
    [...names].reduce((sum, name) => sum + gzipSync(readFileSync(join('dist', name))).length, 0);
  await page.goto(address);
  await page.getByRole('button', { name: /^gid 3003/ }).waitFor();
  const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000)} KB`;
  return [compared('Gzipped script before the first graph', [size(), 300_000], 'the budget', 1, kilobytes)];
}

export async function browserRows(): Promise<Row[]> {
  const server = await preview({ logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
  const address = server.resolvedUrls?.local[0] ?? '';
  const browser = await chromium.launch({ executablePath: findChromium() });
  const page = await (
    await browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block', bypassCSP: true })
  ).newPage();
  try {
    const rows = await firstVisit(page, address);
    await idle(page);
    const idleRate = await frameRate(page);
    const rateRow = (work: string, rate: number): Row => ({
      ...compared(work, [rate, idleRate], 'an idle page', 1, (each) => `${each.toFixed(1)} fps`),
      target: '≥ 0.9',
      holds: rate / idleRate >= 0.9,
    });

    if (hasReference) {
      await page.evaluate(
        `window.longest = 0; new PerformanceObserver((list) => list.getEntries().forEach(({ duration }) => (longest = Math.max(longest, duration)))).observe({ type: 'longtask' })`,
      );
      await page.locator('[aria-label="Choose files"]').setInputFiles(referencePath(BUGREPORT_PATH));
      // Playwright's own searches by role run in the page, and would be counted.
      await page.waitForFunction(
        `document.querySelector('[role=table]') && document.querySelector('[data-busy=false]')`,
        null,
        { polling: 500 },
      );
      rows.push(
        compared(
          'Longest task while the Pixel bugreport loads (0: none over 50 ms)',
          [await page.evaluate<number>('longest'), 100],
          'the budget',
          1,
        ),
      );
      await page.getByRole('searchbox').fill('com.android.settings');
      await page.getByRole('table').getByRole('button', { name: 'com.android.settings', exact: true }).click();
      rows.push(
        rateRow("Panning and zooming the graph of that device's Settings", await frameRate(page, `${PAN}; ${ZOOM}`)),
      );
    }
    await page.goto(`${address}#/binder/one-call`);
    await page.getByRole('button', { name: 'Play', exact: true }).click();
    return [...rows, rateRow('Playing One call', await frameRate(page))];
  } finally {
    await browser.close();
    await server.close();
  }
}
