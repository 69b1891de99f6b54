import { Failure } from './failure';

/** What messages and results call the file `-`. */
export const STANDARD_INPUT = '(standard input)';

let bytes: Promise<Uint8Array> | undefined;

/** It is read once, so `-` may be named twice. */
export function readStandardInput(): Promise<Uint8Array> {
  if (process.stdin.isTTY)
    throw new Failure('-: Nothing is piped in. Pipe a file or a command into it, or name a file.');
  return (bytes ??= import('node:stream/consumers').then(({ buffer }) => buffer(process.stdin)));
}
