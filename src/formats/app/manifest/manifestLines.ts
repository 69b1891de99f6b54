import { lineFinder } from '../../../base/source';
import type { TextFile } from '../../problem';
import { withoutComments, type XmlElement } from '../../containers/xml';

// Web pages mangle what is copied from them: quotes curl, spaces vanish, the closing > is lost.
const TAG = /<\s*(uses-permission(?:-sdk-23|-sdk-m)?|uses-sdk|permission(?:-group|-tree)?)(?![-_])([^<>]*)/g;
const ATTRIBUTE = /(?:\b([A-Za-z]\w{0,30})\s?:\s?)?\b([A-Za-z]{1,40})\s*=\s*["'“”‘’＂]([^"'“”‘’＂\n]*)["'“”‘’＂]/g;

export function hasManifestLines(text: string): boolean {
  return /<\s*(uses-permission|permission\b[^<>]{0,200}:name)/.test(withoutComments(text));
}

/** Picks manifest elements out of any text, and returns them under the `<manifest>` that they lack. */
export function scanManifestLines(file: TextFile): XmlElement {
  const lineOf = lineFinder(file.text);
  const children = [...withoutComments(file.text).matchAll(TAG)].map((tag): XmlElement => {
    const [whole, name = '', body = ''] = tag;
    const attributes = new Map<string, string>();
    let end = tag.index;
    for (const attribute of body.matchAll(ATTRIBUTE)) {
      const [, prefix, local, value = ''] = attribute;
      const key = `${prefix === 'tools' ? 'tools' : 'android'}:${local}`;
      if (!attributes.has(key)) attributes.set(key, value);
      end = tag.index + whole.length - body.length + attribute.index;
    }
    return {
      name,
      attributes,
      children: [],
      source: { file: file.path, line: lineOf(tag.index), endLine: lineOf(end) },
    };
  });
  return { name: 'manifest', attributes: new Map(), children, source: { file: file.path, line: 1 } };
}
