import { expect, it } from 'vitest';
import { manifest, uses } from '../../../../test/fixtures';
import { readText } from '../../intake/readText';

const read = (text) => readText('m.xml', text);
const names = (entries) => entries.map(({ name }) => name);

it('finds attributes by namespace, whatever the prefix', () => {
  const { manifest: found } = read(
    '<manifest xmlns:a="http://schemas.android.com/apk/res/android">\n<uses-permission\n a:name="x.P" a:maxSdkVersion="28"/>\n</manifest>',
  ).content;
  expect(found.packageName).toBeUndefined();
  expect(found.requests).toMatchObject([{ name: 'x.P', maxSdkVersion: '28', source: { line: 2, endLine: 3 } }]);
});

it('ignores a request in a comment, and warns of one inside <application>', () => {
  const { content, warnings } = read(
    manifest('a.b', `<!-- ${uses('CAMERA')} -->\n<application>\n${uses('INTERNET')}\n</application>`),
  );
  expect(content.manifest.requests).toEqual([]);
  expect(warnings).toMatchObject([{ line: 5, cause: expect.stringContaining('inside <application>') }]);
});

it('reads lines that a web page has mangled', () => {
  const { content } = read('1. <uses-permissionandroid:name=“a.ONE”/>\n说明 < uses-permission android:name="a.TWO"');
  expect(names(content.manifest.requests)).toEqual(['a.ONE', 'a.TWO']);
});
