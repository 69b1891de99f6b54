// The few calls of GitHub's REST API that the action makes.
import { gzipSync } from 'node:zlib';
import * as v from 'valibot';
import type { Job } from './job';

const PAGE_SIZE = 100;
const PATIENCE_MS = 30_000;
const USER = v.object({ login: v.string(), type: v.string() });
const COMMENTS = v.array(v.object({ id: v.number(), body: v.nullish(v.string()), user: v.nullish(USER) }));

class Refusal extends Error {
  constructor(
    readonly status: number,
    answer: unknown,
  ) {
    super(`GitHub answered ${status}${v.is(v.object({ message: v.string() }), answer) ? `: ${answer.message}` : ''}`);
  }
}

async function call({ apiUrl, token }: Job, method: string, path: string, body?: object): Promise<unknown> {
  const response = await fetch(apiUrl + path, {
    method,
    headers: {
      accept: 'application/vnd.github+json',
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      'user-agent': 'sandglass',
      'x-github-api-version': '2022-11-28',
    },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const answer: unknown = await response.json().catch(() => null);
  if (!response.ok) throw new Refusal(response.status, answer);
  return answer;
}

/** Anyone can type the marker, so the author must fit too. An installation's token cannot ask who it is, but is a bot. */
async function ownComment(job: Job, pull: number, marker: string): Promise<number | undefined> {
  const self = v.safeParse(USER, await call(job, 'GET', '/user').catch(() => null));
  const isOwn = (user: v.InferOutput<typeof USER>): boolean =>
    self.success ? user.login === self.output.login : user.type === 'Bot';
  for (let page = 1; ; page++) {
    const path = `/repos/${job.repository}/issues/${pull}/comments?per_page=${PAGE_SIZE}&page=${page}`;
    const comments = v.parse(COMMENTS, await call(job, 'GET', path));
    const own = comments.find(({ body, user }) => body?.startsWith(marker) && user && isOwn(user));
    if (own || comments.length < PAGE_SIZE) return own?.id;
  }
}

/** Keeps one comment up to date. With no news it starts none. */
export async function keepComment(job: Job, pull: number, key: string, text: string, isNews: boolean): Promise<void> {
  const marker = `<!-- sandglass-review ${key} -->`;
  const body = `${marker}\n${text}`;
  const id = await ownComment(job, pull, marker);
  try {
    if (id !== undefined)
      return void (await call(job, 'PATCH', `/repos/${job.repository}/issues/comments/${id}`, { body }));
  } catch (error) {
    // Someone has just deleted it.
    if (!(error instanceof Refusal && error.status === 404)) throw error;
  }
  if (isNews) await call(job, 'POST', `/repos/${job.repository}/issues/${pull}/comments`, { body });
}

export async function uploadSarif(job: Job, pull: number, commit: string, sarif: string): Promise<void> {
  await call(job, 'POST', `/repos/${job.repository}/code-scanning/sarifs`, {
    commit_sha: commit,
    ref: `refs/pull/${pull}/merge`,
    sarif: gzipSync(sarif).toString('base64'),
    tool_name: 'Sandglass',
  });
}
