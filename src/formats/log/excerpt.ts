// A log is kept as an excerpt: the lines that show its errors stand where they stood, and all others are empty.
// Saved work and links hold excerpts, so this form is versioned by its last line. docs/sharing.md describes it.

export const EXCERPT_END = '-- Sandglass log excerpt 1: only the lines that show an error are kept --';

export function isExcerpt(text: string): boolean {
  return text
    .slice(-EXCERPT_END.length - 4)
    .trimEnd()
    .endsWith(EXCERPT_END);
}

export function linesOfExcerpt(excerpt: string): { line: number; text: string }[] {
  return excerpt.split('\n').flatMap((text, index) => (text && text !== EXCERPT_END ? { line: index + 1, text } : []));
}

const TIMES = / \[seen (\d{1,12}) times\]$/;

export const withTimes = (line: string, times: number): string => (times > 1 ? `${line} [seen ${times} times]` : line);

export function splitTimes(line: string): [line: string, times: number] {
  const match = line.endsWith(' times]') ? TIMES.exec(line.slice(-40)) : null;
  return match ? [line.slice(0, -match[0].length), Number(match[1])] : [line, 1];
}

/** A bugreport or a stack dump is one input, and the excerpt of its errors another, with this after its path. */
export const EXCERPT_SUFFIX = ' (errors)';
