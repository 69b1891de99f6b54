import { called, ExpressionParser, takeTypeArguments } from './expressions';
import { callOf, literal, named, UNREAD, type Argument, type Call, type Node } from './syntax';
import { Cursor, splitAt, tokensOf, type Token } from './tokens';

const MODIFIER =
  /^(private|internal|public|protected|static|final|const|override|abstract|open|inline|lateinit|data|sealed|operator|infix)$/;
const TYPE = /^([A-Z]\w*|def|void|int|long|boolean)$/;
const OPERATOR_WORD = /^(else|in|is|as|to|instanceof)$/;
const FROM_PROPERTIES = ['project', 'settings', 'rootProject', 'extra'];

/** Reads a build script, or the code of a plug-in. What is not understood becomes `unknown`, and is never an error. */
export function parseScript(path: string, text: string): Node[] {
  try {
    return new ScriptParser().statements(tokensOf(text, /\.kts?$/.test(path) ? 'kotlin' : 'groovy'));
  } catch (error) {
    // An expression of thousands of terms.
    if (error instanceof RangeError) return [UNREAD];
    throw error;
  }
}

class ScriptParser extends ExpressionParser {
  statements(tokens: Token[]): Node[] {
    const cursor = new Cursor(tokens);
    const nodes: Node[] = [];
    while (cursor.peek()) {
      if (cursor.take(';')) continue;
      const from = cursor.at;
      nodes.push(...this.statement(cursor));
      if (cursor.at === from) cursor.next();
      cursor.skipTo(';');
    }
    return nodes;
  }

  private statement(cursor: Cursor): Node[] {
    skipModifiers(cursor);
    const isKeyword = cursor.onLine(1)?.kind === 'name';
    if (isKeyword && cursor.take('package', 'import')) return importOf(cursor);
    if (isKeyword && cursor.take('companion')) {
      cursor.skipTo('{');
      return this.body(cursor);
    }
    if (isKeyword && cursor.take('class', 'object', 'interface')) return [this.type(cursor, false)];
    if (isKeyword && cursor.take('enum')) return [this.type(cursor, true)];
    if (cursor.take('fun')) return [this.routine(cursor)];
    if (cursor.take('val', 'var')) return [this.property(cursor)];
    if (cursor.take('return')) {
      if (cursor.take('@')) cursor.next();
      return [{ kind: 'return', value: cursor.onLine() ? this.expression(cursor) : literal(null) }];
    }
    if (cursor.take('try')) return this.body(cursor);
    if (cursor.take('catch', 'finally', 'throw', 'while', 'switch')) return [UNREAD];
    if (cursor.take('for')) return [this.loop(cursor)];
    return [this.typedDeclaration(cursor) ?? this.command(cursor)];
  }

  private body(cursor: Cursor): Node[] {
    const block = cursor.take('{');
    return block ? this.statements(block.items) : this.statement(cursor);
  }

  protected branching(cursor: Cursor): Node | undefined {
    if (cursor.peek(1)?.text === ':' && cursor.take('object')) return this.type(cursor, false);
    if (cursor.take('when')) {
      const subject = cursor.take('(');
      return this.cases(new Cursor(cursor.take('{')?.items ?? []), subject && this.whole(subject.items));
    }
    if (!cursor.take('if')) return undefined;
    const condition = this.whole(cursor.take('(')?.items.map((token) => ({ ...token, startsLine: false })) ?? []);
    const then = this.body(cursor);
    if (cursor.peek(1)?.text === 'else') cursor.take(';');
    const hasElse = cursor.peek(1)?.text !== '->' && cursor.take('else');
    return { kind: 'if', condition, then, otherwise: hasElse ? this.body(cursor) : [] };
  }

  private cases(cursor: Cursor, subject: Node | undefined): Node {
    const from = cursor.at;
    while (cursor.peek() && !cursor.take('->')) cursor.next();
    if (!cursor.peek()) return UNREAD;
    const tests = splitAt(cursor.tokens.slice(from, cursor.at - 1), ',').map((run): Node => {
      if (run[0]?.text === 'else') return literal(true);
      if (subject && run[0]?.text === 'is')
        return { kind: 'binary', operator: 'is', left: subject, right: this.whole(run.slice(1)) };
      return subject ? { kind: 'binary', operator: '==', left: subject, right: this.whole(run) } : this.whole(run);
    });
    const condition = tests.reduce((left, right) => ({ kind: 'binary', operator: '||', left, right }), literal(false));
    const then = this.body(cursor);
    cursor.skipTo();
    return { kind: 'if', condition, then, otherwise: [this.cases(cursor, subject)] };
  }

  private loop(cursor: Cursor): Node {
    const { items = [], line = 1 } = cursor.take('(') ?? {};
    const middle = items.findIndex(({ text }) => text === 'in' || text === ':');
    const parameters = this.parameters(items.slice(0, Math.max(0, middle)));
    const each: Node = { kind: 'function', parameters, body: this.body(cursor) };
    return callOf(middle < 0 ? UNREAD : this.whole(items.slice(middle + 1)), 'forEach', [each], line);
  }

  private type(cursor: Cursor, isEnum: boolean): Node {
    cursor.take('class');
    const name = cursor.next()?.text ?? '';
    skipModifiers(cursor);
    cursor.take('constructor');
    const parameters = this.parameters(cursor.take('(')?.items ?? []);
    cursor.skipTo('{');
    const items = cursor.take('{')?.items ?? [];
    const end = isEnum ? [...items, { text: ';' }].findIndex(({ text }) => text === ';') : 0;
    const entries = this.argumentList(items.slice(0, end)).flatMap(({ value }): Call[] =>
      value.kind === 'name' ? [callOf(undefined, value.name, [], 1)] : value.kind === 'call' ? [value] : [],
    );
    return { kind: 'class', name, parameters, entries, body: this.statements(items.slice(end)) };
  }

  private routine(cursor: Cursor): Node {
    cursor.skipTo('(');
    const name = cursor.peek(-1)?.text;
    const parameters = this.parameters(cursor.take('(')?.items ?? []);
    cursor.skipTo('{', '=');
    const hasBody = cursor.take('=') ?? cursor.peek()?.text === '{';
    return { kind: 'function', name, parameters, body: hasBody ? this.body(cursor) : [UNREAD] };
  }

  private property(cursor: Cursor): Node {
    cursor.skipTo(':', '=', 'by', 'get', ';');
    const { text: name = '', line = 1 } = cursor.peek(-1) ?? {};
    cursor.skipTo('=', 'by', 'get', ';');
    if (cursor.peek()?.text === 'get' && cursor.peek(1)?.text === '(') {
      cursor.at += 2;
      cursor.take('=');
      return { kind: 'function', name, parameters: [], body: this.body(cursor), isGetter: true };
    }
    if (!cursor.take('by'))
      return { kind: 'declare', name, value: cursor.take('=') ? this.expression(cursor) : literal(null) };
    return { kind: 'declare', name, value: delegated(name, this.expression(cursor), line) };
  }

  /** `String name = …` and `def name(…) { … }`. */
  private typedDeclaration(cursor: Cursor): Node | undefined {
    const from = cursor.at;
    if (TYPE.test(cursor.next()?.text ?? '')) {
      if (cursor.peek()?.text === '<') takeTypeArguments(cursor);
      if (TYPE.test(cursor.peek()?.text ?? '') && cursor.onLine(1)?.kind === 'name') cursor.next();
      const name = OPERATOR_WORD.test(cursor.peek()?.text ?? '') ? undefined : cursor.onLine();
      if (name?.kind === 'name' && cursor.onLine(1)?.text === '(') return this.routine(cursor);
      if (name?.kind === 'name' && cursor.next())
        return { kind: 'declare', name: name.text, value: cursor.take('=') ? this.expression(cursor) : literal(null) };
    }
    cursor.at = from;
    return undefined;
  }

  /** An expression, an assignment, or Groovy's call without brackets. */
  private command(cursor: Cursor): Node {
    const line = cursor.peek()?.line ?? 1;
    const target = this.expression(cursor);
    const operator = cursor.take('=', '+=');
    if (operator) return { kind: 'assign', target, value: this.expression(cursor), adds: operator.text === '+=', line };
    const first = cursor.onLine();
    const takesArguments = first && first.kind !== 'sign' && first.text !== 'else';
    if (!takesArguments || (target.kind !== 'name' && target.kind !== 'member')) return target;
    const args: Argument[] = [];
    do args.push(this.argument(cursor));
    while (cursor.take(','));
    return called(target, args, line);
  }
}

function skipModifiers(cursor: Cursor): void {
  for (;;) {
    if (cursor.take('@')) {
      do cursor.next();
      while (cursor.take('.', ':'));
      if (cursor.onLine()) cursor.take('(');
    } else if (MODIFIER.test(cursor.peek()?.text ?? '') && cursor.onLine(1)?.kind === 'name') cursor.next();
    else return;
  }
}

/** `import Versions.TARGET` gives a name to a member. Other imports say nothing that is needed. */
function importOf(cursor: Cursor): Node[] {
  cursor.skipTo(';');
  const [owner = '', dot, name = ''] = [-3, -2, -1].map((back) => cursor.peek(back)?.text);
  if (dot !== '.' || !/^[A-Z]/.test(owner)) return [];
  return [{ kind: 'declare', name, value: { kind: 'member', of: named(owner), name } }];
}

/** What `val name by …` comes to. */
function delegated(name: string, delegate: Node, line: number): Node {
  const word = 'name' in delegate ? (delegate.name ?? '') : '';
  const values = delegate.kind === 'call' ? delegate.args.map(({ value }) => value) : [];
  const [first] = values;
  const given = first?.kind === 'function' ? callOf(undefined, 'run', [first], line) : first;
  if (word === 'lazy') return given ?? UNREAD;
  if (word === 'extra' && given)
    return { kind: 'assign', target: { kind: 'member', of: named('extra'), name }, value: given, adds: false, line };
  if (FROM_PROPERTIES.includes(word)) return callOf(undefined, 'findProperty', [literal(name)], line);
  if (word !== 'getting' && word !== 'creating') return UNREAD;
  return callOf(undefined, 'named', [literal(name), ...values.filter(({ kind }) => kind === 'function')], line);
}
