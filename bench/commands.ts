import { execFileSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { command, compared, race, sandglass, scratchFolder, type Row } from './measure';

const SERVER = 'appium-uiautomator2-server';
const SERVER_VERSION = '10.6.6';

function serverApk(folder: string): string {
  const tarball = execFileSync('npm', ['pack', '-s', `${SERVER}@${SERVER_VERSION}`], { cwd: folder, encoding: 'utf8' });
  execFileSync('tar', ['-xzf', tarball.trim()], { cwd: folder });
  return join(folder, 'package', 'apks', `${SERVER}-v${SERVER_VERSION}.apk`);
}

/** One line in fifty is a denial, of a hundred kinds. */
function writeLog(path: string, megabytes: number): string {
  const lines = Array.from({ length: 10_000 }, (_, index) =>
    index % 50 === 0
      ? `03-01 10:00:00.000  4100  4100 W app     : avc: denied { read } for name="n" scontext=u:r:vold:s0 tcontext=u:object_r:t${index % 5000}:s0 tclass=file permissive=0\n`
      : `03-01 10:00:00.000  1500  ${1500 + (index % 90)} I ActivityManager: Displayed org.example.app${index}/.MainActivity for user 0: +${index}ms\n`,
  ).join('');
  const file = openSync(path, 'w');
  for (let size = 0; size < megabytes * 2 ** 20;) size += writeSync(file, lines);
  closeSync(file);
  return path;
}

export async function commandRows(): Promise<Row[]> {
  const folder = scratchFolder();
  const apk = serverApk(folder);
  const inSmallHeap = (...words: string[]): (() => unknown) =>
    command('node', '--max-old-space-size=256', 'build/sandglass.cjs', ...words);
  const logs = [200, 20].map((size) => inSmallHeap('explain', writeLog(join(folder, `${size}.log`), size)));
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
    compared('`explain` on a 200 MB log, in a 256 MB heap', await race(logs, 1), 'a tenth', 11),
  ];
}
