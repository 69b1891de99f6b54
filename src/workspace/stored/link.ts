import { strToU8, zlibSync } from 'fflate';
import { Damaged, fromBase64, fromUtf8, orDamage, toBase64 } from '../../base/bytes';
import { chunksOf, sourceOf } from '../../base/byteSource';
import { LIMITS } from '../../formats/limits';
import { collect, decompress } from '../../formats/containers/streams';
import { readStored } from './readStored';
import type { Restored, Stored } from './format';

/** Browsers take far more, but a comment on a pull request holds 65,536 characters in all, and chat tools fewer. */
export const LONGEST_LINK = 32_000;
const PREFIX = '#w=1.';

/** The URL fragment, which a browser never sends to the server. */
export function toFragment(stored: Stored): string {
  const packed = zlibSync(strToU8(JSON.stringify(stored)));
  return PREFIX + toBase64(packed).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export async function fromFragment(fragment: string): Promise<Restored> {
  const ask = 'Ask for the link again, or for a workspace file. Some tools cut long links.';
  if (!fragment.startsWith(PREFIX))
    throw /^#w=\d+\./.test(fragment)
      ? new Damaged('It was made by a newer Sandglass.', 'Reload the page, or update Sandglass.')
      : new Damaged('It is cut short or damaged.', ask);
  // Prose may leave its full stop or bracket on the end of a link.
  const packed = fromBase64(
    fragment
      .slice(PREFIX.length)
      .replace(/[.,;)>]{1,3}$/, '')
      .replaceAll('-', '+')
      .replaceAll('_', '/'),
  );
  const json =
    packed &&
    (await orDamage(() =>
      collect(decompress(chunksOf(sourceOf(packed)), 'deflate', 'It'), LIMITS.keptCharacters, 'What it unpacks to'),
    ));
  if (!json || json instanceof Damaged)
    throw new Damaged(json?.message.includes('limit') ? json.message : 'It is cut short or damaged.', ask);
  return readStored(fromUtf8(json));
}
