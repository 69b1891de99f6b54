// npm test. The browser tests have the machine to themselves, because a starved browser misses its deadlines.
import { spawnSync } from 'node:child_process';
import { sideBySide } from './sideBySide.js';

const havePassed = await sideBySide([
  { name: 'Chromium', command: 'node scripts/install-chromium.js' },
  { name: 'Unit tests', command: 'vitest run' },
  { name: 'ESLint', command: 'eslint .' },
  { name: 'Types', command: 'tsc' },
  { name: 'Formatting', command: 'prettier --check --cache .' },
  { name: 'Build', command: 'vite build --logLevel warn && vite build --ssr --logLevel warn' },
  { name: 'Layers', command: 'depcruise src' },
  { name: 'Unused code', command: 'knip' },
]);

if (havePassed) process.exitCode = spawnSync('playwright test', { stdio: 'inherit', shell: true }).status ?? 1;
