// Groovy, Kotlin and Java are near enough to share one reading. Brackets are matched first, so that a construct
// that is not understood spoils nothing outside its own.

export interface Token {
  kind: 'name' | 'number' | 'string' | 'sign' | 'group';
  /** Of a group, its opening bracket. Of a string, nothing. */
  text: string;
  line: number;
  startsLine: boolean;
  isSpaced: boolean;
  /** What a group holds. A string holds its pieces: text as `sign`, and each `${…}` as a group. */
  items: Token[];
}

const DEEPEST = 60;
const GAP = /(?:\s|\\\r?\n|\/\/.*|\/\*[^]*?(?:\*\/|$)|^#!.*)/y;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*|`[^`\n]*`/uy;
const NUMBER = /\d[\d_]*(?:\.\d+)?\w*/y;
const SIGN = /===|!==|\?\.|\*\.|\?:|::|->|==|!=|<=|>=|&&|\|\||\+=|-=|<<|!!|\+\+|--|=~|[^]/y;
const QUOTE = /"""|'''|"|'/y;
const SLASHED = /\/(?:[^/\\\n]|\\.){1,500}\//y;
const INSERTED_NAME = { groovy: /\$[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*/y, kotlin: /\$[A-Za-z_]\w*/y };
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export function tokensOf(text: string, language: 'groovy' | 'kotlin', firstLine = 1): Token[] {
  let [at, line] = [0, firstLine];
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    if (found) at += found.length;
    if (found?.includes('\n')) line += found.split('\n').length - 1;
    return found;
  }
  const piece = (kind: Token['kind'], written: string, items: Token[] = []): Token => ({
    kind,
    text: written,
    line,
    startsLine: false,
    isSpaced: false,
    items,
  });

  function stringPieces(quote: string, depth: number): Token[] {
    const pieces: Token[] = [];
    const inserts = quote.startsWith('"') && depth < DEEPEST;
    const escapes = language === 'groovy' || quote.length === 1;
    let plain = '';
    while (at < text.length && !text.startsWith(quote, at) && (quote.length > 1 || text[at] !== '\n')) {
      const name = inserts && text[at] === '$' ? take(INSERTED_NAME[language]) : undefined;
      if (name || (inserts && text.startsWith('${', at))) {
        if (!name) at += 2;
        const inner = name ? tokensOf(name.slice(1), language, line) : readUntil('}', depth + 1);
        pieces.push(piece('sign', plain), piece('group', '(', inner));
        plain = '';
        continue;
      }
      if (escapes && text[at] === '\\') at++;
      if (text[at] === '\n') line++;
      plain += text[at++] ?? '';
    }
    if (text.startsWith(quote, at)) at += quote.length;
    return [...pieces, piece('sign', plain)];
  }

  function readToken(previous: Token | undefined, depth: number): Token {
    const quote = take(QUOTE);
    if (quote) return piece('string', '', stringPieces(quote, depth));
    const name = take(NAME);
    if (name) return piece('name', name.replaceAll('`', ''));
    const number = take(NUMBER);
    if (number) return piece('number', number);
    const pattern = language === 'groovy' && (!previous || previous.kind === 'sign') && take(SLASHED);
    if (pattern) return piece('string', '', [piece('sign', pattern.slice(1, -1))]);
    const sign = take(SIGN) ?? '';
    const closer = depth < DEEPEST && CLOSERS[sign];
    return closer ? piece('group', sign, readUntil(closer, depth + 1)) : piece('sign', sign);
  }

  function readUntil(closer: string | undefined, depth: number): Token[] {
    const tokens: Token[] = [];
    for (;;) {
      const [from, lineBefore] = [at, line];
      while (take(GAP));
      if (at >= text.length || text[at] === closer) break;
      const place = { line, startsLine: line > lineBefore, isSpaced: at > from };
      tokens.push({ ...readToken(tokens.at(-1), depth), ...place });
    }
    at++;
    return tokens;
  }
  return readUntil(undefined, 0);
}

/** A place in a run of tokens. */
export class Cursor {
  at = 0;

  constructor(readonly tokens: Token[]) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  /** The next token, unless it is on another line. */
  onLine(ahead = 0): Token | undefined {
    const token = this.peek(ahead);
    return token?.startsLine ? undefined : token;
  }

  next(): Token | undefined {
    return this.tokens[this.at++];
  }

  /** Takes the next token if it is one of these words, signs or brackets. */
  take(...texts: string[]): Token | undefined {
    return texts.includes(this.peek()?.text ?? '') ? this.next() : undefined;
  }

  /** Moves up to one of these, or to the end of the line. */
  skipTo(...texts: string[]): void {
    for (let token = this.onLine(); token && !texts.includes(token.text); token = this.onLine()) this.at++;
  }
}

export function splitAt(tokens: Token[], sign: string): Token[][] {
  const runs: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === sign) runs.push([]);
    else runs.at(-1)?.push(token);
  }
  return runs.filter((run) => run.length > 0);
}
