import { strToU8 } from 'fflate';
import { PbfWriter } from 'pbf';
import { concatBytes } from '../src/base/bytes';
import { parseXml } from '../src/formats/containers/xml';

// Writers of the binary formats that no Debian tool makes.

export const u16 = (...values) => new Uint8Array(Uint16Array.from(values).buffer);
export const u32 = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
export const bytesOf = (...parts) => concatBytes(parts.map((part) => Uint8Array.from(part)));

export function chunk(type, header, ...body) {
  return bytesOf(u16(type, 8 + header.length), u32(8 + header.length + bytesOf(...body).length), header, ...body);
}

export function stringPool(strings, isUtf8 = true) {
  const short = (length) => (length > 0x7f ? [0x80 | ((length >> 8) & 0x7f), length & 0xff] : [length]);
  const wide = (length) => (length > 0x7fff ? u16(0x8000 | (length >> 16), length & 0xffff) : u16(length));
  const encoded = strings.map((text) =>
    isUtf8
      ? bytesOf(short(text.length), short(strToU8(text).length), strToU8(text), [0])
      : bytesOf(wide(text.length), Buffer.from(text, 'utf16le'), [0, 0]),
  );
  const offsets = encoded.map((_, index) => bytesOf(...encoded.slice(0, index)).length);
  return chunk(1, u32(strings.length, 0, isUtf8 ? 0x100 : 0, 28 + 4 * strings.length, 0), u32(...offsets), ...encoded);
}

/** Of XML text, with whole numbers typed as such. */
export function abxOf(text) {
  const pool = [];
  const sized = (value) => bytesOf([strToU8(value).length >> 8, strToU8(value).length & 0xff], strToU8(value));
  const interned = (value) =>
    pool.includes(value) ? [0, pool.indexOf(value)] : (pool.push(value), bytesOf([0xff, 0xff], sized(value)));
  const attribute = ([name, value]) =>
    /^\d{1,9}$/.test(value)
      ? bytesOf([0x6f], interned(name), u32(Number(value)).reverse())
      : value === 'true'
        ? bytesOf([0xcf], interned(name))
        : bytesOf([0x2f], interned(name), sized(value));
  const element = ({ name, attributes, children }) =>
    bytesOf(
      [0x32],
      interned(name),
      ...[...attributes].map(attribute),
      ...children.map(element),
      [0x33],
      interned(name),
    );
  return bytesOf(strToU8('ABX\0'), [0x10], element(parseXml({ path: '', text })), [0x11]);
}

/** Each field is its number, and then a number, a string, bytes, or the fields of a message. */
export function protobuf(...fields) {
  const writer = new PbfWriter();
  for (const [id, value] of fields) {
    if (typeof value === 'number') writer.writeVarintField(id, value);
    else
      writer.writeBytesField(
        id,
        typeof value === 'string' ? strToU8(value) : value instanceof Uint8Array ? value : protobuf(...value),
      );
  }
  return writer.finish();
}

const event = (time, tid, field, fields) => [
  2,
  [
    [1, time],
    [2, tid],
    [field, fields],
  ],
];

/** One call and its reply, spread over two processors, so that the packets are out of order. */
export const PERFETTO_PACKETS = [
  [
    1,
    [
      [
        2,
        [
          [
            1,
            [
              [1, 10],
              [3, 'org.example.client'],
              [5, 10020],
            ],
          ],
          [
            1,
            [
              [1, 20],
              [3, 'system_server'],
            ],
          ],
          [
            2,
            [
              [1, 21],
              [2, 'Binder:20_1'],
              [3, 20],
            ],
          ],
        ],
      ],
    ],
  ],
  [
    1,
    [
      [
        1,
        [
          [1, 1],
          event(5_000_200_000, 21, 51, [[1, 7]]),
          event(5_003_000_000, 21, 50, [
            [1, 8],
            [3, 10],
            [4, 10],
            [5, 1],
          ]),
        ],
      ],
    ],
  ],
  [
    1,
    [
      [
        1,
        [
          [1, 0],
          event(5_000_000_000, 10, 50, [
            [1, 7],
            [3, 20],
            [6, 3],
            [7, 16],
          ]),
          event(5_000_001_000, 10, 323, [
            [1, 96],
            [2, 7],
          ]),
          event(5_003_500_000, 10, 51, [[1, 8]]),
        ],
      ],
    ],
  ],
];
