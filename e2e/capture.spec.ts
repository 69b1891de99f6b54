import { expect } from '@playwright/test';
import { BUGREPORT, stacks, STATE, traceOf } from '../test/dumps';
import { test } from './app';
test('a capture opens on its cycle, which links to its lines, its story and its permissions', async ({ app, page }) => {
  await app.visit('Binder');
  await app.press('Your capture');
  await app.add({ 'report.txt': BUGREPORT }, 'Choose a capture');
  const hops = page.getByRole('region', { name: 'Deadlock' }).getByRole('list', { name: 'Hops' }).getByRole('listitem');
  await expect(hops).toHaveText([
    /20 main.*reply to call 7/,
    /31 Binder:30_1.*waits to lock.*Service\.serve/,
    /30 main.*call 8/,
    /21 Binder:20_1/,
  ]);

  await app.press(/^Line/);
  await expect(page.getByRole('dialog').locator('mark')).toContainText('outgoing transaction 7');
  await page.keyboard.press('Escape');
  await app.press('Watch how this happens');
  await expect(page).toHaveURL(/#\/binder\/deadlock$/);
  await page.goBack();
  await app.press('Its permissions');
  await expect(app.why.getByRole('heading', { level: 2 })).toHaveText('org.example.camera');
});

test('references are followed from process to process', async ({ app, page }) => {
  await app.add({ state: STATE, stacks: stacks() });
  await app.visit('Processes');
  await page.getByRole('list', { name: 'Hold references to it' }).getByRole('button').click();
  await expect(page.getByRole('list', { name: 'It holds references to' })).toContainText('org.example.media');
});

test("a call lists its server's other calls, and leads to them", async ({ app, page }) => {
  // Each call starts while the one before is being served.
  await app.add({ trace: traceOf(3, 0.0003) });
  await page.getByRole('region', { name: 'Slowest calls' }).getByRole('listitem').filter({ hasText: 'code 0' }).click();
  const call = page.getByRole('complementary', { name: 'Chosen call' });
  await expect(call.getByRole('heading')).toHaveText('code 0');
  const other = call.getByRole('region', { name: 'During this call' }).getByRole('listitem');
  await expect(other).toHaveText(/code 1.* from .*400 µs$/);
  await other.getByRole('button').click();
  await expect(call.getByRole('heading')).toHaveText('code 1');
});

test('a trace opens on its rankings, which lead to the timeline, where a node is named', async ({ app, page }) => {
  await app.add({ trace: traceOf(70) });
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('is the busiest server, with 70 calls');
  await page.getByRole('region', { name: 'Calls from a main thread' }).getByRole('listitem').first().click();
  await expect(page.getByText('10 of 70 calls')).toBeVisible();
  await page.getByRole('slider', { name: 'Step' }).fill('3');
  await expect(page.getByRole('region', { name: 'Playback' })).toContainText('The caller waited 600 µs');

  const canvas = page.locator('canvas');
  const span = async () => (await canvas.getAttribute('data-span')).split(' ').map(Number);
  const width = async () => (await span()).reduce((from, to) => to - from);
  await app.press('Show the whole trace');
  await expect.poll(width).toBeGreaterThan(69e6);
  await page.keyboard.press('w');
  await expect.poll(width).toBeLessThan(60e6);
  const [from] = await span();
  await page.keyboard.press('d');
  await expect.poll(async () => (await span())[0]).toBeGreaterThan(from);

  const call = page.getByRole('complementary', { name: 'Chosen call' });
  await app.press('Next call');
  await call.getByLabel('Interface or service of node 4').fill('power');
  await app.press('Name it');
  await expect(call).toContainText(/android\.os\.IPowerManager.*Likely/s);
  await page.reload();
  await expect(call).toContainText('android.os.IPowerManager');
});

test('the example of a hang leads on to the others, and is not taken for an app', async ({ app, page }) => {
  await app.openExample('A hang, captured');
  await expect(page.getByRole('button', { name: 'More examples' })).toBeVisible();
  await app.visit('Permissions');
  await expect(page.getByRole('link', { name: /a binder capture, and no app/ })).toBeVisible();
});

test('on a phone, a slow call opens with the top of the timeline in view', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await app.add({ trace: traceOf(70) });
  await page.getByRole('region', { name: 'Slowest calls' }).getByRole('listitem').last().click();
  await expect(page.locator('canvas')).toBeInViewport({ ratio: 1 });
});

test('the bugreports of two devices need a choice only where one is left out', async ({ app, page }) => {
  await app.add({ 'a.txt': BUGREPORT, 'b.txt': BUGREPORT.replace('sdkVersion=29', 'sdkVersion=28') });
  const question = page.getByRole('alert').filter({ hasText: 'different devices' });
  await expect(question).toBeVisible();
  await page.goto('./#/binder/capture');
  await expect(page.getByLabel('Capture', { exact: true }).getByRole('option')).toHaveCount(2);
  await expect(question).toBeHidden();
});
