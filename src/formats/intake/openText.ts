import { decodeText } from '../../base/decodeText';
import { LIMITS } from '../limits';
import { failed, wholeOf, type Opened, type Opening } from './opened';
import { readText } from './readText';
import { sieveFor, sieveText } from './sieve';
import { explainBinary, explainSieved } from './unrecognised';

/** Reads a text whole, or as a stream if it is of a kind that can be very long. */
export async function openText({ raw, head }: Opening): Promise<Opened[]> {
  const { path, inFolder } = raw;
  const start = decodeText(head.subarray(0, head.length & ~1));
  const isLong = (raw.size ?? 0) > LIMITS.textBytes;
  const sieve = start && sieveFor(start.text, isLong && !inFolder);
  if (start && sieve) {
    const text = await sieveText(raw.chunks(), start.encoding, head.includes(0x0a) ? '\n' : '\r', sieve);
    const file = readText(path, text, inFolder);
    return [
      file.status === 'read'
        ? { file }
        : failed(path, file.status, file.status === 'broken' ? file.problem : explainSieved(start.text, isLong)),
    ];
  }
  const text = start && !isLong ? decodeText(await wholeOf(raw))?.text : undefined;
  if (text !== undefined) return [{ file: readText(path, text, inFolder) }];
  return [failed(path, 'unrecognised', explainBinary(head, path))];
}
