import type { Finding } from '../../analysis/finding';
import type { Progress } from '../../base/byteSource';
import { verifyWholeFile, type TrustedKey, type WholeFileSignature } from '../../formats/update/wholeFileSignature';
import { readJarScheme } from '../../formats/signing/jarSigning';
import { firstLevelOf } from '../../platform/rules';
import { judgeSignature, type SignatureVerdict } from '../../simulation/packages/signature';
import type { Update } from './openUpdate';

export interface UpdateSignature extends WholeFileSignature {
  /** The signature of each entry, which recovery ignores. */
  jar: SignatureVerdict | undefined;
  findings: Finding[];
}

const LAST_WITH_V1_ALONE = firstLevelOf('schemeV2IsChecked') - 1;

export async function signatureOfUpdate(
  { source, zip }: Pick<Update, 'source' | 'zip'>,
  trusted: TrustedKey[],
  progress?: Progress,
): Promise<UpdateSignature> {
  const hasJar = [...(zip?.directory.entries.keys() ?? [])].some((name) => /^META-INF\/[^/]+\.SF$/.test(name));
  const passes = hasJar ? 2 : 1;
  const whole = await verifyWholeFile(source, trusted, (done) => progress?.(done, source.size * passes));
  const scheme =
    zip && hasJar
      ? await readJarScheme(zip, (done) => progress?.(source.size + done, source.size * passes))
      : undefined;
  const jar = scheme ? judgeSignature([scheme], LAST_WITH_V1_ALONE) : undefined;

  const broken = whole.links.find(({ state }) => state === 'broken');
  const testKey = whole.certificate?.testKey;
  const findings: (Finding | undefined)[] = [
    broken && {
      code: whole.isVerified ? 'untrusted-key' : 'signature-fails',
      severity: 'error',
      message: `A recovery that checks signatures refuses this package. ${broken.text}`,
    },
    testKey
      ? {
          code: 'public-test-key',
          severity: 'warning',
          message: `It is signed with AOSP's public test key "${testKey}". A device that trusts that key takes an update from anyone.`,
        }
      : undefined,
    jar?.fault && {
      code: 'jar-signature-fails',
      severity: 'note',
      message: `Its JAR signature, which recovery ignores, does not verify. ${jar.fault.cause}`,
    },
  ];
  return { ...whole, jar, findings: findings.filter((finding) => finding !== undefined) };
}
