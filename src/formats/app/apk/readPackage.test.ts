import { describe, expect, it } from 'vitest';
import { bytesOf, chunk, protobuf, stringPool, u16, u32 } from '../../../../test/binary';
import { deviceOf } from '../../../../test/device';
import { manifest, uses } from '../../../../test/fixtures';
import { readBytes } from '../../../../test/open';
import { membersOf, packageBytes, zipOf } from '../../../../test/packages';
import { NAMESPACES } from '../../containers/xml';
import { readResourceTable } from './resourceTable';

const TABLE_HEADER = u32(1);

/** A table with one string resource, 0x7f010005, laid out in one of the ways that aapt2 has. */
function tableWith(layout) {
  const entry = layout === 'compact' ? bytesOf(u16(0, 0x0308), u32(0)) : bytesOf(u16(8, 0), u32(0), u32(0x03000008, 0));
  const none = Array(5).fill(0xffffffff);
  const [flags, size, offsets] =
    layout === 'sparse'
      ? [1, 2, u16(2, 0, 5, 0)]
      : layout === '16-bit'
        ? [2, 6, u16(...none, 0)]
        : [0, 6, u32(...none, 0)];
  const header = bytesOf([1, flags, 0, 0], u32(size, 20 + 28 + offsets.length), u32(28), new Uint8Array(24));
  return chunk(2, TABLE_HEADER, stringPool(['found']), chunk(0x200, u32(0x7f), chunk(0x201, header, offsets, entry)));
}

/** `<manifest package><uses-permission NAME>`, where the attribute has the given name and resource id. */
function compiled(permission, { name = 'name', id = 0x01010003, isUtf8 = true } = {}) {
  const strings = [name, 'manifest', 'package', 'a.b', 'uses-permission', permission, NAMESPACES.android];
  const start = (tag, namespace, key, value) =>
    chunk(0x102, u32(1, -1), u32(-1, tag), u16(20, 20, 1, 0, 0, 0), u32(namespace, key, value, 0x03000008, value));
  return chunk(3, [], stringPool(strings, isUtf8), chunk(0x180, [], u32(id)), start(1, -1, 2, 3), start(4, 6, 0, 5));
}

const requestsIn = async (bytes) => (await readBytes('x', bytes)).content.manifest.requests.map(({ name }) => name);

describe('an APK', () => {
  it('gives its label, its icon, and the values that are the same on every device', async () => {
    const { facts, content, text } = await readBytes('no-hint', packageBytes('radio.apk'));
    expect(facts).toMatchObject({ form: 'apk', label: 'Radio', icon: expect.stringMatching(/^data:image\/png/) });
    expect(content.manifest.requests[1].maxSdkVersion).toBe('28');
    expect(content.manifest.components.map(({ exported }) => exported)).toEqual([
      'true',
      expect.stringMatching(/^@0x7f/),
    ]);
    expect(text.split('\n')[content.manifest.permissions[0].source.line - 1]).toContain(
      'android:protectionLevel="signature"',
    );
  });

  it('still shows its permissions when the resource table is damaged', async () => {
    const members = membersOf('unsigned.apk');
    const file = await readBytes(
      'x',
      zipOf({ ...members, 'resources.arsc': members['resources.arsc'].subarray(0, 100) }),
    );
    expect([file.content.manifest.requests.length, file.facts.label, file.warnings[0].cause]).toEqual([
      2,
      undefined,
      expect.stringContaining('resource table'),
    ]);
  });

  it.each(['plain', 'sparse', '16-bit', 'compact'])('finds a resource in a table of %s entries', (layout) => {
    const table = readResourceTable(tableWith(layout));
    expect([table(0x7f010005).map(({ value }) => value.text), table(0x7f010004), table(0x7f010009)]).toEqual([
      ['found'],
      [],
      [],
    ]);
  });
});

describe('binary XML', () => {
  it.each([true, false])('reads long strings, with UTF-8 %s', async (isUtf8) => {
    for (const name of ['a.é', `a.${'权'.repeat(200)}`, `a.${'x'.repeat(40_000)}`])
      expect(await requestsIn(compiled(name, { isUtf8 }))).toEqual([name]);
  });

  it('knows an attribute by its id, and not by its name', async () => {
    expect(await requestsIn(compiled('a.P', { name: '' }))).toEqual(['a.P']);
    expect(await requestsIn(compiled('a.P', { id: 0x01010999 }))).toEqual([]);
  });

  it('keeps markup in a value as text', async () => {
    const name = '"/><uses-permission android:name="a.Q';
    expect(await requestsIn(compiled(name))).toEqual([name]);
  });
});

describe('other forms', () => {
  it('reads the manifest of a bundle', async () => {
    const attribute = (name, value, id) => [
      4,
      [
        ...(id
          ? [
              [1, NAMESPACES.android],
              [5, id],
            ]
          : []),
        [2, name],
        [3, value],
      ],
    ];
    const request = [5, [[1, [[3, 'uses-permission'], attribute('name', 'android.permission.INTERNET', 0x01010003)]]]];
    const { app } = await deviceOf(22, {
      'x.aab': zipOf({
        'base/manifest/AndroidManifest.xml': protobuf([1, [[3, 'manifest'], attribute('package', 'a.b'), request]]),
      }),
    });
    expect([app('a.b').error, app('a.b').gids.includes(3003)]).toEqual([null, true]);
  });

  it('merges a library into the manifest beside it', async () => {
    const library = zipOf({ 'AndroidManifest.xml': manifest('a.lib', uses('INTERNET')), 'classes.jar': 'x' });
    const { packages, grant } = await deviceOf(34, { 'main.xml': manifest('a.b'), 'ads.aar': library });
    expect([packages.length, grant('a.b', 'INTERNET').why[0].source.file]).toEqual([1, 'ads.aar']);
  });

  it('takes a split set as one package, whose APKs must have one key', async () => {
    const set = (split) => ({
      'x.xapk': zipOf({
        'manifest.json': '{}',
        'a.apk': packageBytes('split-base.apk'),
        'config.zh.apk': packageBytes(split),
      }),
    });
    expect((await deviceOf(34, set('split-zh.apk'))).packages.map(({ computed }) => computed.error)).toEqual([null]);
    expect((await deviceOf(34, set('split-zh-stranger.apk'))).error('org.example.radio')).toBe(
      'INSTALL_PARSE_FAILED_INCONSISTENT_CERTIFICATES',
    );
    expect((await deviceOf(34, { 'zh.apk': 'split-zh.apk' })).error('org.example.radio')).toBe(
      'INSTALL_FAILED_INVALID_APK',
    );
  });
});
