// What tools and people put before each line of a text that they pass on. No line is added or removed here.

const TIME = String.raw`\d\d:\d\d:\d\d(?:[.,]\d+)?`;
const DATE = String.raw`(?:\d{4}-)?\d\d-\d\d`;

/** The group `stream` tells apart the texts that are interleaved in one log. */
const PREFIXES = [
  // CI: GitHub's raw log and gh run view, GitLab, Jenkins, TeamCity, Docker.
  String.raw`(?:[^\t<]{1,200}\t[^\t<]{1,200}\t)?\[?${DATE}T${TIME}(?:Z|[+-]\d\d:?\d\d)?\]?(?: \d\d[OE]\+?)?(?: |$)`,
  String.raw`(?:\[(?:${DATE} )?${TIME}\][ WE]?:?|${TIME} ?|#\d+ \d+\.\d+)(?:[ \t]|$)`,
  // Logcat: threadtime, Android Studio's two forms, then time and brief.
  String.raw`${DATE} ${TIME}(?: [+-]\d{4})?(?: +\w+)? +\d+ +\d+ [VDIWEFA] (?<stream>.{0,80}?) *:(?: |$)`,
  String.raw`${DATE} ${TIME} +\d+-\d+ +(?<stream>\S+) +(?:\S+ +)?[VDIWEFA](?:  | ?$)`,
  String.raw`(?:${DATE} ${TIME}:? (?:\d+-\d+\/\S+ )?)?[VDIWEFA]\/(?<stream>[^:(]{1,80}?) *(?:\( *\d+\))?:(?: |$)`,
  // A quotation in an e-mail or a comment.
  String.raw` {0,3}>(?: ?>)*(?: |$|(?=<))`,
  // grep -n with the file's name, then grep -n, cat -n, nl, bat and editors.
  String.raw`(?<file>(?:[A-Z]:)?[^\s:<>"]{1,300}?[./][\w-]*[A-Za-z](?:\.\w+)?)([:-])(?<number>\d+)\2`,
  String.raw` *(?<number>\d+)(?:\t| *[|\u2502\u2192] ?|[:-]|\.? |$)`,
].map((pattern) => new RegExp(`^${pattern}`));

/** The lines that a file of a known kind is recognised by. Whatever stands before one may be a prefix of no known tool. */
const OPENING =
  /<\?xml |<manifest\b|<permissions>|<packages>|Package \[\S+\] \(\w+\):|----- pid \d+ at |binder state:|package: name='/;

// These kinds number their own lines.
const NUMBERED_BY_ITSELF = /^\d+(: (call|async|reply) +from |\s+\S+: \[)/;

const [SAMPLE_LINES, SAMPLE_CHARACTERS, MOST_LAYERS] = [200, 64 * 1024, 4];
const LEAST_SHARE = 0.6;

const sampleOf = (text: string): string[] =>
  text
    .slice(0, SAMPLE_CHARACTERS)
    .split('\n')
    .filter((line) => line.trim() && line !== '--')
    .slice(0, SAMPLE_LINES);

function isPrefixOf(sample: string[], prefix: RegExp): boolean {
  const matches = sample
    .filter((line) => !NUMBERED_BY_ITSELF.test(line))
    .map((line) => prefix.exec(line))
    .filter((match) => match !== null);
  if (matches.length === 0 || matches.length < sample.length * LEAST_SHARE) return false;
  if (matches[0]?.groups?.number === undefined || matches[0].groups.file) return true;
  const numbers = matches.map(({ groups }) => Number(groups?.number));
  return numbers.filter((number, at) => number <= (numbers[at - 1] ?? -1)).length <= numbers.length / 20;
}

/** The shape of what stands before the opening line, if the lines below it start the same way. */
function prefixByExample(text: string): RegExp | undefined {
  const opening = text.slice(0, SAMPLE_CHARACTERS).search(OPENING);
  const start = text.lastIndexOf('\n', opening) + 1;
  const example = text.slice(start, opening).trim();
  if (opening < 0 || !example || example.length > 200 || /<|^[-+]$/.test(example)) return undefined;
  const shape = example
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/\s*\d+|\s+/g, (part) => (/\d/.test(part) ? '\\s*\\d+' : '\\s+'));
  const prefix = new RegExp(`^\\s{0,20}${shape} ?`);
  const sample = sampleOf(text.slice(start)).slice(0, 20);
  return sample.length > 1 && isPrefixOf(sample, prefix) ? prefix : undefined;
}

function without(prefix: RegExp, text: string): string {
  const lines = text.split('\n');
  const opening = lines.find((line) => OPENING.test(line));
  const wanted = opening && prefix.exec(opening)?.groups?.stream;
  return lines
    .map((line) => {
      const found = prefix.exec(line);
      if (!found) return /^--$|^-+ beginning of \w+$/.test(line) ? '' : line;
      return wanted && found.groups?.stream !== wanted ? '' : line.slice(found[0].length);
    })
    .join('\n');
}

/** Gives the very same text if its lines have no prefix. */
export function withoutPrefixes(text: string): string {
  if (/^<(?:\?xml|manifest)\s[^>]*>\s*</.test(text.slice(0, 2000))) return text;
  let bare = text;
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const sample = sampleOf(bare);
    const prefix = PREFIXES.find((each) => isPrefixOf(sample, each)) ?? prefixByExample(bare);
    if (!prefix) break;
    bare = without(prefix, bare);
  }
  return bare;
}
