// Finds the two commits to compare, and fetches what the checkout lacks. No file of theirs is run, or even checked out.
import { existsSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../base/words';
import { askGit, gitIn, type Git } from '../diff/git';
import { Failure } from '../failure';
import type { Job } from './job';

export interface Commits {
  folder: string;
  git: Git;
  before: string;
  after: string;
}

/** In the environment, so that the token is in no file and no list of processes. The empty value clears the checkout's own. */
function credentials({ serverUrl, token }: Job): NodeJS.ProcessEnv {
  if (!token) return {};
  const key = `http.${serverUrl}/.extraheader`;
  const header = `Authorization: basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`;
  return {
    GIT_CONFIG_COUNT: '2',
    GIT_CONFIG_KEY_0: key,
    GIT_CONFIG_VALUE_0: '',
    GIT_CONFIG_KEY_1: key,
    GIT_CONFIG_VALUE_1: header,
  };
}

const hasCommit = async (git: Git, sha: string): Promise<boolean> =>
  (await askGit(git, 'cat-file', '-t', sha)) === 'commit';

/** Read from the commit itself, because in a shallow clone git says that it has no parents. */
async function parentsOf(git: Git, sha: string): Promise<string[]> {
  const [header = ''] = (await askGit(git, 'cat-file', 'commit', sha)).split('\n\n');
  return header.split('\n').flatMap((line) => /^parent (\w+)$/.exec(line)?.[1] ?? []);
}

export async function commitsOf(job: Job): Promise<Commits> {
  const { pull, sha, workspace } = job;
  const env = { ...credentials(job), GIT_TERMINAL_PROMPT: '0' };
  // That event's own commit is the base branch's.
  const mergeRef = pull && job.event === 'pull_request_target' ? `refs/pull/${pull.number}/merge` : undefined;
  const isCheckedOut =
    !mergeRef && existsSync(join(workspace, '.git')) && (await hasCommit(gitIn(workspace, env), sha));
  const folder = isCheckedOut ? workspace : await mkdtemp(join(job.scratch, 'sandglass-'));
  const git = gitIn(folder, env);
  if (!isCheckedOut) await git(['init', '--quiet']);
  async function fetch(what: string): Promise<string> {
    await git([
      'fetch',
      '--quiet',
      '--no-tags',
      '--no-recurse-submodules',
      '--depth=1',
      `${job.serverUrl}/${job.repository}`,
      what,
    ]).catch((error: unknown) => {
      throw new Failure(
        `Git cannot fetch ${what}: ${messageOf(error)} The job needs contents: read, and a pull request must have no conflicts.`,
      );
    });
    return askGit(git, 'rev-parse', 'FETCH_HEAD^{commit}');
  }

  const after = isCheckedOut ? sha : await fetch(mergeRef ?? sha);
  const [first, second] = await parentsOf(git, after);
  if (mergeRef && second !== pull?.head)
    throw new Failure("GitHub's merge of this pull request is not of its newest commit. Run the job again.");
  // The event's base.sha may be older than what was merged into, and would blame this change for those between.
  const before = job.previous ?? first;
  if (before === undefined) return { folder, git, after, before: await askGit(git, 'mktree') };
  if (!(await hasCommit(git, before))) await fetch(before);
  return { folder, git, before, after };
}
