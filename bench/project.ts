import { join } from 'node:path';
import { SAMPLE_PROJECT, writeFolder } from '../test/sampleProject';
import { compared, race, sandglass, scratchFolder, type Row } from './measure';

/** 1,200 packages of 50 files each, as npm leaves them. */
function installedPackages(): Record<string, string> {
  const pathOf = (index: number): string => `node_modules/package${index % 1200}/lib/part${index % 7}/file${index}.js`;
  return Object.fromEntries(Array.from({ length: 60_000 }, (_, index) => [pathOf(index), '']));
}

export async function projectRows(): Promise<Row[]> {
  const folder = scratchFolder();
  const [large, small] = [join(folder, 'large'), join(folder, 'small')];
  writeFolder(large, { ...SAMPLE_PROJECT, ...installedPackages() });
  writeFolder(small, SAMPLE_PROJECT);
  const times = await race([sandglass('report', large), sandglass('report', small)], 5);
  return [compared('`report` on a project with 60,000 files in `node_modules`', times, 'the same without them', 3)];
}
