import { Damaged } from '../../base/bytes';
import type { HashName } from '../../base/hash';
import { LIMITS } from '../limits';
import { readCertificate, readName, type Certificate } from './certificate';
import { Der } from './der';
import { jarAlgorithmOf, type JarAlgorithm } from './jarAlgorithms';
import { HASH_OIDS } from './publicKey';

export interface SignerInfo {
  /** Found by issuer and serial number. It need not be the first of the block. */
  certificate: Certificate | undefined;
  hashName: HashName | undefined;
  algorithm: JarAlgorithm | undefined;
  /** Of the block, as an encoded object identifier. */
  contentType: string;
  signature: Uint8Array;
  signedAttributes: Der | undefined;
}

const [SEQUENCE, FIRST_OPTION] = [0x30, 0xa0];

export function readSignerInfos(bytes: Uint8Array, what: string): SignerInfo[] {
  const { parts } = Der.parse(bytes, what).at(1).at(0);
  const certificates = (parts.find(({ tag }) => tag === FIRST_OPTION)?.parts ?? [])
    .filter(({ tag }) => tag === SEQUENCE)
    .flatMap(({ raw }) => {
      try {
        return readCertificate(raw);
      } catch (error) {
        // The block may carry certificates that no signer uses.
        if (error instanceof Damaged) return [];
        throw error;
      }
    });
  return (parts.at(-1)?.parts ?? []).slice(0, LIMITS.signers).map((info) => {
    const [issuer, serial] = [readName(info.at(1).at(0)).toLowerCase(), info.at(1).at(1).integer];
    const signedAttributes = info.at(3).tag === FIRST_OPTION ? info.at(3) : undefined;
    return {
      certificate: certificates.find((each) => each.serial === serial && each.issuer.toLowerCase() === issuer),
      hashName: (Object.keys(HASH_OIDS) as HashName[]).find((name) => HASH_OIDS[name] === info.at(2).at(0).oid),
      algorithm: jarAlgorithmOf(info.at(signedAttributes ? 4 : 3).at(0).oid),
      contentType: parts[2]?.at(0).oid ?? '',
      signature: info.at(signedAttributes ? 5 : 4).content,
      signedAttributes,
    };
  });
}
