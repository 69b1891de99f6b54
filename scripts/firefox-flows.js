// npm run test:firefox. Playwright drives only its own build of Firefox, so the main flows run through Puppeteer here.
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launch } from 'puppeteer-core';
import { preview } from 'vite';
import { findOnPath } from './find-browser.js';

const executablePath = process.env.FIREFOX_PATH ?? findOnPath(['firefox', 'firefox-esr', 'firefox.exe']);
if (!executablePath) throw new Error('Install Firefox, or set FIREFOX_PATH.');

/** Puppeteer's own waits compile code in the page, which the site's policy forbids. */
async function until(what, find) {
  for (let tries = 0; tries < 100; tries++) {
    const found = await find();
    if (found) return found;
    await setTimeout(200);
  }
  throw new Error(`${what} never came`);
}

const shows = (page, words) =>
  until(words, () => page.evaluate((text) => document.body.textContent.includes(text), words));
const field = (page, label) =>
  until(label, async () =>
    (await page.evaluateHandle((name) => document.querySelector(`input[aria-label="${name}"]`), label)).asElement(),
  );
const press = (page, name) =>
  page.evaluate(
    (text) => [...document.querySelectorAll('button')].find((each) => each.textContent === text).click(),
    name,
  );
const visit = (page, address) => page.evaluate((hash) => (location.hash = hash), `#/${address}`);

async function add(page, ...paths) {
  const picker = await field(page, 'Choose files');
  await picker.uploadFile(...paths.map((path) => resolve(path)));
}

/** Firefox logs the first when a worker is ended, and the second for the test APKs' one-pixel icon. */
const HARMLESS = /^(uncaught exception: undefined|Image corrupt)/;

const FLOWS = {
  async 'an APK is verified, and is still there after a reload'(page) {
    await add(page, 'test/packages/radio.apk');
    await shows(page, 'org.example.radio on Android 16');
    await visit(page, 'permissions/signature');
    await shows(page, 'Verified on Android 16');
    await setTimeout(2000);
    await page.reload();
    await shows(page, 'Verified on Android 16');
  },
  async 'an error is explained, and its link opens'(page) {
    await add(page, 'public/examples/crash/logcat.log');
    await shows(page, 'ACCESS_NETWORK_STATE');
    await press(page, 'Share');
    const link = await (await field(page, 'Link')).evaluate(({ value }) => value);
    const elsewhere = await (await page.browser().createBrowserContext()).newPage();
    await elsewhere.goto(link);
    await shows(elsewhere, 'ACCESS_NETWORK_STATE');
  },
  async 'a request passes its gates'(page) {
    await visit(page, 'permissions/ask');
    await shows(page, 'SELinux');
  },
  async 'a change is reviewed'(page) {
    await visit(page, 'example/review');
    await shows(page, 'INTERNET');
  },
  async 'a deadlock plays to its verdict'(page) {
    await visit(page, 'binder/deadlock');
    await (await field(page, 'Step')).press('End');
    await shows(page, 'in a circle');
  },
  async 'a trace opens on its rankings'(page) {
    await add(page, 'public/examples/trace/ftrace.txt');
    await shows(page, 'busiest server');
  },
  async 'an update is run dry'(page) {
    await visit(page, 'example/update');
    await shows(page, 'Script completes');
  },
};

const server = await preview({ preview: { host: '127.0.0.1', port: 0 }, logLevel: 'silent' });
const browser = await launch({ browser: 'firefox', executablePath, defaultViewport: { width: 1366, height: 768 } });
for (const [name, flow] of Object.entries(FLOWS)) {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', ({ message }) => HARMLESS.test(message) || faults.push(message));
  try {
    await page.goto(server.resolvedUrls.local[0]);
    await shows(page, 'SyncService');
    await flow(page);
  } catch (error) {
    faults.push(error.message);
  }
  console.log(faults.length > 0 ? `FAILED ${name}: ${faults.join('; ')}` : `passed ${name}`);
  if (faults.length > 0) process.exitCode = 1;
  await context.close();
}
await browser.close();
await server.close();
