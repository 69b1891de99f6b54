import { test as base, expect } from '@playwright/test';

export function drive(page) {
  const idle = () => expect(page.locator('[data-busy=false]')).toBeAttached();
  const graph = page.getByRole('group', { name: 'Permission graph' });
  return {
    idle,
    graph,
    why: page.getByRole('complementary', { name: 'Why' }),
    findings: page.getByRole('group', { name: 'Findings' }),
    card: (name) => graph.getByRole('button', { name }),
    async press(name, within = page) {
      await within
        .getByRole('button', { name, exact: typeof name === 'string' })
        .first()
        .click();
      await idle();
    },
    async visit(name) {
      await page.getByRole('link', { name, exact: true }).click();
      await idle();
    },
    async add(files, input = 'Choose files') {
      await page
        .getByLabel(input)
        .setInputFiles(
          Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
        );
      await idle();
    },
    async openExample(title) {
      await page.getByRole('button', { name: 'Examples', exact: true }).click();
      await page.getByRole('dialog').getByText(title, { exact: true }).click();
      await expect(page.getByRole('region', { name: 'Example', exact: true })).toContainText(title);
      await idle();
    },
    async download(name) {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name, exact: true }).click(),
      ]);
      return Buffer.concat(await (await file.createReadStream()).toArray()).toString();
    },
  };
}

/** Opens the built site. Every test also fails on a console error, or a request that leaves the site's folder. */
export const test = base.extend({
  app: [
    async ({ page, context, baseURL }, use) => {
      const faults = [];
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('pageerror', (error) => faults.push(error.message));
      context.on(
        'request',
        (request) =>
          /^(blob|data):/.test(request.url()) || request.url().startsWith(baseURL) || faults.push(request.url()),
      );
      // Most tests start from the Internet example, as if it were the first visit's.
      await page.goto('./#/example/internet');
      const app = drive(page);
      await expect(app.graph).toBeVisible();
      await app.idle();
      await page.evaluate(() => history.replaceState(null, '', './'));
      let planted = /$^/;
      await use({ ...app, forgive: (pattern) => (planted = pattern) });
      expect(faults.filter((fault) => !planted.test(fault))).toEqual([]);
    },
    { auto: true },
  ],
});
