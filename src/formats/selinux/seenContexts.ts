import { lineFinder, type Source } from '../../base/source';

/** A process in the output of `ps -Z`. */
export interface SeenContext {
  context: string;
  /** A name such as `u0_a57`, or a number. */
  user: string;
  /** Where threads are listed, only its last 15 characters. */
  name: string;
  source: Source;
}

const ROW = /^[ \t]*(u:r:\w+:s0\S*) +(\S+) +(\d+) .*?(\S+)[ \t]*$/gm;

/** From any text that holds such rows. Of a process's threads, the first is the process. */
export function readSeenContexts(path: string, text: string): SeenContext[] {
  if (!text.includes('u:r:')) return [];
  const lineOf = lineFinder(text);
  const byPid = new Map<string, SeenContext>();
  for (const { 1: context = '', 2: user = '', 3: pid = '', 4: name = '', index } of text.matchAll(ROW))
    if (!byPid.has(pid)) byPid.set(pid, { context, user, name, source: { file: path, line: lineOf(index) } });
  return [...byPid.values()];
}
