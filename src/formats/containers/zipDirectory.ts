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
const NOT_ASCII = /[^ -~]/;

/** A zip's list of entries. One entry is found without making a record of every other, which is most of the cost. */
export class ZipDirectory {
  private readonly starts: number[] = [];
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
    if (this.all) return this.all.get(name);
    const { view, bytes } = this.reader;
    const wanted = new TextEncoder().encode(name);
    const start = this.starts.findLast(
      (at) =>
        view.getUint16(at + 28, true) === wanted.length &&
        wanted.every((byte, place) => byte === bytes[at + RECORD_BYTES + place]),
    );
    return start === undefined ? undefined : this.entryAt(start, name);
  }

  /** Every file by name. Folders are left out. */
  get entries(): Map<string, ZipEntry> {
    if (this.all) return this.all;
    const { view, bytes } = this.reader;
    const all = new Map<string, ZipEntry>();
    const text =
      nodeModule('buffer')?.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1') ??
      new TextDecoder('latin1').decode(bytes);
    let [packed, unpacked] = [0, 0];
    for (const start of this.starts) {
      const end = start + RECORD_BYTES + view.getUint16(start + 28, true);
      const name = text.slice(start + RECORD_BYTES, end);
      const entry = this.entryAt(
        start,
        NOT_ASCII.test(name) ? fromUtf8(bytes.subarray(start + RECORD_BYTES, end)) : name,
      );
      const known = all.size;
      packed += entry.packedSize;
      unpacked += entry.size;
      if (!name.endsWith('/') && all.set(entry.name, entry).size === known) this.repeated = entry.name;
    }
    if (packed > this.fileSize)
      throw new Damaged("The archive's entries claim more bytes than it has: it is cut, or they overlap.");
    if (unpacked > LIMITS.unpackedBytes)
      throw overLimit(`The archive's unpacked size, ${formatSize(unpacked)},`, formatSize(LIMITS.unpackedBytes));
    return (this.all = all);
  }

  get repeatedName(): string | undefined {
    return this.entries.size > 0 ? this.repeated : undefined;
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
