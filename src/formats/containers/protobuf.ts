import { PbfReader } from 'pbf';
import { Damaged, fromUtf8 } from '../../base/bytes';

/** A protobuf message whose fields are looked up by number. Of a repeated field, `number` and `text` give the last. */
export class Message {
  private readonly fields: { id: number; value: number | Uint8Array }[] = [];

  constructor(bytes: Uint8Array) {
    for (const field of fieldsOf(bytes)) this.fields.push(field);
  }

  number(id: number): number | undefined {
    const value = this.fields.findLast((field) => field.id === id)?.value;
    return typeof value === 'number' ? value : undefined;
  }

  allBytes(id: number): Uint8Array[] {
    return this.fields.flatMap((field) => (field.id === id && typeof field.value !== 'number' ? [field.value] : []));
  }

  text(id: number): string | undefined {
    const bytes = this.allBytes(id).at(-1);
    return bytes && fromUtf8(bytes);
  }

  all(id: number): Message[] {
    return this.allBytes(id).map((bytes) => new Message(bytes));
  }

  child(id: number): Message | undefined {
    const bytes = this.allBytes(id).at(-1);
    return bytes && new Message(bytes);
  }
}

const FIXED_SIZES: Record<number, number | undefined> = { 1: 8, 5: 4 };

/** Each field in turn, and the offset after it. */
export function* fieldsOf(bytes: Uint8Array): Generator<{ id: number; value: number | Uint8Array; end: number }> {
  const reader = new PbfReader(bytes);
  const damage = (): Damaged => new Damaged('A protobuf message is cut short or damaged.');
  function varint(): number {
    try {
      return reader.readVarint(true);
    } catch {
      throw damage();
    }
  }
  while (reader.pos < bytes.length) {
    const key = varint();
    const type = key & 7;
    const number = type === 0 || type === 2 ? varint() : FIXED_SIZES[type];
    const end = reader.pos + (type === 0 ? 0 : (number ?? 0));
    if (number === undefined || key < 8 || end < reader.pos || end > bytes.length) throw damage();
    const value = type === 0 ? number : bytes.subarray(reader.pos, end);
    reader.pos = end;
    yield { id: key >>> 3, value, end };
  }
}
