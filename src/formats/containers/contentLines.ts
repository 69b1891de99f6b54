import type { Source } from '../../base/source';
import type { TextFile } from '../problem';

export const SHELL_PROMPT = /^(?:#|```)|^.{0,200}?[$#>%❯](?:\s|$)|^[A-Za-z]:\\.*>|^(?:adb|cat|su)\b/;

/** The first lines that are not blank, a comment or a shell's prompt: what a file is recognised by. */
export function contentLines(text: string): string[] {
  return text
    .split('\n', 500)
    .map((line) => line.trim())
    .filter((line) => line && !SHELL_PROMPT.test(line.replace(' -> ', ' ')));
}

/** The share of those lines that match. */
export function likeness(text: string, pattern: RegExp): number {
  const lines = contentLines(text);
  return lines.filter((line) => pattern.test(line)).length / Math.max(1, lines.length);
}

/** Each line that is not blank, trimmed, with its place. */
export function numberedLines({ path, text }: TextFile): { text: string; source: Source }[] {
  return text
    .split('\n')
    .flatMap((line, index) => (line.trim() ? { text: line.trim(), source: { file: path, line: index + 1 } } : []));
}

/** Each line that is not blank, one at a time, so that a long text is not held twice. */
export function* linesOf(text: string, linesAbove = 0): Generator<{ text: string; indent: number; line: number }> {
  for (let start = 0, line = linesAbove + 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end > start) {
      const whole = text.slice(start, end).trimEnd();
      const trimmed = whole.trimStart();
      if (trimmed) yield { text: trimmed, indent: whole.length - trimmed.length, line };
    }
    start = end + 1;
  }
}
