import type { LabelEntry, SeappEntry } from '../../formats/selinux/contextFiles';
import { readSeappEntries } from '../../formats/selinux/contextFiles';
import {
  RULE,
  type Comparison,
  type Expression,
  type GenfsEntry,
  type Operand,
  type Policy,
  type SecurityClass,
} from '../../formats/selinux/policy';

/** Operands, operators and lists of types, in postfix. */
type Postfix = (string | number[])[];
/** A label that is not one of the policy's types is written out. */
type LabelRow = [key: string, type: number | string, className?: string];

/** What AOSP's policy for one release says about apps. A number is a place in `names`. */
export interface StockTable {
  /** Types, then attributes. The first is empty. */
  names: string;
  aliases: Record<string, number>;
  attributes: [attribute: number, ...members: number[]][];
  expressions: Postfix[];
  classes: Record<
    string,
    {
      permissions: string;
      constraints: [mask: number, expression: number][];
      allow: [source: number, mask: number, ...targets: number[]][];
    }
  >;
  genfs: Record<string, LabelRow[]>;
  files: LabelRow[];
  services: LabelRow[];
  seapp: string[];
}

export interface StockPolicy {
  /** It has every rule of an app's domain, and every `binder` and `service_manager` rule, and no others. */
  policy: Policy;
  file: LabelEntry[];
  service: LabelEntry[];
  seapp: SeappEntry[];
}

function expressionOf(postfix: Postfix, members: Map<number, number[]>): Expression {
  const stack: (Expression | Postfix[number])[] = [];
  for (const token of postfix) {
    if (typeof token !== 'string' || /^[urtlh][12]$/.test(token)) stack.push(token);
    else if (token === 'not') stack.push({ op: token, of: stack.pop() as Expression });
    else if (token === 'and' || token === 'or')
      stack.push({ op: token, right: stack.pop() as Expression, left: stack.pop() as Expression });
    else {
      const [right, left, how] = [stack.pop() as Operand | number[], stack.pop() as Operand, token as Comparison];
      if (typeof right === 'string') stack.push({ op: 'compare', left, how, right });
      else {
        const values = new Set(right.flatMap((value) => members.get(value) ?? value));
        stack.push({ op: 'among', left, how, values, written: right });
      }
    }
  }
  return stack[0] as Expression;
}

export async function loadStockPolicy(api: number): Promise<StockPolicy> {
  const table = ((await import(`./tables/policy-${api}.json`)) as { default: StockTable }).default;
  const names = table.names.split(' ');
  const members = new Map(table.attributes.map(([attribute, ...types]) => [attribute, types]));
  const memberships = names.map((_, value) => [value]);
  for (const [attribute, types] of members) for (const type of types) memberships[type]?.push(attribute);
  const expressions = table.expressions.map((postfix) => expressionOf(postfix, members));
  const classOf = ({ permissions, constraints, allow }: StockTable['classes'][string]): SecurityClass => ({
    permissions: new Map(permissions.split(' ').map((name, bit) => [name, 1 << bit])),
    constraints: constraints.map(([mask, index]) => ({ mask, expression: expressions[index] as Expression })),
    rules: allow.flatMap(([source, mask, ...targets]) =>
      targets.map((target) => ({ kind: RULE.allow, source, target, mask })),
    ),
  });
  const entryOf = ([key, type, className]: LabelRow): LabelEntry => ({
    key,
    className,
    context: typeof type === 'number' ? `u:object_r:${names[type]}:s0` : type,
  });
  const genfsOf = (rows: LabelRow[]): GenfsEntry[] =>
    rows.map((row) => ({ path: row[0], context: entryOf(row).context }));
  const seapp = readSeappEntries({ path: '', text: table.seapp.join('\n'), warn: () => undefined });
  return {
    policy: {
      names,
      values: new Map([...names.map((name, value) => [name, value] as const), ...Object.entries(table.aliases)]),
      attributes: new Set(members.keys()),
      memberships,
      bounds: new Map(),
      permissive: new Set(),
      classes: new Map(Object.entries(table.classes).map(([name, row]) => [name, classOf(row)])),
      genfs: new Map(Object.entries(table.genfs).map(([name, rows]) => [name, genfsOf(rows)])),
    },
    file: table.files.map(entryOf),
    service: table.services.map(entryOf),
    seapp: seapp.map(({ fields, text }) => ({ fields, text })),
  };
}
