import { execFileSync, spawnSync } from 'node:child_process';
import { hasReference, referencePath } from '../test/referencePaths';
import { compared, race, type Row } from './measure';

const POLICY = referencePath('selinux/android-14-pixel6/precompiled_sepolicy');
const [DOMAIN, TYPE, CLASS, PERMISSION] = ['untrusted_app', 'gpu_device', 'chr_file', 'write'];

/** Needs Debian's setools. */
export async function selinuxRows(): Promise<Row[]> {
  if (!hasReference || spawnSync('sesearch', ['--version']).error) return [];
  const query = { scontext: `u:r:${DOMAIN}:s0`, tcontext: `u:object_r:${TYPE}:s0`, class: CLASS, perm: PERMISSION };
  function run(expected: string, program: string, ...parameters: string[]): void {
    if (!execFileSync(program, parameters, { input: JSON.stringify(query) }).includes(expected))
      throw new Error(`${program} did not find the rule.`);
  }
  const times = await race([
    () => run('"allowed":true', process.execPath, 'build/sandglass.cjs', 'selinux', POLICY, '--queries', '-'),
    () => run('allow ', 'sesearch', '-A', '-s', DOMAIN, '-t', TYPE, '-c', CLASS, '-p', PERMISSION, POLICY),
  ]);
  return [compared('Load the Pixel 6’s SELinux policy and answer one question, as a process', times, 'sesearch', 0.25)];
}
