import { OBJECT_BYTES, type FlatObject } from '../driver/protocol';
import type { ParcelField } from '../timeline';
import type { Flavour } from './flavour';

type Value = number | string | { name: string; object: FlatObject | null };

interface Writer {
  process: { kind: string; world: { flavour: Flavour } };
}

interface Field extends ParcelField {
  content: Value;
  flags?: number;
}

const SHOWN_BYTES = 128;
const SYSTEM_HEADER = 0x53595354;
const SYSTEM_STABILITY = 0b1100;
const BINDER_TYPE_BINDER = 0x73622a85;
const BINDER_TYPE_HANDLE = 0x73682a85;
const FLAG_ACCEPTS_FDS = 0x100;
/** The low byte of an object's flags is the worst priority at which its calls may run. Nice 19 sets no floor. */
const ANY_PRIORITY = 0x13;
const C_SERVICE_MANAGER_PRIORITY = 0x7f;

const padded = (length: number): number => Math.ceil(length / 4) * 4;
const hex = (value: number): string => `0x${value.toString(16)}`;

function littleEndian(value: number, length: number): number[] {
  const bits = BigInt.asUintN(length * 8, BigInt(value));
  return Array.from({ length }, (_, index) => Number((bits >> BigInt(index * 8)) & 0xffn));
}

/** A message in Android's byte layout. Each field keeps its meaning beside its bytes, so that it can be shown. */
export class Parcel {
  size = 0;
  private readonly fields: Field[] = [];

  constructor(
    private readonly flavour: Flavour,
    private readonly priority = ANY_PRIORITY,
  ) {}

  get objects(): FlatObject[] {
    return this.namedObjects().map(({ object }) => object);
  }

  writeInt32(label: string, value: number, shown = String(value)): this {
    return this.append(label, value, shown, littleEndian(value, 4));
  }

  /** A count of UTF-16 units, the units, a NUL, and padding. */
  writeString16(label: string, text: string): this {
    const units = Array.from({ length: text.length }, (_, index) => littleEndian(text.charCodeAt(index), 2)).flat();
    const end = Array<number>(padded(units.length + 2) - units.length).fill(0);
    return this.append(label, text, `"${text}"`, [...littleEndian(text.length, 4), ...units, ...end]);
  }

  /** Only the length matters to binder, so the bytes are zeros. */
  writeByteArray(label: string, length: number): this {
    const shown = [...littleEndian(length, 4), ...Array<number>(Math.min(padded(length), 12)).fill(0)];
    return this.append(label, length, `${length} bytes`, shown, 4 + padded(length));
  }

  writeInterfaceToken(descriptor: string): this {
    const policy = this.flavour.tokenHasHeader ? 0x80000000 : 0x00400000;
    this.writeInt32('strict-mode policy', policy, hex(policy));
    if (this.flavour.tokenHasHeader) this.writeInt32('work source', -1).writeInt32('header', SYSTEM_HEADER, "'SYST'");
    return this.writeString16('interface', descriptor);
  }

  writeStrongBinder(name: string, object: FlatObject | null): this {
    const acceptsFds = (object && 'ptr' in object) || !this.flavour.onlyLocalObjectsAcceptFds;
    this.fields.push(objectField(this.size, name, object, this.priority | (acceptsFds ? FLAG_ACCEPTS_FDS : 0)));
    this.size += OBJECT_BYTES;
    return this.flavour.objectsHaveStability ? this.writeInt32('stability', object ? SYSTEM_STABILITY : 0) : this;
  }

  /** The copy that the receiver sees, with the objects as the driver rewrote them. */
  received(objects: FlatObject[]): Parcel {
    const copy = new Parcel(this.flavour);
    const remaining = [...objects];
    copy.size = this.size;
    for (const field of this.fields) {
      const { content, offset } = field;
      copy.fields.push(
        typeof content === 'object' && content.object
          ? objectField(offset, content.name, remaining.shift() ?? null, field.flags ?? 0)
          : field,
      );
    }
    return copy;
  }

  read(label: string): number | string | undefined {
    const content = this.fields.find((field) => field.label === label)?.content;
    return typeof content === 'object' ? undefined : content;
  }

  namedObjects(): { name: string; object: FlatObject }[] {
    return this.fields.flatMap(({ content }) =>
      typeof content === 'object' && content.object ? { ...content, object: content.object } : [],
    );
  }

  view(): ParcelField[] {
    return this.fields.map(({ offset, length, label, value, bytes, isObject }) => ({
      offset,
      length,
      label,
      value,
      bytes,
      isObject,
    }));
  }

  private append(label: string, content: Value, value: string, bytes: number[], length = bytes.length): this {
    this.fields.push({
      offset: this.size,
      length,
      label,
      value,
      content,
      bytes: bytes.slice(0, SHOWN_BYTES),
      isObject: false,
    });
    this.size += length;
    return this;
  }
}

/** system_server and today's servicemanager turn background scheduling off, so their objects ask for nice 0. */
export function parcelOf({ process: { kind, world } }: Writer): Parcel {
  const isC = kind === 'servicemanager' && !world.flavour.serviceManagerUsesLibbinder;
  const staysInForeground = kind === 'servicemanager' || kind === 'system_server';
  return new Parcel(world.flavour, isC ? C_SERVICE_MANAGER_PRIORITY : staysInForeground ? 0 : ANY_PRIORITY);
}

/** A `flat_binder_object`: type, flags, pointer or handle, cookie. */
function objectField(offset: number, name: string, object: FlatObject | null, flags: number): Field {
  const [type, reference, cookie, value] =
    object && 'handle' in object
      ? [BINDER_TYPE_HANDLE, object.handle, 0, `BINDER_TYPE_HANDLE, handle ${object.handle}`]
      : object && 'ptr' in object
        ? [BINDER_TYPE_BINDER, object.ptr, object.cookie, `BINDER_TYPE_BINDER, at ${hex(object.ptr)}`]
        : [BINDER_TYPE_BINDER, 0, 0, 'null'];
  const bytes = [
    ...littleEndian(type, 4),
    ...littleEndian(flags, 4),
    ...littleEndian(reference, 8),
    ...littleEndian(cookie, 8),
  ];
  return {
    offset,
    length: OBJECT_BYTES,
    label: `object ${name}`,
    value: `${value}, flags ${hex(flags)}`,
    bytes,
    flags,
    isObject: true,
    content: { name, object },
  };
}
