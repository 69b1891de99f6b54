// The runner obeys lines of the log that look like commands, so text from a pull request goes through these.
import { randomUUID } from 'node:crypto';
import { revealInvisible } from '../../base/words';

type Level = 'error' | 'warning' | 'notice';

const escaped = (text: string): string => revealInvisible(text.replace(/\s*\n\s*/g, ' ')).replaceAll('%', '%25');

export function annotation(level: Level, text: string, place: Record<string, string | number> = {}): string {
  const properties = Object.entries({ title: 'Sandglass', ...place }).map(
    ([name, value]) => `${name}=${escaped(String(value)).replaceAll(':', '%3A').replaceAll(',', '%2C')}`,
  );
  return `::${level} ${properties.join(',')}::${escaped(text)}`;
}

export function asPlainText(lines: string[]): string[] {
  const token = randomUUID();
  return [`::stop-commands::${token}`, ...lines.map(revealInvisible), `::${token}::`];
}

/** The lines of the file that GITHUB_OUTPUT names. */
export function outputLines(outputs: Record<string, string>): string {
  return Object.entries(outputs)
    .map(([name, value]) => `${name}=${revealInvisible(value)}\n`)
    .join('');
}
