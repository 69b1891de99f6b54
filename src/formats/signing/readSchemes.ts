import type { Progress } from '../../base/byteSource';
import type { Zip } from '../containers/zip';
import { BLOCK_IDS, readBlockScheme } from './blockSchemes';
import { readJarScheme, unreadJarScheme } from './jarSigning';
import type { Scheme, SchemeName } from './scheme';
import { contentDigest, findSigningBlock, type ContentHash } from './signingBlock';

export interface ContentCheck {
  /** Default: every scheme. */
  only?: SchemeName;
  progress?: Progress;
}

/** The schemes that a package is signed with. Hashing its content takes time, and is done only when asked for. */
export async function readSchemes(zip: Zip, check?: ContentCheck): Promise<Scheme[]> {
  const isWanted = (name: SchemeName): boolean => (check?.only ?? name) === name;
  const progress = check && (check.progress ?? (() => undefined));
  const block = await findSigningBlock(zip);
  const digests = new Map<ContentHash, Uint8Array>();
  const schemes: Scheme[] = [];
  for (const [name, id] of BLOCK_IDS) {
    const value = block?.values.get(id);
    if (!block || !value || !isWanted(name)) continue;
    const digestOf =
      progress &&
      (async (hashName: ContentHash): Promise<Uint8Array> => {
        const digest = digests.get(hashName) ?? (await contentDigest(zip, block, hashName, progress));
        digests.set(hashName, digest);
        return digest;
      });
    schemes.push(await readBlockScheme(name, value, digestOf));
  }
  // Beside a newer scheme, v1 counts only on old releases, so its signers can wait too.
  const jar =
    isWanted('v1') && (!check && schemes.length > 0 ? unreadJarScheme(zip) : await readJarScheme(zip, progress));
  return jar ? [jar, ...schemes] : schemes;
}
