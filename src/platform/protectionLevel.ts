import { unique } from '../base/collections';
import table from '../formats/app/manifest/protectionFlags.json';
import { PROTECTION_BASES, RENAMED_PROTECTION_FLAGS } from '../formats/app/manifest/protectionNames';

export type ProtectionBase = 'normal' | 'dangerous' | 'signature' | 'internal';

export interface ProtectionLevel {
  base: ProtectionBase;
  /** Under today's names: `system` is `privileged`. */
  flags: string[];
  /** As written, or spelled out when it was a number. */
  text: string;
}

const BITS = new Map<string, number>([
  ...PROTECTION_BASES.map((name, bits): [string, number] => [name, bits]),
  ...table.flags.map(({ name, bit }): [string, number] => [name, bit]),
]);

// A framework's thousand permissions have a hundred levels among them.
const MOST_REMEMBERED = 4096;
const parsed = new Map<string, ProtectionLevel | undefined>();

/** Reads names joined by `|`, or the number that a decoded APK shows. Returns nothing for anything else. */
export function parseProtectionLevel(written: string | undefined, api: number): ProtectionLevel | undefined {
  const key = `${api} ${written ?? ''}`;
  if (parsed.size > MOST_REMEMBERED) parsed.clear();
  if (!parsed.has(key)) parsed.set(key, parse(written, api));
  return parsed.get(key);
}

function parse(written: string | undefined, api: number): ProtectionLevel | undefined {
  const text = written?.trim() || 'normal';
  const isNumber = /^(0x[\da-f]{1,8}|\d{1,9})$/i.test(text);
  let bits = isNumber ? Number(text) : 0;
  for (const word of isNumber ? [] : text.split('|')) {
    const value = BITS.get(word.trim());
    if (value === undefined) return undefined;
    bits |= value;
  }
  const base = PROTECTION_BASES[bits & 0xf];
  if (!base) return undefined;

  const known = table.flags.filter(({ bit, from }) => bits & bit && from <= api).map(({ bit }) => bit);
  const flags = table.flags
    .filter(({ name, bit }) => known.includes(bit) && !RENAMED_PROTECTION_FLAGS.includes(name))
    .map(({ name }) => name);
  const spelled = isNumber ? [base, ...flags].join('|') : text;
  return base === 'signatureOrSystem'
    ? { base: 'signature', flags: unique(['privileged', ...flags]), text: spelled }
    : { base, flags, text: spelled };
}
