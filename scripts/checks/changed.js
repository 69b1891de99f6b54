// npm run check [-- REV]: lint, types and unit tests of what differs from REV, or from the last commit.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { sideBySide } from './sideBySide.js';

const pathsFrom = (...args) => execFileSync('git', args, { encoding: 'utf8' }).split('\0');
const changed = [
  ...pathsFrom('diff', '--name-only', '-z', process.argv[2] ?? 'HEAD'),
  ...pathsFrom('ls-files', '--others', '--exclude-standard', '-z'),
].filter((path) => existsSync(path));
const code = changed.filter((path) => /\.(tsx?|c?js)$/.test(path));

/** Without a shell, so that a file's name is only ever a name. */
const onFiles = (name, script, flags, files) =>
  files.length > 0 ? [{ name, command: process.execPath, args: [`node_modules/${script}`, ...flags, ...files] }] : [];

await sideBySide([
  ...onFiles('Unit tests', 'vitest/vitest.mjs', ['related', '--run', '--passWithNoTests'], changed),
  ...onFiles('ESLint', 'eslint/bin/eslint.js', ['--no-warn-ignored'], code),
  { name: 'Types', command: 'tsc' },
  ...onFiles('Formatting', 'prettier/bin/prettier.cjs', ['--check', '--ignore-unknown'], changed),
]);
