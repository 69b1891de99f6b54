import { describe, expect, it } from 'vitest';
import { deviceOf } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';
import { readBytes } from '../../../test/open';
import { membersOf, packageBytes, zipOf } from '../../../test/packages';
import { sourceOf } from '../../base/byteSource';
import { openFile } from '../intake/openFile';

const patched = (bytes, magic, offset, patch) => {
  const copy = Buffer.from(bytes);
  copy.set(patch, copy.indexOf(magic, 0, 'latin1') + offset);
  return copy;
};
const DIRECTORY = 'PK\x01\x02';
const causeOf = async (bytes) => (await readBytes('x.zip', bytes)).problem.cause;
const one = zipOf({ 'AndroidManifest.xml': manifest('a.b', uses('INTERNET')) });

describe('a bad archive names its fault', () => {
  it.each([
    ['cut', one.subarray(0, -30), /cut short/],
    ['encrypted', patched(one, DIRECTORY, 8, [1]), /encrypted/],
    ['of another method', patched(patched(one, DIRECTORY, 10, [14]), 'PK\x03\x04', 49, [0xff, 0xff]), /method 14/],
    ['with a wrong offset', patched(one, DIRECTORY, 42, [0xff, 0xff]), /outside the file/],
    ['with damaged data', patched(one, 'PK\x03\x04', 49, [0xff, 0xff, 0xff]), /damaged/],
    ['that lies about a size', patched(one, DIRECTORY, 24, [5, 0]), /size that the directory states/],
    ['with a huge manifest', patched(one, DIRECTORY, 24, [0, 0, 0, 0x70]), /over the limit of 16 MB/],
    ['that holds nothing of use', zipOf({ a: 'one', b: 'two' }), /holds no manifest/],
    ['nested too deep', [1, 2, 3, 4].reduce((inner) => zipOf({ inner }), one), /nesting/],
  ])('%s', async (_, bytes, cause) => {
    expect(await causeOf(bytes)).toMatch(cause);
  });
});

it('reports one bad APK in an image, and loads the rest in their places', async () => {
  const { packages, findings } = await deviceOf(29, {
    'image.zip': zipOf({
      'product/app/Radio/Radio.apk': packageBytes('radio.apk'),
      'system/app/Bad/Bad.apk': packageBytes('remote.apk').subarray(0, 900),
      'system/priv-app/Settings/Settings.apk': packageBytes('settings.apk'),
      'system/lib/libc.so': Uint8Array.of(127, 69, 76, 70, 0, 0, 0, 0, 1),
    }),
  });
  expect(packages.map(({ computed }) => computed.app.place)).toEqual(['product/app', 'system/priv-app']);
  expect(findings.filter(({ code }) => code === 'unreadable-file').map(({ source }) => source.file)).toEqual([
    'image.zip/system/app/Bad/Bad.apk',
  ]);
});

it('reads little of a large APK to show its permissions', async () => {
  const source = sourceOf(zipOf({ ...membersOf('unsigned.apk'), 'classes.dex': new Uint8Array(4 << 20) }, 0));
  let bytesRead = 0;
  const [{ file }] = await openFile({
    path: 'x',
    blob: { size: source.size, read: (offset, length) => ((bytesRead += length), source.read(offset, length)) },
  });
  expect([file.status, bytesRead < source.size / 50]).toEqual(['read', true]);
});
