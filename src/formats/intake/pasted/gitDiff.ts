import { mendExcerpt } from './mendExcerpt';

/** One file of a diff. Each side has the diff's own line numbers, and is absent where the file was added or deleted. */
export interface ChangedFile {
  name: string;
  before?: string;
  after?: string;
  /** Only the lines around the changes are known. */
  isExcerpt: boolean;
  /** The first changed line that belongs to an element whose start is not shown. */
  strayLine?: number;
}

const HUNK = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;

/** People also paste just the changed lines of a manifest. */
export function looksLikeDiff(text: string): boolean {
  return new RegExp(HUNK, 'm').test(text) || (/^\+[ \t]*<[a-z]/m.test(text) && /^-[ \t]*<[a-z]/m.test(text));
}

interface Hunk {
  /** The index of its first line in the diff. */
  start: number;
  lines: string[];
}

interface Section {
  oldName?: string;
  newName?: string;
  hunks: Hunk[];
}

function sectionsOf(lines: string[]): Section[] {
  const sections: Section[] = [];
  let hunk: Hunk | undefined;
  const nameIn = (line = ''): string =>
    line
      .slice(4)
      .replace(/\t.*|^"|"$/g, '')
      .replace(/^[abiwco]\//, '')
      .trim();
  if (!lines.some((line) => HUNK.test(line))) return [{ hunks: [{ start: 0, lines }] }];
  for (const [index, line] of lines.entries()) {
    if (line.startsWith('--- ') && lines[index + 1]?.startsWith('+++ ')) {
      sections.push({ oldName: nameIn(line), newName: nameIn(lines[index + 1]), hunks: [] });
      hunk = undefined;
    } else if (HUNK.test(line)) {
      if (sections.length === 0) sections.push({ hunks: [] });
      sections.at(-1)?.hunks.push((hunk = { start: index + 1, lines: [] }));
    } else if (/^([-+\s\\]|$)/.test(line) && line !== '-- ') hunk?.lines.push(line);
    else hunk = undefined;
  }
  return sections;
}

/** The lines of one side, in pieces that together have as many lines as the diff up to its last hunk. */
function piecesOf(hunks: Hunk[], other: '+' | '-'): string[] {
  let next = 0;
  return hunks.map(({ start, lines }) => {
    const above = '\n'.repeat(start - next);
    next = start + lines.length;
    return (
      above +
      lines.map((line) => (line.startsWith(other) || line[0] === '\\' ? '' : line.replace(/^[-+]/, ' '))).join('\n')
    );
  });
}

function rootOf(name: string, text: string): 'manifest' | 'permissions' | undefined {
  if (/AndroidManifest\.xml$/.test(name)) return 'manifest';
  if (name && !name.endsWith('.xml')) return undefined;
  if (/<(manifest\s[^>]*android|uses-permission|(permission|activity|service|receiver|provider)\s+android:)/.test(text))
    return 'manifest';
  return /<(permissions>|(privapp-permissions|assign-permission|split-permission|permission|group) +(name|gid|package)=)/.test(
    text,
  )
    ? 'permissions'
    : undefined;
}

/** A changed attribute above the hunk's first tag, or an allowlist's entry whose package is not shown. */
function strayLineOf({ start, lines }: Hunk, root: string): number | undefined {
  const [opens, matters] =
    root === 'manifest'
      ? [
          /<[a-z]/,
          /:(name|exported|\w*[pP]ermission\w*|protectionLevel|\w+SdkVersion|sharedUserId|foregroundServiceType)\s*=/,
        ]
      : [/<(\w+-permissions |permission name="[^"]*"\s*>)/, /<(group|(deny-|new-)?permission) /];
  const opening = lines.findIndex((line) => opens.test(line));
  const stray = lines
    .slice(0, opening < 0 ? undefined : opening)
    .findIndex((line) => /^[-+]/.test(line) && matters.test(line));
  return stray < 0 ? undefined : start + stray + 1;
}

export function readDiff(text: string): ChangedFile[] {
  return sectionsOf(text.split('\n')).map(({ oldName = '', newName = '', hunks }) => {
    const name = newName === '/dev/null' ? oldName : newName;
    const all = hunks.flatMap(({ lines }) => lines).join('\n');
    const root = rootOf(name, all);
    const sideWithout = (other: '+' | '-'): string =>
      root ? mendExcerpt(piecesOf(hunks, other), root) : `${piecesOf(hunks, other).join('\n')}\n`;
    return {
      name,
      before: oldName === '/dev/null' ? undefined : sideWithout('+'),
      after: newName === '/dev/null' ? undefined : sideWithout('-'),
      isExcerpt: hunks.length > 1 || !root || !all.includes(`<${root}`) || !all.includes(`</${root}>`),
      strayLine: root && hunks.map((hunk) => strayLineOf(hunk, root)).find(Boolean),
    };
  });
}
