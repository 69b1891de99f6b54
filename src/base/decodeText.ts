export interface DecodedText {
  /** With `\n` line ends and no byte-order mark. */
  text: string;
  encoding: string;
  /** Neither the text nor its bytes say which encoding it has. */
  isGuess: boolean;
  hadNul: boolean;
}

const SAMPLE_BYTES = 4096;

/** Decodes a text file however it was saved. Returns nothing for binary data, unless NUL bytes are allowed: they become spaces. */
export function decodeText(bytes: Uint8Array, { allowsNul = false } = {}): DecodedText | undefined {
  const known = knownEncoding(bytes);
  const encoding = known ?? guessedEncoding(bytes);
  const text = tidy(new TextDecoder(encoding).decode(bytes));
  const hadNul = text.includes('\0');
  if (hadNul && !allowsNul) return undefined;
  return { text: hadNul ? text.replaceAll('\0', ' ') : text, encoding, isGuess: !known, hadNul };
}

function knownEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  const unmarked = unmarkedUtf16(bytes.subarray(0, SAMPLE_BYTES));
  if (unmarked) return unmarked;
  // A declaration often outlives a conversion, so valid UTF-8 outranks it.
  if (decodesAs('utf-8', bytes)) return 'utf-8';
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 512)))?.[1];
  return declared && !/^utf/i.test(declared) && decodesAs(declared, bytes) ? declared.toLowerCase() : undefined;
}

function guessedEncoding(bytes: Uint8Array): string {
  if (!highBytesComeInRuns(bytes)) return 'windows-1252';
  // Russian's small letters fill the last 32 values, and its capitals the 32 before. Chinese spreads over three times as many.
  const from = (least: number): number => bytes.reduce((sum, byte) => sum + Number(byte >= least), 0);
  const high = from(0x80);
  if (from(0xe0) > high * 0.6 && from(0xc0) > high * 0.9) return 'windows-1251';
  return decodesAs('gbk', bytes) ? 'gbk' : 'windows-1252';
}

/** Mostly-ASCII UTF-16 has a zero in every other byte. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number => sample.filter((byte, at) => at % 2 === parity && byte === 0).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 8 || even === odd) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Chinese takes two high bytes a character; an accented Latin letter usually stands among ASCII. */
function highBytesComeInRuns(bytes: Uint8Array): boolean {
  const isHigh = (at: number): boolean => (bytes[at] ?? 0) >= 0x80;
  let balance = 0;
  for (let at = 0; at < bytes.length; at++) if (isHigh(at)) balance += isHigh(at - 1) || isHigh(at + 1) ? 1 : -1;
  return balance > 0;
}

function decodesAs(encoding: string, bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/* eslint-disable no-control-regex -- control characters are what this removes */
function tidy(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  // An old adb shell on Windows ends lines with CR CR LF.
  return withoutCopyMarks(
    text
      .slice(0, end)
      .replace(/^\ufeff+/gm, '')
      .replace(/\r{1,2}\n|\r/g, '\n'),
  );
}

/** Removes the colours of a copied terminal, and evens the spaces of a copied web page. */
export function withoutCopyMarks(text: string): string {
  return text.replace(/\x1b\[[\d;?]*[A-Za-z]/g, '').replace(/[\u00a0\u2002-\u200a\u202f\u3000]/g, ' ');
}
