import { chunksOf, formatSize, sliceOf, sourceOf, type ByteSource } from '../../base/byteSource';
import { ByteReader, Damaged, hasMagic } from '../../base/bytes';
import { nodeModule } from '../../base/nodeModule';
import { LIMITS, overLimit } from '../limits';
import { collect, decompress } from './streams';
import { IN_ZIP64, ZipDirectory, type ZipEntry } from './zipDirectory';

// A zip's directory and entries by random access. Signature checks need the offsets, which zip libraries keep to themselves.

export interface Zip {
  source: ByteSource;
  directory: ZipDirectory;
  directoryOffset: number;
  directorySize: number;
  endOffset: number;
}

export const END_MAGIC = 'PK\x05\x06';
export const END_RECORD_BYTES = 22;
const [STORED, DEFLATED] = [0, 8];

// A stream costs more to set up than an entry below these sizes does to inflate.
const [SMALL_PACKED_BYTES, SMALL_BYTES] = [128 * 1024, 2 * 1024 * 1024];

export function looksLikeZip(head: Uint8Array): boolean {
  return hasMagic(head, 'PK\x03\x04') || hasMagic(head, END_MAGIC);
}

async function readPart(source: ByteSource, offset: number, length: number, what: string): Promise<ByteReader> {
  if (offset < 0 || offset + length > source.size)
    throw new Damaged(`${what} lies outside the file, which is cut or damaged.`);
  return new ByteReader(await source.read(offset, length), what);
}

async function findEnd(source: ByteSource): Promise<number> {
  let inexact: number | undefined;
  for (const reach of [END_RECORD_BYTES, END_RECORD_BYTES + 0xffff]) {
    const start = Math.max(0, source.size - reach);
    const tail = await readPart(source, start, source.size - start, 'The end record');
    for (let at = tail.bytes.length - END_RECORD_BYTES; at >= 0; at--) {
      if (tail.seek(at).u32() !== 0x06054b50) continue;
      if (tail.seek(at + 20).u16() === tail.left) return start + at;
      inexact ??= start + at;
    }
  }
  if (inexact !== undefined) return inexact;
  throw new Damaged('The archive is cut short: the directory at its end is missing.', 'Download or copy it again.');
}

export async function openZip(source: ByteSource): Promise<Zip> {
  const endOffset = await findEnd(source);
  const end = await readPart(source, endOffset, END_RECORD_BYTES, 'The end record');
  const disk = end.seek(4).u16();
  if (disk !== 0 && disk !== 0xffff)
    throw new Damaged('This is one volume of a split archive.', 'Join the volumes first.');
  let [total, directorySize, directoryOffset] = [end.seek(10).u16(), end.u32(), end.u32()];
  if (endOffset >= 20 && (total === 0xffff || directorySize === IN_ZIP64 || directoryOffset === IN_ZIP64)) {
    const locator = await readPart(source, endOffset - 20, 20, 'The zip64 locator');
    if (locator.u32() === 0x07064b50) {
      const end64 = await readPart(source, Number(locator.seek(8).u64()), 56, 'The zip64 end record');
      [total, directorySize, directoryOffset] = [
        Number(end64.seek(32).u64()),
        Number(end64.u64()),
        Number(end64.u64()),
      ];
    }
  }
  if (total > LIMITS.zipEntries) throw overLimit(`The archive's count of entries, ${total},`, LIMITS.zipEntries);
  if (directorySize > LIMITS.zipDirectoryBytes)
    throw overLimit("The archive's directory", formatSize(LIMITS.zipDirectoryBytes));

  const directory = new ZipDirectory(
    await readPart(source, directoryOffset, directorySize, "The archive's directory"),
    total,
    source.size,
  );
  return { source, directory, directoryOffset, directorySize, endOffset };
}

async function packedDataOf(
  { source }: Zip,
  { name, flags, method, headerOffset, packedSize, size }: ZipEntry,
): Promise<ByteSource> {
  if (flags & 1)
    throw new Damaged(`${name} is encrypted.`, 'Unpack the archive with its password, and open what comes out.');
  const header = await readPart(source, headerOffset, 30, `The header of ${name}`);
  if (header.u32() !== 0x04034b50) throw new Damaged(`The header of ${name} is not where the directory says.`);
  const start = headerOffset + 30 + header.seek(26).u16() + header.u16();
  if (start + packedSize > source.size || (method === STORED && size !== packedSize))
    throw new Damaged(`The data of ${name} is cut short.`);
  return sliceOf(source, start, packedSize);
}

/** One byte to spare shows an entry that is longer than it says, and keeps it from taking more. */
async function inflateAtOnce(packed: ByteSource, { name, size }: ZipEntry): Promise<Uint8Array> {
  const [bytes, zlib] = [await packed.read(0, packed.size), nodeModule('zlib')];
  const room = { maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 64) };
  // A large one goes to Node's thread pool, so that the caller can work on the one before.
  const inflateAll = !zlib
    ? (await import('fflate')).inflateSync.bind(null, bytes, { out: new Uint8Array(size + 1) })
    : size <= SMALL_BYTES
      ? () => zlib.inflateRawSync(bytes, room)
      : () =>
          new Promise<Uint8Array>((done, fail) =>
            zlib.inflateRaw(bytes, room, (error, result) => (error ? fail(error) : done(result))),
          );
  let whole: Uint8Array;
  try {
    whole = await inflateAll();
  } catch (error) {
    // Node's zlib stops so at the most that it may write.
    if (zlib && error instanceof RangeError) throw wrongSize(name);
    throw new Damaged(`${name} has compressed data that is cut short or damaged.`);
  }
  if (whole.length !== size) throw wrongSize(name);
  return new Uint8Array(whole.buffer, whole.byteOffset, size);
}

const wrongSize = (name: string): Damaged =>
  new Damaged(`${name} does not unpack to the size that the directory states.`);

/** An entry's content. Its CRC is not checked, as Android does not: a signature is what vouches for it. */
export async function* streamEntry(zip: Zip, entry: ZipEntry): AsyncGenerator<Uint8Array> {
  const packed = await packedDataOf(zip, entry);
  if (entry.method === STORED) {
    yield* chunksOf(packed);
    return;
  }
  const isSmall = packed.size <= SMALL_PACKED_BYTES && entry.size <= SMALL_BYTES;
  let size = 0;
  try {
    for await (const chunk of isSmall
      ? [await inflateAtOnce(packed, entry)]
      : decompress(chunksOf(packed), 'deflate-raw', entry.name)) {
      size += chunk.length;
      if (size > entry.size) break;
      yield chunk;
    }
    if (size !== entry.size) throw wrongSize(entry.name);
  } catch (error) {
    // Android inflates whatever is not stored, so another method is a fault only if that fails.
    if (entry.method === DEFLATED || !(error instanceof Damaged)) throw error;
    throw new Damaged(
      `${entry.name} is compressed by method ${entry.method}, and only deflate is read.`,
      'Unpack the archive, and open what comes out.',
    );
  }
}

export async function readEntryBytes(zip: Zip, entry: ZipEntry, limit: number = LIMITS.textBytes): Promise<Uint8Array> {
  if (entry.size > limit) throw overLimit(`${entry.name}, at ${formatSize(entry.size)},`, formatSize(limit));
  if (entry.method === STORED) return (await packedDataOf(zip, entry)).read(0, entry.size);
  if (entry.method === DEFLATED && nodeModule('zlib') && entry.packedSize <= limit)
    return inflateAtOnce(await packedDataOf(zip, entry), entry);
  return collect(streamEntry(zip, entry), limit, entry.name);
}

export async function readNamed(zip: Zip, name: string, limit?: number): Promise<Uint8Array | undefined> {
  const entry = zip.directory.find(name);
  return entry && readEntryBytes(zip, entry, limit);
}

/** Random access to an entry, which costs nothing when it is stored. */
export async function openEntry(zip: Zip, entry: ZipEntry): Promise<ByteSource> {
  return entry.method === STORED
    ? packedDataOf(zip, entry)
    : sourceOf(await readEntryBytes(zip, entry, LIMITS.nestedArchiveBytes));
}
