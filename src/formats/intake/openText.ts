import { decodeText, type DecodedText } from '../../base/decodeText';
import { lineFinder } from '../../base/source';
import { looksLikeTextTrace, textTraceAsText } from '../capture/ftrace';
import { withoutComments } from '../containers/xml';
import { startsAsDumpsys } from '../device/packages/dumpsys';
import { LIMITS } from '../limits';
import { failed, wholeOf, withWarning, type Fault, type Opened, type Opening } from './opened';
import { looksLikeDiff } from './pasted/gitDiff';
import { openDiff } from './pasted/openDiff';
import { withoutPrefixes } from './pasted/prefixes';
import type { RawFile } from './rawFile';
import { readText } from './readText';
import { sieveFor, sieveText } from './sieve';
import { explainBinary, explainSieved } from './unrecognised';

/** Reads a text whole, or as a stream if it is of a kind that can be very long. */
export async function openText({ raw, head }: Opening): Promise<Opened[]> {
  const { path, inFolder } = raw;
  const start = decodeText(head.subarray(0, head.length & ~1), { allowsNul: true });
  const isLong = await isLongText(raw);
  const sieve = start && sieveFor(start.text, isLong);
  // A systrace page starts with megabytes of its viewer, so any text too long to be something else is tried as a trace.
  if (start && (sieve || looksLikeTextTrace(start.text, raw.size) || (isLong && !inFolder))) {
    const stream = [raw.chunks(), start.encoding, head.includes(0x0a) ? '\n' : '\r'] as const;
    const text = sieve ? await sieveText(...stream, sieve) : await textTraceAsText(...stream);
    const file = readText(path, text, inFolder);
    return [
      file.status === 'read'
        ? { file }
        : failed(path, file.status, file.status === 'broken' ? file.problem : explainSieved(start.text, isLong)),
    ];
  }
  const isDump = start !== undefined && (startsAsDumpsys(start.text) || /^----- pid /m.test(start.text));
  const isText = start && !isLong && (isDump || !start.hadNul);
  const decoded = isText ? decodeText(await wholeOf(raw), { allowsNul: isDump }) : undefined;
  if (!decoded) return [failed(path, 'unrecognised', explainBinary(head, path))];
  // A source tree's patches are no part of it.
  const bare = inFolder || !/@@ -|\+[ \t]*</.test(decoded.text) ? '' : withoutPrefixes(decoded.text);
  if (looksLikeDiff(bare)) return openDiff(path, bare);
  return [{ file: withWarning(readText(path, decoded.text, inFolder), doubtOf(decoded)) }];
}

/** A compressed stream has to be unpacked this far to tell. */
async function isLongText({ size, chunks }: RawFile): Promise<boolean> {
  if (size !== undefined) return size > LIMITS.textBytes;
  let seen = 0;
  for await (const { length } of chunks()) if ((seen += length) > LIMITS.textBytes) return true;
  return false;
}

/** A guess that only comments depend on does no harm. */
function doubtOf({ text, encoding, isGuess }: DecodedText): Fault | undefined {
  const first = isGuess ? withoutComments(text).search(/^(?![ \t]*(#|\/?\*|\/\/)).*[^\p{ASCII}]/mu) : -1;
  if (first < 0) return undefined;
  return {
    cause: `The text is not UTF-8. It is read as ${encoding}, which is a guess, so letters such as those on line ${lineFinder(text)(first)} may be wrong.`,
    remedy: 'Save it as UTF-8.',
  };
}
