import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { test } from '../app';

const work = JSON.parse(readFileSync('test/released/80bcb30/every-action.json', 'utf8'));

test('work that the first release left in the browser opens, with its view', async ({ app, page }) => {
  await page.evaluate(async (saved) => {
    const opening = indexedDB.open('sandglass');
    opening.onupgradeneeded = () => opening.result.createObjectStore('workspaces');
    await new Promise((done) => (opening.onsuccess = done));
    const writing = opening.result.transaction('workspaces', 'readwrite');
    writing.objectStore('workspaces').put({ id: 'ab12', title: 'mail.xml and 9 more', savedAt: 1 }, 'about:ab12');
    writing.objectStore('workspaces').put({ ...saved, view: { ...saved.view, route: undefined } }, 'work:ab12');
    await new Promise((done) => (writing.oncomplete = done));
    sessionStorage.setItem('sandglass-slot', 'ab12');
  }, work);
  await page.reload();
  await expect(app.why).toContainText('CAMERA');
  await app.press('Share');
  const { files, actions } = JSON.parse(await app.download('Save a workspace file'));
  expect(actions).toEqual(work.actions);
  expect(files).toMatchObject(work.files.map(({ path, text }) => ({ path, text })));
});

test('a link of the first release opens at its view', async ({ page }) => {
  await page.goto(`./${readFileSync('src/workspace/stored/samples/version-1.link', 'utf8').trim()}`);
  await expect(page).toHaveTitle(/Binder/);
  await expect(page.getByRole('main')).toContainText(/deadlock/i);
  await expect(page.getByLabel('Step', { exact: true })).not.toHaveValue('0');
});
