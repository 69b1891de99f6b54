import { fromHex, fromUtf8 } from '../../base/bytes';
import { lineFinder } from '../../base/source';
import { LIMITS, overLimit } from '../limits';

// Edify, the language of updater-script. The text is taken exactly as it is: recovery forgives nothing.

interface Span {
  start: number;
  end: number;
}

export type Expression = Span &
  (
    | { kind: 'string'; value: string }
    | { kind: 'call'; name: string; operands: Expression[] }
    | { kind: ';' | '||' | '&&' | '==' | '!=' | '+' | '!' | 'if'; operands: Expression[] }
  );

export class EdifySyntaxError extends Error {
  constructor(
    cause: string,
    readonly remedy: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(cause);
  }
}

interface Token extends Span {
  /** `string`, `end`, or the operator or reserved word itself. */
  type: string;
  value: string;
}

const RESERVED = ['if', 'then', 'else', 'endif'];
const ESCAPES: Record<string, string | undefined> = { n: '\n', t: '\t', '"': '"', '\\': '\\' };
const STRAYS: Record<string, [cause: string, remedy: string] | undefined> = {
  '\r': [
    'The script has Windows (CRLF) line ends, and to recovery a carriage return is a syntax error.',
    'Save it with LF line ends.',
  ],
  '\ufeff': [
    'The script starts with a byte-order mark, which to recovery is a syntax error.',
    'Save it as UTF-8 without one.',
  ],
  '\ufffd': [
    'The script is not plain UTF-8 text. It may have been saved as UTF-16.',
    'Save it as UTF-8, with LF line ends.',
  ],
  '#': [
    'A comment on the last line has no line end, which to recovery is a syntax error.',
    'End the file with a line break.',
  ],
  '"': ['This string is never closed.', 'Add the closing quote.'],
};

class Parser {
  private token: Token = { type: '', value: '', start: 0, end: 0 };
  private lastEnd = 0;
  private depth = 0;
  private readonly pattern = /[ \t\n]+|#[^\n]*\n|[\w:/.]+|==|!=|&&|\|\||[(),;+!]/y;

  constructor(private readonly text: string) {
    this.advance();
  }

  private fail(at: number, cause: string, remedy: string): never {
    throw new EdifySyntaxError(cause, remedy, lineFinder(this.text)(at), at - this.text.slice(0, at).lastIndexOf('\n'));
  }

  private advance(): Token {
    const taken = this.token;
    this.lastEnd = taken.end;
    this.token = this.scan(taken.end);
    return taken;
  }

  private scan(from: number): Token {
    const { text, pattern } = this;
    for (let start = from; start < text.length; start = pattern.lastIndex) {
      if (text[start] === '"') return this.scanString(start);
      pattern.lastIndex = start;
      const value = pattern.exec(text)?.[0];
      const stray = text[start] ?? '';
      if (value === undefined)
        this.fail(
          start,
          ...(STRAYS[stray] ?? [
            `The character ${stray} may stand only inside quotes.`,
            'Put the word in double quotes.',
          ]),
        );
      if (!/^[ \t\n#]/.test(value))
        return {
          type: /^[\w:/.]/.test(value) && !RESERVED.includes(value) ? 'string' : value,
          value,
          start,
          end: pattern.lastIndex,
        };
    }
    return { type: 'end', value: '', start: text.length, end: text.length };
  }

  private scanString(start: number): Token {
    const { text } = this;
    let at = start + 1;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    if (at >= text.length) this.fail(start, ...(STRAYS['"'] ?? ['', '']));
    const value = text
      .slice(start + 1, at)
      .replace(/(?:\\x[\da-fA-F]{2})+|\\([^])/g, (whole, code?: string) =>
        code === undefined ? fromUtf8(fromHex(whole.replaceAll('\\x', ''))) : (ESCAPES[code] ?? whole),
      );
    return { type: 'string', value, start, end: at + 1 };
  }

  private accept(type: string): boolean {
    return this.token.type === type && Boolean(this.advance());
  }

  private expect(type: string, wanted = `"${type}"`): void {
    if (this.accept(type)) return;
    const { start, end } = this.token;
    const found =
      this.token.type === 'end' ? 'the script ends' : `there is ${this.text.slice(start, Math.min(end, start + 30))}`;
    this.fail(
      start,
      `Here ${found}, where ${wanted} should stand.`,
      'Look here and just above for a missing ; , ) or quote.',
    );
  }

  parseScript(): Expression | undefined {
    if (this.token.type === 'end') return undefined;
    const script = this.sequence();
    this.expect('end', '";"');
    return script;
  }

  private sequence(): Expression {
    const first = this.binary(0);
    const operands = [first];
    while (this.accept(';')) if (['string', '(', '!', 'if'].includes(this.token.type)) operands.push(this.binary(0));
    return operands.length === 1
      ? { ...first, end: this.lastEnd }
      : { kind: ';', operands, start: first.start, end: this.lastEnd };
  }

  /** A run of one operator is one node, so that a long script makes a shallow tree. */
  private binary(level: number): Expression {
    const operators = ([['||'], ['&&'], ['==', '!='], ['+']] as const)[level];
    if (!operators) return this.unary();
    const outerDepth = this.depth;
    let left = this.binary(level + 1);
    for (let isOwn = false; ; isOwn = true) {
      const kind = operators.find((each) => this.accept(each));
      if (!kind) break;
      const right = this.binary(level + 1);
      if (isOwn && left.kind === kind && operators.length === 1) left.operands.push(right);
      else left = this.deeper({ kind, operands: [left, right], start: left.start, end: 0 });
      left.end = this.lastEnd;
    }
    this.depth = outerDepth;
    return left;
  }

  private deeper<Value>(value: Value): Value {
    if (++this.depth > LIMITS.nesting)
      throw overLimit(
        "The nesting of the script's expressions",
        LIMITS.nesting,
        'Check that the script is not damaged.',
      );
    return value;
  }

  private unary(): Expression {
    const { start } = this.deeper(this.token);
    const node = this.primary(start);
    this.depth--;
    return { ...node, start, end: this.lastEnd };
  }

  private primary(start: number): Expression {
    const span = { start, end: start };
    if (this.accept('!')) return { ...span, kind: '!', operands: [this.unary()] };
    if (this.accept('(')) {
      const inner = this.sequence();
      this.expect(')');
      return inner;
    }
    if (this.accept('if')) {
      const operands = [this.sequence()];
      this.expect('then');
      operands.push(this.sequence());
      if (this.accept('else')) operands.push(this.sequence());
      this.expect('endif');
      return { ...span, kind: 'if', operands };
    }
    const { value } = this.token;
    this.expect('string', 'an expression');
    if (!this.accept('(')) return { ...span, kind: 'string', value };
    const operands: Expression[] = [];
    if (this.token.type !== ')' && this.token.type !== ',') operands.push(this.sequence());
    while (this.accept(',')) operands.push(this.sequence());
    this.expect(')', '"," or ")"');
    return { ...span, kind: 'call', name: value, operands };
  }
}

/** Returns nothing for a script of comments alone. */
export function parseEdify(text: string): Expression | undefined {
  return new Parser(text).parseScript();
}

export function* partsOf(expression: Expression): Generator<Expression> {
  yield expression;
  if (expression.kind !== 'string') for (const operand of expression.operands) yield* partsOf(operand);
}

const USUAL_CALL =
  /^[ \t]*(ui_print|assert|mount|format|show_progress|package_extract_\w+|set_(perm|metadata)\w*|run_program|symlink|delete\w*|abort|getprop|ifelse|block_image_update) ?\(/m;

export function looksLikeEdify(text: string): boolean {
  return USUAL_CALL.test(text) && !/^[ \t]*(def|import|function|#include|class) /m.test(text);
}
