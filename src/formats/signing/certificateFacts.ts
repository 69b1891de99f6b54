// Apart from the reader of certificates, whose libraries the first graph does not need.
import * as v from 'valibot';

export const CERTIFICATE_FACTS_SCHEMA = v.object({
  sha256: v.string(),
  /** Java's `hashCode` of its bytes, which is all that `dumpsys package` prints of it. */
  hashCode: v.string(),
  subject: v.string(),
  /** As in `RSA 2048`. */
  key: v.string(),
  /** The end of its public key in base64, by which a `<key-set>` is matched. */
  keyEnd: v.optional(v.string()),
  /** The name of the AOSP test key that it holds, whose private half is public. */
  testKey: v.optional(v.string()),
});

export type CertificateFacts = v.InferOutput<typeof CERTIFICATE_FACTS_SCHEMA>;

/** By the start of the SHA-256 of the public key, and by the hash code of AOSP's certificate for it. */
export const TEST_KEYS = [
  { name: 'media', digest: '091377d6fd00e4e217b75057', hashCode: 'aa7e44b2' },
  { name: 'platform', digest: '3d3df7dc9bf26e02d4cd7625', hashCode: 'b4addb29' },
  { name: 'shared', digest: '2b59625f19b7d0d143a69fb7', hashCode: '9542d9b9' },
  { name: 'testkey', digest: 'ef57b690165cb561b5026922', hashCode: 'd7f1f224' },
  { name: 'testkey_v4', digest: '877f425ef28072fd5580d593' },
  { name: 'testkey_v5', digest: 'f35dd08806aad43e7c79991d' },
];
