import { callOf, literal, named, UNREAD, type Argument, type Node, type Parameter } from './syntax';
import { Cursor, splitAt, type Token } from './tokens';

const PRECEDENCE = new Map(
  [
    ['||'],
    ['&&'],
    ['==', '!=', '===', '!==', '=~'],
    ['<', '>', '<=', '>=', 'in', 'is', 'instanceof'],
    ['?:'],
    ['to', '<<'],
    ['+', '-'],
    ['*', '/', '%'],
    ['as'],
  ].flatMap((operators, index) => operators.map((operator) => [operator, index + 1] as const)),
);
/** These go on from the line above. Any other operator there starts a statement. */
const CONTINUING = ['||', '&&', '?:'];
const INFIX_CALLS = ['version', 'apply'];
const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export abstract class ExpressionParser {
  abstract statements(tokens: Token[]): Node[];
  /** `if`, `when` and `object`, which have a value in Kotlin. */
  protected abstract branching(cursor: Cursor): Node | undefined;

  protected whole(tokens: Token[]): Node {
    return this.expression(new Cursor(tokens));
  }

  protected expression(cursor: Cursor): Node {
    const condition = this.binary(cursor, 1);
    if (!cursor.take('?')) return condition;
    const then = this.expression(cursor);
    return { kind: 'if', condition, then: [then], otherwise: [cursor.take(':') ? this.expression(cursor) : UNREAD] };
  }

  private binary(cursor: Cursor, lowest: number): Node {
    let left = this.unary(cursor);
    for (let token = cursor.peek(); token; token = cursor.peek()) {
      const { text: operator, startsLine, line } = token;
      if (startsLine && !CONTINUING.includes(operator)) break;
      if (INFIX_CALLS.includes(operator) && left.kind !== 'name' && cursor.onLine(1)) {
        cursor.next();
        left = callOf(left, operator, [this.unary(cursor)], line);
        continue;
      }
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) break;
      cursor.next();
      const right = this.binary(cursor, precedence + 1);
      if (operator === 'as' && cursor.onLine()?.isSpaced === false) cursor.take('?');
      if (operator === '<<') left = callOf(left, 'add', [right], line);
      else if (operator !== 'as') left = { kind: 'binary', operator, left, right };
    }
    return left;
  }

  private unary(cursor: Cursor): Node {
    let isNegated = false;
    for (let sign; (sign = cursor.take('!', '*', '?', 'new'));) isNegated = isNegated !== (sign.text === '!');
    const value = this.branching(cursor) ?? this.postfix(cursor, this.primary(cursor));
    return isNegated ? { kind: 'if', condition: value, then: [literal(false)], otherwise: [literal(true)] } : value;
  }

  private primary(cursor: Cursor): Node {
    const token = cursor.next();
    if (token?.text === '::') {
      const body = [callOf(undefined, cursor.next()?.text ?? '', [named('it')], token.line)];
      return { kind: 'function', parameters: [{ name: 'it' }], body };
    }
    if (!token || token.kind === 'sign') return UNREAD;
    const { kind, text, items } = token;
    if (kind === 'number') return literal(parseFloat(text.replaceAll('_', '')));
    if (kind === 'name') return CONSTANTS.has(text) ? literal(CONSTANTS.get(text) ?? null) : named(text);
    if (kind === 'string') {
      const parts = items.map((item) => (item.kind === 'group' ? this.whole(item.items) : literal(item.text)));
      return parts.length === 1 ? (parts[0] ?? UNREAD) : { kind: 'template', parts };
    }
    if (text === '{') return this.lambda(token);
    if (text === '(') {
      const isCast = items.length === 1 && /^(int|Integer|String)$/.test(items[0]?.text ?? '');
      return isCast ? this.unary(cursor) : this.whole(items);
    }
    const isEmptyMap = items[0]?.text === ':';
    const all = isEmptyMap ? [] : this.argumentList(items);
    return { kind: 'collection', items: all, isMap: isEmptyMap || all.some(({ name }) => name !== undefined) };
  }

  private postfix(cursor: Cursor, start: Node): Node {
    let node = start;
    let typeName: Node[] = [];
    for (let token = cursor.peek(); token; token = cursor.peek()) {
      const { text, line, items, isSpaced, startsLine } = token;
      if (cursor.take('.', '?.', '*.', '::')) {
        const member = cursor.next();
        node = { kind: 'member', of: node, name: (member?.kind === 'string' ? member.items[0] : member)?.text ?? '' };
      } else if (startsLine && !(text === '{' && node.kind === 'name')) break;
      else if (cursor.take('('))
        node = called(node, items.length > 0 ? this.argumentList(items) : typeName.map((value) => ({ value })), line);
      else if (cursor.take('{')) {
        const block = { value: this.lambda(token) };
        node = node.kind === 'call' ? { ...node, args: [...node.args, block] } : called(node, [block], line);
      } else if (!isSpaced && cursor.take('[')) node = callOf(node, 'get', [this.whole(items)], line);
      else if (!isSpaced && cursor.take('@')) cursor.next();
      else if (!isSpaced && text === '<') {
        const type = takeTypeArguments(cursor);
        if (type === undefined) break;
        typeName = node.kind !== 'call' && 'name' in node && node.name === 'apply' ? [named(type)] : [];
      } else if (!cursor.take('!!', '++', '--')) break;
    }
    return node;
  }

  protected argumentList(tokens: Token[]): Argument[] {
    const cursor = new Cursor(tokens.map((token) => ({ ...token, startsLine: false })));
    const all: Argument[] = [];
    while (cursor.peek()) {
      all.push(this.argument(cursor));
      cursor.skipTo(',');
      cursor.next();
    }
    return all;
  }

  protected argument(cursor: Cursor): Argument {
    const key = cursor.peek();
    const isNamed =
      key && key.kind !== 'sign' && key.text !== 'object' && [':', '='].includes(cursor.peek(1)?.text ?? '');
    if (!isNamed) return { value: this.expression(cursor) };
    cursor.at += 2;
    return { name: key.kind === 'string' ? key.items[0]?.text : key.text, value: this.expression(cursor) };
  }

  /** Kotlin's `name: Type = value`, and Groovy's and Java's `Type name = value`. */
  protected parameters(tokens: Token[]): Parameter[] {
    return splitAt(tokens, ',').flatMap((run) => {
      const end = run.findIndex(({ text }) => text === ':' || text === '=');
      const name = run.at(end < 0 ? -1 : end - 1);
      const equals = run.findIndex(({ text }) => text === '=');
      return name?.kind === 'name'
        ? { name: name.text, fallback: equals < 0 ? undefined : this.whole(run.slice(equals + 1)) }
        : [];
    });
  }

  private lambda({ items }: Token): Node {
    const arrow = items.findIndex(({ kind, text }) => kind !== 'name' && !/^[,:.<>?(]$/.test(text));
    const hasParameters = items[arrow]?.text === '->';
    return {
      kind: 'function',
      parameters: hasParameters ? this.parameters(items.slice(0, arrow)) : [{ name: 'it' }],
      body: this.statements(hasParameters ? items.slice(arrow + 1) : items),
    };
  }
}

export function called(callee: Node, args: Argument[], line: number): Node {
  if (callee.kind === 'name') return { kind: 'call', name: callee.name, args, line };
  if (callee.kind === 'member') return { kind: 'call', of: callee.of, name: callee.name, args, line };
  // As in "fullImplementation"(project(":maps")).
  if (callee.kind === 'literal') return { kind: 'call', name: String(callee.value), args, line };
  return callee.kind === 'template' ? { kind: 'call', name: 'add', args: [{ value: callee }, ...args], line } : UNREAD;
}

/** Passes over `<…>` where it can only be a type, and gives the last name in it. */
export function takeTypeArguments(cursor: Cursor): string | undefined {
  let [depth, last] = [0, ''];
  for (let ahead = 0; ahead < 40; ahead++) {
    const token = cursor.peek(ahead);
    if (!token || (token.kind !== 'name' && !/^[<>,.?*:]$/.test(token.text))) return undefined;
    if (token.kind === 'name') last = token.text;
    depth += Number(token.text === '<') - Number(token.text === '>');
    if (depth > 0) continue;
    cursor.at += ahead + 1;
    return last;
  }
  return undefined;
}
