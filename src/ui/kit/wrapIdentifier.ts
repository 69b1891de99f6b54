import { revealInvisible } from '../../base/words';

const MOST_LINES = 6;

/** Characters outside the monospace font, Chinese among them, may take two cells. */
export const cellsOf = (text: string): number =>
  [...text].reduce((sum, character) => sum + (character > '\u052f' && !'…−“”’'.includes(character) ? 2 : 1), 0);

/** Breaks monospace text into lines of at most `cells`, after dots and underscores where it can. */
export function wrapIdentifier(text: string, cells: number): string[] {
  const lines = [''];
  const append = (piece: string): void => {
    const last = lines.at(-1) ?? '';
    if (last && cellsOf(last + piece) > cells) lines.push(piece);
    else lines[lines.length - 1] = last + piece;
  };
  for (const word of revealInvisible(text.slice(0, cells * (MOST_LINES + 1))).split(/(?<=[._/ -])/)) {
    const isCut = cellsOf(word) > cells;
    // A word that must be cut starts its own line, so that it is cut as seldom as can be.
    if (isCut && lines.at(-1)) lines.push('');
    for (const piece of isCut ? word : [word]) append(piece);
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '…'] : lines;
}

/** Shortens text to `cells` by cutting out its middle. */
export function elide(text: string, cells: number): string {
  const shown = revealInvisible(text);
  if (shown.length <= cells) return shown;
  const head = Math.max(0, Math.floor((cells - 1) / 2));
  return `${shown.slice(0, head)}…${shown.slice(shown.length - (cells - 1 - head))}`;
}
