// The eight tables of names at the start of a policy.

import { LIMITS, overLimit } from '../limits';
import type { Comparison, Expression, Operand, Policy, Rule, SecurityClass, Subjects } from './policy';
import { damagedPolicy, type PolicyReader } from './policyReader';

export interface ClassEntry extends Omit<SecurityClass, 'rules'> {
  name: string;
  rulePlaces: number[];
  ioctlRules: Rule[];
}

export interface Symbols extends Pick<Policy, 'names' | 'values' | 'attributes' | 'bounds'> {
  typeCount: number;
  classesByValue: ClassEntry[];
  booleans: Map<number, boolean>;
  subjects: Subjects;
}

const COMPARISONS: Comparison[] = ['==', '!=', 'dom', 'domby', 'incomp'];
const PAIRS = new Map<number, [Operand, Operand]>([
  [1, ['u1', 'u2']],
  [2, ['r1', 'r2']],
  [4, ['t1', 't2']],
  [32, ['l1', 'l2']],
  [64, ['l1', 'h2']],
  [128, ['h1', 'l2']],
  [256, ['h1', 'h2']],
  [512, ['l1', 'h1']],
  [1024, ['l2', 'h2']],
]);
const OF_TARGET = 8;

function readConstraint(reader: PolicyReader, version: number): SecurityClass['constraints'][number] {
  const mask = reader.u32();
  const stack: Expression[] = [];
  const malformed = (): never => {
    throw damagedPolicy('a constraint is malformed');
  };
  const pop = (): Expression => stack.pop() ?? malformed();
  const length = reader.count();
  if (length > LIMITS.constraintTerms) throw overLimit('The length of a constraint', LIMITS.constraintTerms);
  reader.times(length, () => {
    const [kind, operand, operator] = [reader.u32(), reader.u32(), reader.u32()];
    if (kind === 1) return stack.push({ op: 'not', of: pop() });
    if (kind === 2 || kind === 3) return stack.push({ op: kind === 2 ? 'and' : 'or', right: pop(), left: pop() });
    const how = COMPARISONS[operator - 1] ?? malformed();
    const [left, right] = PAIRS.get(kind === 5 ? operand & 7 : operand) ?? malformed();
    if (kind === 4) return stack.push({ op: 'compare', left, how, right });
    if (kind !== 5) malformed();
    const values = reader.bitmap();
    const written = version >= 29 ? reader.bitmap() : [];
    if (version >= 29) {
      reader.bitmap();
      reader.words(1);
    }
    const named = written.length > 0 ? written : values;
    return stack.push({
      op: 'among',
      left: operand & OF_TARGET ? right : left,
      how,
      values: new Set(values),
      written: named,
    });
  });
  return { mask, expression: stack.length === 1 ? pop() : malformed() };
}

export function readSymbols(reader: PolicyReader, version: number): Symbols {
  const subjects: Subjects = {
    users: new Map(),
    roles: new Map(),
    roleChanges: [],
    sensitivities: new Map(),
    categories: new Map(),
  };
  const symbols: Symbols = {
    names: [],
    values: new Map(),
    attributes: new Set(),
    bounds: new Map(),
    classesByValue: [],
    booleans: new Map(),
    typeCount: 0,
    subjects,
  };
  /** Every entry starts with two words. Returns how many values the table has. */
  function table(readEntry: (first: number, second: number) => unknown): number {
    const valueCount = reader.u32();
    if (valueCount > LIMITS.policyValues)
      throw overLimit('A table of the policy', LIMITS.policyValues, 'Copy it again.');
    reader.list(() => readEntry(reader.u32(), reader.u32()));
    return valueCount;
  }
  const permissions = (count: number): [string, number][] =>
    reader.times(count, () => {
      const [length, value] = [reader.u32(), reader.u32()];
      return [reader.name(length), 1 << (value - 1)];
    });

  const commons = new Map<string, [string, number][]>();
  table((length) => {
    reader.words(1);
    const count = reader.count();
    commons.set(reader.name(length), permissions(count));
  });
  table((length, commonLength) => {
    const value = reader.u32();
    reader.words(1);
    const [permissionCount, constraintCount] = [reader.count(), reader.count()];
    const [name, common] = [reader.name(length), reader.name(commonLength)];
    const entry = {
      name,
      permissions: new Map([...(commons.get(common) ?? []), ...permissions(permissionCount)]),
      constraints: reader.times(constraintCount, () => readConstraint(reader, version)),
      rulePlaces: [],
      ioctlRules: [],
    };
    reader.list(() => readConstraint(reader, version));
    reader.words((version >= 27 ? 3 : 0) + (version >= 28 ? 1 : 0));
    if (value > LIMITS.policyValues) throw damagedPolicy('a class has a value that none can have');
    symbols.classesByValue[value] = entry;
  });
  table((length, value) => {
    reader.words(1);
    subjects.roles.set(reader.name(length), { value, dominates: reader.bitmap(), types: reader.bitmap() });
  });
  symbols.typeCount = table((length, value) => {
    const [flags, bound, name] = [reader.u32(), reader.u32(), reader.name(length)];
    if (value > LIMITS.policyValues) throw damagedPolicy('a type has a value that none can have');
    symbols.values.set(name, value);
    if (flags & 1) symbols.names[value] = name;
    if (flags & 2) symbols.attributes.add(value);
    if (bound) symbols.bounds.set(value, bound);
  });
  table((length, value) => {
    reader.words(1);
    subjects.users.set(reader.name(length), { value, roles: reader.bitmap(), range: reader.range() });
    reader.level();
  });
  table((value, state) => {
    symbols.booleans.set(value, state !== 0);
    reader.name();
  });
  table((length) => subjects.sensitivities.set(reader.name(length), reader.level()));
  table((length, value) => {
    reader.words(1);
    if (value > LIMITS.policyValues) throw damagedPolicy('a category has a value that none can have');
    subjects.categories.set(reader.name(length), value);
  });
  return symbols;
}
