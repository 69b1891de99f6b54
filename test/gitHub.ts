// A stand-in for the part of GitHub's REST API that the action uses, written from GitHub's documentation.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

export const ACTIONS_BOT = { login: 'github-actions[bot]', type: 'Bot' };

export async function startGitHub({ comments = [], mayWrite = true } = {}) {
  const state = { comments, uploads: [], requests: [] };
  function answer(method, { pathname: path, searchParams: query }, headers, body) {
    if (!headers['user-agent']) return [403, { message: 'Please make sure your request has a User-Agent header' }];
    if (headers.authorization !== 'Bearer secret') return [401, { message: 'Bad credentials' }];
    if (path === '/user' || (method !== 'GET' && !mayWrite))
      return [403, { message: 'Resource not accessible by integration' }];
    if (body?.body?.length > 65_536) return [422, { message: 'Validation Failed' }];
    const route = `${method} ${path.replace('/repos/owner/app', '')}`;
    if (route === 'GET /issues/7/comments') {
      const [size, page] = [Math.min(100, Number(query.get('per_page') ?? 30)), Number(query.get('page') ?? 1)];
      return [200, comments.slice(size * (page - 1), size * page)];
    }
    if (route === 'POST /issues/7/comments') {
      comments.push({ id: comments.length + 1000, body: body.body, user: ACTIONS_BOT });
      return [201, comments.at(-1)];
    }
    // Write access lets a token edit anyone's comment.
    const edited = comments.find(({ id }) => route === `PATCH /issues/comments/${id}`);
    if (edited) return [200, Object.assign(edited, { body: body.body })];
    if (route !== 'POST /code-scanning/sarifs') return [404, { message: 'Not Found' }];
    if (!/^[\da-f]{40}$/.test(body.commit_sha) || !/^refs\/(heads|tags|pull)\//.test(body.ref))
      return [422, { message: 'Invalid request' }];
    state.uploads.push({ ...body, sarif: JSON.parse(gunzipSync(Buffer.from(body.sarif, 'base64'))) });
    return [202, { id: 'one' }];
  }
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    state.requests.push(`${method} ${url}`);
    const body = method === 'GET' ? undefined : await json(request);
    const [status, value] = answer(method, new URL(url, 'http://127.0.0.1'), headers, body);
    response.writeHead(status, { 'content-type': 'application/json', connection: 'close' }).end(JSON.stringify(value));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { ...state, url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}
