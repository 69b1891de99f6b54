import { Damaged } from '../../../base/bytes';
import { Message } from '../../containers/protobuf';
import { TreeBuilder, type XmlTree } from '../../containers/xmlTree';
import { attributeName, formatValue, VALUE_TYPES, type ResValue } from './attributes';
import type { ResourceTable } from './resourceTable';

// An app bundle holds XML and resources as the protobuf messages of aapt2's Resources.proto.

export function readProtoXml(bytes: Uint8Array): XmlTree {
  const builder = new TreeBuilder();
  function visit(node: Message): void {
    const element = node.child(1);
    if (!element) return;
    const { attributes } = builder.start(element.text(3) ?? '');
    for (const attribute of element.all(4)) {
      const name = attributeName(attribute.number(5) ?? 0, attribute.text(1), attribute.text(2) ?? '');
      const value = valueOfItem(attribute.child(6));
      attributes.push([name, value ? formatValue(name, value) : (attribute.text(3) ?? '')]);
    }
    for (const child of element.all(5)) visit(child);
    builder.end();
  }
  visit(new Message(bytes));
  if (!builder.root) throw new Damaged("The bundle's manifest holds no element.");
  return builder.root;
}

function valueOfItem(item: Message | undefined): ResValue | undefined {
  const reference = item?.child(1)?.number(2);
  if (reference !== undefined) return { type: VALUE_TYPES.reference, data: reference };
  const text = (item?.child(2) ?? item?.child(3) ?? item?.child(4) ?? item?.child(5))?.text(1);
  if (text !== undefined) return { type: VALUE_TYPES.string, data: 0, text };
  const primitive = item?.child(7);
  const [number, truth] = [primitive?.number(6) ?? primitive?.number(7), primitive?.number(8)];
  if (truth !== undefined) return { type: VALUE_TYPES.boolean, data: truth };
  return number === undefined ? undefined : { type: VALUE_TYPES.decimal, data: number >>> 0 };
}

export function readProtoTable(bytes: Uint8Array): ResourceTable {
  const packages = new Message(bytes).all(2);
  const withId = (messages: Message[] | undefined, id: number): Message | undefined =>
    messages?.find((message) => (message.child(1)?.number(1) ?? 0) === id);
  return (id) => {
    const type = withId(withId(packages, id >>> 24)?.all(3), (id >>> 16) & 0xff);
    return (withId(type?.all(3), id & 0xffff)?.all(6) ?? []).flatMap((variant) => {
      const config = variant.child(1);
      const value = valueOfItem(variant.child(2)?.child(4));
      return value
        ? [
            {
              value,
              isDefault: !variant.allBytes(1)[0]?.length,
              language: config?.text(3) ?? '',
              density: config?.number(18) ?? 0,
            },
          ]
        : [];
    });
  };
}
