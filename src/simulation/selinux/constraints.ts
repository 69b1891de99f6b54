import type { Comparison, Expression, Level, Operand, Policy } from '../../formats/selinux/policy';
import { dominates, type Context } from './context';

const FIELDS = { u: 'user', r: 'role', t: 'type', l: 'low', h: 'high' } as const;

function compare(how: Comparison, isAbove: boolean, isBelow: boolean): boolean {
  const isEqual = isAbove && isBelow;
  return { '==': isEqual, '!=': !isEqual, dom: isAbove, domby: isBelow, incomp: !isAbove && !isBelow }[how];
}

export function satisfies(policy: Policy, expression: Expression, source: Context, target: Context): boolean {
  const valueOf = (operand: Operand): number | Level =>
    (operand.endsWith('1') ? source : target)[FIELDS[operand[0] as keyof typeof FIELDS]];
  const holds = (part: Expression): boolean => satisfies(policy, part, source, target);
  switch (expression.op) {
    case 'not':
      return !holds(expression.of);
    case 'and':
      return holds(expression.left) && holds(expression.right);
    case 'or':
      return holds(expression.left) || holds(expression.right);
    case 'among':
      return expression.values.has(valueOf(expression.left) as number) === (expression.how === '==');
    case 'compare': {
      const { how } = expression;
      const [left, right] = [valueOf(expression.left), valueOf(expression.right)];
      if (typeof left !== 'number' && typeof right !== 'number')
        return compare(how, dominates(left, right), dominates(right, left));
      if (how === '==' || how === '!=') return (left === right) === (how === '==');
      const roles = [...(policy.subjects?.roles.values() ?? [])];
      const outranks = (one: unknown, other: unknown): boolean =>
        roles.some((role) => role.value === one && role.dominates.includes(other as number));
      return compare(how, outranks(left, right), outranks(right, left));
    }
  }
}

const MOST_NAMES = 3;

/** As a policy's source would have it. */
export function writeExpression(policy: Policy, expression: Expression, within?: string): string {
  switch (expression.op) {
    case 'not':
      return `not (${writeExpression(policy, expression.of)})`;
    case 'compare':
      return `${expression.left} ${expression.how} ${expression.right}`;
    case 'among': {
      const { left, how, written } = expression;
      const names = written.map((value) => (left.startsWith('t') ? policy.names[value] : value));
      const list = [...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ['…'] : [])].join(' ');
      return `${left} ${how} ${names.length === 1 ? list : `{ ${list} }`}`;
    }
    default: {
      const { op, left, right } = expression;
      const text = `${writeExpression(policy, left, op)} ${op} ${writeExpression(policy, right, op)}`;
      return within && within !== op ? `(${text})` : text;
    }
  }
}
