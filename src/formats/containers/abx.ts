import { ByteReader, Damaged, fromUtf8, hasMagic, toBase64, toHex } from '../../base/bytes';
import { LIMITS } from '../limits';
import { TreeBuilder, type XmlTree } from './xmlTree';

// Android Binary XML, in which the system has kept its settings since Android 12.

const [START_TAG, END_TAG, TEXT, CDATA, ATTRIBUTE] = [2, 3, 4, 5, 15];
const NEW_STRING = 0xffff;

export function looksLikeAbx(head: Uint8Array): boolean {
  return hasMagic(head, 'ABX\0');
}

export function readAbx(bytes: Uint8Array): XmlTree {
  const reader = new ByteReader(bytes, 'The binary XML', false).seek(4);
  const builder = new TreeBuilder();
  const pool: string[] = [];
  const sized = (): Uint8Array => reader.take(reader.u16());
  const floating = (size: number): DataView => new DataView(Uint8Array.from(reader.take(size)).buffer);

  function interned(): string {
    const index = reader.u16();
    if (index === NEW_STRING) pool.push(fromUtf8(sized()));
    const text = index === NEW_STRING ? pool.at(-1) : pool[index];
    if (text === undefined) throw new Damaged(`The binary XML refers to string ${index}, and has only ${pool.length}.`);
    return text;
  }
  // By the type in a token's upper half.
  const values: (undefined | (() => string | number | bigint | boolean))[] = [
    undefined,
    () => '',
    () => fromUtf8(sized()),
    interned,
    () => toHex(sized()),
    () => toBase64(sized()),
    () => reader.u32() | 0,
    () => (reader.u32() | 0).toString(16),
    () => BigInt.asIntN(64, reader.u64()),
    () => BigInt.asIntN(64, reader.u64()).toString(16),
    () => Number(floating(4).getFloat32(0).toPrecision(7)),
    () => floating(8).getFloat64(0),
    () => true,
    () => false,
  ];

  while (reader.left > 0) {
    const token = reader.u8();
    const kind = token & 0xf;
    const name = kind === ATTRIBUTE ? interned() : '';
    const read = values[token >> 4];
    if (!read) throw new Damaged(`The binary XML has a token of no known type at byte ${reader.at - 1}.`);
    const value = String(read());
    const { current } = builder;
    if (kind === START_TAG) builder.start(value);
    if (kind === END_TAG) builder.end();
    if (kind === ATTRIBUTE) current?.attributes.push([name, value]);
    if ((kind === TEXT || kind === CDATA) && current && (current.text ?? '').length < LIMITS.textBytes)
      current.text = (current.text ?? '') + value;
  }
  if (!builder.root || builder.current)
    throw new Damaged('The binary XML is cut short: its root element is not closed.');
  return builder.root;
}
