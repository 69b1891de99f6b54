import { expect, it } from 'vitest';
import { hasReference, readReference, referenceJson } from '../../../../test/reference';

it.skipIf(!hasReference)('agrees with the expected answers for real lists', async () => {
  const lists = Object.entries(referenceJson('corpus/device/expected.json')).filter(
    ([, { format }]) => format === 'packages.list',
  );
  expect(lists.length).toBeGreaterThan(0);
  for (const [path, expected] of lists) {
    const { content, warnings } = await readReference(`corpus/device/${path}`);
    expect(warnings, path).toEqual([]);
    expect(Object.fromEntries(content.packages.map(({ name, uid, gids }) => [name, { uid, gids }])), path).toEqual(
      expected.packages,
    );
  }
});
