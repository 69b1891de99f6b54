import { sourceOf } from '../../base/byteSource';
import { Damaged, hasMagic, orDamage } from '../../base/bytes';
import type { FailedFile } from '../../formats/intake/inputFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import { LIMITS } from '../../formats/limits';
import { choosePolicy } from '../../formats/selinux/choosePolicy';
import { readPolicy } from '../../formats/selinux/readPolicy';
import { POLICY_MAGIC } from '../../formats/selinux/recognise';
import type { PolicySet } from '../../simulation/selinux/selinux';

/** For queries that need no labels: the policy, with no other file opened. Undefined where there is a fault to report. */
export async function policyAlone(files: (FileToRead | FailedFile)[]): Promise<PolicySet | undefined> {
  const policies: FileToRead[] = [];
  for (const file of files) {
    if ('status' in file) return undefined;
    const source = sourceOf(file.blob);
    if (hasMagic(await source.read(0, Math.min(source.size, POLICY_MAGIC.length)), POLICY_MAGIC)) policies.push(file);
  }
  const blob = choosePolicy(policies)?.blob;
  if (!blob || blob.size > LIMITS.policyBytes) return undefined;
  const policy = await orDamage(async () => readPolicy(await sourceOf(blob).read(0, blob.size)));
  if (policy instanceof Damaged) return undefined;
  return { policy, origin: '', file: [], service: [], hwservice: [], vndservice: [], seapp: [], signers: [] };
}
