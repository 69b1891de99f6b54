import { expect, test } from '@playwright/test';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { dirname, join, resolve } from 'node:path';
import { BUGREPORT } from '../test/dumps';
import { manifest, uses } from '../test/fixtures';
import { packageBytes } from '../test/packages';

const EXECUTABLE = resolve('build/sandglass.cjs');

function folderWith(testInfo, files) {
  const folder = testInfo.outputPath();
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  const run = (...parameters) => spawnSync('node', [EXECUTABLE, ...parameters], { cwd: folder, encoding: 'utf8' });
  return { folder, run, json: (...parameters) => JSON.parse(run(...parameters).stdout) };
}

const PAIR = { 'old.xml': manifest('a.b'), 'new.xml': manifest('a.b', uses('INTERNET')) };

test('diff prints each format, and fails on a threshold', async ({ page }, testInfo) => {
  const { folder, run, json } = folderWith(testInfo, {
    ...PAIR,
    'more.xml': manifest('a.b', uses('INTERNET', 'REBOOT')),
  });
  // SARIF paths start at the root of the repository, which would otherwise be this project's own.
  execFileSync('git', ['init', '-q'], { cwd: folder });
  expect(json('diff', 'old.xml', 'new.xml', '--format', 'json')).toMatchObject({
    schema: 1,
    changes: [
      { package: 'a.b', kind: 'permission-gained', name: 'android.permission.INTERNET', severity: 'warning' },
      { kind: 'gid-gained', name: '3003' },
    ],
  });
  expect(
    json('diff', 'old.xml', 'new.xml', '--format', 'sarif').runs[0].results[0].locations[0].physicalLocation,
  ).toMatchObject({ artifactLocation: { uri: 'new.xml' }, region: { startLine: 3 } });
  expect(
    ['warning', 'error'].map((severity) => run('diff', 'old.xml', 'new.xml', '--fail-on', severity).status),
  ).toEqual([1, 0]);
  expect(run('diff', 'old.xml', 'missing.xml')).toMatchObject({ status: 2, stdout: '' });

  const [, link] = /\]\((.*)\)/.exec(
    run('diff', 'old.xml', 'more.xml', '--format', 'markdown', '--link', testInfo.project.use.baseURL).stdout,
  );
  await page.goto(link);
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText('a.b gains INTERNET');
  await expect(page.getByRole('heading', { level: 2, name: /2 requests were added, so it gains/ })).toBeVisible();
  await expect(page.getByRole('button', { name: /^Permission REBOOT, \+ new, not granted/ })).toBeVisible();
});

// eslint-disable-next-line no-empty-pattern -- Playwright wants a pattern here
test('diff reads files and folders from git', ({}, testInfo) => {
  const { folder, run } = folderWith(testInfo, { 'app/AndroidManifest.xml': PAIR['old.xml'] });
  execFileSync(
    'sh',
    ['-c', 'git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm one'],
    { cwd: folder },
  );
  writeFileSync(join(folder, 'app/AndroidManifest.xml'), PAIR['new.xml']);
  for (const path of ['app/AndroidManifest.xml', 'app'])
    expect(run('diff', `HEAD:${path}`, path).stdout).toContain('a.b gains INTERNET');
  expect(run('diff', 'nowhere:app', 'app')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no revision nowhere'),
  });
});

// eslint-disable-next-line no-empty-pattern -- Playwright wants a pattern here
test('report, binder inspect and ota keep their contracts', ({}, testInfo) => {
  const { json } = folderWith(testInfo, { 'a.apk': packageBytes('radio.apk'), report: BUGREPORT });
  expect(json('report', 'a.apk', '--json').packages[0].signature).toMatchObject({
    verified: true,
    schemes: ['v3'],
    signers: [expect.stringMatching(/^[\da-f]{64}$/)],
  });
  expect(json('binder', 'inspect', 'report', '--json')).toMatchObject({
    processes: [{ pid: 20, name: 'org.example.camera' }, { pid: 30 }],
    transactions: [{ id: 7, fromPid: 20, fromTid: 20, toPid: 30, toTid: 31, oneWay: false }, { id: 8 }],
    deadlocks: [[20, 30]],
  });
  const [update, certificate] = ['say-hello.zip', 'releasekey.x509.pem'].map((name) =>
    resolve('public/examples/update', name),
  );
  expect(json('ota', update, '--cert', certificate, '--json')).toMatchObject({
    signature: { verified: true, trusted: true },
    outcome: 'completed',
    files: expect.arrayContaining([
      expect.objectContaining({ path: '/system/bin/hellod', uid: 0, gid: 8001, mode: '4750', target: null }),
    ]),
  });
  expect(json('ota', update, '--prop', 'ro.product.device=other', '--json').outcome).toBe('aborted');
});

test('installed from a tarball, it reports, and serves only the app and the named file', async ({ page }, testInfo) => {
  const { folder } = folderWith(testInfo, { ...PAIR, 'package.json': '{}' });
  // The build is there already, and other tests are being served from it.
  const staged = join(folder, 'staged');
  for (const name of ['build', 'dist'])
    execFileSync('cp', ['-r', name, `${mkdirSync(staged, { recursive: true }) ?? staged}/`]);
  writeFileSync(
    join(staged, 'package.json'),
    JSON.stringify({ ...JSON.parse(readFileSync('package.json', 'utf8')), scripts: {} }),
  );
  const tarball = execFileSync('npm', ['pack', '--silent', staged], { cwd: folder, encoding: 'utf8' }).trim();
  execFileSync('npm', ['install', '--silent', '--offline', '--no-audit', `./${tarball}`], { cwd: folder });
  const installed = join(folder, 'node_modules/.bin/sandglass');
  expect(execFileSync(installed, ['report', 'new.xml'], { cwd: folder, encoding: 'utf8' })).toContain('gids: 3003');
  const onDemand = (...words) => execFileSync(installed, words, { encoding: 'utf8' });
  expect(onDemand('report', '--code', 'public/examples/code/runs.apk')).toContain('LocationManager.');
  expect(onDemand('ask', join(folder, 'new.xml'), '--as', 'a.b', '--find', 'location')).toContain('location_service');
  expect(readFileSync(join(folder, 'node_modules/sandglass/build/NOTICES.txt'), 'utf8')).toContain('saxes');

  const server = spawn(installed, ['open', 'new.xml', '--no-browser'], { cwd: folder });
  try {
    const address = new URL(String(await once(server.stdout, 'data')).trim());
    await page.goto(address.href);
    await expect(page.getByRole('button', { name: /^App a\.b/ })).toBeVisible();
    const statusOf = (path, headers = {}) =>
      new Promise((done) =>
        get({ host: address.hostname, port: address.port, path, headers }, (response) =>
          done(response.resume().statusCode),
        ),
      );
    expect([
      address.hostname,
      await statusOf('/old.xml'),
      await statusOf('/../package.json'),
      await statusOf('/files/guess/0'),
      await statusOf('/', { host: 'example.org' }),
    ]).toEqual(['127.0.0.1', 404, 404, 404, 403]);
  } finally {
    server.kill();
  }
});
