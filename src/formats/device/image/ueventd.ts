// `ueventd.rc`: the owner and mode that each device node is given when it appears.

import { numberedLines } from '../../containers/contentLines';
import { normalPath, type FileEntry } from '../fileEntry';
import type { TextFile } from '../../problem';

export const UEVENTD_LINE = /^(\/(?:dev|sys)\/\S*)\s+(?:(\S+)\s+)??([0-7]{3,5})\s+(\w+)\s+(\w+)/;

export function readUeventd(file: TextFile): FileEntry[] {
  return numberedLines(file).flatMap(({ text, source }): FileEntry[] => {
    const [, node, attribute, mode = '', owner = '', group = ''] = UEVENTD_LINE.exec(text) ?? [];
    if (!node) {
      if (/^\/(dev|sys)\//.test(text))
        file.warn(
          source.line,
          'This rule is not PATH MODE OWNER GROUP.',
          'Mend it. A /sys rule also names an attribute before the mode.',
        );
      return [];
    }
    const path = normalPath(`${node}/${attribute ?? ''}`);
    return [
      {
        path,
        isPattern: path.includes('*'),
        type: attribute ? '-' : 'c',
        mode: parseInt(mode, 8),
        owner,
        group,
        source,
      },
    ];
  });
}
