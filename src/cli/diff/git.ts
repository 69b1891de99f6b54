import { execFile } from 'node:child_process';

const MOST_BYTES = 1024 ** 3;

export type Git = (parameters: string[], input?: string) => Promise<Buffer>;

/** Runs git in a folder. A failure carries git's own words. */
export function gitIn(cwd: string, env?: NodeJS.ProcessEnv): Git {
  return (parameters, input = '') =>
    new Promise((resolve, reject) => {
      const options = { cwd, env: { ...process.env, ...env }, encoding: 'buffer', maxBuffer: MOST_BYTES } as const;
      const child = execFile('git', parameters, options, (error, output, complaint) =>
        error ? reject(new Error(complaint.toString().trim() || error.message)) : resolve(output),
      );
      // Git may end without reading it.
      child.stdin?.on('error', () => undefined).end(input);
    });
}

/** What git prints, or the empty text if it fails. */
export async function askGit(git: Git, ...parameters: string[]): Promise<string> {
  return (await git(parameters).catch(() => '')).toString().trim();
}

/** The top of the repository that a folder lies in, or else that folder. */
export async function repositoryRoot(folder: string): Promise<string> {
  return (await askGit(gitIn(folder), 'rev-parse', '--show-toplevel')) || folder;
}
