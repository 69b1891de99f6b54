import ApkReader from '@devicefarmer/adbkit-apkreader';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatSize } from '../src/base/byteSource';
import { fileSource } from '../src/cli/readPaths';
import { readBinaryXml } from '../src/formats/app/apk/binaryXml';
import { readSchemes } from '../src/formats/signing/readSchemes';
import { openZip, readNamed } from '../src/formats/containers/zip';
import { judgeSignature } from '../src/simulation/packages/signature';
import { command, compared, milliseconds, race, sandglass, scratchFolder, type Row } from './measure';

const FRAMEWORK = '/usr/share/android-framework-res/framework-res.apk';

function signedFramework(): string {
  if (!existsSync(FRAMEWORK)) throw new Error("This needs Debian's android-framework-res, apksigner and aapt.");
  const folder = scratchFolder();
  const run = (line: string): unknown => execFileSync('sh', ['-c', line], { cwd: folder, stdio: 'pipe' });
  run(
    'openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=bench -keyout key -out cert && openssl pkcs8 -topk8 -nocrypt -outform DER -in key -out pk8',
  );
  run(
    `apksigner sign --key pk8 --cert cert --v1-signing-enabled false --v4-signing-enabled false --out signed.apk ${FRAMEWORK}`,
  );
  return join(folder, 'signed.apk');
}

export async function apkRows(): Promise<Row[]> {
  const path = signedFramework();
  const { size } = statSync(path);
  const source = fileSource(path, size);
  const whole = readFileSync(path);
  let bytesRead = 0;
  async function manifest(): Promise<unknown> {
    bytesRead = 0;
    const zip = await openZip({ size, read: (offset, length) => ((bytesRead += length), source.read(offset, length)) });
    return readBinaryXml((await readNamed(zip, 'AndroidManifest.xml')) ?? new Uint8Array());
  }
  async function verify(): Promise<void> {
    if (judgeSignature(await readSchemes(await openZip(source), { only: 'v3' }), 29).state !== 'verified')
      throw new Error('It does not verify.');
  }
  const [ours = NaN, apksigner = NaN, aapt = NaN] = await race(
    [sandglass('report', path), command('apksigner', 'verify', path), command('aapt2', 'dump', 'permissions', path)],
    9,
  );
  return [
    compared(
      'Manifest out of the APK, in process',
      await race([manifest, async () => (await ApkReader.open(path)).readManifest()], 31),
      'adbkit-apkreader',
      1,
    ),
    compared('Bytes read for that', [bytesRead, size], 'the file', 0.05, formatSize),
    compared(
      '`sandglass report`, verified, whole process',
      [ours, apksigner],
      `\`aapt2 dump permissions\`: ${milliseconds(aapt)}; \`apksigner verify\``,
      0.5,
    ),
    compared(
      'Verifying it, in process',
      await race([verify, () => createHash('sha256').update(whole).digest()]),
      'one SHA-256 pass, from memory',
      2,
    ),
  ];
}
