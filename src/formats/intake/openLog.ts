import { Damaged, orDamage } from '../../base/bytes';
import { decodeText } from '../../base/decodeText';
import { count } from '../../base/words';
import { looksLikeBugreport } from '../device/bugreport';
import { LIMITS } from '../limits';
import { EXCERPT_SUFFIX } from '../log/excerpt';
import { looksLikeLog, looksLikeLogcat } from '../log/logLine';
import { holdsCapture, type InputFile } from './inputFile';
import { withWarning, type Opened, type Opening } from './opened';
import { openText } from './openText';
import { readText } from './readText';

const LOG_NAME = /\.log$|(?:^|\/)[^/]*(?:logcat|dmesg|kmsg|crash)[^/]*\.txt$/i;
/** XML, but for the tags that a forum puts around a log; and what a failed export of a device's packages leaves. */
const NO_LOG =
  /^\s*<(?!(?:details|summary|pre|code|p|b)>)[?!a-z]|^.{0,80}packages\.(?:list|xml).{0,40}Permission denied\s*$/i;

/** A text that is none of the other kinds is searched for errors. A dump may hold both. */
export async function openTextOrLog(opening: Opening): Promise<Opened[]> {
  const { raw, head } = opening;
  const start = decodeText(head.subarray(0, head.length & ~1));
  const isBugreport = looksLikeBugreport(start?.text ?? '');
  const isSought = !raw.inFolder || isBugreport || LOG_NAME.test(raw.path);
  if (!start || !isSought || raw.project || NO_LOG.test(start.text)) return openText(opening);

  const isLong = (raw.size ?? 0) > LIMITS.textBytes;
  const isLog = !isBugreport && looksLikeLog(start.text);
  const asText = isLong && isLog ? [] : await orDamage(() => openText(opening));
  // A capture is kept whole, which a logcat must not be, whatever stacks it holds.
  const isPrivate = isLog && raw.wantsLogs && looksLikeLogcat(start.text);
  const opened = (asText instanceof Damaged ? [] : asText).filter(({ file }) => !(isPrivate && holdsCapture(file)));
  const read = opened.filter(({ file }) => standsByItself(file));
  const isDump = read.some(({ file }) => file.status === 'read' && file.content.kind === 'dump');
  if (read.length > 0 && !(isDump ? raw.wantsLogs && (isBugreport || !isLong) : isLog)) return opened;

  const { readLog } = await import('../log/readLog');
  const { excerpt, errorCount, passedOver } = await readLog(raw.chunks(), { ...start, isBugreport });
  if (errorCount === 0 && (read.length > 0 || !isLog || opened.some(({ file }) => file.status === 'read'))) {
    if (asText instanceof Damaged) throw asText;
    return opened;
  }
  const fault = {
    cause: `${count(passedOver, 'more error')} of the kinds shown had no room.`,
    remedy: 'Mend these, or open a part of the log.',
  };
  const log = readText(raw.path + (read.length > 0 ? EXCERPT_SUFFIX : ''), excerpt);
  return [...read, { file: withWarning(log, passedOver > 0 ? fault : undefined) }];
}

/** An error that quotes a tag or a path is still no manifest or listing. */
function standsByItself(file: InputFile): boolean {
  if (file.status !== 'read') return false;
  return (
    file.content.kind === 'dump' ||
    /<manifest\s/.test(file.text) ||
    readText(file.path, file.text, true).status === 'read'
  );
}
