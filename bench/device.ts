import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { hasReference, referencePath } from '../test/referencePaths';
import type { Row } from './measure';

const REPORT = 'corpus/binder/bugreports/android10-pixel-aosp-whole.zip';
const MB = 1024 * 1024;

/** Repeats a real device's packages under new names, with its share of shared users, until there are enough. */
function grown(text: string, isEnough: (packages: number, characters: number) => boolean): string {
  const start = text.indexOf('\nPackages:\n') + '\nPackages:\n'.length;
  const end = start + text.slice(start).search(/^\n*\S/m);
  const blocks = text.slice(start, end).split(/^(?= {2}Package \[)/m);
  const models = blocks.filter((block) => !block.startsWith('  Package [android]'));
  const copies: string[] = [];
  for (let size = text.length; !isEnough(blocks.length + copies.length, size); size += copies.at(-1)?.length ?? 0) {
    const model = (models[copies.length % models.length] ?? '').replace(']', `.copy${copies.length}]`);
    // A device has 10,000 uids for apps, so past those the copies join the uid of their model.
    const isOwn = !model.includes('sharedUser=') && copies.length < 9000;
    copies.push(isOwn ? model.replace(/userId=\d+/, `userId=${11_000 + copies.length}`) : model);
  }
  return text.slice(0, end) + copies.join('') + text.slice(end);
}

/** Tries half the target's heap, three quarters, and all of it. */
function heapRow(work: string, text: string, most: number): Row {
  const folder = mkdtempSync(join(tmpdir(), 'sandglass-'));
  const path = join(folder, 'input.txt');
  writeFileSync(path, text);
  const fits = (heap: number): boolean =>
    spawnSync(process.execPath, [`--max-old-space-size=${heap}`, 'build/sandglass.cjs', 'report', path], {
      stdio: 'ignore',
    }).status === 0;
  const least = [most / 2, most * 0.75, most].find(fits);
  rmSync(folder, { recursive: true });
  return {
    work,
    ours: least ? `fits ${least} MB` : 'does not fit',
    peer: `a ${most} MB heap`,
    ratio: least ? (least / most).toFixed(2) : '',
    target: '≤ 1',
    holds: least !== undefined,
  };
}

export function deviceRows(): Promise<Row[]> {
  if (!hasReference) return Promise.resolve([]);
  const members = unzipSync(readFileSync(referencePath(REPORT)), {
    filter: ({ name }) => /^bugreport.*\.txt$/.test(name),
  });
  const report = Object.values(members)
    .map((bytes) => strFromU8(bytes))
    .join('');
  const dump = readFileSync(referencePath('corpus/device/android-10-pixel/dumpsys-package.txt'), 'utf8');
  return Promise.resolve([
    heapRow(
      '`report` on a bugreport with 7,800 packages',
      grown(report, (packages) => packages >= 7800),
      256,
    ),
    heapRow(
      '`report` on a 64 MB `dumpsys package`',
      grown(dump, (_, characters) => characters >= 64 * MB),
      512,
    ),
  ]);
}
