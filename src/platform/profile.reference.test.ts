import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hasReference, referencePath } from '../../test/reference';

it.skipIf(!hasReference)('the committed profiles are what the generator writes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'profiles-'));
  execFileSync('npm', ['run', '-s', 'profiles', '--', referencePath('platform'), folder]);
  execFileSync('npm', [
    'run',
    '-s',
    'consent',
    '--',
    referencePath('platform'),
    join(folder, 'platform/profiles/consent.json'),
  ]);
  const contents = (directory) =>
    readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), 'utf8')]);
  expect(contents(join(folder, 'platform/profiles'))).toEqual(contents('src/platform/profiles'));
  expect(contents(join(folder, 'formats/app/manifest'))).toEqual([
    ['protectionFlags.json', readFileSync('src/formats/app/manifest/protectionFlags.json', 'utf8')],
  ]);
  rmSync(folder, { recursive: true });
});
