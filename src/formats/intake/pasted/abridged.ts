import { lineFinder } from '../../../base/source';
import { hasManifestLines } from '../../app/manifest/manifestLines';
import { peekRoot, withoutComments } from '../../containers/xml';
import type { InputFile } from '../inputFile';
import { mendExcerpt } from './mendExcerpt';

// A manifest as a bug report shows it: between sentences, with "..." for what is left out, or as a few of its elements.

type Read = (text: string) => InputFile;

const COMPONENT = /<(?:activity|activity-alias|service|receiver|provider)\s[^<>]*android:name|<queries>/;
const FRAGMENT_ROOT = /^(application|activity|activity-alias|service|receiver|provider|queries)$/;
const QUOTED_OR_DOTS = /=\s*("[^"<]*"|'[^'<]*')|<!--[^]*?(?:-->|$)|(\[?(?:\.{3,}|…+)\]?)/g;
// It stays in the text, so that saved work still warns. No built manifest has such an attribute.
const MARK = 'tools:abridged=""';

const withMark = (text: string): string => {
  const end = withoutComments(text).search(/(?<=<manifest)\b/);
  return end < 0 ? text : `${text.slice(0, end)} ${MARK}${text.slice(end)}`;
};

export const isAbridged = (text: string): boolean => text.includes(`<manifest ${MARK}`);

const manifestIn = (file: InputFile): { requests: unknown[]; components: unknown[] } | undefined =>
  file.status === 'read' && file.content.kind === 'manifest' ? file.content.manifest : undefined;

/** Only the first block of code that holds a manifest, on its own lines. */
function fencedManifest(text: string): string | undefined {
  for (const { 1: code = '', 0: whole, index } of text.matchAll(/^[ \t]*```.*\n([^]*?)^[ \t]*```/gm))
    if (/<manifest\b/.test(code))
      return '\n'.repeat(lineFinder(text)(index + whole.indexOf('\n') + 1) - 1) + code.trimEnd();
  return undefined;
}

const blankDots = (text: string): string => text.replace(QUOTED_OR_DOTS, (whole, _, dots) => (dots ? ' ' : whole));

/** Dots in a component's tag may stand for `android:exported`, whose lack would fail the install. A resource is never judged. */
function withoutDots(text: string): string {
  return blankDots(
    text.replace(/(<(?:activity|activity-alias|service|receiver))(\s[^<>]*)/g, (whole, start: string, body: string) =>
      body.includes(':exported') || blankDots(body) === body
        ? whole
        : `${start} android:exported="@bool/not_shown"${body}`,
    ),
  );
}

/** Puts back the missing ends of a manifest. Its lines stay where they are. */
export function readMended(text: string, read: Read): InputFile {
  return read(withMark(mendExcerpt([text.replace(/[“”＂]/g, '"')], 'manifest')));
}

/** `plain` is how the text reads as it stands. A manifest that is merely cut off or wrong keeps its error. */
export function readAbridged(text: string, plain: InputFile, read: Read): InputFile {
  const isLines = plain.status === 'read' && plain.label === 'Manifest lines';
  const root = peekRoot(text);
  const isManifest = plain.status === 'read' ? plain.label === 'Manifest' : /<manifest\b/.test(text);
  const isFragment = plain.status === 'unrecognised' && root?.linesAbove === 0 && FRAGMENT_ROOT.test(root.name);
  if (!isLines && !isManifest && !isFragment) return plain;

  const fenced = plain.status === 'broken' || isLines ? fencedManifest(text) : undefined;
  if (fenced && hasManifestLines(fenced)) {
    const inner = readAbridged(fenced, read(fenced), read);
    if (manifestIn(inner) && (!isLines || requestsIn(inner) >= requestsIn(plain))) return inner;
  }

  const undotted = withoutDots(text);
  const hasGaps = undotted !== text && (plain.status !== 'read' || hasGapInside(text));
  const hasComponents = COMPONENT.test(withoutComments(text));
  if (isLines || isFragment ? !hasComponents && !(hasGaps && root?.name === 'manifest') : !hasGaps) return plain;

  // Mending also moves an element to where it belongs, which would hide a request that is in the wrong place.
  const strict = isManifest ? read(withMark(undotted)) : undefined;
  if (strict && manifestIn(strict) && (!hasComponents || /<application\b/.test(text))) return strict;
  const mended = readMended(undotted, read);
  return manifestIn(mended) && requestsIn(mended) >= requestsIn(plain) ? mended : plain;
}

const requestsIn = (file: InputFile): number => manifestIn(file)?.requests.length ?? 0;

/** The sentences around a manifest may have dots of their own. */
function hasGapInside(text: string): boolean {
  const markup = text.slice(Math.max(0, text.indexOf('<manifest')), text.lastIndexOf('>'));
  return blankDots(markup) !== markup;
}
