import { formatSize } from '../../base/byteSource';
import type { Source } from '../../base/source';
import { LIMITS, overLimit } from '../limits';
import type { XmlElement } from './xml';

/** XML that was stored in a binary form. It is printed, so that reasons can point at its lines. */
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
const UNSAFE = /[&<>"\0-\x1f\ud800-\udfff\ufffe\uffff]/gu;
const safeText = (text: string): string => text.replace(UNSAFE, (character) => ESCAPES[character] ?? '\ufffd');

/** Printed XML, and the elements that a parser would make of it, which spares the parsing. */
export interface PrintedXml {
  text: string;
  /** Its sources name the file that is given. */
  rootIn: (file: string) => XmlElement;
}

function remembering(make: (name: string) => string): (name: string) => string {
  const made = new Map<string, string>();
  return (name) => made.get(name) ?? (made.set(name, make(name)).get(name) as string);
}

export function printXml(root: XmlTree, { oneLineEach = false } = {}): PrintedXml {
  const [tagOf, keyOf] = [remembering(safeName), remembering(safeAttribute)];
  const [lines, sources]: [string[], Source[]] = [[], []];
  let [size, lineCount] = [0, 0];
  function print({ name, attributes, children, text = '' }: XmlTree, indent: string): XmlElement {
    const [tag, values, written] = [tagOf(name), new Map<string, string>(), [] as string[]];
    size += name.length + indent.length + text.length;
    for (const attribute of attributes) {
      const [key, value] = [keyOf(attribute[0]), attribute[1]];
      // One long string can be shared by any number of attributes.
      if ((size += key.length + value.length) > LIMITS.textBytes) break;
      if (values.has(key)) continue;
      const safe = safeText(value);
      values.set(
        key,
        safe === value ? value : value.replace(UNSAFE, (character) => (ESCAPES[character] ? character : '\ufffd')),
      );
      written.push(`${key}="${safe}"`);
    }
    if (size > LIMITS.textBytes)
      throw overLimit('The decoded XML', formatSize(LIMITS.textBytes), 'Check that the file is not damaged.');
    const isShort = oneLineEach || written.length < 2 || written.join(' ').length < ONE_LINE_UP_TO;
    const separator = isShort ? ' ' : `\n${indent}    `;
    const opening = `${indent}<${tag}${written.length > 0 ? separator : ''}${written.join(separator)}`;
    const source = { file: '', line: ++lineCount, endLine: (lineCount += isShort ? 0 : written.length) };
    sources.push(source);
    const element: XmlElement = { name: tag, attributes: values, children: [], source };
    if (children.length === 0) lines.push(text.trim() ? `${opening}>${safeText(text)}</${tag}>` : `${opening} />`);
    else {
      lines.push(`${opening}>`);
      element.children = children.map((child) => print(child, `${indent}  `));
      lines.push(`${indent}</${tag}>`);
      lineCount++;
    }
    return element;
  }
  const element = print(root, '');
  return {
    text: `${lines.join('\n')}\n`,
    rootIn(file) {
      for (const source of sources) source.file = file;
      return element;
    },
  };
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
