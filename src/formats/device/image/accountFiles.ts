import { numberedLines, SHELL_PROMPT } from '../../containers/contentLines';
import type { TextFile } from '../../problem';
import type { AidHeader } from './aidHeader';

// `etc/group` and `etc/passwd` of a partition, which the build writes from `config.fs`. Unlike a desktop's, they have no password field.

export const ACCOUNT_LINE = /^([A-Za-z_][\w.-]*)::(\d{1,9}):/;
const PASSWD_LINE = /^[^:]+::\d+:\d+:/;

export function readAccountFile(file: TextFile): AidHeader {
  const macros = numberedLines(file).flatMap(({ text, source }) => {
    const [, name, id] = ACCOUNT_LINE.exec(text) ?? [];
    if (name) return { macro: `AID_${name.toUpperCase()}`, id: Number(id), source, isUser: PASSWD_LINE.test(text) };
    if (!SHELL_PROMPT.test(text))
      file.warn(source.line, 'This line gives no name and id.', 'Write it as vendor_name::2901:');
    return [];
  });
  return { macros, names: [] };
}
