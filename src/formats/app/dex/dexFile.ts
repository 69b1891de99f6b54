import { ByteReader, Damaged, fromUtf8, pastTheEnd, toBinaryString } from '../../../base/bytes';

const HEADER_BYTES = 0x70;
const LITTLE_ENDIAN = 0x12345678;
/** From this version a file is a container of several, whose offsets all count from its start. */
const CONTAINER_VERSION = 41;
const NEWEST_VERSION = 41;
const MOST_NAME_BYTES = 65_535;

interface Table {
  size: number;
  offset: number;
}

export interface ClassDefinition {
  type: number;
  /** The superclass, then the interfaces. */
  parents: number[];
  dataOffset: number;
}

/** The tables of one DEX file. Names are decoded when they are asked for. */
export class DexFile {
  readonly reader: ByteReader;
  readonly strings: Table;
  readonly types: Table;
  readonly fields: Table;
  readonly methods: Table;
  readonly classes: Table;
  /** Where the next file of a container starts. */
  readonly next: number | undefined;
  private readonly prototypes: Table;
  private readonly decoded: (string | undefined)[];
  private readonly signatures = new Map<number, string>();

  constructor(bytes: Uint8Array, name: string, start = 0) {
    const reader = (this.reader = new ByteReader(bytes, name));
    const header = reader.seek(start).part(HEADER_BYTES);
    const version = Number(/^dex\n(\d{3})\0$/.exec(toBinaryString(header.take(8)))?.[1]);
    if (!version || header.seek(0x28).u32() !== LITTLE_ENDIAN)
      throw new Damaged(`${name} is no DEX file. It may be encrypted by a packer.`, 'Use a build from before packing.');
    if (version > NEWEST_VERSION)
      throw new Damaged(
        `${name} is DEX version ${version}, and ${NEWEST_VERSION} is the newest that is read.`,
        'Update Sandglass.',
      );
    const end = start + header.seek(0x20).u32();
    this.next = version >= CONTAINER_VERSION && end > start && end < bytes.length ? end : undefined;
    header.seek(0x38);
    const table = (itemBytes: number): Table => {
      const [size, offset] = [header.u32(), header.u32()];
      if (size > 0) reader.seek(offset).skip(size * itemBytes);
      return { size, offset };
    };
    this.strings = table(4);
    this.types = table(4);
    this.prototypes = table(12);
    this.fields = table(8);
    this.methods = table(8);
    this.classes = table(32);
    this.decoded = new Array<string | undefined>(this.strings.size);
  }

  private placeOf({ size, offset }: Table, index: number, itemBytes: number): number {
    if (!(index < size)) throw pastTheEnd(this.reader.what);
    return offset + index * itemBytes;
  }

  private u16 = (at: number): number => this.reader.view.getUint16(at, true);
  private u32 = (at: number): number => this.reader.view.getUint32(at, true);

  /** Where a string's bytes start, past its length. */
  private startOf(index: number): number {
    const { bytes } = this.reader;
    let at = this.u32(this.placeOf(this.strings, index, 4));
    for (let left = 4; left > 0 && (bytes[at] ?? 0) > 0x7f; left--) at++;
    return at + 1;
  }

  string(index: number): string {
    const known = this.decoded[index];
    if (known !== undefined) return known;
    const start = this.startOf(index);
    const plain = shortAscii(this.reader.bytes, start);
    if (plain !== undefined) return (this.decoded[index] = plain);
    const text = this.reader.bytes.subarray(start, start + MOST_NAME_BYTES);
    const length = text.indexOf(0);
    if (length < 0 && text.length < MOST_NAME_BYTES) throw pastTheEnd(this.reader.what);
    return (this.decoded[index] = fromModifiedUtf8(length < 0 ? text : text.subarray(0, length)));
  }

  /** The strings that start so. The table is sorted, so the others are never decoded. */
  *stringsFrom(prefix: string): Generator<[index: number, text: string]> {
    let [low, high] = [0, this.strings.size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.string(middle) < prefix) low = middle + 1;
      else high = middle;
    }
    for (; low < this.strings.size && this.string(low).startsWith(prefix); low++) yield [low, this.string(low)];
  }

  type(index: number): string {
    return this.string(this.u32(this.placeOf(this.types, index, 4)));
  }

  private typesAt(offset: number): number[] {
    if (offset === 0) return [];
    const size = this.reader.seek(offset).u32();
    const start = this.reader.skip(size * 2);
    if (size > 0xffff) throw pastTheEnd(this.reader.what);
    const types: number[] = [];
    for (let index = 0; index < size; index++) types.push(this.u16(start + index * 2));
    return types;
  }

  /** A field's and a method's entries both start with their class and end with their name. */
  ownerOf(table: Table, index: number): string {
    return this.type(this.u16(this.placeOf(table, index, 8)));
  }

  nameOf(table: Table, index: number): string {
    return this.string(this.u32(this.placeOf(table, index, 8) + 4));
  }

  /** As `name(arguments)result`. */
  signatureOf(method: number): string {
    const prototype = this.u16(this.placeOf(this.methods, method, 8) + 2);
    let signature = this.signatures.get(prototype);
    if (signature === undefined) {
      const at = this.placeOf(this.prototypes, prototype, 12);
      const parameters = this.typesAt(this.u32(at + 8)).slice(0, 255);
      signature = `(${parameters.map((type) => this.type(type)).join('')})${this.type(this.u32(at + 4))}`;
      this.signatures.set(prototype, signature);
    }
    return this.nameOf(this.methods, method) + signature;
  }

  classAt(index: number): ClassDefinition {
    const at = this.placeOf(this.classes, index, 32);
    const [superclass, parents] = [this.u32(at + 8), this.typesAt(this.u32(at + 12))];
    if (superclass < this.types.size) parents.unshift(superclass);
    return { type: this.u32(at), parents, dataOffset: this.u32(at + 24) };
  }
}

const UNITS: number[] = [];

/** Nearly every name is such, and a decoder takes longer to call than this does. */
function shortAscii(bytes: Uint8Array, start: number): string | undefined {
  UNITS.length = 0;
  for (let at = start; at < bytes.length && at < start + 256; at++) {
    const byte = bytes[at] as number;
    if (byte === 0) return String.fromCharCode.apply(null, UNITS);
    if (byte > 0x7f) break;
    UNITS.push(byte);
  }
  return undefined;
}

/** DEX writes each half of a surrogate pair by itself, which is no UTF-8. */
function fromModifiedUtf8(bytes: Uint8Array): string {
  if (!bytes.includes(0xed)) return fromUtf8(bytes);
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const first = bytes[at++] ?? 0;
    const more = first < 0x80 ? 0 : first < 0xe0 ? 1 : 2;
    let unit = more === 0 ? first : first & (more === 1 ? 0x1f : 0x0f);
    for (let left = more; left > 0; left--) unit = (unit << 6) | ((bytes[at++] ?? 0) & 0x3f);
    text += String.fromCharCode(unit);
  }
  return text;
}
