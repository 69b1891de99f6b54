import { wholeNumber } from '../../base/words';
import { numberedLines } from '../containers/contentLines';
import type { TextFile } from '../problem';

// `ps` of toolbox and of toybox, with or without threads.

export interface SeenTask {
  pid: number;
  /** Absent on a row that stands for a process. */
  tid?: number;
  user?: string;
  name: string;
  /** The kernel keeps 15 characters of a thread's name. */
  isWholeName: boolean;
}

const HEADER =
  /^[ \t]*(?:LABEL +)?(?:USER|UID) +PID +[A-Z].* (?:NAME|CMD|COMM|ARGS|COMMAND)[ \t]*$|^[ \t]*(?:(?:USER|UID) +)?PID +(?:(?:USER|UID|PPID|TID|TTY|TIME) +){0,5}(?:NAME|CMD|COMM|ARGS|COMMAND)[ \t]*$/m;

export function looksLikePs(text: string): boolean {
  return HEADER.test(text);
}

/** The columns in the middle may be blank, so the name is found by what stands just before it. */
function nameIn(row: string, columns: string[]): string | undefined {
  const nameAt = columns.findIndex((column) => /^(NAME|CMD|COMM|ARGS|COMMAND)$/.test(column));
  const before = columns[nameAt - 1];
  if (before === 'PC') return /\s[\da-f]{8,16} [A-Za-z] (.*)/.exec(row)?.[1];
  // STIME looks the same, and is followed by TTY and TIME.
  if (before === 'TIME') return /\d:\d\d:\d\d (?! *\S+ +[\d-]+:\d\d:\d\d )(.*)/.exec(row)?.[1];
  // Android 8 leaves the policy of a real-time thread blank.
  if (before === 'PCY')
    return row
      .split(/\s+/)
      .slice(nameAt - 1)
      .join(' ')
      .replace(/^[a-z?]{2} /, '');
  return before === 'S' ? /\s[A-Za-z] (\S+)/.exec(row)?.[1] : row.split(/\s+/).slice(nameAt).join(' ');
}

export function readPs(file: TextFile): SeenTask[] {
  const tasks: SeenTask[] = [];
  let columns: string[] = [];
  let process: { pid: number; size?: string } | undefined;
  for (const { text } of numberedLines(file)) {
    const cells = text.split(/\s+/);
    if (HEADER.test(text)) columns = cells;
    const cell = (column: string): string | undefined => cells[columns.indexOf(column)];
    const pid = wholeNumber(cell('PID'));
    const name = pid === undefined ? undefined : nameIn(text, columns)?.trim();
    if (pid === undefined || !name) continue;
    const user = cell('USER') ?? cell('UID');
    const tid = wholeNumber(cell('TID'));
    // Toolbox lists a thread below its process as if it were a child, with the same size.
    const size = cell('VSIZE');
    if (process && size && size !== '0' && size === process.size && wholeNumber(cell('PPID')) === process.pid) {
      tasks.push({ pid: process.pid, tid: pid, user, name, isWholeName: false });
      continue;
    }
    process = { pid, size };
    tasks.push({ pid, tid, user, name, isWholeName: tid === undefined });
  }
  return tasks;
}

/** A bugreport's wait channels give each process's whole command line. */
export function readWaitChannels(file: TextFile): SeenTask[] {
  return [...file.text.matchAll(/^(\d{1,9}) +(\S+)/gm)].map(([, pid, name = '']) => ({
    pid: Number(pid),
    name,
    isWholeName: true,
  }));
}
