import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import { manifest, uses } from '../../../test/fixtures';
import { ACTIONS_BOT, startGitHub } from '../../../test/gitHub';
import { repositoryAt } from '../../../test/repository';
import { runAction } from './runAction';

const top = mkdtempSync(join(tmpdir(), 'sandglass-test-'));
afterAll(() => rmSync(top, { recursive: true }));

const PATH = 'app/AndroidManifest.xml';
const app = (...names) => ({
  [PATH]: manifest('a.b', `<uses-sdk android:minSdkVersion="35" android:targetSdkVersion="35" />\n${uses(...names)}`),
});
const origin = repositoryAt(join(top, 'server/owner/app'));
const forkPoint = origin.commit({ ...app(), 'README.md': '' });
// Another change lands after each pull request was opened, so the event's base.sha lags.
const newest = origin.commit(app('CAMERA'));

function pullRequest(files, from = newest) {
  origin.git('checkout', '-q', '--detach', from);
  const head = origin.commit(files);
  origin.git('checkout', '-q', '--detach', newest);
  origin.git('merge', '-q', '--no-ff', '-m', 'Merge', head);
  const merge = origin.git('rev-parse', 'HEAD');
  origin.git('update-ref', 'refs/pull/7/merge', merge);
  return { head, merge };
}
const README = pullRequest({ 'README.md': 'Words' }, forkPoint);
const BROKEN = pullRequest({ [PATH]: app('CAMERA')[PATH].replace('</manifest>', '<application>') });
const NETWORK = pullRequest(app('CAMERA', 'INTERNET'));

async function run({ head, merge }, { inputs = {}, from = 'owner/app', checksOut = true, env, event, ...api } = {}) {
  const folder = mkdtempSync(join(top, 'run-'));
  const at = (name) => join(folder, name);
  const server = pathToFileURL(join(top, 'server')).href;
  if (checksOut) {
    // As actions/checkout does by default: one commit, with no history.
    const { git } = repositoryAt(at('work'));
    git('fetch', '-q', '--depth=1', `${server}/owner/app`, merge);
    git('checkout', '-q', merge);
  }
  const pull = { number: 7, base: { sha: forkPoint }, head: { sha: head, repo: { full_name: from } } };
  writeFileSync(at('event'), JSON.stringify(event ?? { pull_request: pull }));
  const gitHub = await startGitHub(api);
  const log = [];
  const status = await runAction(
    {
      ...Object.fromEntries(
        Object.entries({ token: 'secret', ...inputs }).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]),
      ),
      GITHUB_EVENT_NAME: 'pull_request',
      GITHUB_EVENT_PATH: at('event'),
      GITHUB_REPOSITORY: 'owner/app',
      GITHUB_SERVER_URL: server,
      GITHUB_API_URL: gitHub.url,
      GITHUB_SHA: merge,
      GITHUB_WORKSPACE: at('work'),
      GITHUB_STEP_SUMMARY: at('summary'),
      GITHUB_OUTPUT: at('output'),
      RUNNER_TEMP: folder,
      ...env,
    },
    (line) => log.push(line),
  );
  gitHub.stop();
  const read = (name) => (existsSync(at(name)) ? readFileSync(at(name), 'utf8') : '');
  return { ...gitHub, status, log: log.join('\n'), summary: read('summary'), output: read('output') };
}

it("does not blame a README for another's change, and starts no comment for it", async () => {
  const { status, comments, summary, output } = await run(README, { inputs: { 'fail-on': 'note', link: '' } });
  expect([status, comments]).toEqual([0, []]);
  expect(summary).toContain('No change in effect');
  expect(output).toContain('severity=none\n');
});

it("keeps one comment, past a full page, and leaves others' alone", async () => {
  const {
    comments: [mine],
  } = await run(NETWORK);
  expect(mine.body).toContain('`a.b` gains INTERNET');
  const others = [
    { id: 1, body: mine.body, user: { login: 'someone', type: 'User' } },
    ...Array.from({ length: 120 }, (_, id) => ({ id: id + 2, body: `> ${mine.body}`, user: ACTIONS_BOT })),
  ];
  const last = { id: 2000, body: 'Coverage rose.', user: ACTIONS_BOT };
  const { comments } = await run(README, { comments: structuredClone([...others, mine, last]) });
  expect(comments).toEqual([...others, { ...mine, body: expect.stringContaining('No change in effect') }, last]);
  expect((await run(NETWORK, { comments: [mine], inputs: { path: PATH } })).comments).toHaveLength(2);
});

it('applies the gate whatever else fails', async () => {
  const inputs = { 'code-scanning': 'true' };
  const broken = { mayWrite: false, env: { GITHUB_STEP_SUMMARY: top } };
  const { status, log } = await run(NETWORK, { ...broken, inputs: { ...inputs, 'fail-on': 'warning' } });
  expect(status).toBe(1);
  expect(log).toMatch(/^::warning .*pull-requests: write.*403/m);
  expect(log).toMatch(/^::warning .*security-events: write.*403/m);
  expect(log).toContain(`::warning title=Sandglass,file=${PATH},line=5::a.b gains INTERNET`);
  expect((await run(NETWORK, { ...broken, inputs })).status).toBe(0);
});

it("gives a fork's pull request the job summary, with no checkout and no call of the API", async () => {
  const inputs = { 'fail-on': 'warning', 'code-scanning': 'true' };
  const { status, requests, summary } = await run(NETWORK, { from: 'other/app', checksOut: false, inputs });
  expect([status, requests]).toEqual([1, []]);
  expect(summary).toContain('gains INTERNET');
});

it('reviews the merge on pull_request_target, unless that is out of date', async () => {
  const options = {
    from: 'other/app',
    checksOut: false,
    env: { GITHUB_EVENT_NAME: 'pull_request_target', GITHUB_SHA: newest },
  };
  expect((await run(NETWORK, options)).comments[0].body).toContain('gains INTERNET');
  expect((await run(README, options)).status).toBe(2);
});

it('reviews all of a push', async () => {
  const { summary } = await run(NETWORK, { env: { GITHUB_EVENT_NAME: 'push' }, event: { before: forkPoint } });
  expect(summary).toContain('gains CAMERA and INTERNET');
});

it('uploads SARIF for the merge commit', async () => {
  const { uploads, log } = await run(NETWORK, { inputs: { 'code-scanning': 'true' } });
  expect(uploads).toMatchObject([{ commit_sha: NETWORK.merge, ref: 'refs/pull/7/merge' }]);
  expect(uploads[0].sarif.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe(PATH);
  expect(log).not.toContain('::warning');
});

it('fails on a file that cannot be read, and withdraws its earlier comment', async () => {
  const { status, comments } = await run(BROKEN, {
    comments: (await run(NETWORK)).comments,
    inputs: { 'fail-on': 'never' },
  });
  expect([status, comments.length]).toEqual([2, 1]);
  expect(comments[0].body).toMatch(/could not review[^]*AndroidManifest\.xml:\d/);
});

it.each([{ 'fail-on': 'warn' }, { comment: 'yes' }, { flags: '--apy 3' }, { path: 'nowhere' }])(
  'refuses %o',
  async (inputs) => {
    expect(await run(NETWORK, { inputs, checksOut: false })).toMatchObject({
      status: 2,
      log: expect.stringMatching(/^::error /),
    });
  },
);
