import { chunksOf, sourceOf, type ByteSource, type Progress } from '../../base/byteSource';
import { concatBytes } from '../../base/bytes';
import type { ProjectMark } from '../app/gradle/projectMark';
import { LIMITS } from '../limits';
import { collect, decompress } from '../containers/streams';
import { openEntry, streamEntry, type Zip } from '../containers/zip';
import type { ZipEntry } from '../containers/zipDirectory';

export interface FileToRead {
  path: string;
  blob: Blob | ByteSource;
  /** Met while walking a folder, and not chosen by the user. */
  inFolder?: boolean;
  /** The logs inside a bugreport are searched for errors too, which takes a second pass. */
  wantsLogs?: boolean;
  project?: ProjectMark;
}

/** A file on disk or inside an archive, before its kind is known. */
export interface RawFile {
  path: string;
  /** Not known of a compressed stream. */
  size?: number;
  inFolder: boolean;
  wantsLogs?: boolean;
  project?: ProjectMark;
  /** How many archives it lies in. */
  depth: number;
  chunks: () => AsyncIterable<Uint8Array>;
  open: () => Promise<ByteSource>;
  head: () => Promise<Uint8Array>;
}

const HEAD_BYTES = 16 * 1024;

/** Folders of tools and build output, whose manifests would only repeat the sources'. */
export function isSkippedFolder(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || name === 'intermediates' || name === '__MACOSX';
}

export function rawFileOf(
  { path, blob, inFolder = false, wantsLogs, project }: FileToRead,
  progress?: Progress,
): RawFile {
  const source = sourceOf(blob);
  return {
    path,
    size: source.size,
    inFolder,
    wantsLogs,
    project,
    depth: 0,
    chunks: () => watched(chunksOf(source), source.size, progress),
    open: () => Promise.resolve(source),
    head: () => source.read(0, Math.min(source.size, HEAD_BYTES)),
  };
}

async function* watched(
  chunks: AsyncIterable<Uint8Array>,
  total: number,
  progress?: Progress,
): AsyncGenerator<Uint8Array> {
  let done = 0;
  for await (const chunk of chunks) {
    progress?.((done += chunk.length), total);
    yield chunk;
  }
}

async function headOf(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  let head: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    head = concatBytes([head, chunk.subarray(0, HEAD_BYTES - head.length)]);
    if (head.length === HEAD_BYTES) break;
  }
  return head;
}

export function memberOf(archive: RawFile, zip: Zip, entry: ZipEntry, progress?: Progress): RawFile {
  return {
    path: `${archive.path}/${entry.name}`,
    size: entry.size,
    inFolder: true,
    depth: archive.depth + 1,
    chunks: () => watched(streamEntry(zip, entry), entry.size, progress),
    open: () => openEntry(zip, entry),
    head: () => headOf(streamEntry(zip, entry)),
  };
}

export function memberInMemory(archive: RawFile, name: string, bytes: Uint8Array): RawFile {
  const member = rawFileOf({ path: `${archive.path}/${name}`, blob: sourceOf(bytes), inFolder: true });
  return { ...member, depth: archive.depth + 1 };
}

async function* after(offset: number, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let left = offset;
  for await (const chunk of chunks) {
    if (chunk.length > left) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** A file that is one compressed stream, from `offset` on. */
export function unpacked(file: RawFile, format: CompressionFormat, offset = 0): RawFile {
  const chunks = (): AsyncIterable<Uint8Array> => decompress(after(offset, file.chunks()), format, 'The file');
  return {
    ...file,
    size: undefined,
    depth: file.depth + 1,
    chunks,
    open: async () => sourceOf(await collect(chunks(), LIMITS.nestedArchiveBytes, 'The unpacked file')),
    head: () => headOf(chunks()),
  };
}
