// Records "One call" from a running site as an animated SVG. Usage: node scripts/animate-one-call.js URL
import { writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findChromium } from './find-browser.js';

const FILE = 'docs/images/one-call.svg';
const [FRAME, PAUSE] = [64, 1300];

/** The stage's shapes, back to front, in the page's colours and without what only a page needs. */
function readStage(stage) {
  const page = stage.ownerDocument;
  const probe = page.body.appendChild(page.createElement('span'));
  const colourOf = (variable) => ((probe.style.color = variable), page.defaultView.getComputedStyle(probe).color);
  const isPlain = (shape) =>
    shape.tagName === 'g' && !shape.hasAttribute('transform') && !shape.hasAttribute('opacity');
  const flatten = (parent) => [...parent.children].flatMap((shape) => (isPlain(shape) ? flatten(shape) : shape));
  const shapes = flatten(stage).map(({ outerHTML }) =>
    outerHTML
      .replace(/var\(--color-[a-z-]+\)/g, colourOf)
      .replace(/ (class|aria-\w+|data-\w+|pointer-events|xmlns)="[^"]*"/g, '')
      .replace(/font-family="'(Inter|JetBrains)[^"]*"/g, (_, font) => `class="${font}"`)
      .replace(/\d+\.\d{3,}/g, (number) => Number(number).toFixed(1)),
  );
  probe.remove();
  return { viewBox: stage.getAttribute('viewBox'), shapes };
}

const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage({ viewport: { width: 1200, height: 768 }, serviceWorkers: 'block' });
await page.clock.install();
await page.goto(`${process.argv[2]}#/binder/one-call`);
const stage = page.getByRole('group', { name: 'Stage' }).locator('svg').first();
const forward = page.getByRole('button', { name: 'Step forward' });
await stage.waitFor();
await page.clock.pauseAt(Date.now() + 600_000);

const frames = [];
let now = 0;
async function recordStep() {
  for (let still = 0; still < 3; now += FRAME) {
    const frame = await stage.evaluate(readStage);
    still = frame.shapes.join() === frames.at(-1)?.shapes.join() ? still + 1 : 0;
    frames.push({ ...frame, at: now });
    await page.clock.runFor(FRAME);
  }
  now += PAUSE;
}
await recordStep();
while (await forward.isEnabled()) {
  await forward.dispatchEvent('click');
  await recordStep();
}
await browser.close();

// Each shape is written once, with the times at which it shows.
const order = [];
for (const { shapes } of frames) {
  let place = 0;
  for (const shape of shapes) {
    if (!order.includes(shape)) order.splice(place, 0, shape);
    place = Math.max(place, order.indexOf(shape) + 1);
  }
}
const runs = [];
for (const shape of order) {
  const changes = frames
    .map(({ shapes, at }) => [shapes.includes(shape) ? 'inline' : 'none', Number((at / now).toFixed(4))])
    .filter(([display], index, all) => display !== all[index - 1]?.[0]);
  const [values, times] = [0, 1].map((part) => changes.map((change) => change[part]).join(';'));
  const timing =
    changes.length > 1
      ? `<g display="${changes[0][0]}"><animate attributeName="display" calcMode="discrete" values="${values}" keyTimes="${times}" dur="${now}ms" repeatCount="indefinite"/>`
      : '<g>';
  if (runs.at(-1)?.timing === timing) runs.at(-1).shapes += shape;
  else runs.push({ timing, shapes: shape });
}
writeFileSync(
  FILE,
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${frames[0].viewBox}"><title>One binder call, from the proxy to the reply</title>` +
    '<style>.Inter{font-family:Inter,system-ui,sans-serif}.JetBrains{font-family:"JetBrains Mono",Menlo,Consolas,monospace}</style>' +
    `${runs.map(({ timing, shapes }) => `${timing}${shapes}</g>`).join('')}</svg>\n`,
);
