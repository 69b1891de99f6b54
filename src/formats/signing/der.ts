import { Damaged, toHex } from '../../base/bytes';
import { LIMITS } from '../limits';

const CONSTRUCTED = 0x20;
const LONG_TAG = 0x1f;
const OPEN_ENDED = 0x80;

/** An ASN.1 value whose parts are asked for by place, and decoded only then. A missing part is a fault of the file. */
export class Der {
  private decoded: Der[] | undefined;

  private constructor(
    /** With its tag and length. */
    readonly raw: Uint8Array,
    readonly content: Uint8Array,
    private readonly what: string,
  ) {}

  /** The value that `bytes` start with. Signing tools also write BER, where two zeros end a value in place of a length. */
  static parse(bytes: Uint8Array, what: string, depth = 0): Der {
    const invalid = (): Damaged => new Damaged(`${what} is not valid ASN.1.`);
    let at = 0;
    const next = (): number => {
      const byte = bytes[at++];
      if (byte === undefined || depth > LIMITS.nesting) throw invalid();
      return byte;
    };
    const tag = next();
    if ((tag & LONG_TAG) === LONG_TAG) while (next() & 0x80);
    const first = next();
    if (first === OPEN_ENDED) {
      if (!(tag & CONSTRUCTED)) throw invalid();
      const start = at;
      while (bytes[at] !== 0 || bytes[at + 1] !== 0) at += Der.parse(bytes.subarray(at), what, depth + 1).raw.length;
      return new Der(bytes.subarray(0, at + 2), bytes.subarray(start, at), what);
    }
    let length = first < OPEN_ENDED ? first : 0;
    for (let left = first - OPEN_ENDED; left > 0; left--) length = length * 256 + next();
    if (at + length > bytes.length) throw invalid();
    return new Der(bytes.subarray(0, at + length), bytes.subarray(at, at + length), what);
  }

  get tag(): number {
    return this.raw[0] ?? 0;
  }

  get parts(): Der[] {
    if (this.decoded) return this.decoded;
    const parts: Der[] = [];
    for (let at = 0; this.tag & CONSTRUCTED && at < this.content.length; at += parts.at(-1)?.raw.length ?? 0)
      if (parts.push(Der.parse(this.content.subarray(at), this.what)) > LIMITS.xmlElements)
        throw new Damaged(`${this.what} has too many parts.`);
    return (this.decoded = parts);
  }

  at(index: number): Der {
    const part = this.parts[index];
    if (!part) throw new Damaged(`${this.what} lacks a part that it must have.`);
    return part;
  }

  /** An object identifier, as the hex of its encoding. */
  get oid(): string {
    return toHex(this.content);
  }

  get integer(): bigint {
    return toBigInt(this.content);
  }
}

export function toBigInt(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes)}`);
}
