import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { sourceOf } from '../../base/byteSource';
import { isSkippedFolder, type FileToRead } from '../../formats/intake/rawFile';
import { Failure } from '../failure';

const MOST_BYTES = 1024 ** 3;

async function git(...parameters: string[]): Promise<Buffer> {
  return (await promisify(execFile)('git', parameters, { encoding: 'buffer', maxBuffer: MOST_BYTES })).stdout;
}

/** The top of the current repository, or else the current folder. */
export async function repositoryRoot(): Promise<string> {
  return (await git('rev-parse', '--show-toplevel').catch(() => '.')).toString().trim();
}

/** The files of `REV:PATH`. Null when the revision exists and does not have that path. */
export async function filesInGit(side: string): Promise<FileToRead[] | null> {
  const [, revision = '', path = ''] = /^([^:]+):(.*)$/s.exec(side) ?? [];
  const tree = await git('rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{tree}`).catch(() => {
    throw new Failure(
      `${side}: There is no such file, and git knows no revision ${revision} here. Check the path. In CI, fetch that revision too.`,
    );
  });
  const typeOf = async (object: string): Promise<string> =>
    (await git('cat-file', '-t', object).catch(() => '')).toString().trim();
  // Git counts a path from the top of the repository. One that is only found from here is taken so.
  const [fromTop = '', fromHere = ''] = [path, `./${path}`].map((each) => `${tree.toString().trim()}:${each}`);
  const object = (await typeOf(fromTop)) ? fromTop : fromHere;
  const type = await typeOf(object);
  const name = path.replace(/^\.\/|\/$/g, '');
  if (!type) return null;
  if (type === 'blob') return [{ path: name, blob: sourceOf(await git('cat-file', 'blob', object)) }];

  const files: FileToRead[] = [];
  for (const row of (await git('ls-tree', '-r', '-z', '--full-tree', object)).toString().split('\0')) {
    const [, id, inner] = /^100\d+ blob (\w+)\t(.*)$/s.exec(row) ?? [];
    // One git process for each file is slow, so source code and pictures are passed over by name.
    if (
      !id ||
      !inner ||
      inner.split('/').some(isSkippedFolder) ||
      /\.(java|kts?|c|cc|cpp|rs|py|[jt]sx?|md|png|webp|jpe?g|svg|so)$|(^|\/)res\//.test(inner)
    )
      continue;
    files.push({
      path: name && name !== '.' ? `${name}/${inner}` : inner,
      blob: sourceOf(await git('cat-file', 'blob', id)),
      inFolder: true,
    });
  }
  return files;
}
