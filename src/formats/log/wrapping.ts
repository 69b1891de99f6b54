import { messageOf, type Neighbours } from './logLine';

const TERMINAL_WIDTHS = new Set([79, 80, 100, 119, 120, 132]);
const [NARROWEST, WIDEST, MOST_PIECES] = [68, 260, 16];

/** What opens a line of its own: a frame, a throwable, a time, a level, a quote, a kernel's or a tool's tag. */
const OWN_LINE =
  /^(?:\d[\d-]{3,9}[ T]\d\d:|\d{10}\.|[VDIWEFA][/ ]|<\d>|\[ *[\d+\]]|\[[\w.-]{1,40}\] |\[\w{3} \w{3} |[>*$#|]|\s*(?:at |Caused by|\.\.\. \d|#\d|native: |\| |- |[\w.$]{1,200}(?:Exception|Error)\b)|\w{3} +\d\d? \d\d:|type=\d|(?:adb|avc|audit|binder\w{0,8}|init|cmd|error|warning): )/;
const BARE_THROWABLE = /(?:Exception|Error):?\s{0,4}$/;

/** Blanks that were added after a console's full line are no part of it. */
function unpadded(line = ''): string {
  return line.endsWith(' ') && !TERMINAL_WIDTHS.has(line.length) && TERMINAL_WIDTHS.has(line.trimEnd().length)
    ? line.trimEnd()
    : line;
}

/** What joins a line to the next, where that goes on with it: nothing if a console broke a word, else a space. */
function jointAfter(near: Neighbours, distance: number): string | undefined {
  const [line, next] = [unpadded(near(distance)), unpadded(near(distance + 1))];
  if (!line || !next || line.length > WIDEST || OWN_LINE.test(next)) return undefined;
  // Crashlytics and Sentry show a throwable's message under its class.
  if (BARE_THROWABLE.test(line.slice(-16))) return /^\s*[\w.$]+ ?\(/.test(next) ? undefined : ' ';
  if (/^\s*at /.test(line) || (line.trim() && line.trimStart().slice(0, 12) === next.trimStart().slice(0, 12)))
    return undefined;
  const width = line.length;
  const isFixed = width >= NARROWEST && (next.length === width || near(distance - 1)?.length === width);
  if ((TERMINAL_WIDTHS.has(width) || isFixed) && next.trimEnd().length <= width && !/^\s{2}|^\t/.test(next)) return '';
  const rest = messageOf(next);
  if (line.endsWith('/') && width >= NARROWEST && /^[a-z]/.test(next)) return '';
  if (rest !== next.trim() && /^\S{1,80}[(:]/.test(next)) return undefined;
  if (!/^[a-z\d({/'"]/.test(rest) && /[)\]!]\s*$/.test(line)) return undefined;
  // An editor breaks a line before the word that would not fit.
  const reach = width + 1 + rest.search(/ |$/);
  return (/[,:]$/.test(line) && /^[a-z]/.test(rest)) ||
    (reach >= NARROWEST && rest.length <= reach && !line.endsWith('.'))
    ? ' '
    : undefined;
}

/** The whole of a line that was broken for display, and how many pieces it had. */
export function unbroken(near: Neighbours, mostPieces = MOST_PIECES): [line: string, height: number] {
  let [line, height] = [unpadded(near(0)), 1];
  for (let joint; height < mostPieces && (joint = jointAfter(near, height - 1)) !== undefined; height++)
    line = joint ? `${line.trimEnd()} ${near(height)?.trim()}` : line + unpadded(near(height));
  return [line, height];
}
