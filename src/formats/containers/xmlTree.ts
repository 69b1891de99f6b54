import { formatSize } from '../../base/byteSource';
import { uniqueBy } from '../../base/collections';
import { LIMITS, overLimit } from '../limits';

/** XML that was stored in a binary form. It is printed, and then read like any text, so that reasons can point at its lines. */
export interface XmlTree {
  name: string;
  attributes: [name: string, value: string][];
  children: XmlTree[];
  text?: string;
}

const ONE_LINE_UP_TO = 110;

// A compiled file may hold names and characters that XML text cannot.
const safeName = (name: string): string => name.replace(/[^\w.-]/g, '_').replace(/^(?![A-Za-z_])/, '_');
const safeAttribute = (name: string): string =>
  /^(xmlns:)?android(:[A-Za-z]\w*)?$/.test(name) ? name : safeName(name).replace(/^xmlns$/, '_xmlns');
const ESCAPES: Record<string, string | undefined> = {
  '&': '&amp;',
  '<': '&lt;',
  '"': '&quot;',
  '>': '&gt;',
  '\n': '&#10;',
  '\t': '&#9;',
  '\r': '&#13;',
};
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const UNSAFE = /[&<>"\0-\x1f\ufffe\uffff]|\p{Surrogate}/gu;
const safeText = (text: string): string => text.replace(UNSAFE, (character) => ESCAPES[character] ?? '\ufffd');

export function printXml(root: XmlTree, { oneLineEach = false } = {}): string {
  const lines: string[] = [];
  let size = 0;
  function print({ name, attributes, children, text = '' }: XmlTree, indent: string): void {
    const tag = safeName(name);
    // One long string can be shared by any number of attributes.
    size += attributes.reduce(
      (sum, [key, value]) => sum + key.length + value.length,
      name.length + indent.length + text.length,
    );
    if (size > LIMITS.textBytes)
      throw overLimit('The decoded XML', formatSize(LIMITS.textBytes), 'Check that the file is not damaged.');
    const written = uniqueBy(
      attributes.map(([key, value]) => [safeAttribute(key), value] as const),
      ([key]) => key,
    ).map(([key, value]) => `${key}="${safeText(value)}"`);
    const isShort = oneLineEach || written.length < 2 || written.join(' ').length < ONE_LINE_UP_TO;
    const opening = `${indent}<${[tag, ...written].join(isShort ? ' ' : `\n${indent}    `)}`;
    if (children.length === 0) lines.push(text.trim() ? `${opening}>${safeText(text)}</${tag}>` : `${opening} />`);
    else {
      lines.push(`${opening}>`);
      for (const child of children) print(child, `${indent}  `);
      lines.push(`${indent}</${tag}>`);
    }
  }
  print(root, '');
  return `${lines.join('\n')}\n`;
}

/** Builds a tree from start and end events, within the limits. */
export class TreeBuilder {
  root: XmlTree | undefined;
  private readonly open: XmlTree[] = [];
  private count = 0;

  get current(): XmlTree | undefined {
    return this.open.at(-1);
  }

  start(name: string): XmlTree {
    if (this.open.length >= LIMITS.nesting)
      throw overLimit('The nesting of its elements', LIMITS.nesting, 'Check that the file is not damaged.');
    if (++this.count > LIMITS.xmlElements)
      throw overLimit('The count of its elements', LIMITS.xmlElements, 'Check that the file is not damaged.');
    const element: XmlTree = { name, attributes: [], children: [] };
    this.current?.children.push(element);
    this.root ??= element;
    this.open.push(element);
    return element;
  }

  end(): void {
    this.open.pop();
  }
}
