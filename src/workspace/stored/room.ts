import { formatSize } from '../../base/byteSource';
import { baseName } from '../../base/source';
import { LIMITS } from '../../formats/limits';
import type { Stored } from './format';

/** Says why a workspace is too large to be kept, if it is. What could not be opened again is not written. */
export function excessOf({ files, baseline }: Stored): string | undefined {
  const all = [...files, ...(baseline?.files ?? [])].sort((a, b) => b.text.length - a.text.length);
  const size = all.reduce((sum, { text }) => sum + text.length, 0);
  if (size <= LIMITS.keptCharacters) return undefined;
  return `The files come to ${formatSize(size)} of text, and the limit is ${formatSize(LIMITS.keptCharacters)}. The largest is ${baseName(all[0]?.path ?? '')}.`;
}
