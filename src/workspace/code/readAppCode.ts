import type { Progress } from '../../base/byteSource';
import { unique } from '../../base/collections';
import type { CodeFacts } from '../../formats/app/dex/codeFacts';
import { readCode } from '../../formats/app/dex/readCode';
import type { InputFile } from '../../formats/intake/inputFile';
import { mayHaveCode, type Opened } from '../../formats/intake/opened';
import { loadSdk } from '../../platform/code/sdk';

/**
 * The code of each app among the files, or of those with these names, by its base APK.
 * Its splits are read with it, since a class may inherit across them.
 */
export async function readAppCode(
  opened: Opened[],
  progress?: Progress,
  names?: (string | undefined)[],
): Promise<Map<InputFile, CodeFacts>> {
  const packages = opened
    .filter(mayHaveCode)
    .flatMap(({ file, archive }) =>
      archive && file.status === 'read' && file.content.kind === 'manifest'
        ? { file, archive, ...file.content.manifest }
        : [],
    );
  const bases = packages.filter(({ split, packageName }) => !split && (names?.includes(packageName) ?? true));
  const sought = (await loadSdk()).sought();
  const found = new Map<InputFile, CodeFacts>();
  for (const [place, base] of bases.entries()) {
    const splits = packages.filter(
      ({ split, packageName, versionCode }) =>
        split && packageName === base.packageName && versionCode === base.versionCode,
    );
    const zips = await Promise.all(unique([base, ...splits].map(({ archive }) => archive)).map((open) => open()));
    found.set(base.file, await readCode(zips, sought, (done, total) => progress?.(place + done / total, bases.length)));
  }
  return found;
}
