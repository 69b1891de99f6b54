// `filesystem_config.txt` of a target-files zip: PATH UID GID MODE, then KEY=VALUE.

import { numberedLines, SHELL_PROMPT } from '../../containers/contentLines';
import { normalPath, type FileEntry } from '../fileEntry';
import type { TextFile } from '../../problem';

const FILESYSTEM_CONFIG_LINE = /^(?:(\S+)\s+)?(\d+)\s+(\d+)\s+([0-7]{3,5})((?:\s+\w+=\S*)*)$/;

export function readFilesystemConfig(file: TextFile): FileEntry[] {
  const entries = numberedLines(file).flatMap(({ text, source }): FileEntry[] => {
    const [, path = '', owner = '', group = '', mode, extras = ''] = FILESYSTEM_CONFIG_LINE.exec(text) ?? [];
    if (mode)
      return [
        {
          path: normalPath(path),
          type: '-',
          mode: parseInt(mode, 8),
          owner,
          group,
          label: /selabel=(\S+)/.exec(extras)?.[1],
          capabilities: /capabilities=(?!0x0+\b|0\b)(\S+)/.exec(extras)?.[1],
          source,
        },
      ];
    if (!SHELL_PROMPT.test(text))
      file.warn(source.line, 'This line is not PATH UID GID MODE.', 'Mend it, with the mode in octal.');
    return [];
  });
  // The file does not mark directories, so they are known by what they hold.
  const parents = new Set(entries.map(({ path }) => normalPath(`${path}/..`)));
  return entries.map((entry) => (parents.has(entry.path) ? { ...entry, type: 'd' } : entry));
}
