import { blankOut, lineFinder, type Source } from '../../base/source';

type Lines = Required<Omit<Source, 'file'>>;
type Part = Lines & { tag: string; name: string };

function elementsOf(text: string): Part[] {
  const lineAt = lineFinder(text);
  const bare = text.replace(/<!--[^]*?(?:-->|$)/g, blankOut);
  return [...bare.matchAll(/<([\w-]+)[^<>]*/g)].map(({ 0: whole, 1: tag = '', index }) => ({
    tag,
    name: /[\s:]name\s*=\s*["']([^"']*)/.exec(whole)?.[1] ?? '',
    line: lineAt(index),
    endLine: lineAt(index + whole.length),
  }));
}

/** A line of a list, a script or a dump is known by its first word. */
const linesOf = (text: string): Part[] =>
  text
    .split('\n')
    .map((line, index) => ({ tag: /\S+/.exec(line)?.[0] ?? '', name: '', line: index + 1, endLine: index + 1 }));

// A class may be written in full, or from its package on.
const isSameName = (a: string, b: string): boolean =>
  a === b || (a.startsWith('.') && b.endsWith(a)) || (b.startsWith('.') && a.endsWith(b));

/** Where another version has what stands at `line`: `absent` if nowhere, undefined if that cannot be told. */
export function twinOf(text: string, line: number, other: string): Lines | 'absent' | undefined {
  const [ours = [], theirs = []] = [text, other].map(text.trimStart().startsWith('<') ? elementsOf : linesOf);
  const [own, neighbour] = ours.filter((part) => part.line === line);
  if (!own || neighbour) return undefined;
  const isAlike = ({ tag, name }: Part): boolean => tag === own.tag && isSameName(name, own.name);
  const [twin, rival] = theirs.filter(isAlike);
  if (!twin) return 'absent';
  return rival || ours.filter(isAlike).length > 1 ? undefined : { line: twin.line, endLine: twin.endLine };
}
