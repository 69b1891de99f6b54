/** A file that is read by random access. Callers keep within `size`. */
export interface ByteSource {
  size: number;
  /** The result may lie in `scratch`, if one is given. */
  read: (offset: number, length: number, scratch?: Uint8Array) => Promise<Uint8Array>;
}

/** Told how much of a long job is done. It may throw, to stop the job. */
export type Progress = (done: number, total: number) => void;

/** The APK signature schemes hash in pieces of this size too, and rely on it. */
export const CHUNK_BYTES = 1 << 20;

export function sourceOf(data: Blob | Uint8Array | ByteSource): ByteSource {
  if (data instanceof Uint8Array)
    return { size: data.length, read: (offset, length) => Promise.resolve(data.subarray(offset, offset + length)) };
  return 'read' in data ? data : blobSource(data);
}

const WINDOW_BYTES = 64 * 1024;

/** Each read of a browser's file is a round trip, and an APK has thousands of small entries in a row. */
function blobSource(blob: Blob): ByteSource {
  const take = async (offset: number, length: number): Promise<Uint8Array> =>
    new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
  let last: { offset: number; bytes: Promise<Uint8Array> } | undefined;
  return {
    size: blob.size,
    async read(offset, length) {
      if (length > WINDOW_BYTES / 2) return take(offset, length);
      if (!last || offset < last.offset || offset + length > last.offset + WINDOW_BYTES)
        last = { offset, bytes: take(offset, WINDOW_BYTES) };
      const start = offset - last.offset;
      return (await last.bytes).slice(start, start + length);
    },
  };
}

export function sliceOf(source: ByteSource, start: number, size: number): ByteSource {
  return { size, read: (offset, length, scratch) => source.read(start + offset, length, scratch) };
}

/** The next chunk is read while the caller works on this one. A caller that keeps none spares fresh memory with `isFleeting`. */
export async function* chunksOf(source: ByteSource, { isFleeting = false } = {}): AsyncGenerator<Uint8Array> {
  const scratch =
    isFleeting && source.size > CHUNK_BYTES ? [new Uint8Array(CHUNK_BYTES), new Uint8Array(CHUNK_BYTES)] : [];
  const readAt = (at: number): Promise<Uint8Array> | undefined =>
    at < source.size
      ? source.read(at, Math.min(CHUNK_BYTES, source.size - at), scratch[(at / CHUNK_BYTES) % 2])
      : undefined;
  for (let at = 0, next = readAt(0); next;) {
    const chunk = await next;
    at += CHUNK_BYTES;
    next = readAt(at);
    // A caller that stops early never awaits it.
    next?.catch(() => undefined);
    yield chunk;
  }
}

export function formatSize(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** unit).toFixed(1))} ${['bytes', 'KB', 'MB', 'GB'][unit]}`;
}
