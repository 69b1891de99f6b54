import { expect } from '@playwright/test';
import { manifest, uses } from '../test/fixtures';
import { packageBytes } from '../test/packages';
import { drive, test } from './app';
const MINE = { 'mine.xml': manifest('org.example.mine', uses('INTERNET')) };
const mine = (page) => page.getByRole('button', { name: /^App org\.example\.mine/ });

async function linkOf(app, page) {
  await app.press('Share');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');
  return link;
}

async function inFreshBrowser(browser, address, options = {}) {
  const page = await (
    await browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block', ...options })
  ).newPage();
  await page.goto(address);
  return page;
}

test('two versions are reviewed, exported, and opened from a link elsewhere', async ({ app, page, browser }) => {
  await app.visit('Review');
  await app.add({ 'before.xml': manifest('a.b', uses('CAMERA')) }, 'Choose the old files');
  await app.add({ 'after.xml': manifest('a.b', uses('INTERNET', 'a.&lt;b&gt;')) }, 'Choose the new files');
  await expect(app.card(/^Permission INTERNET, \+ gained/)).toBeVisible();
  await expect(app.card(/^Permission CAMERA, − lost/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Source added' }).locator('mark')).toContainText('INTERNET');
  await app.press('Download');
  expect(await app.download('Markdown')).toContain('`a.b` gains INTERNET, so gid 3003.');
  expect(await app.download('HTML')).toContain('a.&#60;b&#62;');

  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.press('Copy comment');
  await expect(page.getByText('Copied, with a link')).toBeVisible();
  const comment = await page.evaluate(() => navigator.clipboard.readText());
  const other = await inFreshBrowser(browser, /\[Open this review in Sandglass\]\((.+)\)/.exec(comment)[1]);
  await expect(other.getByRole('region', { name: 'Summary' })).toContainText('a.b gains INTERNET');
});

test('a review example has the same apps on both sides, and leads on to the others', async ({ app, page }) => {
  await app.visit('Review');
  await app.press('See an example');
  await expect(page.getByRole('region', { name: 'Before', exact: true })).toContainText('widgets.xml and 2 unchanged');
  await app.press('More examples');
  await expect(page.getByRole('dialog')).toContainText('One added line');
});

test('a link keeps the selection, and the step of a binder story', async ({ app, page, browser }) => {
  await app.add({ 'radio.apk': packageBytes('radio.apk') });
  await app.card(/^gid 3003/).click();
  await expect(
    (await inFreshBrowser(browser, await linkOf(app, page))).getByRole('button', { name: /^gid 3003/ }),
  ).toHaveAttribute('aria-pressed', 'true');

  await app.visit('Binder');
  await app.press('Course');
  await app.visit('A frozen callee');
  await page.getByLabel('Step', { exact: true }).fill('9');
  const sentence = (each) => each.getByRole('region', { name: 'Playback' }).getByRole('status');
  const other = await inFreshBrowser(browser, await linkOf(app, page));
  await expect(other.getByLabel('Step', { exact: true })).toHaveValue('9');
  await expect(sentence(other)).toHaveText(await sentence(page).innerText());
});

test('work survives a reload, a damaged link and a good one, until it is cleared', async ({ app, page }) => {
  const link = await linkOf(app, page);
  await app.add(MINE);
  await page.reload();
  await expect(mine(page)).toBeVisible();

  await page.goto(link.slice(0, -20));
  await expect(page.getByRole('alert')).toContainText('cut short');
  await expect(mine(page)).toBeVisible();
  await page.goto(link);
  await expect(app.card(/^App org\.example\.radio/)).toBeVisible();
  await app.press('Keep a copy');
  await app.press('Saved work');
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
  await app.press('Open mine.xml');
  await expect(mine(page)).toBeVisible();

  await app.press('Saved work');
  await app.press('Clear all saved work');
  await page.goto('./');
  await expect(page.getByRole('region', { name: 'Example', exact: true })).toBeVisible();
});

test('two tabs keep their own work', async ({ app, page, context }) => {
  await app.add(MINE);
  const second = await context.newPage();
  await second.goto('./');
  await expect(mine(second)).toBeVisible();
  await second.getByRole('button', { name: 'Remove mine.xml' }).click();
  await drive(second).add({ 'other.xml': manifest('org.example.other') });
  await Promise.all([page.reload(), second.reload()]);
  await expect(mine(page)).toBeVisible();
  await expect(second.getByRole('button', { name: /^App org\.example\.other/ })).toBeVisible();
});

test('blocked storage is said, and the work goes into a file instead', async ({ app, page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(globalThis, 'indexedDB', {
      get: () => {
        throw new DOMException('Blocked', 'SecurityError');
      },
    }),
  );
  await page.reload();
  await app.add(MINE);
  await expect(page.getByRole('alert')).toContainText('full or blocked');
  await app.press('Share');
  const saved = await app.download('Save a workspace file');
  await page.reload();
  await expect(page.getByRole('region', { name: 'Example', exact: true })).toBeVisible();
  await app.add({ saved });
  await expect(mine(page)).toBeVisible();
});

test('an example has an address of its own, and can be embedded', async ({ browser, baseURL }) => {
  const page = await inFreshBrowser(browser, `${baseURL}?embed#/example/say-hello`);
  await expect(page.getByRole('button', { name: /^gid 8001/ })).toBeVisible();
  await expect(page.getByRole('navigation', { name: 'Screens' })).toHaveCount(0);
});

test('after one visit it works offline, under a policy that allows no inline script', async ({ browser, baseURL }) => {
  const page = await inFreshBrowser(browser, baseURL, { serviceWorkers: 'allow' });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.context().setOffline(true);
  await page.goto(`${baseURL}?x#/example/hang`);
  await expect(page.getByRole('region', { name: 'Deadlock' })).toBeVisible();
  // These need tables that no visit has asked for yet.
  await page.goto(`${baseURL}?x#/example/code`);
  await expect(page.getByRole('main')).toContainText('com.example.ads');
  await page.goto(`${baseURL}?x#/permissions/ask`);
  await expect(page.getByRole('main')).toContainText('SELinux');
  await expect(page.addScriptTag({ content: 'document.title = "ran"' })).rejects.toThrow(/Content Security Policy/);
});
