import { formatSize } from '../../base/byteSource';
import { concatBytes, Damaged } from '../../base/bytes';
import { overLimit } from '../limits';

// Deflate expands by 1032 at most, so a piece of this size cannot take much memory or time, whatever it claims.
const SAFE_PACKED_BYTES = 32 * 1024;

export async function* decompress(
  packed: AsyncIterable<Uint8Array>,
  format: CompressionFormat,
  what: string,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  async function feed(): Promise<void> {
    for await (const chunk of packed)
      for (let at = 0; at < chunk.length; at += SAFE_PACKED_BYTES)
        await writer.write(Uint8Array.from(chunk.subarray(at, at + SAFE_PACKED_BYTES)));
    await writer.close();
  }
  feed().catch((error: unknown) => writer.abort(error).catch(() => undefined));
  const next = (): Promise<ReadableStreamReadResult<Uint8Array>> =>
    reader.read().catch(() => {
      throw new Damaged(`${what} has compressed data that is cut short or damaged.`);
    });
  try {
    for (let part = await next(); !part.done; part = await next()) yield part.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

export async function collect(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
  what: string,
): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw overLimit(what, formatSize(limit));
    parts.push(chunk);
  }
  return concatBytes(parts);
}
