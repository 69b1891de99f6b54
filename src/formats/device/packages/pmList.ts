import { wholeNumber } from '../../../base/words';
import { numberedLines, SHELL_PROMPT } from '../../containers/contentLines';
import type { ListedPackage } from './packagesList';
import type { TextFile } from '../../problem';

// `pm list packages`, with any of its flags. The path may itself hold `=`, so the name is what follows the last one.

export const PM_LIST_LINE = /^package:(?:(\/.*)=)?([A-Za-z][\w.]*)(\s.*)?$/;

export function readPmList(file: TextFile): ListedPackage[] {
  return numberedLines(file).flatMap(({ text, source }): ListedPackage[] => {
    const [, codePath, name, rest = ''] = PM_LIST_LINE.exec(text.replace(/\s+installer=\S*/, '')) ?? [];
    const uid = wholeNumber(/\buid:(\d+)/.exec(rest)?.[1]);
    if (name)
      return [
        { name, gids: null, source, ...(uid !== undefined && { uid: uid % 100_000 }), ...(codePath && { codePath }) },
      ];
    if (!SHELL_PROMPT.test(text))
      file.warn(source.line, 'This line has no package.', 'List them with: adb shell pm list packages -U -f');
    return [];
  });
}
