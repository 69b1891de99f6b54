import type { Source } from '../../../base/source';
import { linesOf } from '../../containers/contentLines';
import { NAMESPACES, type XmlElement } from '../../containers/xml';
import { LIMITS } from '../../limits';
import type { TextFile } from '../../problem';
import { attributeName, formatValue, VALUE_TYPES, type ResValue } from '../apk/attributes';

// What `aapt dump` and `aapt2 dump` print of a manifest: `xmltree` all of it, `badging` and `permissions` a part.

const TREE = /^[ \t]*E: manifest \(line=\d+\)/m;
const SUMMARY = /^[ \t]*package: (name='|[A-Za-z][\w.]*[ \t]*\n\s*(uses-)?permission\b)/m;
const WITHOUT_PERMISSIONS = /^\s*package: [A-Za-z][\w.]*\s*$/;

export const looksLikeAaptDump = (text: string): boolean =>
  TREE.test(text) || SUMMARY.test(text) || WITHOUT_PERMISSIONS.test(text);

export function readAaptDump(file: TextFile): XmlElement {
  return TREE.test(file.text) ? readTree(file) : readSummary(file);
}

const element = (name: string, source: Source, attributes: [string, string][] = []): XmlElement => ({
  name,
  attributes: new Map(attributes),
  children: [],
  source,
});

function readTree(file: TextFile): XmlElement {
  const top = element('', { file: file.path, line: 1 });
  const open: { indent: number; element: XmlElement }[] = [];
  for (const { text, indent, line } of linesOf(file.text)) {
    const name = /^E: (\S+)/.exec(text)?.[1];
    const [, namespace, key, id = '0', printed = ''] =
      /^A: (?:([^=(]+):)?([^=(:]*)(?:\((0x[\da-f]+)\))?=(.*)/.exec(text) ?? [];
    const current = open.at(-1)?.element;
    if (name) {
      while ((open.at(-1)?.indent ?? -1) >= indent || open.length > LIMITS.nesting) open.pop();
      const child = element(name, { file: file.path, line });
      (open.at(-1)?.element ?? top).children.push(child);
      open.push({ indent, element: child });
    } else if (key !== undefined && current) {
      const known = attributeName(Number(id), namespace === 'android' ? NAMESPACES.android : namespace, key);
      current.attributes.set(known, formatValue(known, valueOf(printed)));
      current.source.endLine = line;
    }
  }
  const [manifest = top, second] = top.children.filter(({ name }) => name === 'manifest');
  if (second) warnOfSecond(file, second.source.line);
  if (manifest.children.length === 0 || !manifest.children.some(({ name }) => name === 'application'))
    file.warn(
      manifest.source.line,
      'The tree has no <application>, so it is cut off or has lost its indentation.',
      'Save it again, straight to a file.',
    );
  return manifest;
}

/** aapt prints each value's type. aapt2 prints the value as a source would have it, but for flags. */
function valueOf(printed: string): ResValue {
  const [, type, data] = /^\(type (0x[\da-f]+)\)(0x[\da-f]+)/.exec(printed) ?? [];
  if (type) return { type: Number(type), data: Number(data) };
  const bare = printed.replace(/ \(Raw: .*/, '');
  if (/^0x[\da-f]+$/.test(bare)) return { type: VALUE_TYPES.decimal + 1, data: Number(bare) };
  return { type: VALUE_TYPES.string, data: 0, text: bare.replace(/^"(.*)"$/, '$1') };
}

function warnOfSecond(file: TextFile, line: number): void {
  file.warn(line, 'A second package starts here, and only the first is read.', 'Keep one package in a file.');
}

function readSummary(file: TextFile): XmlElement {
  const root = element('manifest', { file: file.path, line: 1 });
  let sdk: XmlElement | undefined;
  for (const { text, line } of linesOf(file.text)) {
    const [, kind = '', rest = ''] = /^([\w-]+)(?::\s*(.*))?$/.exec(text) ?? [];
    const source = { file: file.path, line };
    const pairs = new Map([...rest.matchAll(/(\w+)='([^']*)'/g)].map(([, key = '', value = '']) => [key, value]));
    // Older versions print the one value alone.
    const name = pairs.get('name') ?? /^'?([^',]*)/.exec(rest)?.[1] ?? '';
    const attributes = [...pairs.set('name', name)].map(([key, value]): [string, string] => [`android:${key}`, value]);
    if (kind === 'package' && root.attributes.size > 0) {
      warnOfSecond(file, line);
      break;
    } else if (kind === 'package')
      Object.assign(
        root,
        element('manifest', source, [...attributes, ['package', name], ['split', pairs.get('split') ?? '']]),
      );
    else if (/^(minS|s|targetS)dkVersion$/.test(kind)) {
      if (!sdk) root.children.push((sdk = element('uses-sdk', source)));
      sdk.attributes.set(`android:${kind.replace(/^sdk/, 'minSdk')}`, name);
    } else if (/^uses-permission(-sdk-23)?$/.test(kind)) root.children.push(element(kind, source, attributes));
    // The tool adds what it thinks Android implies. That differs by release, and is worked out here.
    else if (kind === 'uses-implied-permission')
      root.children = root.children.filter((child) => child.attributes.get('android:name') !== name);
    // Its level is not printed, so it is left for the user to give.
    else if (kind === 'permission')
      root.children.push(element(kind, source, [...attributes, ['android:protectionLevel', '${protectionLevel}']]));
    else if (kind === 'application-debuggable')
      root.children.push(element('application', source, [['android:debuggable', 'true']]));
  }
  file.warn(
    root.source.line,
    'This summary leaves out the components, the shared user and the levels of declared permissions.',
    'For those, open the APK, or the output of aapt2 dump xmltree --file AndroidManifest.xml.',
  );
  return root;
}
