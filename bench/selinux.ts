import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReference, referencePath } from '../test/referencePaths';
import { command, compared, race, sandglass, scratchFolder, type Row } from './measure';

const POLICY = referencePath('selinux/android-14-pixel6/precompiled_sepolicy');
const [DOMAIN, TYPE, CLASS, PERMISSION] = ['untrusted_app', 'gpu_device', 'chr_file', 'write'];

/** Needs Debian's setools. */
export async function selinuxRows(): Promise<Row[]> {
  if (!hasReference || spawnSync('sesearch', ['--version']).error) return [];
  const query = { scontext: `u:r:${DOMAIN}:s0`, tcontext: `u:object_r:${TYPE}:s0`, class: CLASS, perm: PERMISSION };
  const queries = join(scratchFolder(), 'one.jsonl');
  writeFileSync(queries, JSON.stringify(query));
  const times = await race([
    sandglass('selinux', POLICY, '--queries', queries),
    command('sesearch', '-A', '-s', DOMAIN, '-t', TYPE, '-c', CLASS, '-p', PERMISSION, POLICY),
  ]);
  return [compared('Load the Pixel 6’s SELinux policy and answer one question, as a process', times, 'sesearch', 0.25)];
}
