import { fromUtf8, toBase64, toHex } from '../../base/bytes';
import { ownValue } from '../../base/collections';
import { hashNow } from '../../base/hash';
import { TEST_KEYS, type CertificateFacts } from './certificateFacts';
import { Der } from './der';
import { readPublicKey, type PublicKey } from './publicKey';

export type { CertificateFacts };

export interface Certificate {
  facts: CertificateFacts;
  serial: bigint;
  issuer: string;
  publicKey: PublicKey;
  publicKeyInfo: Uint8Array;
  /** Of its own signature, as an encoded object identifier. */
  signatureAlgorithm: string;
  /** Why scheme v1 does not take it for signing, if it does not. */
  unfitness?: string;
}

const NAME_PARTS: Record<string, string> = {
  '550403': 'CN',
  '550406': 'C',
  '550407': 'L',
  '550408': 'ST',
  '55040a': 'O',
  '55040b': 'OU',
  '2a864886f70d010901': 'E',
};
const BMP_STRING = 0x1e;

export function readName(name: Der): string {
  return name.parts
    .flatMap((set) => set.parts)
    .map((pair) => {
      const { tag, content } = pair.at(1);
      const value = tag === BMP_STRING ? new TextDecoder('utf-16be').decode(content) : fromUtf8(content);
      return `${ownValue(NAME_PARTS, pair.at(0).oid) ?? pair.at(0).oid}=${value}`;
    })
    .reverse()
    .join(', ');
}

const [EXTENSIONS, BOOLEAN, KEY_USAGE] = [0xa3, 0x01, '551d0f'];
// X.509's own, PKIX's and Netscape's.
const KNOWN_EXTENSION = /^(551d|2b060105050701|6086480186f84201)/;
const SIGNING_USAGES = 0xc0;

function unfitnessOf(extensions: Der[]): string | undefined {
  for (const { parts } of extensions) {
    const [oid = '', isCritical] = [parts[0]?.oid, parts[1]?.tag === BOOLEAN && parts[1].integer !== 0n];
    if (isCritical && !KNOWN_EXTENSION.test(oid))
      return 'Its certificate has a critical extension that Android does not know.';
    // The first byte of a bit string follows its tag, its length and its count of spare bits.
    if (oid === KEY_USAGE && !((parts.at(-1)?.content[3] ?? 0) & SIGNING_USAGES))
      return "Its certificate's key usage does not allow signing.";
  }
  return undefined;
}

/** Dates and the certificate's own signature are not looked at, as on Android. */
export function readCertificate(bytes: Uint8Array): Certificate {
  const whole = Der.parse(bytes, 'The certificate');
  const body = whole.at(0);
  const field = (index: number): Der => body.at(index + Number(body.at(0).tag === 0xa0));
  const publicKey = readPublicKey(field(5));
  const keyDigest = toHex(hashNow('SHA-256', field(5).raw));
  return {
    facts: {
      sha256: toHex(hashNow('SHA-256', bytes)),
      hashCode: (bytes.reduce((code, byte) => (Math.imul(code, 31) + ((byte << 24) >> 24)) | 0, 1) >>> 0).toString(16),
      subject: readName(field(4)),
      key: `${publicKey.type} ${publicKey.bits}`,
      keyEnd: toBase64(field(5).raw).slice(-32),
      testKey: TEST_KEYS.find(({ digest }) => keyDigest.startsWith(digest))?.name,
    },
    serial: field(0).integer,
    issuer: readName(field(2)),
    publicKey,
    publicKeyInfo: field(5).raw,
    signatureAlgorithm: whole.at(1).at(0).oid,
    unfitness: unfitnessOf(body.parts.find(({ tag }) => tag === EXTENSIONS)?.parts[0]?.parts ?? []),
  };
}
