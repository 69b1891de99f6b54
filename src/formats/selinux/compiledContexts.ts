import { ByteReader, Damaged, fromUtf8 } from '../../base/bytes';

const NEWEST_VERSION = 5;
/** By the top four bits of a mode. */
const KINDS: Record<number, string> = { 1: '-p', 2: '-c', 4: '-d', 6: '-b', 8: '--', 10: '-l', 12: '-s' };

/** Android 7's `file_contexts.bin`, as the text that it was compiled from. */
export function printCompiledContexts(bytes: Uint8Array): string {
  const reader = new ByteReader(bytes, 'The compiled file_contexts');
  reader.u32();
  const version = reader.u32();
  if (version > NEWEST_VERSION)
    throw new Damaged(`This file_contexts is compiled in version ${version}.`, 'Bring the text that it was made from.');
  const text = (): string => fromUtf8(reader.take(reader.u32())).replace(/\0$/, '');
  // From PCRE2 on, a pattern's compiled form is one block and not two.
  const isPcre2 = version >= 2 && parseInt(text()) >= 10;
  if (version >= 5) text();
  for (let stems = reader.u32(); stems > 0; stems--) reader.skip(reader.u32() + 1);
  const lines: string[] = [];
  for (let specs = reader.u32(); specs > 0; specs--) {
    const [context, pattern, kind] = [text(), text(), KINDS[reader.u32() >> 12]];
    reader.skip(version >= 4 ? 12 : 8);
    for (let blocks = isPcre2 ? 1 : 2; blocks > 0; blocks--) reader.skip(reader.u32());
    lines.push([pattern, kind, context].filter(Boolean).join(' '));
  }
  return `${lines.join('\n')}\n`;
}
