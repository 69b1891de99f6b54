import { pastTheEnd, type ByteReader } from '../../../base/bytes';

/** The tables that an instruction can name an entry of. */
export const [METHOD, STRING, FIELD] = [1, 2, 3] as const;
export type Operand = typeof METHOD | typeof STRING | typeof FIELD;

type Range = [first: number, last: number, value: number];

function byOpcode(ranges: Range[], otherwise: number): Uint8Array {
  const table = new Uint8Array(256).fill(otherwise);
  for (const [first, last, value] of ranges) table.fill(value, first, last + 1);
  return table;
}

// prettier-ignore
const UNITS = byOpcode([
  [0x02, 0x02, 2], [0x03, 0x03, 3], [0x05, 0x05, 2], [0x06, 0x06, 3], [0x08, 0x08, 2], [0x09, 0x09, 3],
  [0x13, 0x13, 2], [0x14, 0x14, 3], [0x15, 0x16, 2], [0x17, 0x17, 3], [0x18, 0x18, 5], [0x19, 0x1a, 2],
  [0x1b, 0x1b, 3], [0x1c, 0x1c, 2], [0x1f, 0x20, 2], [0x22, 0x23, 2], [0x24, 0x26, 3], [0x29, 0x29, 2],
  [0x2a, 0x2c, 3], [0x2d, 0x3d, 2], [0x44, 0x6d, 2], [0x6e, 0x72, 3], [0x74, 0x78, 3], [0x90, 0xaf, 2],
  [0xd0, 0xe2, 2], [0xfa, 0xfb, 4], [0xfc, 0xfd, 3], [0xfe, 0xff, 2],
], 1);

// prettier-ignore
const OPERANDS = byOpcode([
  [0x1a, 0x1b, STRING], [0x62, 0x62, FIELD], [0x6e, 0x72, METHOD], [0x74, 0x78, METHOD], [0xfa, 0xfb, METHOD],
], 0);

const CONST_STRING_JUMBO = 0x1b;
const CODE_HEADER_BYTES = 12;

/** A switch's table or an array's data lies among the instructions, behind a `nop` that says which it is. */
function payloadBytes(view: DataView, at: number, end: number): number {
  const kind = view.getUint8(at + 1);
  if (kind < 1 || kind > 3 || at + (kind === 3 ? 8 : 4) > end) return 2;
  const size = view.getUint16(at + 2, true);
  if (kind === 3) return 8 + 2 * Math.ceil((size * view.getUint32(at + 4, true)) / 2);
  return kind === 1 ? 8 + 4 * size : 4 + 8 * size;
}

/** Tells `meet` of each entry that a method's code names and `marks` has marked. Returns the code's length. */
export function walkCode(
  reader: ByteReader,
  offset: number,
  marks: Record<Operand, Uint8Array>,
  meet: (operand: Operand, index: number) => void,
): number {
  const { bytes, view } = reader;
  const length = 2 * reader.seek(offset + CODE_HEADER_BYTES).u32();
  const start = reader.skip(length);
  const end = start + length;
  for (let at = start; at < end;) {
    const opcode = bytes[at] as number;
    const next = at + (opcode === 0 ? payloadBytes(view, at, end) : 2 * (UNITS[opcode] as number));
    const operand = OPERANDS[opcode] as Operand | 0;
    if (operand !== 0) {
      if (next > end) throw pastTheEnd(reader.what);
      const index = opcode === CONST_STRING_JUMBO ? view.getUint32(at + 2, true) : view.getUint16(at + 2, true);
      if (marks[operand][index]) meet(operand, index);
    }
    at = next;
  }
  return length;
}

export function readLeb128(reader: ByteReader): number {
  let value = 0;
  for (let shift = 0; shift < 35; shift += 7) {
    const byte = reader.u8();
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) break;
  }
  return value >>> 0;
}
