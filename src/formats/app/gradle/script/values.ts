import type { FunctionNode, Node } from './syntax';

/** Something of Gradle's own, known only by the names that led to it: `libs.versions.target`, `android.defaultConfig`. */
export class Named {
  constructor(readonly path: string[]) {}
}

export interface Scope {
  variables: Map<string, Value>;
  parent?: Scope;
  file: string;
}

export class Closure {
  constructor(
    readonly node: FunctionNode,
    readonly scope: Scope,
  ) {}
}

export type Value = string | number | boolean | null | Value[] | Map<string, Value> | Closure | Named;

export const UNKNOWN = new Named([]);

/** A script could double a text or a list until the memory is full. */
const LONGEST = 5000;
export const bounded = (value: string | Value[]): Value => (value.length > LONGEST ? UNKNOWN : value);

export function textOf(value: Value | undefined): string | undefined {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : undefined;
}

/** The items of a list, and of the lists in it. */
export function itemsOf(values: Value[], depth = 3): Value[] {
  return values.flatMap((value) =>
    Array.isArray(value) && depth > 0 ? itemsOf(value, depth - 1).slice(0, LONGEST) : [value],
  );
}

export const textsOf = (values: Value[]): string[] => itemsOf(values).flatMap((value) => textOf(value) ?? []);

/** By Groovy's rule, which agrees with Kotlin's wherever Kotlin allows the question. */
export function truthOf(value: Value): boolean | undefined {
  if (value instanceof Named) return undefined;
  return Array.isArray(value) ? value.length > 0 : value instanceof Map ? value.size > 0 : Boolean(value);
}

export function mapOf(pairs: Value[]): Map<string, Value> {
  return new Map(
    pairs.flatMap((pair) => (Array.isArray(pair) ? [[textOf(pair[0]) ?? '', pair[1] ?? null] as const] : [])),
  );
}

const ARITHMETIC: Record<string, (a: number, b: number) => Value> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

export function operate(operator: string, left: Value, right: Value): Value {
  if (operator === 'to') return [left, right];
  if (operator === '+' && Array.isArray(left)) return bounded(left.concat(right));
  if (operator === '+' && left instanceof Map && right instanceof Map) return new Map([...left, ...right]);
  // Shared code asks whether it is configuring an app, and only an app's own values are wanted.
  if (/^(is|instanceof)$/.test(operator) && right instanceof Named && /^(App|BaseApp)/.test(right.path.at(-1) ?? ''))
    return true;
  if (left instanceof Named || right instanceof Named) return UNKNOWN;
  if (/^[=!]==?$/.test(operator))
    return (left === right || (textOf(left) ?? 0) === textOf(right)) === operator.startsWith('=');
  if (operator === 'in' && Array.isArray(right)) return right.includes(left);
  if (typeof left === 'number' && typeof right === 'number') return ARITHMETIC[operator]?.(left, right) ?? UNKNOWN;
  const [start, end] = [textOf(left), right === null ? 'null' : textOf(right)];
  return operator === '+' && start !== undefined && end !== undefined ? bounded(start + end) : UNKNOWN;
}

/** Of functions with one name, the one that takes that many arguments. One that is under way is not entered again. */
export function routineFor(candidates: Value[], argumentCount: number, active: Set<Node>): Closure | undefined {
  const all = candidates
    .filter((each) => each instanceof Closure)
    .filter(({ node }) => !node.isGetter && !active.has(node));
  return (
    all.find(({ node }) => node.parameters.length === argumentCount) ??
    all.find(({ node }) => node.parameters.length > argumentCount || !node.name)
  );
}
