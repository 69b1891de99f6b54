/** Thrown by a reader of bytes. The message is a sentence that names the fault. */
export class Damaged extends Error {
  constructor(
    cause: string,
    readonly remedy = 'Copy the file again, in binary mode, or build it anew.',
  ) {
    super(cause);
  }
}

export const pastTheEnd = (what: string): Damaged =>
  new Damaged(`${what} is cut short or damaged: it points past its own end.`);

/** Reads numbers and slices in order, and checks every one against the end. */
export class ByteReader {
  at = 0;
  /** For hot loops, which check a whole record with `skip` and then read its fields directly. */
  readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    /** Starts a sentence, as in "The resource table". */
    readonly what: string,
    private readonly isLittleEndian = true,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Moves past `length` bytes, and returns where they start. */
  skip(length: number): number {
    if (!(length >= 0 && this.at >= 0 && length <= this.left)) throw pastTheEnd(this.what);
    this.at += length;
    return this.at - length;
  }

  seek(offset: number): this {
    this.at = 0;
    this.skip(offset);
    return this;
  }

  u8(): number {
    return this.view.getUint8(this.skip(1));
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), this.isLittleEndian);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), this.isLittleEndian);
  }

  u64(): bigint {
    return this.view.getBigUint64(this.skip(8), this.isLittleEndian);
  }

  take(length: number): Uint8Array {
    const start = this.skip(length);
    return this.bytes.subarray(start, start + length);
  }

  part(length: number): ByteReader {
    return new ByteReader(this.take(length), this.what, this.isLittleEndian);
  }
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function equalBytes(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, at) => byte === other[at]);
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function fromHex(text: string): Uint8Array {
  return Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** One character for each byte or code unit, so that offsets in the text are offsets in the array. */
export function toBinaryString(units: Uint8Array | Uint16Array): string {
  if (units.length <= 8192) return Reflect.apply(String.fromCharCode, null, units) as string;
  const parts: string[] = [];
  for (let at = 0; at < units.length; at += 8192) parts.push(toBinaryString(units.subarray(at, at + 8192)));
  return parts.join('');
}

export function fromBinaryString(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toBinaryString(bytes));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  try {
    return fromBinaryString(atob(text));
  } catch {
    return undefined;
  }
}

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function fromUtf8(bytes: Uint8Array): string {
  return UTF8.decode(bytes);
}

export function hasMagic(bytes: Uint8Array, magic: string): boolean {
  return toBinaryString(bytes.subarray(0, magic.length)) === magic;
}

/** What `read` returns, or the fault that stopped it. */
export async function orDamage<Value>(read: () => Value | Promise<Value>): Promise<Value | Damaged> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Damaged) return error;
    throw error;
  }
}
