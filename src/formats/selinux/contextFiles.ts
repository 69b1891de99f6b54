import { Damaged, fromHex } from '../../base/bytes';
import type { Source } from '../../base/source';
import { numberedLines } from '../containers/contentLines';
import { childrenNamed, parseXml, type XmlElement } from '../containers/xml';
import type { TextFile } from '../problem';
import { readCertificate, type CertificateFacts } from '../signing/certificate';
import { LABEL_LINE, SEAPP_LINE } from './recognise';

/** A line of a file, service or hwservice contexts file. */
export interface LabelEntry {
  /** A name, or for files a regular expression. */
  key: string;
  /** The one class of file that it holds for. */
  className?: string;
  context: string;
  /** Absent in the bundled facts. */
  source?: Source;
}

/** By the letter that `ls` shows, which `file_contexts` uses too. */
export const FILE_CLASSES: Record<string, string> = {
  '-': 'file',
  d: 'dir',
  c: 'chr_file',
  b: 'blk_file',
  l: 'lnk_file',
  s: 'sock_file',
  p: 'fifo_file',
};

export function readLabelEntries(file: TextFile): LabelEntry[] {
  return numberedLines(file).flatMap(({ text, source }) => {
    const [, key, kind = '', context] = LABEL_LINE.exec(text) ?? [];
    return key && context && !key.startsWith('#')
      ? { key, className: FILE_CLASSES[kind.charAt(1)], context, source }
      : [];
  });
}

export interface SeappEntry {
  /** With the keys in lower case. */
  fields: Map<string, string>;
  text: string;
  source?: Source;
}

export function readSeappEntries(file: TextFile): SeappEntry[] {
  return numberedLines(file)
    .filter(({ text }) => SEAPP_LINE.test(text))
    .map(({ text, source }) => {
      const pairs = [...text.replace(/\s#.*/, '').matchAll(/(\w+)=(\S+)/g)];
      return {
        fields: new Map(pairs.map(([, key = '', value = '']) => [key.toLowerCase(), value])),
        text: pairs.map(([pair]) => pair).join(' '),
        source,
      };
    });
}

/** A `<signer>` of `mac_permissions.xml`, or one of its packages. */
export interface SignerEntry {
  keys: Pick<CertificateFacts, 'sha256' | 'hashCode'>[];
  packageName?: string;
  seinfo: string;
  source: Source;
}

/** In a source tree, a name such as `@PLATFORM` stands where the build puts the certificate. */
function keyOf(signature: string): SignerEntry['keys'][number] {
  try {
    return readCertificate(fromHex(signature)).facts;
  } catch (error) {
    if (error instanceof Damaged) return { sha256: '', hashCode: signature };
    throw error;
  }
}

export function readSignerEntries(file: TextFile): SignerEntry[] {
  return childrenNamed(parseXml(file), 'signer').flatMap((signer) => {
    const keys = [signer, ...childrenNamed(signer, 'cert')]
      .flatMap(({ attributes }) => attributes.get('signature') ?? [])
      .map(keyOf);
    const entryOf = (element: XmlElement, packageName?: string): SignerEntry[] => {
      const seinfo = childrenNamed(element, 'seinfo')[0]?.attributes.get('value');
      return seinfo ? [{ keys, packageName, seinfo, source: element.source }] : [];
    };
    return [
      ...childrenNamed(signer, 'package').flatMap((each) => entryOf(each, each.attributes.get('name') ?? '')),
      ...entryOf(signer),
    ];
  });
}
