import { readdir, readlink, stat } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { compareText } from '../base/collections';
import { isWorthEntering, pathsThatMatter, type ChosenPath } from '../formats/app/gradle/projectPaths';

export interface Walk {
  chosen: ChosenPath[];
  /** The folders that could not be listed. */
  faults: { path: string; error: unknown }[];
}

/** pnpm and workspaces put a link where a package would be. */
const PACKAGE = /(^|\/)node_modules\/(@[^/]+\/)?[^/]+$/;

/** Lists the files to read in a folder, and enters only the folders that can hold one. */
export async function walkFolder(top: string): Promise<Walk> {
  const faults: Walk['faults'] = [];
  async function walk(folder: string): Promise<string[]> {
    const entries = await readdir(join(top, folder), { withFileTypes: true }).catch((error: unknown) => {
      faults.push({ path: join(top, folder), error });
      return [];
    });
    const lists = entries
      .sort((a, b) => compareText(a.name, b.name))
      .map(async (entry) => {
        const path = folder + entry.name;
        if (entry.isSymbolicLink()) {
          // An image's absolute links would lead out of it, into this machine's own files.
          if (isAbsolute(await readlink(join(top, path)))) return [];
          if (!(await stat(join(top, path)).catch(() => null))?.isDirectory()) return [path];
          if (!PACKAGE.test(path)) return [];
        } else if (!entry.isDirectory()) return [path];
        return isWorthEntering(path) ? walk(`${path}/`) : [];
      });
    return (await Promise.all(lists)).flat();
  }
  const chosen = pathsThatMatter(await walk('')).map((each) => ({ ...each, path: join(top, each.path) }));
  return { chosen, faults };
}
