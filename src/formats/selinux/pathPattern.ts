// The regular expressions of file_contexts. They come from the user's files, so they are not given to RegExp, which
// can take for ever: a pattern here maps the places that it may start at to those that it may end at.

type Step = (path: string, starts: Set<number>) => Set<number>;

const TOKEN = /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\\.|\((?:\?[:=!])?|(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?|[^]/g;
const QUANTIFIER = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})/;
const POSIX: Record<string, string> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  digit: '0-9',
  lower: 'a-z',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
  space: '\\s',
};
const DEEPEST = 8;

const keeping =
  (test: (path: string, at: number) => boolean, advance = 0): Step =>
  (path, starts) =>
    new Set([...starts].filter((at) => test(path, at)).map((at) => at + advance));

function character(token: string): Step {
  if (token === '^' || token === '\\A') return keeping((_, at) => at === 0);
  if (/^(\$|\\[zZ])$/.test(token)) return keeping((path, at) => at === path.length);
  if (/^\\[bB]$/.test(token))
    return keeping((path, at) => (/\w/.test(path.charAt(at - 1)) !== /\w/.test(path.charAt(at))) === (token === '\\b'));
  if (token.length === 1 && token !== '[')
    return keeping((path, at) => (token === '.' ? at < path.length : path[at] === token), 1);
  const one = new RegExp(
    token.replace(/\[:(\w+):\]/g, (_, name: string) => POSIX[name] ?? '').replace(/^(\[\^?)\]/, '$1\\]'),
  );
  return keeping((path, at) => one.test(path.charAt(at)), 1);
}

function repeated(step: Step, quantifier: RegExpExecArray): Step {
  const [sign, from, comma, to] = quantifier;
  const least = from ? Number(from) : Number(sign === '+');
  const most = from ? (comma ? Number(to || Infinity) : least) : sign === '?' ? 1 : Infinity;
  return (path, starts) => {
    let fresh = starts;
    for (let done = 0; done < Math.min(least, path.length + 1) && fresh.size > 0; done++) fresh = step(path, fresh);
    const ends = new Set(fresh);
    for (let done = least; done < most && fresh.size > 0; done++) {
      fresh = new Set([...step(path, fresh)].filter((at) => !ends.has(at)));
      for (const at of fresh) ends.add(at);
    }
    return ends;
  };
}

/** Takes tokens up to the bracket that closes the group. */
function group(tokens: string[], depth: number): Step {
  if (depth > DEEPEST) throw new SyntaxError('nested too deeply');
  const choices: Step[][] = [[]];
  let token = tokens.pop();
  for (; token !== undefined && token !== ')'; token = tokens.pop()) {
    const steps = choices.at(-1) ?? [];
    const quantifier = QUANTIFIER.exec(token);
    if (token === '|') choices.push([]);
    else if (quantifier) {
      const step = steps.pop();
      if (!step || QUANTIFIER.test(tokens.at(-1) ?? '')) throw new SyntaxError('nothing to repeat');
      steps.push(repeated(step, quantifier));
    } else if (token.startsWith('(')) {
      const [inner, mustMatch] = [group(tokens, depth + 1), token === '(?='];
      const looksAhead = mustMatch || token === '(?!';
      steps.push(looksAhead ? keeping((path, at) => inner(path, new Set([at])).size > 0 === mustMatch) : inner);
    } else steps.push(character(token));
  }
  if ((token === ')') !== depth > 0) throw new SyntaxError('unmatched bracket');
  return (path, starts) =>
    new Set(choices.flatMap((steps) => [...steps.reduce((at, step) => (at.size > 0 ? step(path, at) : at), starts)]));
}

/** Anchored as libselinux anchors it: without brackets, so a `|` at the top splits the anchors too. A bad one matches nothing. */
export function pathMatcher(pattern: string): (path: string) => boolean {
  try {
    const step = group((`^${pattern}$`.match(TOKEN) ?? []).reverse(), 0);
    return (path) => step(path, new Set(Array(path.length + 1).keys())).size > 0;
  } catch {
    return () => false;
  }
}
