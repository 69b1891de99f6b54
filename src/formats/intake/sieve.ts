import { formatSize } from '../../base/byteSource';
import { withoutCopyMarks } from '../../base/decodeText';
import { bugreportSieve, dumpsysSieve, looksLikeBugreport, type Sieve } from '../device/bugreport';
import { startsAsDumpsys } from '../device/packages/dumpsys';
import { LIMITS, overLimit } from '../limits';

// A bugreport can be hundreds of megabytes. It is read as a stream, and the lines of no use are emptied.

export function sieveFor(head: string, isLong: boolean): Sieve | undefined {
  if (looksLikeBugreport(head)) return bugreportSieve();
  return isLong && startsAsDumpsys(head) ? dumpsysSieve() : undefined;
}

const LONGEST_LINE = 1 << 20;

/** A decoder that streams gives two bytes for each character, and one that does not gives one where it can. */
const compact = (text: string): string => new TextDecoder().decode(new TextEncoder().encode(text));

export async function sieveText(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  lineEnd: string,
  keep: Sieve,
): Promise<string> {
  const decoder = new TextDecoder(encoding.startsWith('utf-16') ? encoding : 'utf-8');
  const pieces: string[] = [];
  let [rest, read, kept, lineCount] = ['', 0, 0, 0];
  function take(lines: string[]): void {
    lineCount += lines.length;
    if (lineCount > LIMITS.lines) throw overLimit('The count of its lines', LIMITS.lines);
    const piece = lines
      .map((line) => {
        let end = line.length;
        while (line[end - 1] === '\r') end--;
        return `${keep(line.slice(0, end)).replace(/[\0\r]/g, ' ')}\n`;
      })
      .join('');
    kept += piece.length;
    if (kept > LIMITS.keptCharacters)
      throw overLimit('The part of it about packages and binder', formatSize(LIMITS.keptCharacters));
    pieces.push(compact(withoutCopyMarks(piece)));
  }
  for await (const chunk of chunks) {
    read += chunk.length;
    if (read > LIMITS.sievedBytes) throw overLimit('The file', formatSize(LIMITS.sievedBytes));
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(lineEnd);
    rest = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
    take(lines);
  }
  take([rest]);
  // Trimming the joined text would copy it once more.
  while (pieces.length > 0 && !pieces.at(-1)?.trim()) pieces.pop();
  pieces.push(`${pieces.pop()?.trimEnd() ?? ''}\n`);
  return pieces.join('');
}
