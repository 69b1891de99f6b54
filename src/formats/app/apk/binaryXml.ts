import { ByteReader, Damaged, hasMagic } from '../../../base/bytes';
import { TreeBuilder, type XmlTree } from '../../containers/xmlTree';
import { attributeName, formatValue, VALUE_TYPES } from './attributes';
import { Chunk, readStringPool, STRING_POOL, type StringPool } from './chunks';

const [START_ELEMENT, END_ELEMENT, RESOURCE_MAP] = [0x0102, 0x0103, 0x0180];

export function looksLikeBinaryXml(head: Uint8Array): boolean {
  return hasMagic(head, '\x03\x00\x08\x00');
}

/** Decodes the compiled XML of an APK. */
export function readBinaryXml(bytes: Uint8Array): XmlTree {
  const builder = new TreeBuilder();
  let strings: StringPool = () => undefined;
  let ids: number[] = [];
  let attributesLeft = bytes.length / 20;
  const file = new ByteReader(bytes, 'The binary XML');
  const { view } = file;

  // Android does not check the outermost chunk's type, so neither does this.
  for (const chunk of new Chunk(file).children()) {
    const { type, headerSize } = chunk;
    if (type === STRING_POOL && !builder.root) strings = readStringPool(chunk);
    if (type === RESOURCE_MAP && !builder.root)
      ids = Array.from({ length: chunk.body.seek(headerSize).left >> 2 }, () => chunk.body.u32());
    if (type === END_ELEMENT) builder.end();
    if (type !== START_ELEMENT) continue;

    const element = chunk.locate(headerSize, 14);
    const { attributes } = builder.start(strings(view.getUint32(element + 4, true)) ?? '');
    const first = view.getUint16(element + 8, true);
    const size = view.getUint16(element + 10, true);
    const count = view.getUint16(element + 12, true);
    attributesLeft -= count;
    if (attributesLeft < 0) throw new Damaged('The binary XML claims more attributes than it has room for.');
    for (let index = 0; index < count; index++) {
      const at = chunk.locate(headerSize + first + index * size, 20);
      const key = view.getUint32(at + 4, true);
      const valueType = view.getUint8(at + 15);
      const data = view.getUint32(at + 16, true);
      const id = ids[key] ?? 0;
      const name = attributeName(id, strings(view.getUint32(at, true)), strings(key) ?? '');
      // An attribute with no id, such as `package`, is read from its raw text.
      const text =
        valueType === VALUE_TYPES.string
          ? ((id === 0 ? strings(view.getUint32(at + 8, true)) : undefined) ?? strings(data))
          : undefined;
      attributes.push([name, formatValue(name, { type: valueType, data, text })]);
    }
  }
  if (!builder.root) throw new Damaged('The binary XML holds no element.');
  return builder.root;
}
