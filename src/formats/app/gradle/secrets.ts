// Build files hold signing passwords and API keys, which no result needs and no link should carry.
// Lines keep their numbers.

export const HIDDEN = '__hidden__';
const SECRET_WORD =
  /^(pass(w(or)?d|phrase|code)?s?|(key|store|keystore)pass(word)?|pwd?|pin|secrets?|tokens?|credentials?|auth|authorization|(api)?key|dsn|salt|licen[cs]e)$/;
/** What a build's identity is made of. A value under another name may be anything. */
const SETTING_WORD =
  /^(id|package|namespace|suffix|prefix|name|flavou?rs?|variant|type|env|channel|brand|dimension|version|version(code|name)|app(lication)?id|sdk|api|code|modules?|dir|path|scheme|host|authority|permission|process|group)$/;
/** With one of these, as in `authScheme` or `packageKey`, a name says what the value is. */
const HARMLESS_WORD = /^(package|namespace|flavou?r|variant|version|suffix|scheme|host|authority|permission|flag)$/;

const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);
const hasWord = (name: string, wanted: RegExp): boolean => wordsOf(name).some((word) => wanted.test(word));
const namesASecret = (name: string): boolean =>
  /passw(or)?d/i.test(name) || (hasWord(name, SECRET_WORD) && !hasWord(name, HARMLESS_WORD));

/** Secrets that show what they are, whatever their names: a login in an address, and a long run of letters and digits. */
function withoutTokens(text: string): string {
  return text
    .replace(/(:\/\/)[^\s/@"'$]{1,200}@/g, `$1${HIDDEN}@`)
    .replace(/[A-Za-z\d]{20,}|AIza[\w-]{30,}/g, (run) => (/(\d\D+){3}|^AIza/.test(run) ? HIDDEN : run));
}

const PROPERTY = /^([ \t]*([^\s=:#!]+)[ \t]*[=: \t][ \t]*)((?:.*\\\r?\n)*.*)|^[ \t]*[#!].*/gm;
const PLAIN_VALUE = /^(true|false|\d{1,3}|\d+(\.\d+)+[\w.+-]*|[a-z]\w*(\.[a-z]\w*){2,}|)$/i;

/** Any script may use any property for a password, so a value is kept only if it looks like a setting. */
function keptProperties(text: string): string {
  return text.replace(PROPERTY, (whole, start: string | undefined, name: string, value: string) => {
    if (start === undefined) return '';
    const isSetting = PLAIN_VALUE.test(value.trim()) || hasWord(name, SETTING_WORD);
    const isKept = /^(true|false|)$/.test(value.trim()) || (isSetting && !namesASecret(name));
    return isKept ? whole : start + HIDDEN + value.replace(/[^\n]/g, '');
  });
}

const PIECE =
  /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|'''[^]*?'''|"(?:\$\{[^}\n]{0,200}\}|\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\w+|\S|\n/g;
/** All that these are given is secret, or is of no use to a manifest. */
const SECRET_CALL = /^(signingConfigs|signing|credentials|buildConfigField|resValue)$/;
/** These take the name of a value first, which is no secret. */
const LOOKS_UP = /^(\w*[pP]roperty|getenv|environmentVariable|get|getOrDefault|getByName|named|create|register)$/;
/** A library, a module or a plug-in may be called token-store. */
const NAMES_CODE = /^.([\w-]+(\.[\w-]+)+:[\w.-]+(:.*)?|(:[\w.-]+)+|\d+(\.\d+)+|[a-z]\w*(\.[\w-]+){2,}).$/;

interface Piece {
  text: string;
  at: number;
}

const isString = ({ text }: Piece): boolean => text.length > 1 && /^["'`]/.test(text);
const isComment = ({ text }: Piece): boolean => /^\/[/*]/.test(text);
const LONGEST_VALUE = 2000;

/** The pieces of the value that follows a name. `isCall`: commas do not end it. */
function valueAfter(pieces: Piece[], name: number, isCall: boolean): Piece[] {
  const textAt = (at: number): string => pieces[at]?.text ?? '';
  let start = name + 1;
  if (textAt(start) === ']') start++;
  if (textAt(start) === ',') start++;
  let [end, depth] = [start, 0];
  for (; end < Math.min(pieces.length, start + LONGEST_VALUE); end++) {
    const text = textAt(end);
    if (/^[([{]$/.test(text)) depth++;
    else if (/^[)\]}]$/.test(text) && --depth < 0) break;
    const goesOn = /^[=:+?,]$/.test(textAt(end - 1)) || /^[?:+.]$/.test(textAt(end + 1));
    if (depth === 0 && (text === ';' || (text === ',' && !isCall) || (text === '\n' && !goesOn))) break;
  }
  return pieces.slice(start, end);
}

/** Whether a value is given to this piece, as in `key = …`, `key "…"`, `["key"] = …` or `put("key", …)`. */
function takesValue(pieces: Piece[], at: number): boolean {
  const [called, own, next, after] = [-2, 0, 1, 2].map((step) => pieces[at + step]);
  if (!own || !next) return false;
  if (next.text === '=') return after?.text !== '=';
  if (isString(own))
    return /^(:|to|\])$/.test(next.text) || (next.text === ',' && /^(put|set\w*)$/.test(called?.text ?? ''));
  return /^[:(]$/.test(next.text) || /^[\w"']/.test(next.text) || /^(set|put)$/.test(after?.text ?? '');
}

/** The strings that are given to a secret's name, directly or by way of the file's own variables. */
function secretStrings(pieces: Piece[]): Set<Piece> {
  const found = new Set<Piece>();
  const nameOf = (piece: Piece): string => (isString(piece) ? piece.text.slice(1, -1) : piece.text);
  const assigned = new Map<string, number[]>();
  const work = pieces.flatMap((piece, at) => {
    const name = nameOf(piece);
    if (!/^[\w.-]{1,100}$/.test(name)) return [];
    if (pieces[at + 1]?.text === '=') assigned.set(name, [...(assigned.get(name) ?? []).slice(-20), at]);
    const isCall = SECRET_CALL.test(piece.text) && !/^[),;\n]$/.test(pieces[at + 1]?.text ?? ')');
    const isSecret = namesASecret(name) && takesValue(pieces, at);
    return isCall || isSecret ? { at, isCall, isSecret } : [];
  });
  for (const { at, isCall, isSecret } of work) {
    const value = valueAfter(pieces, at, isCall);
    for (const [index, piece] of value.entries()) {
      const [called = '', before = '', , next = ''] = [-2, -1, 0, 1].map((step) => value[index + step]?.text);
      const isLookedUp = (before === '(' && LOOKS_UP.test(called)) || (before === '[' && /^\w/.test(called));
      if (isString(piece) && !isLookedUp && !NAMES_CODE.test(piece.text)) found.add(piece);
      // A field of BuildConfig may be given the application id, which must stay.
      if (!isSecret || /^[.(]$/.test(next) || hasWord(piece.text, HARMLESS_WORD)) continue;
      const name = nameOf(piece).replace(/^\$\{?|\}$/g, '');
      work.push(...(assigned.get(name) ?? []).map((each) => ({ at: each, isCall: false, isSecret })));
      assigned.delete(name);
    }
  }
  return found;
}

function keptScript(text: string): string {
  const pieces = [...text.matchAll(PIECE)].map((match): Piece => ({ text: match[0], at: match.index }));
  const secrets = secretStrings(pieces.filter((piece) => !isComment(piece)));
  let [kept, from] = ['', 0];
  for (const piece of pieces) {
    const isTelling = isComment(piece) && (hasWord(piece.text, SECRET_WORD) || namesASecret(piece.text));
    if (!isTelling && !secrets.has(piece)) continue;
    const quote = /^("""|'''|.)/.exec(piece.text)?.[0] ?? '';
    const breaks = piece.text.replace(/[^\n]/g, '');
    kept += text.slice(from, piece.at) + (isTelling ? breaks : quote + HIDDEN + breaks + quote);
    from = piece.at + piece.text.length;
  }
  return kept + text.slice(from);
}

export function withoutSecrets(path: string, text: string): string {
  if (/\.(xml|txt)$/.test(path)) return text;
  if (path.endsWith('.properties')) return withoutTokens(keptProperties(text));
  return withoutTokens(/\.toml$|package\.json$|-dependencies$/.test(path) ? text : keptScript(text));
}
