import { ByteReader, Damaged, toBinaryString } from '../../../base/bytes';
import { groupBy } from '../../../base/collections';
import { VALUE_TYPES, type ResValue } from './attributes';
import { Chunk, readStringPool, STRING_POOL, type StringPool } from './chunks';

/** One value of a resource, and the configuration that it is for. */
export interface Variant {
  value: ResValue;
  isDefault: boolean;
  language: string;
  density: number;
}

export type ResourceTable = (id: number) => Variant[];

const [TABLE, PACKAGE, TYPE] = [0x0002, 0x0200, 0x0201];
const [SPARSE, OFFSETS_16] = [0x01, 0x02];
const [COMPLEX, COMPACT] = [0x01, 0x08];

/** Indexes `resources.arsc`. An entry is decoded only when it is asked for. */
export function readResourceTable(bytes: Uint8Array): ResourceTable {
  const table = new Chunk(new ByteReader(bytes, 'The resource table'));
  if (table.type !== TABLE) throw new Damaged('resources.arsc does not start like a resource table.');
  let strings: StringPool | undefined;
  const types: { prefix: number; chunk: Chunk }[] = [];
  for (const chunk of table.children()) {
    if (chunk.type === STRING_POOL) strings ??= readStringPool(chunk);
    if (chunk.type !== PACKAGE) continue;
    // A shared library is compiled with id 0, and refers to itself so.
    const packageId = chunk.body.u32();
    for (const inner of chunk.children())
      if (inner.type === TYPE) types.push({ prefix: (packageId << 8) | inner.body.u8(), chunk: inner });
  }
  const byPrefix = groupBy(types, ({ prefix }) => prefix);

  return (id) =>
    (byPrefix.get(id >>> 16) ?? []).flatMap(({ chunk }): Variant[] => {
      const value = findValue(chunk, id & 0xffff);
      if (!value) return [];
      const config = chunk.body.seek(24).part(chunk.headerSize - 24);
      return [
        {
          value: { ...value, text: value.type === VALUE_TYPES.string ? strings?.(value.data) : undefined },
          isDefault: config.bytes.every((byte) => byte === 0),
          language: toBinaryString(config.seek(4).take(2)).replaceAll('\0', ''),
          density: config.seek(10).u16(),
        },
      ];
    });
}

function findValue(chunk: Chunk, index: number): ResValue | undefined {
  const { body } = chunk;
  const offset = offsetOfEntry(chunk, index);
  if (offset === undefined) return undefined;
  const start = body.seek(16).u32() + offset;
  const [size, flags] = [body.seek(start).u16(), body.u16()];
  if (flags & COMPACT) return { type: flags >>> 8, data: body.u32() };
  return flags & COMPLEX ? undefined : { type: body.seek(start + size).u32() >>> 24, data: body.u32() };
}

function offsetOfEntry({ body, headerSize }: Chunk, index: number): number | undefined {
  const [flags, count] = [body.seek(9).u8(), body.seek(12).u32()];
  if (flags & SPARSE) {
    for (let [low, high] = [0, count]; low < high;) {
      const middle = Math.floor((low + high) / 2);
      const found = body.seek(headerSize + middle * 4).u16();
      if (found === index) return body.u16() * 4;
      if (found < index) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }
  if (index >= count) return undefined;
  if (flags & OFFSETS_16) {
    const quarter = body.seek(headerSize + index * 2).u16();
    return quarter === 0xffff ? undefined : quarter * 4;
  }
  const offset = body.seek(headerSize + index * 4).u32();
  return offset === 0xffffffff ? undefined : offset;
}
