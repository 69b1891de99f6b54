import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hasReference, referencePath } from '../../../test/reference';
import { loadAidl, loadServices } from './aidl';

describe.skipIf(!hasReference)('the code tables', () => {
  it('are what the generator writes', () => {
    const folder = mkdtempSync(join(tmpdir(), 'code-tables-'));
    execFileSync('npm', ['run', '-s', 'code-tables', '--', referencePath('code'), folder]);
    const contents = (directory) =>
      readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), 'utf8')]);
    expect(contents(folder)).toEqual(contents('src/platform/code/tables'));
    rmSync(folder, { recursive: true });
  });

  it.each([28, 35])('give back every code, alternative and service of API %i', async (api) => {
    const facts = JSON.parse(gunzipSync(readFileSync(referencePath(`code/aidl/api-${api}.json.gz`))));
    const aidl = await loadAidl(api);
    const wrong = Object.entries(facts.interfaces).flatMap(([descriptor, { methods, variants = {} }]) =>
      Object.entries(methods).filter(([code, { name }]) => {
        const found = aidl.methodOf(descriptor, Number(code));
        const others = new Set(Object.values(variants).flatMap((build) => build[code] ?? []));
        others.delete(name);
        return found?.name !== name || String(found.alternatives.sort()) !== String([...others].sort());
      }),
    );
    expect(wrong).toEqual([]);
    expect(aidl.descriptors).toHaveLength(Object.keys(facts.interfaces).length);
    expect([...(await loadServices(api))].sort()).toEqual(
      Object.entries(facts.services)
        .map(([name, { descriptor }]) => [name, descriptor])
        .sort(),
    );
  });
});
