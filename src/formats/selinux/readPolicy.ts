import { Damaged } from '../../base/bytes';
import { RULE, type GenfsEntry, type Level, type Policy, type Rule, type SecurityClass, type Subjects } from './policy';
import { damagedPolicy, PolicyReader } from './policyReader';
import { readSymbols, type ClassEntry, type Symbols } from './readSymbols';

const [OLDEST_VERSION, NEWEST_VERSION] = [26, 33];

/** Android 6 calls its layout version 30 too, but its ioctl rules are a byte shorter. Only trying tells them apart. */
export function readPolicy(bytes: Uint8Array): Policy & { version: number } {
  const reader = new PolicyReader(bytes);
  reader.words(1);
  if (reader.name() !== 'SE Linux') throw damagedPolicy('it does not start as a Linux policy does');
  const version = reader.u32();
  if (version < OLDEST_VERSION || version > NEWEST_VERSION)
    throw new Damaged(
      `This is a policy of version ${version}. Versions ${OLDEST_VERSION} to ${NEWEST_VERSION} are read.`,
      'Rewrite it with: checkpolicy -M -b -c 30 -o NEW OLD.',
    );
  const start = reader.at;
  try {
    return readBody(reader, version, false);
  } catch (error) {
    if (version !== 30) throw error;
    try {
      return readBody(reader.seek(start), version, true);
    } catch {
      throw error;
    }
  }
}

function readBody(reader: PolicyReader, version: number, isAndroid6: boolean): ReturnType<typeof readPolicy> {
  reader.words(2);
  const objectLists = reader.u32();
  reader.bitmap();
  const permissive = new Set(reader.bitmap(0));
  const symbols = readSymbols(reader, version);
  const { names, values, attributes, bounds, classesByValue, subjects, typeCount } = symbols;

  readRules(reader, symbols, isAndroid6, true);
  reader.list(() => {
    reader.words(1);
    const isTrue = readCondition(reader, symbols.booleans);
    readRules(reader, symbols, isAndroid6, isTrue);
    readRules(reader, symbols, isAndroid6, !isTrue);
  });
  reader.words(4 * reader.count());
  subjects.roleChanges = reader.list(() => [reader.u32(), reader.u32()]);
  skipNameTransitions(reader, version);
  skipObjectLists(reader, objectLists);
  const genfs = readGenfs(reader, symbols);
  reader.list(() => {
    reader.words(3);
    reader.range();
  });
  const memberships: number[][] = [[]];
  for (let value = 1; value <= typeCount; value++) {
    const own = reader.bitmap();
    memberships.push(own.includes(value) ? own : [value, ...own]);
  }
  const classes = new Map(classesByValue.flatMap((entry) => [[entry.name, classOf(reader.view, entry)] as const]));
  return { version, names, values, attributes, bounds, classes, subjects, permissive, genfs, memberships };
}

const [ENABLED, PLAIN_KINDS, IOCTL_KINDS, ANDROID_6_DRIVER_KINDS] = [0x8000, 0x77, 0x700, 0x7000];
const [KEY_BYTES, PLAIN_RULE_BYTES] = [8, 12];
const [ONE_DRIVER, WHOLE_DRIVERS, NETLINK] = [1, 2, 3];

/** A question is about one class of a hundred, so a plain rule is only noted by its place until its class is asked about. */
function readRules(reader: PolicyReader, symbols: Symbols, isAndroid6: boolean, isInForce: boolean): void {
  const { classesByValue, typeCount } = symbols;
  const { bytes } = reader;
  const count = reader.count();
  // This loop is most of the time of a cold start, so it calls as little as it can.
  let { at } = reader;
  for (let left = count; left > 0; left--) {
    const source = (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8);
    const target = (bytes[at + 2] ?? 0) | ((bytes[at + 3] ?? 0) << 8);
    const owner = classesByValue[(bytes[at + 4] ?? 0) | ((bytes[at + 5] ?? 0) << 8)];
    const kind = ((bytes[at + 6] ?? 0) | ((bytes[at + 7] ?? 0) << 8)) & ~ENABLED;
    if (!owner || !source || !target || source > typeCount || target > typeCount || kind & (kind - 1)) {
      reader.seek(at + PLAIN_RULE_BYTES);
      throw damagedPolicy('a rule names a type or class that it does not have');
    }
    if (kind & PLAIN_KINDS) {
      if (isInForce && kind <= RULE.dontAudit) owner.rulePlaces.push(at);
      at += PLAIN_RULE_BYTES;
    } else {
      const rule = readIoctlRule(reader.seek(at + KEY_BYTES), kind, isAndroid6);
      if (isInForce && rule) owner.ioctlRules.push({ kind: rule.kind, source, target, mask: 0, ioctls: rule.ioctls });
      at = reader.at;
    }
  }
  reader.seek(at);
}

function classOf(view: DataView, { permissions, constraints, rulePlaces, ioctlRules }: ClassEntry): SecurityClass {
  function ruleAt(at: number): Rule {
    const kind = view.getUint16(at + 6, true) & ~ENABLED;
    const mask = view.getInt32(at + KEY_BYTES, true);
    const [source, target] = [view.getUint16(at, true), view.getUint16(at + 2, true)];
    // A dontaudit rule is stored as what is still audited.
    return { kind, source, target, mask: kind === RULE.dontAudit ? ~mask : mask };
  }
  let rules: Rule[] | undefined;
  return {
    permissions,
    constraints,
    get rules() {
      return (rules ??= [...rulePlaces.map(ruleAt), ...ioctlRules]);
    },
  };
}

function readIoctlRule(reader: PolicyReader, kind: number, isAndroid6: boolean): Pick<Rule, 'kind' | 'ioctls'> | null {
  const isOldDriverRule = isAndroid6 && (kind & ANDROID_6_DRIVER_KINDS) !== 0;
  const form = isAndroid6 ? (isOldDriverRule ? WHOLE_DRIVERS : ONE_DRIVER) : reader.u8();
  if (!(kind & IOCTL_KINDS || isOldDriverRule) || form < ONE_DRIVER || form > NETLINK)
    throw damagedPolicy('a rule is of no known kind');
  const [driver, bits] = [reader.u8(), reader.take(32)];
  return form === NETLINK
    ? null
    : { kind: isOldDriverRule ? kind >> 4 : kind, ioctls: { driver: form === ONE_DRIVER ? driver : undefined, bits } };
}

/** With each boolean as the policy sets it. Android never changes one. */
function readCondition(reader: PolicyReader, booleans: Map<number, boolean>): boolean {
  const stack: boolean[] = [];
  reader.list(() => {
    const [kind, boolean] = [reader.u32(), reader.u32()];
    if (kind === 1) return stack.push(booleans.get(boolean) ?? false);
    const right = stack.pop() ?? false;
    if (kind === 2) return stack.push(!right);
    const left = stack.pop() ?? false;
    return stack.push(kind === 3 ? left || right : kind === 4 ? left && right : (kind === 6) === (left === right));
  });
  return stack[0] ?? false;
}

function skipNameTransitions(reader: PolicyReader, version: number): void {
  reader.list(() => {
    reader.skip(reader.u32());
    reader.words(version >= 33 ? 2 : 4);
    if (version >= 33) reader.list(() => [reader.bitmap(), reader.u32()]);
  });
}

/** For each list: the words before a name's length, whether there is a name, the words after its length, and the contexts. */
const OBJECT_LISTS: [before: number, isNamed: boolean, after: number, contexts: number][] = [
  [1, false, 0, 1], // initial sids
  [0, true, 0, 2], // filesystems
  [3, false, 0, 1], // ports
  [0, true, 0, 2], // interfaces
  [2, false, 0, 1], // IPv4 nodes
  [1, true, 0, 1], // fs_use
  [8, false, 0, 1], // IPv6 nodes
  [4, false, 0, 1], // InfiniBand keys
  [0, true, 1, 1], // InfiniBand ports
];

function skipObjectLists(reader: PolicyReader, count: number): void {
  if (count > OBJECT_LISTS.length) throw damagedPolicy('it has more lists of objects than any version has');
  for (const [before, isNamed, after, contexts] of OBJECT_LISTS.slice(0, count))
    reader.list(() => {
      reader.words(before);
      if (isNamed) reader.skip(reader.u32() + 4 * after);
      reader.times(contexts, () => reader.context());
    });
}

/** By value. Of a name and its aliases, the one of the usual form is taken. */
function namesOf<Entry>(table: Map<string, Entry>, valueOf: (entry: Entry) => number): Map<number, string> {
  const names = new Map<number, string>();
  for (const [name, entry] of table)
    if (!names.has(valueOf(entry)) || /^[sc]\d+$/.test(name)) names.set(valueOf(entry), name);
  return names;
}

function levelWriter({ sensitivities, categories }: Subjects): (level: Level) => string {
  const sensitivityNames = namesOf(sensitivities, ({ sensitivity }) => sensitivity);
  const categoryNames = namesOf(categories, (value) => value);
  return (level) => {
    if (level.categories === 0n) return sensitivityNames.get(level.sensitivity) ?? '';
    const bits = [...level.categories.toString(2)].reverse().join('');
    const runs = [...bits.matchAll(/1+/g)].map(({ index, 0: { length } }) => {
      const [first, last] = [categoryNames.get(index + 1), categoryNames.get(index + length)];
      return length === 1 ? first : `${first}${length === 2 ? ',' : '.'}${last}`;
    });
    return [sensitivityNames.get(level.sensitivity), runs.join()].filter(Boolean).join(':');
  };
}

function readGenfs(reader: PolicyReader, { subjects, names, classesByValue }: Symbols): Policy['genfs'] {
  const users = namesOf(subjects.users, ({ value }) => value);
  const roles = namesOf(subjects.roles, ({ value }) => value);
  const writeLevel = levelWriter(subjects);
  function readEntry(): GenfsEntry {
    const [path, className] = [reader.name(), classesByValue[reader.u32()]?.name];
    const { user, role, type, range } = reader.context();
    const [low, high] = [writeLevel(range.low), writeLevel(range.high)];
    const parts = [users.get(user), roles.get(role), names[type], low === high ? low : `${low}-${high}`];
    return { path, className, context: parts.filter(Boolean).join(':') };
  }
  return new Map(reader.list(() => [reader.name(), reader.list(readEntry)]));
}
