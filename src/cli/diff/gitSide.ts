import { existsSync } from 'node:fs';
import { join, posix, resolve, sep } from 'node:path';
import { sourceOf } from '../../base/byteSource';
import { isBuildOutput, pathsThatMatter } from '../../formats/app/gradle/projectPaths';
import type { FileToRead } from '../../formats/intake/rawFile';
import { Failure } from '../failure';
import { askGit, gitIn, repositoryRoot, type Git } from './git';

const CODE_OR_PICTURE = /\.(java|kts?|c|cc|cpp|rs|py|[jt]sx?|md|png|webp|jpe?g|svg|so)$|(^|\/)res\//;

/** A path that exists is a path, even if it has a colon. */
export const isInGit = (side: string): boolean => !existsSync(side) && /^[^:]{2,}:|^@:/.test(side);

export const pathOfGitSide = (side: string): string => side.slice(side.indexOf(':') + 1);

interface Blob {
  id: string;
  git: Git;
}

/** The files of a tree by their paths, with those of each submodule that is checked out under `folder`. */
async function listTree(git: Git, tree: string, folder: string): Promise<[path: string, Blob][]> {
  const lists: [string, Blob][][] = [];
  for (const row of (await git(['ls-tree', '-r', '-z', '--full-tree', tree])).toString().split('\0')) {
    const [, mode, id = '', path = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(row) ?? [];
    if (mode?.startsWith('100')) lists.push([[path, { id, git }]]);
    if (mode !== '160000' || !existsSync(join(folder, path, '.git'))) continue;
    // With a commit that was never fetched, the checked-out one stands in, so that nothing seems to have changed.
    const inner = gitIn(join(folder, path));
    const commit = (await askGit(inner, 'cat-file', '-t', id)) ? id : 'HEAD';
    lists.push((await listTree(inner, commit, join(folder, path))).map(([name, blob]) => [`${path}/${name}`, blob]));
  }
  return lists.flat();
}

/** One process for all of a repository's files. */
async function readBlobs(blobs: Blob[]): Promise<Map<string, Uint8Array>> {
  const contents = new Map<string, Uint8Array>();
  for (const git of new Set(blobs.map((blob) => blob.git))) {
    const ids = blobs.flatMap((blob) => (blob.git === git ? `${blob.id}\n` : []));
    const output = await git(['cat-file', '--batch'], ids.join(''));
    for (let at = 0; at < output.length;) {
      const start = output.indexOf('\n', at) + 1;
      const [id = '', , size] = output.toString('latin1', at, start - 1).split(' ');
      if (size === undefined) throw new Failure(`Git lacks the object ${id}. Fetch the revision whole.`);
      contents.set(id, output.subarray(start, start + Number(size)));
      at = start + Number(size) + 1;
    }
  }
  return contents;
}

/** The files of `REV:PATH`. Null when the revision exists and does not have that path. */
export async function filesInGit(side: string, cwd: string, git = gitIn(cwd)): Promise<FileToRead[] | null> {
  const path = pathOfGitSide(side);
  const revision = side.slice(0, -path.length - 1);
  const tree = await askGit(git, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{tree}`);
  if (!tree)
    throw new Failure(
      `${side}: There is no such file, and git knows no revision ${revision} here. Check the path. In CI, fetch that revision too.`,
    );
  // Git counts a path from the top of the repository. One that is only found from here is taken so.
  const isFromTop = !/^\.\.?(\/|$)/.test(path) && (await askGit(git, 'cat-file', '-t', `${tree}:${path}`)) !== '';
  const object = `${tree}:${isFromTop ? '' : './'}${path}`;
  const type = await askGit(git, 'cat-file', '-t', object);
  if (!type) return null;
  if (type === 'blob')
    return [{ path: posix.normalize(path), blob: sourceOf(await git(['cat-file', 'blob', object])) }];

  const blobs = new Map(await listTree(git, object, resolve(isFromTop ? await repositoryRoot(cwd) : cwd, path)));
  const chosen = pathsThatMatter([...blobs.keys()]).flatMap(({ path: inner, isOfProject }) => {
    const blob = blobs.get(inner);
    const isWanted = isOfProject ? !isBuildOutput(inner) : !CODE_OR_PICTURE.test(inner);
    return blob && isWanted ? { ...blob, inner, isOfProject } : [];
  });
  const contents = await readBlobs(chosen);
  return chosen.map(({ id, inner, isOfProject }) => ({
    path: posix.join(path, inner),
    blob: sourceOf(contents.get(id) ?? new Uint8Array()),
    inFolder: true,
    project: isOfProject ? {} : undefined,
  }));
}

/** Those of the paths in a folder that git is told to ignore, and so no revision has. */
export async function ignoredByGit(paths: string[], folder: string): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  // Not check-ignore, which gives up at a path inside a submodule.
  const listing = await askGit(
    gitIn(folder),
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--directory',
  );
  // A folder that is itself ignored was named on purpose.
  const ignored = listing.split('\0').flatMap((name) => (name && name !== './' ? resolve(folder, name) + sep : []));
  return new Set(paths.filter((path) => ignored.some((start) => (resolve(path) + sep).startsWith(start))));
}
