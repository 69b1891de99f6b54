import { formatSize } from '../../base/byteSource';
import { withoutCopyMarks } from '../../base/decodeText';
import { LIMITS, overLimit } from '../limits';
import { excerptOf, LogScanner } from './scanLog';

const SECTION = /^------ (.{1,300}) ------$|^DUMP OF SERVICE /;
const LOG_SECTION = /^(?:[A-Z ]*\bLOG\b|LAST KMSG|LAST LOGCAT|VM TRACES AT LAST ANR)/;
const LONGEST_LINE = 1 << 20;
/** Where a log that was pasted as one line had its line ends: before each time of logcat or the kernel. */
const BEFORE_TIME = /(?: |\\n)(?=(?:\d{4}-)?\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}|\[ {0,5}\d{1,8}\.\d{6}\])/g;

/** Empties the lines of a bugreport that are outside its logs. */
function onlyLogs(): (line: string) => string {
  let isInLog = false;
  return (line) => {
    const section = line.startsWith('-') || line.startsWith('D') ? SECTION.exec(line) : null;
    if (section) isInLog = LOG_SECTION.test(section[1] ?? '') && !line.includes('BINDER');
    return isInLog ? line : '';
  };
}

/** Reads a log of any length as a stream, and keeps the lines that show its errors. */
export async function readLog(
  chunks: AsyncIterable<Uint8Array>,
  { encoding, isBugreport }: { encoding: string; isBugreport: boolean },
): Promise<{ excerpt: string; errorCount: number; passedOver: number }> {
  const [decoder, scanner, sift] = [new TextDecoder(encoding), new LogScanner(), isBugreport && onlyLogs()];
  let [rest, bytes, lineCount] = ['', 0, 0];
  function take(text: string, isLast: boolean): void {
    const isOneLine = lineCount === 0 && text.length < LONGEST_LINE && !/[\r\n]/.test(text.trimEnd());
    if (isOneLine && !isLast) return void (rest = text);
    if (isOneLine) text = text.replace(BEFORE_TIME, '\n');
    // A line end may be split between two chunks.
    const end = isLast ? text.length : text.length - (/\r{0,2}$/.exec(text.slice(-2))?.[0].length ?? 0);
    const lines = withoutCopyMarks(text.slice(0, end)).split(/\r{0,2}\n|\r/);
    rest = isLast ? '' : (lines.pop()?.slice(0, LONGEST_LINE) ?? '') + text.slice(end);
    if ((lineCount += lines.length) > LIMITS.lines) throw overLimit('The count of its lines', LIMITS.lines);
    scanner.add(sift ? lines.map(sift) : lines);
  }
  for await (const chunk of chunks) {
    if ((bytes += chunk.length) > LIMITS.sievedBytes) throw overLimit('The file', formatSize(LIMITS.sievedBytes));
    take(rest + decoder.decode(chunk, { stream: true }), false);
  }
  take(rest + decoder.decode(), true);
  const errors = scanner.finish();
  return { excerpt: excerptOf(errors), errorCount: errors.length, passedOver: scanner.passedOver };
}
