import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './find-browser.js';

const fromDebian =
  'apt-get update -q && DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends chromium';
const fromPlaywright = 'npx playwright install --no-shell chromium';

// Debian's package comes first where we may install it, because it brings the system libraries too.
const canUseApt = process.getuid?.() === 0 && existsSync('/etc/debian_version');

for (const command of canUseApt ? [fromDebian, fromPlaywright] : [fromPlaywright]) {
  if (findChromium()) break;
  console.log(`No Chromium found. Running: ${command}`);
  spawnSync(command, { stdio: 'inherit', shell: true });
}

if (!findChromium()) {
  console.error('Could not install Chromium. Install it yourself and put it on PATH, or set CHROMIUM_PATH to it.');
  process.exit(1);
}
