import { blankOut, lineFinder, type Source } from '../../base/source';

type Lines = Omit<Source, 'file'>;

function elementsOf(text: string): (Required<Lines> & { tag: string; name: string })[] {
  const lineAt = lineFinder(text);
  const bare = text.replace(/<!--[^]*?(?:-->|$)/g, blankOut);
  return [...bare.matchAll(/<([\w-]+)(?![\w-])[^<>]*/g)].map(({ 0: whole, 1: tag = '', index }) => ({
    tag,
    name: /[\s:]name\s*=\s*["']([^"']*)/.exec(whole)?.[1] ?? '',
    line: lineAt(index),
    endLine: lineAt(index + whole.length),
  }));
}

// A class may be written in full, or from its package on.
const isSameName = (a: string, b: string): boolean =>
  a === b || (a.startsWith('.') && b.endsWith(a)) || (b.startsWith('.') && a.endsWith(b));

/** The lines of another version that hold the element at `line`: `absent` if it has none, undefined if that is no element. */
export function twinOf(text: string, line: number, other: string): Lines | 'absent' | undefined {
  if (!text.trimStart().startsWith('<')) return undefined;
  const own = elementsOf(text).find((element) => element.line === line);
  if (!own) return undefined;
  const twin = elementsOf(other).find(({ tag, name }) => tag === own.tag && isSameName(name, own.name));
  return twin ? { line: twin.line, endLine: twin.endLine } : 'absent';
}
