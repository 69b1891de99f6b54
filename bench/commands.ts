import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { command, compared, race, sandglass, scratchFolder, type Row } from './measure';

const SERVER = 'appium-uiautomator2-server';
const SERVER_VERSION = '10.6.6';

function serverApk(folder: string): string {
  const tarball = execFileSync('npm', ['pack', '-s', `${SERVER}@${SERVER_VERSION}`], { cwd: folder, encoding: 'utf8' });
  execFileSync('tar', ['-xzf', tarball.trim()], { cwd: folder });
  return join(folder, 'package', 'apks', `${SERVER}-v${SERVER_VERSION}.apk`);
}

export async function commandRows(): Promise<Row[]> {
  const folder = scratchFolder();
  const apk = serverApk(folder);
  const inSmallHeap = (...words: string[]): (() => unknown) =>
    command('node', '--max-old-space-size=256', 'build/sandglass.cjs', ...words);
  return [
    compared(
      '`sandglass report` on one manifest, whole process',
      await race([sandglass('report', 'public/examples/hike/AndroidManifest.xml'), command('node', '-e', '0')], 31),
      '`node -e 0`',
      3,
    ),
    compared(
      '`report --code` on an 18 MB APK, in a 256 MB heap',
      await race([inSmallHeap('report', '--code', apk), command('dexdump', '-d', apk)], 5),
      '`dexdump -d`',
      0.5,
    ),
  ];
}
