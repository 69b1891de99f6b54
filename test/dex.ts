import { strToU8 } from 'fflate';
import { bytesOf, u16, u32 } from './binary';
import { membersOf, zipOf } from './packages';

const leb = (value) => (value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...leb(value >>> 7)]);
const sortedSet = (items) => [...new Set(items)].sort();
const partsOf = (method) => /^(.*)->(.*)\((.*)\)(.*)$/.exec(method).slice(1);
const typesIn = (list) => list.match(/\[*(?:L[^;]*;|[A-Z])/g) ?? [];

/**
 * A DEX file of `{ 'La/B;': { parent, 'name()V': steps } }`. A step is a method to invoke, a `Class;->FIELD` to load,
 * any other string to load, or raw code units.
 */
export function dexOf(classes, version = '035') {
  const bodies = Object.entries(classes).flatMap(([owner, members]) =>
    Object.entries(members)
      .filter(([key]) => key !== 'parent')
      .map(([signature, steps]) => [`${owner}->${signature}`, steps]),
  );
  const named = bodies.flatMap(([, steps]) => steps).filter((step) => typeof step === 'string');
  const methods = sortedSet([...bodies.map(([method]) => method), ...named.filter((step) => step.includes('('))]);
  const fields = sortedSet(named.filter((step) => /->\w+$/.test(step))).map((field) => field.split('->'));
  const parts = methods.map(partsOf);
  const parentOf = (owner) => classes[owner].parent ?? 'Ljava/lang/Object;';
  const types = sortedSet([
    ...Object.keys(classes).flatMap((owner) => [owner, parentOf(owner)]),
    ...parts.flatMap(([owner, , parameters, result]) => [owner, result, ...typesIn(parameters)]),
    ...fields.map(([owner]) => owner),
  ]);
  const strings = sortedSet([
    ...types,
    ...[...parts, ...fields].map(([, name]) => name),
    ...named.filter((step) => !step.includes('->')),
  ]);

  const sizes = [
    4 * strings.length,
    4 * types.length,
    12 * methods.length,
    8 * fields.length,
    8 * methods.length,
    32 * Object.keys(classes).length,
  ];
  const startOf = (table) => sizes.slice(0, table).reduce((sum, size) => sum + size, 0x70);
  let data = new Uint8Array();
  function place(...pieces) {
    const at = startOf(6) + data.length;
    data = bytesOf(data, ...pieces);
    data = bytesOf(data, new Uint8Array(-data.length & 3));
    return at;
  }
  function unitsOf(step) {
    if (typeof step !== 'string') return step;
    if (step.includes('(')) return [0x71, methods.indexOf(step), 0];
    return step.includes('->')
      ? [0x62, fields.findIndex((field) => field.join('->') === step)]
      : [0x1a, strings.indexOf(step)];
  }
  function classData(owner) {
    const own = bodies
      .filter(([method]) => method.startsWith(owner))
      .map(([method, steps]) => [methods.indexOf(method), [...steps.flatMap(unitsOf), 0x0e]]);
    const entries = own
      .sort(([a], [b]) => a - b)
      .map(([index, units], at) => [
        ...leb(index - (own[at - 1]?.[0] ?? 0)),
        9,
        ...leb(place(u16(1, 0, 0, 0), u32(0, units.length), u16(...units))),
      ]);
    return place([0, 0, own.length, 0], ...entries);
  }
  const [type, string] = [types, strings].map((table) => (item) => table.indexOf(item));
  const tables = [
    strings.map((text) => u32(place(leb(text.length), strToU8(text), [0]))),
    types.map((name) => u32(string(name))),
    parts.map(([, , list, result]) =>
      u32(0, type(result), list ? place(u32(typesIn(list).length), u16(...typesIn(list).map(type))) : 0),
    ),
    fields.map(([owner, name]) => bytesOf(u16(type(owner), 0), u32(string(name)))),
    parts.map(([owner, name], index) => bytesOf(u16(type(owner), index), u32(string(name)))),
    Object.keys(classes).map((owner) => u32(type(owner), 1, type(parentOf(owner)), 0, -1, 0, classData(owner), 0)),
  ];
  const header = bytesOf(
    strToU8(`dex\n${version}\0`),
    new Uint8Array(24),
    u32(startOf(6) + data.length, 0x70, 0x12345678, 0, 0, 0),
    ...tables.map((items, table) => u32(items.length, startOf(table))),
    u32(data.length, startOf(6)),
  );
  return bytesOf(header, ...tables.flat(), data);
}

/** The unsigned test APK, with these DEX files and other members. */
export const apkWith = (members) => zipOf({ ...membersOf('unsigned.apk'), ...members });

export const SAMPLE_CLASSES = {
  'Lorg/example/radio/Tuner;': {
    'buzz()V': ['Landroid/os/Vibrator;->vibrate(J)V', 'content://sms/inbox'],
    'locate()V': [
      'Landroid/location/LocationManager;->getLastKnownLocation(Ljava/lang/String;)Landroid/location/Location;',
    ],
  },
};
