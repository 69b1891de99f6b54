import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { device, opened } from '../../../test/device';
import { setDevice } from '../../../test/fixtures';
import { hasReference, openReference, referencePath } from '../../../test/reference';

const text = (path) => readFileSync(referencePath(`corpus/${path}`), 'utf8');

describe.skipIf(!hasReference)('the reference cases', () => {
  it('sorts the requests of an ordinary app of today', async () => {
    const result = await device(36, { a: text('rules/typical-app/AndroidManifest.xml') });
    const by = (way) =>
      result
        .app('org.example.typical')
        .grants.flatMap(({ name, obtainedBy }) => (obtainedBy === way ? name.split('.').at(-1) : []));
    expect(['prompt', 'settings', 'install', 'system', 'unknown'].map((way) => by(way).length)).toEqual([
      8, 8, 10, 1, 0,
    ]);
    expect(by('never')).toEqual([
      'READ_EXTERNAL_STORAGE',
      'WRITE_EXTERNAL_STORAGE',
      'BLUETOOTH',
      'BLUETOOTH_ADMIN',
      'READ_STEPS',
    ]);
    expect(result.findings.map(({ code }) => code)).toEqual([
      'foreground-service-type',
      'health-privacy-activity',
      'storage-permission-obsolete',
    ]);
  });

  it.each([
    ['test-only', /TEST_ONLY/],
    ['base-needs-splits', /MISSING_SPLIT/],
    ['compressed-arsc', /RESOURCES_ARSC_COMPRESSED/],
  ])('reads the APK of %s', async (folder, code) => {
    const { findings } = await opened({
      inputs: await openReference(`corpus/rules/${folder}/app.apk`),
      actions: [setDevice({ api: 36 })],
    });
    expect(findings[0].message).toMatch(code);
  });
});
