import { ByteReader, Damaged, fromUtf8 } from '../../base/bytes';
import { formatSize } from '../../base/byteSource';
import { nodeModule } from '../../base/nodeModule';
import { LIMITS, overLimit } from '../limits';

export interface ZipEntry {
  name: string;
  size: number;
  packedSize: number;
  method: number;
  flags: number;
  headerOffset: number;
  crc: number;
}

export const IN_ZIP64 = 0xffffffff;
const RECORD_BYTES = 46;
const SLASH = 0x2f;
const NOT_ASCII = /[^ -~]/;

/** A zip's list of entries. A record is made only of an entry that is asked for, since that is most of the cost. */
export class ZipDirectory {
  private readonly starts: number[] = [];
  private startsByName: Map<string, number> | undefined;
  private all: Map<string, ZipEntry> | undefined;
  private repeated: string | undefined;

  constructor(
    private readonly reader: ByteReader,
    total: number,
    private readonly fileSize: number,
  ) {
    const { view } = reader;
    for (let index = 0; index < total; index++) {
      const start = reader.skip(RECORD_BYTES);
      if (view.getUint32(start, true) !== 0x02014b50)
        throw new Damaged("The archive's directory is damaged: an entry is not where it should be.");
      reader.skip(
        view.getUint16(start + 28, true) + view.getUint16(start + 30, true) + view.getUint16(start + 32, true),
      );
      this.starts.push(start);
    }
  }

  find(name: string): ZipEntry | undefined {
    const start = this.startsByName ? this.startsByName.get(name) : this.search(name);
    return start === undefined ? undefined : this.entryAt(start, name);
  }

  has(name: string): boolean {
    return this.index.has(name);
  }

  /** Those of the files. Folders are left out. */
  get names(): string[] {
    return [...this.index.keys()];
  }

  get entries(): Map<string, ZipEntry> {
    return (this.all ??= new Map(Array.from(this.index, ([name, start]) => [name, this.entryAt(start, name)])));
  }

  get repeatedName(): string | undefined {
    return this.index.size > 0 ? this.repeated : undefined;
  }

  private search(name: string): number | undefined {
    const { view, bytes } = this.reader;
    const wanted = new TextEncoder().encode(name);
    return this.starts.findLast(
      (at) =>
        view.getUint16(at + 28, true) === wanted.length &&
        wanted.every((byte, place) => byte === bytes[at + RECORD_BYTES + place]),
    );
  }

  private get index(): Map<string, number> {
    if (this.startsByName) return this.startsByName;
    const { view, bytes } = this.reader;
    const index = new Map<string, number>();
    const text =
      nodeModule('buffer')?.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1') ??
      new TextDecoder('latin1').decode(bytes);
    let packed = 0;
    let unpacked = 0;
    this.starts.forEach((start) => {
      const end = start + RECORD_BYTES + view.getUint16(start + 28, true);
      const written = text.slice(start + RECORD_BYTES, end);
      const name = NOT_ASCII.test(written) ? fromUtf8(bytes.subarray(start + RECORD_BYTES, end)) : written;
      const packedSize = view.getUint32(start + 20, true);
      const size = view.getUint32(start + 24, true);
      const wide = packedSize === IN_ZIP64 || size === IN_ZIP64 ? this.entryAt(start, name) : undefined;
      packed += wide?.packedSize ?? packedSize;
      unpacked += wide?.size ?? size;
      const known = index.size;
      if (bytes[end - 1] !== SLASH && index.set(name, start).size === known) this.repeated = name;
    });
    if (packed > this.fileSize)
      throw new Damaged("The archive's entries claim more bytes than it has: it is cut, or they overlap.");
    if (unpacked > LIMITS.unpackedBytes)
      throw overLimit(`The archive's unpacked size, ${formatSize(unpacked)},`, formatSize(LIMITS.unpackedBytes));
    return (this.startsByName = index);
  }

  private entryAt(start: number, name: string): ZipEntry {
    const { view } = this.reader;
    const entry: ZipEntry = {
      name,
      flags: view.getUint16(start + 8, true),
      method: view.getUint16(start + 10, true),
      crc: view.getUint32(start + 16, true),
      packedSize: view.getUint32(start + 20, true),
      size: view.getUint32(start + 24, true),
      headerOffset: view.getUint32(start + 42, true),
    };
    if (entry.size === IN_ZIP64 || entry.packedSize === IN_ZIP64 || entry.headerOffset === IN_ZIP64)
      widen(
        entry,
        this.reader
          .seek(start + RECORD_BYTES + view.getUint16(start + 28, true))
          .part(view.getUint16(start + 30, true)),
      );
    return entry;
  }
}

/** Takes the values that do not fit 32 bits from the zip64 extra field. */
function widen(entry: ZipEntry, extras: ByteReader): void {
  while (extras.left >= 4) {
    const [id, field] = [extras.u16(), extras.part(extras.u16())];
    for (const key of id === 1 ? (['size', 'packedSize', 'headerOffset'] as const) : [])
      if (entry[key] === IN_ZIP64) entry[key] = Number(field.u64());
  }
}
