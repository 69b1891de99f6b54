import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SETTINGS = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false'].flatMap((each) => [
  '-c',
  each,
]);

/** A real git repository in a new folder. */
export function repositoryAt(folder) {
  mkdirSync(folder, { recursive: true });
  const git = (...parameters) =>
    execFileSync('git', [...SETTINGS, ...parameters], { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
  function write(files) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
  }
  function commit(files) {
    write(files);
    git('add', '.');
    git('commit', '-qm', 'Change');
    return git('rev-parse', 'HEAD');
  }
  git('init', '-qb', 'main');
  return { folder, git, write, commit };
}
