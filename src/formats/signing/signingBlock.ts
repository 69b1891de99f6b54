import { ByteReader, concatBytes, hasMagic } from '../../base/bytes';
import {
  CHUNK_BYTES,
  chunksOf,
  formatSize,
  sliceOf,
  sourceOf,
  type ByteSource,
  type Progress,
} from '../../base/byteSource';
import { createHasher, hash, hashNow } from '../../base/hash';
import { nodeModule } from '../../base/nodeModule';
import { LIMITS, overLimit } from '../limits';
import type { Zip } from '../containers/zip';

// The APK Signing Block stands between the entries and the directory, and is all that schemes v2 and later leave unsigned.

export interface SigningBlock {
  offset: number;
  values: Map<number, Uint8Array>;
}

export type ContentHash = 'SHA-256' | 'SHA-512';

const MAGIC = 'APK Sig Block 42';
const FOOTER_BYTES = 24;

/** To Android, a block whose frame is wrong is no block. */
export async function findSigningBlock({
  source,
  directoryOffset,
  directorySize,
  endOffset,
}: Zip): Promise<SigningBlock | undefined> {
  if (directoryOffset < 32 || directoryOffset + directorySize !== endOffset) return undefined;
  const footer = new ByteReader(await source.read(directoryOffset - FOOTER_BYTES, FOOTER_BYTES), 'The signing block');
  const size = Number(footer.u64());
  const offset = directoryOffset - size - 8;
  if (!hasMagic(footer.take(16), MAGIC) || size < FOOTER_BYTES || offset < 0) return undefined;
  if (size > LIMITS.signingBlockBytes)
    throw overLimit('The signing block', formatSize(LIMITS.signingBlockBytes), 'Sign the APK anew.');

  const block = new ByteReader(await source.read(offset, size + 8 - FOOTER_BYTES), 'The signing block');
  if (Number(block.u64()) !== size) return undefined;
  const values = new Map<number, Uint8Array>();
  while (block.left >= 12) {
    const length = Number(block.u64());
    if (length < 4 || length > block.left) break;
    const [id, value] = [block.u32(), block.take(length - 4)];
    if (!values.has(id)) values.set(id, value);
  }
  return { offset, values };
}

function prefixed(marker: number, count: number): Uint8Array {
  const bytes = Uint8Array.of(marker, 0, 0, 0, 0);
  new DataView(bytes.buffer).setUint32(1, count, true);
  return bytes;
}

// Small enough to be still in the processor's cache when it is hashed.
const PIECE_BYTES = 128 * 1024;

async function* chunkDigests(part: ByteSource, hashName: ContentHash): AsyncGenerator<Uint8Array> {
  // A browser's own hash takes only whole messages.
  if (!nodeModule('crypto')) {
    for await (const chunk of chunksOf(part, { isFleeting: true }))
      yield hash(hashName, prefixed(0xa5, chunk.length), chunk);
    return;
  }
  const scratch = new Uint8Array(PIECE_BYTES);
  for (let start = 0; start < part.size; start += CHUNK_BYTES) {
    const [hasher, end] = [createHasher(hashName), Math.min(start + CHUNK_BYTES, part.size)];
    hasher.update(prefixed(0xa5, end - start));
    for (let at = start; at < end; at += PIECE_BYTES)
      hasher.update(await part.read(at, Math.min(PIECE_BYTES, end - at), scratch));
    yield hasher.digest();
  }
}

/** The digest of the digests of each megabyte of the entries, the directory and the end record. */
export async function contentDigest(
  { source, directoryOffset, endOffset }: Zip,
  { offset }: SigningBlock,
  hashName: ContentHash,
  progress: Progress,
): Promise<Uint8Array> {
  // The end record is signed as it was before the block moved the directory.
  const end = Uint8Array.from(await source.read(endOffset, source.size - endOffset));
  new DataView(end.buffer).setUint32(16, offset, true);
  const digests: Uint8Array[] = [];
  for (const part of [
    sliceOf(source, 0, offset),
    sliceOf(source, directoryOffset, endOffset - directoryOffset),
    sourceOf(end),
  ]) {
    for await (const digest of chunkDigests(part, hashName)) {
      digests.push(digest);
      progress(Math.min(digests.length * CHUNK_BYTES, source.size), source.size);
    }
  }
  return hashNow(hashName, prefixed(0x5a, digests.length), concatBytes(digests));
}
