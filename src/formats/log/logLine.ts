// Whatever a logger, a terminal or a forum put before the message: times, pids, levels, tags, quotes.
const PREFIXES = [
  /^(?:> ?){1,4}(?=\S|\s)/,
  /^\[?\d{4}-\d\d-\d\dT[\d:.]{8,20}Z\]? /,
  // Android Studio, before and since 2022.
  /^[\d-]{5,10} [\d:.]{8,18} +\d{1,8}-\d{1,8}\/\S{1,200} [VDIWEFA]\/[^:]{0,80}[:﹕] ?/,
  /^[\d-]{5,10} [\d:.]{8,18} +\d{1,8}-\d{1,8} +\S.{0,200}? [VDIWEFA] {2}/,
  /^(?:[\d-]{5,10} [\d:.]{8,18}:? +)?(?:[+-]\d{4} +)?(?:\w{1,12} +)?\d{1,8} +\d{1,8} [VDIWEFA] [^:]{0,80}: ?/,
  /^(?:[\d-]{5,10} [\d:.]{8,18}:? +)?(?:\d{1,8} +\d{1,8} )?[VDIWEFA][/ ][^:(]{0,80}(?:\([ \d:]{1,18}\))?: ?/,
  /^\[[\w.-]{1,40}\] /,
];

// eslint-disable-next-line no-control-regex -- a terminal's colours
const COLOURS = /\x1b\[[\d;]{0,20}m/g;

/** A line without its wrapping. */
export function messageOf(line: string): string {
  return PREFIXES.reduce((rest, prefix) => rest.replace(prefix, ''), line.replace(COLOURS, '')).trim();
}

const TERMINAL_WIDTHS = new Set([79, 80, 100, 119, 120, 132]);

/** A Windows console breaks a line at its width, in the middle of a word. */
export function isBrokenOff(line: string, next: string | undefined): boolean {
  return (
    TERMINAL_WIDTHS.has(line.length) &&
    !!next &&
    !/^(?:\s{2}|\t|at |Caused by|[\w.$]{1,200}(?:Exception|Error)\b|\[ *\d|[\d-]{5,10} |[VDIWEF][/ ])/.test(next)
  );
}

const DEVICE_LINE =
  /^(?:-{9} beginning of |[\d-]{5,10} [\d:.]{8,18}.{0,260}? [VDIWEFA][/ ]|[VDIWEFA]\/[^:]{1,90}:|(?:<\d>)?\[ *\d{1,8}\.\d{6}\]|\s{0,40}at [\w.$<>-]{1,300} ?\(|> Task :|FAILURE: Build|BUILD (?:FAILED|SUCCESSFUL))/gm;

/** Whether a text is a log, a stack or a build's output, whatever it tells. */
export function looksLikeLog(text: string): boolean {
  return text.slice(0, 8192).search(DEVICE_LINE) >= 0;
}
