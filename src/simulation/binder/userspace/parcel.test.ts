import { expect, it } from 'vitest';
import { FLAVOURS } from './flavour';
import { Parcel, parcelOf } from './parcel';

const bytesOf = (parcel) => Buffer.from(parcel.view().flatMap(({ bytes }) => bytes)).toString('hex');

it.each([
  ['android-9', '00004000' + '01000000' + '49000000'],
  ['android-15', '00000080' + 'ffffffff' + '54535953' + '01000000' + '49000000'],
])('writes the interface token of %s', (flavour, hex) => {
  expect(bytesOf(new Parcel(FLAVOURS[flavour]).writeInterfaceToken('I'))).toBe(hex);
});

it('ends a string with a NUL and pads it to four bytes', () => {
  expect(bytesOf(new Parcel(FLAVOURS['android-9']).writeString16('s', 'ab'))).toBe(
    '02000000' + '61006200' + '00000000',
  );
});

it('shows an object as the driver rewrote it', () => {
  const sent = new Parcel(FLAVOURS['android-9']).writeStrongBinder('o', { type: 'binder', ptr: 16, cookie: 32 });
  expect(bytesOf(sent)).toBe('852a6273' + '13010000' + '1000000000000000' + '2000000000000000');
  expect(bytesOf(sent.received([{ type: 'handle', handle: 2 }]))).toBe(
    '852a6873' + '13010000' + '0200000000000000' + '0000000000000000',
  );
});

it.each([
  ['android-15', 'app', 'binder', '0x113'],
  ['android-15', 'app', 'handle', '0x13'],
  ['android-15', 'system_server', 'binder', '0x100'],
  ['android-15', 'servicemanager', 'handle', '0x0'],
  ['android-9', 'app', 'handle', '0x113'],
  ['android-9', 'servicemanager', 'handle', '0x17f'],
])('on %s, %s writes a %s with flags %s', (flavour, kind, type, flags) => {
  const parcel = parcelOf({ process: { kind, world: { flavour: FLAVOURS[flavour] } } });
  const object = type === 'binder' ? { type, ptr: 16, cookie: 32 } : { type, handle: 1 };
  expect(parcel.writeStrongBinder('o', object).view()[0].value.split(' ').at(-1)).toBe(flags);
});
