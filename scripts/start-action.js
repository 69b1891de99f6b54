// What GitHub runs. An action arrives as plain sources, so this builds the command line first. The rest is in src/cli/action.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);
const executable = join(root, 'build/sandglass.cjs');

function node(parameters, options) {
  const { status } = spawnSync(process.execPath, parameters, { stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(executable)) {
  // The build has no use for the token. A runner with no npm of its own has one beside its Node.
  const env = { ...process.env, INPUT_TOKEN: '', PATH: process.env.PATH + delimiter + dirname(process.execPath) };
  console.log('::group::Build Sandglass');
  node(['scripts/install-dependencies.js'], { cwd: root, env });
  node(['node_modules/vite/bin/vite.js', 'build', '--ssr', '--logLevel', 'warn'], { cwd: root, env });
  console.log('::endgroup::');
}
node([executable, 'github-action']);
