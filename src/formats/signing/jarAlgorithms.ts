import { ownValue } from '../../base/collections';
import type { HashName } from '../../base/hash';
import type { PublicKey } from './publicKey';

/** A signer names its digest and its signature algorithm apart, and the second may name a hash again. */
export interface JarAlgorithm {
  type: PublicKey['type'];
  hashName?: HashName;
}

const [RSA, DSA, NIST, EC] = ['2a864886f70d0101', '2a8648ce3804', '6086480165030403', '2a8648ce3d'];

// prettier-ignore
const BY_OID: Record<string, [PublicKey['type'], HashName?]> = {
  [`${RSA}01`]: ['RSA'], [`${RSA}04`]: ['RSA', 'MD5'], [`${RSA}05`]: ['RSA', 'SHA-1'], [`${RSA}0e`]: ['RSA', 'SHA-224'],
  [`${RSA}0b`]: ['RSA', 'SHA-256'], [`${RSA}0c`]: ['RSA', 'SHA-384'], [`${RSA}0d`]: ['RSA', 'SHA-512'],
  [`${DSA}01`]: ['DSA'], [`${DSA}03`]: ['DSA', 'SHA-1'], [`${NIST}01`]: ['DSA', 'SHA-224'], [`${NIST}02`]: ['DSA', 'SHA-256'],
  [`${NIST}03`]: ['DSA', 'SHA-384'], [`${NIST}04`]: ['DSA', 'SHA-512'],
  [`${EC}0201`]: ['EC'], [`${EC}0401`]: ['EC', 'SHA-1'], [`${EC}040301`]: ['EC', 'SHA-224'], [`${EC}040302`]: ['EC', 'SHA-256'],
  [`${EC}040303`]: ['EC', 'SHA-384'], [`${EC}040304`]: ['EC', 'SHA-512'],
};

export function jarAlgorithmOf(oid: string): JarAlgorithm | undefined {
  const [type, hashName] = ownValue(BY_OID, oid) ?? [];
  return type && { type, hashName };
}

type FirstLevels = Record<PublicKey['type'], Partial<Record<HashName, number>>>;

/** Where the signature algorithm names only the kind of key. */
const PLAIN_FROM: FirstLevels = {
  RSA: { MD5: 1, 'SHA-1': 1, 'SHA-224': 21, 'SHA-256': 18, 'SHA-384': 18, 'SHA-512': 18 },
  DSA: { 'SHA-1': 1, 'SHA-224': 22, 'SHA-256': 22 },
  EC: { 'SHA-1': 18, 'SHA-224': 21, 'SHA-256': 18, 'SHA-384': 18, 'SHA-512': 18 },
};
/** Where it names the digest's hash again. */
const PAIRED_FROM: FirstLevels = {
  RSA: { MD5: 21, 'SHA-1': 1, 'SHA-224': 21, 'SHA-256': 18, 'SHA-384': 21, 'SHA-512': 21 },
  DSA: { 'SHA-1': 9, 'SHA-224': 21, 'SHA-256': 21 },
  EC: { 'SHA-1': 18, 'SHA-224': 21, 'SHA-256': 21, 'SHA-384': 21, 'SHA-512': 21 },
};
/** Only Android 5 and 6 took two different hashes, and these pairs only 5.0. */
const RSA_PAIRS_OF_21 = ['SHA-224 SHA-256', 'SHA-256 SHA-1', 'SHA-512 SHA-384'];

export function isSupported(digest: HashName, { type, hashName }: JarAlgorithm, api: number): boolean {
  if (!hashName) return api >= (PLAIN_FROM[type][digest] ?? Infinity);
  const from = PAIRED_FROM[type][hashName];
  if (from === undefined || hashName === digest) return api >= (from ?? Infinity);
  return api >= 21 && api <= (type === 'RSA' && RSA_PAIRS_OF_21.includes(`${digest} ${hashName}`) ? 21 : 23);
}
