import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { hasReference, openReference, referencePath } from '../../../test/reference';
import { loadPlatform } from '../../platform/platform';
import { releaseOf } from '../setup/setUpDevice';
import { answerQuery } from './answerQuery';
import { loadSelinux } from './loadSelinux';

function linesOf(path) {
  const bytes = readFileSync(referencePath(`selinux/${path}`));
  return String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .trim()
    .split('\n');
}

/** Each line with the answer that it gets. */
async function answered(inputs, api, lines) {
  const [selinux, { aids }] = [await loadSelinux(inputs, api), await loadPlatform(api)];
  const answers = await Promise.all(lines.map((line) => answerQuery(selinux, line, async () => aids)));
  return answers.map((answer, index) => [JSON.parse(lines[index]), JSON.parse(JSON.stringify(answer))]);
}

const sorted = (query) => JSON.stringify(query, Object.keys(query).sort());

it.skipIf(!hasReference).each([
  ['android-5.1.1-oppo-a37', 22],
  ['android-6.0.1-nexus6p', 23],
  ['android-10-pixel4a', 29],
  ['android-13-pixel6a', 33],
  ['android-14-pixel6', 34],
])('%s gets the answers of libsepol and libselinux', async (folder, api) => {
  const names = readdirSync(referencePath(`selinux/${folder}`));
  const opened = names
    .filter((name) => !name.includes('.json'))
    .map((name) => openReference(`selinux/${folder}/${name}`));
  const inputs = (await Promise.all(opened)).flat();
  expect(inputs.flatMap((file) => file.problem ?? file.warnings)).toEqual([]);
  expect(releaseOf({ inputs, actions: [] })).toBe(api);
  const lines = names.filter((name) => name.endsWith('.gz')).flatMap((name) => linesOf(`${folder}/${name}`));
  expect(lines.length).toBeGreaterThan(3000);
  expect((await answered(inputs, api, lines)).filter(([wanted, got]) => sorted(wanted) !== sorted(got))).toEqual([]);
});

it.skipIf(!hasReference)('the bundled facts agree with the whole policy, wherever they answer', async () => {
  const lines = ['queries', 'labels', 'genfs', 'seapp'].flatMap((name) => linesOf(`aosp/api-36/${name}.jsonl.gz`));
  const given = (await answered([], 36, lines)).filter(([, { error }]) => !error);
  expect(given.length).toBeGreaterThan(2000);
  expect(
    given.filter(
      ([{ allowed, by, context }, got]) => got.allowed !== allowed || got.by !== by || got.context !== context,
    ),
  ).toEqual([]);
});

it.skipIf(!hasReference).each([
  ['android-7.1.1-emulator', 25],
  ['android-9-emulator', 28],
  ['android-10-pixel', 29],
])('the processes of %s get the contexts that ps shows', async (name, api) => {
  const pairs = await answered([], api, linesOf(`processes/${name}.jsonl`));
  expect(pairs.map(([, got]) => got.context)).toEqual(pairs.map(([wanted]) => wanted.context));
});
