import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { concatBytes } from './bytes';
import { nodeModule } from './nodeModule';

const PORTABLE = {
  MD5: md5,
  'SHA-1': sha1,
  'SHA-224': sha224,
  'SHA-256': sha256,
  'SHA-384': sha384,
  'SHA-512': sha512,
};
export type HashName = keyof typeof PORTABLE;

export interface Hasher {
  update: (bytes: Uint8Array) => unknown;
  digest: () => Uint8Array;
}

/** For data that arrives in pieces, which WebCrypto cannot take. */
export function createHasher(name: HashName): Hasher {
  const native = nodeModule('crypto');
  return native ? native.createHash(name.replace('-', '')) : PORTABLE[name].create();
}

export function hashNow(name: HashName, ...parts: Uint8Array[]): Uint8Array {
  const hasher = createHasher(name);
  for (const part of parts) hasher.update(part);
  return hasher.digest();
}

/** For bulk data in a browser. A page that is not served securely has no WebCrypto. */
export async function hash(name: 'SHA-256' | 'SHA-512', ...parts: Uint8Array[]): Promise<Uint8Array> {
  if (!('subtle' in crypto)) return hashNow(name, ...parts);
  return new Uint8Array(await crypto.subtle.digest(name, concatBytes(parts)));
}
