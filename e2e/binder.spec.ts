import { expect } from '@playwright/test';
import { test } from './app';

const playback = (page) => page.getByRole('region', { name: 'Playback' });
const sentence = (page) => playback(page).getByRole('status');
const scrubber = (page) => page.getByRole('slider', { name: 'Step' });
const stage = (page) => page.getByRole('group', { name: 'Stage' });
const inspector = (page) => page.getByRole('complementary', { name: 'Inspector' });
const open = async (app, page, topic) => {
  await page.goto(`./#/binder/${topic}`);
  await expect(stage(page)).toBeVisible();
  await app.idle();
};

test('opens on One call, which has the room, plays, scrubs exactly, is saved, and leads on', async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await app.visit('Binder');
  await expect(page).toHaveURL(/#\/binder\/one-call$/);
  await app.press('Course');
  const { width, height } = await stage(page).boundingBox();
  expect(width * height).toBeGreaterThan((1366 * 768) / 2);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);

  await scrubber(page).fill('4');
  await expect(stage(page)).toContainText('the one copy, stamped uid 10010');
  const scrubbedTo = await stage(page).innerHTML();
  await page.getByLabel('Speed').selectOption('8');
  await app.press('Play');
  await expect(scrubber(page)).not.toHaveValue('5');
  await scrubber(page).fill('3');
  await app.press('Step forward');
  await expect.poll(() => stage(page).innerHTML()).toBe(scrubbedTo);

  const svg = await app.download('SVG');
  expect(svg).toMatch(/^<svg xmlns=[^]*the same memory[^]*This is the/);
  expect(svg).not.toContain('var(');
  expect(await app.download('PNG')).toMatch(/^.PNG/);

  await app.press('Pipe');
  await scrubber(page).press('End');
  await expect(stage(page)).toContainText('2 copies');
  await app.press('How they found each other', playback(page));
  await scrubber(page).press('End');
  await app.press(/^Ref of app to wifi, handle 1/);
  await expect(inspector(page)).toContainText('The way from app to wifi in system_server.');
});

test('the cold start checks the grants of the loaded app, and links back to them', async ({ app, page }) => {
  await open(app, page, 'cold-start');
  const name = await page.getByLabel('App', { exact: true }).inputValue();
  await scrubber(page).fill('11');
  await expect(stage(page)).toContainText(/ACCESS_\w+: (granted|denied)/);
  await app.press('Inspect');
  await app.press('Open in Permissions');
  await expect(app.why).toContainText(name);
});

test('free play reaches the verdicts, and its controls stay where they are', async ({ app, page }) => {
  await open(app, page, 'free-play');
  const back = page.getByRole('button', { name: 'Back to the story' });
  const place = await back.boundingBox();
  for (const [button, verdict] of [
    ['Send 17', 'pool full'],
    ['Cross the locks', 'deadlock'],
    ['Send 1 MB', 'no room'],
  ]) {
    await app.press(button);
    await scrubber(page).press('End');
    await expect(stage(page)).toContainText(verdict);
    expect(await back.boundingBox()).toEqual(place);
    await app.press('Back to the story');
  }
});

test('a deadlock ends on its cycle, its log line and its cure, and its diagram exports', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(app, page, 'deadlock');
  await scrubber(page).press('End');
  await expect(stage(page)).toContainText(/uiLock.*playerLock.*deadlock/);
  await expect(playback(page)).toContainText(/ANR in client.*Never call another process/);
  for (const name of ['client', 'server'])
    await expect(stage(page).getByRole('button', { name: `Process ${name}` })).toBeInViewport({ ratio: 1 });
  await app.press('Sequence');
  expect(await app.download('Mermaid')).toMatch(/^sequenceDiagram\n[^]*->>L\d: player\.pause\(\)/);
  expect(await app.download('SVG')).toMatch(/^<svg xmlns=[^]*wait for uiLock/);
});

test('a scenario is checked as it is edited, saved, and loaded again', async ({ app, page }) => {
  await open(app, page, 'cold-start');
  await app.press('Inspect');
  await app.press('Scenario');
  const editor = page.getByLabel('Scenario JSON');
  const text = await editor.inputValue();
  await editor.fill(text.replace('"process": "app"', '"process": "ghost"'));
  await expect(page.getByRole('dialog')).toContainText('there is no process "ghost"');
  await expect(page.getByRole('button', { name: 'Run it' })).toBeDisabled();
  await editor.fill(text.replace('Cold start', 'Mine'));
  const saved = await app.download('Save');
  await app.press('Close');
  await app.visit('Permissions');
  await app.add({ 'scenario.json': saved });
  await expect(page.getByRole('region', { name: 'About this run' })).toHaveText('Mine');
  await expect(sentence(page)).toContainText('init starts servicemanager');
});

test('the keyboard goes from Course straight into its list, and back', async ({ app, page }) => {
  await app.visit('Binder');
  const course = page.getByRole('button', { name: 'Course' });
  await course.press('Enter');
  await expect(page.getByRole('link', { name: 'One call' })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(course).toBeFocused();
});

test('all refs on a stage are labelled alike', async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto('./#/binder/cold-start');
  await app.press('Course');
  await scrubber(page).press('End');
  await expect(stage(page).getByText(/^ref /)).toHaveText(Array(4).fill(/^ref · handle \d$/));
});
