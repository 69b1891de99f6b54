import { expect, it } from 'vitest';
import { deviceOf } from '../../../../test/device';
import { readBytes } from '../../../../test/open';
import { readText } from '../readText';

const NFC = '<uses-permission android:name="android.permission.NFC" />';
const SERVICE = '<service android:name=".Sync" android:label="Wait..." />';
const FENCE = '```';

it.each([
  ['dots in tags', `<manifest package="a.b" ... >\n${NFC}\n<application …>\n${SERVICE}\n</application></manifest>`],
  ['dots for the application', `<manifest package="a.b">\n${NFC}\n[...]\n${SERVICE}\n</manifest>`],
  ['dots for the end', `<manifest package="a.b">\n${NFC}\n<application\n${SERVICE}\n...`],
  ['only some elements', `Mine has:\n${NFC}\nand\n${SERVICE.replaceAll('"', '”')}`],
])('reads a manifest with %s, and warns again when it is reopened', async (_, text) => {
  const file = await readBytes('f', text);
  for (const { content, warnings } of [file, readText('f', file.text)]) {
    expect(content.manifest).toMatchObject({
      requests: [{ source: { line: 2 } }],
      components: [{ name: '.Sync', source: { line: 4 } }],
    });
    expect(warnings).toMatchObject([{ cause: expect.stringContaining('missing') }]);
  }
});

it('reads a component by itself', async () => {
  expect((await readBytes('f', SERVICE)).content.manifest.components).toHaveLength(1);
});

it('takes a whole manifest out of a report, with no warning', async () => {
  const { content, warnings } = await readBytes(
    'f',
    `It fails...\n<details>\n\n${FENCE}xml\n<manifest package="a.b">\n${NFC}\n</manifest>\n${FENCE}\n</details>\nR&D`,
  );
  expect([content.manifest, warnings]).toMatchObject([{ packageName: 'a.b', requests: [{ source: { line: 6 } }] }, []]);
});

it('leaves a request in the wrong place where it is', async () => {
  const file = await readBytes('f', `<manifest ...><application ...>${NFC}</application></manifest>`);
  expect([file.content.manifest.requests, file.warnings[0].cause]).toEqual([[], expect.stringContaining('ignores')]);
});

it('does not fail an install for an attribute that dots may stand for', async () => {
  const installed = async (dots) => {
    const filter = '<intent-filter><action android:name="a.GO"/></intent-filter>';
    const text = `<manifest package="a.b"><application><service android:name=".S" ${dots}>${filter}</service></application></manifest>\n`;
    return !(await deviceOf(34, { f: text })).findings.some(({ code }) => code === 'install-failed');
  };
  expect([await installed('...'), await installed('')]).toEqual([true, false]);
});

it('still refuses a manifest that just stops', async () => {
  expect((await readBytes('f', `<manifest package="a.b">\n<!-- ... -->\n${NFC}`)).status).toBe('broken');
});
