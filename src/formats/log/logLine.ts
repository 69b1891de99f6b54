// Whatever a logger, a terminal or a forum put before the message: times, pids, levels, tags, quotes.
const PREFIXES = [
  /^(?:> ?){1,4}(?=\S|\s)/,
  /^\[ *(?:\+[\d,]{1,8} ms)?\] /,
  /^\[?\d{4}-\d\d-\d\dT[\d:.]{8,20}Z\]? /,
  // Android Studio, before and since 2022.
  /^[\d-]{5,10} [\d:.]{8,18} +\d{1,8}-\d{1,8}\/\S{1,200} [VDIWEFA]\/[^:]{0,80}[:﹕] ?/,
  /^[\d-]{5,10} [\d:.]{8,18} +\d{1,8}-\d{1,8} +\S.{0,200}? [VDIWEFA] {2}/,
  /^(?:[\d-]{5,10} [\d:.]{8,18}:? +)?(?:[+-]\d{4} +)?(?:\w{1,12} +)?\d{1,8} +\d{1,8} [VDIWEFA] [^:]{0,80}: ?/,
  /^(?:[\d-]{5,10} [\d:.]{8,18}:? +)?(?:\d{1,8} +\d{1,8} )?[VDIWEFA][/ ][^:(]{0,80}(?:\([ \d:]{1,18}\))?: ?/,
  /^\d{10}\.\d{3,9} +(?:\w{1,12} +)?\d{1,8} +\d{1,8} [VDIWEFA] [^:]{0,80}: ?/,
  /^[VDIWEFA] {2}(?=\s*\S)/,
  /^\[[\w.-]{1,40}\] /,
];

// eslint-disable-next-line no-control-regex -- a terminal's colours
const COLOURS = /\x1b\[[\d;]{0,20}m/g;
const ESCAPE = /\\{1,2}(?:[nrt/"']|u00[2-7][\da-f])|&(?:lt|gt|quot|amp|nbsp|#39);|\*\*(?=\w)|(?<=[\w.)\]])\*\*|\xa0/gi;
const ENTITIES: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&amp;': '&', '&#39;': "'" };

/** What JSON, HTML or Markdown made of a character. */
function unescaped(escape: string): string {
  const [, code, mark] = /u00(..)$|\\([/"'])$/.exec(escape) ?? [];
  return code ? String.fromCharCode(parseInt(code, 16)) : (mark ?? ENTITIES[escape] ?? (escape === '**' ? '' : ' '));
}

/** A line without its wrapping. */
export function messageOf(line: string): string {
  const bare = PREFIXES.reduce((rest, prefix) => rest.replace(prefix, ''), line.replace(COLOURS, '').trimStart());
  // A path of Windows has backslashes of its own.
  return (bare.includes(':\\') && /\b[A-Z]:\\\w/.test(bare) ? bare : bare.replace(ESCAPE, unescaped)).trim();
}

/** The lines near a message, by their distance from it. Beyond the text's ends there are none. */
export type Neighbours = (distance: number) => string | undefined;

/** How far from a message its stack and its heading are looked for. */
export const REACH = 48;

export const THROWN = /(?<![\w])(?:[A-Z]\w{0,80})?(?:Exception|Error|Throwable)\b(?![.\w$(])/;
export const THREAD =
  /^"[^"]{1,120}"|\btid ?= ?\d|^[\w:#@. -]{1,60} \((?:native|runnable|waiting|blocked|timed waiting|unknown)\)/i;

const DEVICE_LINE =
  /^(?:-{9} beginning of |[\d-]{5,10} [\d:.]{8,18}.{0,260}? [VDIWEFA][/ ]|[VDIWEFA]\/[^:]{1,90}:|(?:<\d>)?\[ *\d{1,8}\.\d{6}\]|\s{0,40}at [\w.$<>-]{1,300} ?\(|> Task :|FAILURE: Build|BUILD (?:FAILED|SUCCESSFUL))/gm;

/** Whether a text is a log, a stack or a build's output, whatever it tells. */
export function looksLikeLog(text: string): boolean {
  return text.slice(0, 8192).search(DEVICE_LINE) >= 0;
}

const LOGCAT_LINE = /^(?:-{9} beginning of |[\d-]{5,10} [\d:.]{8,18}.{0,260}? [VDIWEFA][/ ]|[VDIWEFA]\/[^:\n]{1,90}:)/m;

export const looksLikeLogcat = (text: string): boolean => LOGCAT_LINE.test(text.slice(0, 8192));
