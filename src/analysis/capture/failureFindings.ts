import { groupBy, uniqueBy } from '../../base/collections';
import { count } from '../../base/words';
import type { LoggedCall } from '../../formats/capture/debugfs';
import { MOST_EVIDENCE, type CaptureFinding } from './captureFindings';

const COMMANDS: Record<number, string | undefined> = {
  0x7205: 'BR_DEAD_REPLY',
  0x7211: 'BR_FAILED_REPLY',
  0x7212: 'BR_FROZEN_REPLY',
  0x7214: 'BR_TRANSACTION_PENDING_FROZEN',
};
const ERRNOS: Record<number, [name: string, meaning: string] | undefined> = {
  1: ['EPERM', 'SELinux or the object refused it, or it carried a file descriptor that the object does not accept'],
  3: ['ESRCH', 'the other process was dying'],
  9: ['EBADF', 'it carried a file descriptor that is not open'],
  12: ['ENOMEM', 'the kernel had no memory for it'],
  14: ['EFAULT', 'its data could not be copied'],
  22: ['EINVAL', 'its handle or its data is not valid'],
  28: ['ENOSPC', "the receiver's buffer had no room"],
  71: ['EPROTO', "it does not fit the thread's stack of calls"],
};

function decodeFailure({ error, handle, toPid }: LoggedCall): { code: string; meaning: string; story: string } {
  if (!error) return { code: 'no recorded error', meaning: 'this kernel does not log why', story: 'too-large' };
  const command = COMMANDS[error.command] ?? `return ${error.command}`;
  const [errno = String(error.errno), meaning = 'the driver refused it'] = ERRNOS[-error.errno] ?? [];
  const code = error.errno ? `${command} (${errno})` : command;
  if (command.includes('FROZEN')) return { code, meaning: 'the receiver was frozen', story: 'frozen' };
  if (command === 'BR_DEAD_REPLY' && errno === 'EINVAL' && handle === 0 && toPid === 0)
    return {
      code: `${code} on handle 0`,
      meaning: 'there was no object to call, so servicemanager was not running',
      story: 'server-dies',
    };
  if (command === 'BR_DEAD_REPLY') return { code, meaning: 'the other process had died', story: 'server-dies' };
  // Whatever the cause, the caller meets BR_FAILED_REPLY as in this story.
  return { code, meaning, story: 'too-large' };
}

export function failureFindings(log: LoggedCall[]): CaptureFinding[] {
  // A failure can stand in both logs.
  const failed = uniqueBy(
    log.filter(({ hasFailed }) => hasFailed),
    (entry) => entry.id || entry,
  );
  return [...groupBy(failed, (entry) => decodeFailure(entry).code).values()].flatMap((alike): CaptureFinding[] => {
    if (!alike[0]) return [];
    const { code, meaning, story } = decodeFailure(alike[0]);
    const evidence = alike.slice(0, MOST_EVIDENCE).map(({ kind, fromPid, fromTid, toPid, handle, size, source }) => ({
      text: `A ${kind === 'async' ? 'one-way call' : kind} of ${size} bytes from ${fromPid}:${fromTid} to ${toPid ? `pid ${toPid}` : `handle ${handle}`}.`,
      source,
    }));
    return [
      {
        code: 'failed-transaction',
        severity: code.includes('ENOSPC') ? 'warning' : 'note',
        title: 'Failed transactions',
        message: `${count(alike.length, 'transaction')} failed earlier with ${code}: ${meaning}.`,
        story,
        tids: [],
        source: alike[0].source,
        evidence,
      },
    ];
  });
}
