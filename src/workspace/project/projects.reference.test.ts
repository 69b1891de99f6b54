import { describe, expect, it } from 'vitest';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { project } from '../../../test/projects';
import { hasReference, referenceJson, referencePath } from '../../../test/reference';

function open(folder) {
  const top = referencePath(folder);
  const paths = readdirSync(top, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return project(Object.fromEntries(paths.map((path) => [relative(top, path), readFileSync(path)])));
}

describe.skipIf(!hasReference)('real projects', () => {
  it("request what Gradle's merged manifest does", async () => {
    const index = referenceJson('corpus/recent/files.json');
    const built = (index.files ?? index).filter(({ expected }) => expected?.mergedManifest);
    expect(built.length).toBeGreaterThan(2);
    for (const { file, expected } of built) {
      const { names, first } = await open(`corpus/recent/${file}`);
      expect([names, String(first.targetSdk), first.requests.map(({ name }) => name).sort()]).toEqual([
        [expected.package],
        expected.targetSdk,
        expected.requested,
      ]);
    }
  });

  it('list only their application modules, even with no script', async () => {
    expect((await open('corpus/recent/projects/nowinandroid')).names).toHaveLength(2);
  });

  it.each(['gradle-aar', 'gradle-report', 'gradle-two-reports'])('%s brings INTERNET from a library', async (name) => {
    const { names, requested, first } = await open(`corpus/small/${name}`);
    expect([names.length, requested, typeof first.requests[0].broughtBy]).toEqual([1, ['INTERNET'], 'string']);
  });
});
