import { ByteReader, Damaged, fromUtf8, pastTheEnd, toBinaryString } from '../../../base/bytes';
import { formatSize } from '../../../base/byteSource';
import { LIMITS, overLimit } from '../../limits';

// The container that binary XML and resource tables share: typed chunks, and pools of strings.

export const STRING_POOL = 0x0001;

export class Chunk {
  readonly type: number;
  readonly headerSize: number;
  readonly start: number;
  readonly size: number;
  private own: ByteReader | undefined;

  /** Reads the chunk that `outer` stands at, and leaves it standing at the next. */
  constructor(private readonly outer: ByteReader) {
    this.start = outer.at;
    this.type = outer.u16();
    this.headerSize = outer.u16();
    this.size = outer.u32();
    if (this.headerSize < 8 || this.size < this.headerSize)
      throw new Damaged(`${outer.what} has a chunk that is smaller than its own header.`);
    outer.skip(this.size - 8);
  }

  /** The whole chunk, standing just after the eight common bytes. Made on demand: it costs more than an element does. */
  get body(): ByteReader {
    const { bytes, what } = this.outer;
    return (this.own ??= new ByteReader(bytes.subarray(this.start, this.start + this.size), what).seek(8));
  }

  /** Where a part of this chunk starts in the outer one, once it is known to fit. */
  locate(offset: number, length: number): number {
    if (offset + length > this.size) throw pastTheEnd(this.outer.what);
    return this.start + offset;
  }

  *children(): Generator<Chunk> {
    const reader = new ByteReader(this.body.bytes, this.body.what).seek(this.headerSize);
    while (reader.left >= 8) yield new Chunk(reader);
  }
}

/** Gives the string with an index, or nothing where there is none. Each is decoded when first asked for. */
export type StringPool = (index: number) => string | undefined;

/** Far quicker than a TextDecoder for the short strings that a pool is made of. */
function readUtf16(reader: ByteReader, length: number): string {
  const bytes = reader.take(length * 2);
  const { buffer, byteOffset } = bytes.byteOffset % 2 === 0 ? bytes : Uint8Array.from(bytes);
  return toBinaryString(new Uint16Array(buffer, byteOffset, length));
}

export function readStringPool({ body, headerSize }: Chunk): StringPool {
  const [count, , flags, stringsStart] = [body.u32(), body.u32(), body.u32(), body.u32()];
  const offsets = body.seek(headerSize).part(count * 4);
  const decoded = new Map<number, string>();
  let budget = LIMITS.textBytes * 2;

  /** A length takes a second unit when its first has the top bit set. */
  function length(bits: 8 | 16): number {
    const first = bits === 8 ? body.u8() : body.u16();
    const top = 1 << (bits - 1);
    return first & top ? (first - top) * 2 ** bits + (bits === 8 ? body.u8() : body.u16()) : first;
  }
  function decode(): string {
    if (!(flags & 0x100)) return readUtf16(body, length(16));
    length(8);
    // The stated length wraps at 32 KB, so a longer string is known by where its terminator stands.
    let size = length(8);
    while (body.bytes[body.at + size] !== 0 && size + 0x8000 < body.left) size += 0x8000;
    return fromUtf8(body.take(size));
  }
  return (index) => {
    if (index >= count) return undefined;
    const offset = stringsStart + offsets.seek(index * 4).u32();
    let text = decoded.get(offset);
    if (text === undefined) {
      body.seek(offset);
      text = decode();
      budget -= text.length;
      if (budget < 0)
        throw overLimit(
          'The text in its string pool',
          formatSize(LIMITS.textBytes * 2),
          'Check that the file is not damaged.',
        );
      decoded.set(offset, text);
    }
    return text;
  };
}
