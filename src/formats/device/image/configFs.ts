// `config.fs`: a device's own AIDs, and the owners and modes of its files.

import type { Source } from '../../../base/source';
import type { AidHeader } from './aidHeader';
import { numberedLines } from '../../containers/contentLines';
import { normalPath, type FileEntry } from '../fileEntry';
import type { TextFile } from '../../problem';

export function looksLikeConfigFs(text: string): boolean {
  return (
    /^[ \t]*\[AID_\w+\][^[]{0,500}^[ \t]*value\s*[:=]/m.test(text) || /^[ \t]*(user|group)\s*[:=]\s*AID_/m.test(text)
  );
}

interface Section {
  name: string;
  source: Source;
  values: Map<string, string>;
}

export function readConfigFs(file: TextFile): { entries: FileEntry[]; header: AidHeader } {
  const sections: Section[] = [];
  for (const { text, source } of numberedLines(file)) {
    const name = /^\[(.+)\]/.exec(text)?.[1];
    const [, key, value = ''] = /^(\w+)\s*[:=]\s*([^#;]*)/.exec(text) ?? [];
    if (name) sections.push({ name, source, values: new Map() });
    else if (key) sections.at(-1)?.values.set(key.toLowerCase(), value.trim());
  }
  const entries: FileEntry[] = [];
  const header: AidHeader = { macros: [], names: [] };
  for (const { name, source, values } of sections) {
    const [value = '', mode = '', owner, group] = ['value', 'mode', 'user', 'group'].map((key) => values.get(key));
    if (name.startsWith('AID_')) {
      if (/^(0x[\da-f]{1,7}|\d{1,9})$/i.test(value)) header.macros.push({ macro: name, id: Number(value), source });
      else file.warn(source.line, `[${name}] has no number.`, 'Add a line such as value: 2901.');
    } else if (/^[0-7]{3,5}$/.test(mode) && owner && group) {
      entries.push({
        path: normalPath(name),
        isPattern: name.includes('*'),
        type: name.endsWith('/') ? 'd' : '-',
        mode: parseInt(mode, 8),
        owner,
        group,
        source,
      });
    } else {
      file.warn(source.line, `[${name}] lacks an octal mode, a user or a group.`, 'Give it all three.');
    }
  }
  return { entries, header };
}
