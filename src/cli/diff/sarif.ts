import { strToU8 } from 'fflate';
import { existsSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import about from '../../../package.json';
import { describeReleases, keyOfChange, type Change } from '../../analysis/review/change';
import { CHANGE_KINDS, type ChangeKind } from '../../analysis/review/kinds';
import { toHex } from '../../base/bytes';
import { unique } from '../../base/collections';
import { hashNow } from '../../base/hash';
import type { Source } from '../../base/source';
import { revealInvisible } from '../../base/words';
import type { InputFile } from '../../formats/intake/inputFile';
import type { Review } from '../../workspace/review/review';

/** Code scanning counts paths from the top of the repository. So does a file that came from git, and is not on disk. */
export function pathInRepository(path: string, root: string): string {
  return existsSync(path) ? relative(root, path) : path;
}

function uriOf(path: string, root: string): string {
  const inside = pathInRepository(path, root);
  return inside.startsWith('..') || isAbsolute(inside)
    ? pathToFileURL(path).href
    : inside.split(sep).map(encodeURIComponent).join('/');
}

/** SARIF makes links of square brackets, and placeholders of braces. */
const plain = (text: string): string =>
  revealInvisible(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');

/**
 * The lines of the new side that a change is shown at, the main one first. GitHub shows a result in a pull request only
 * on a line that changed, so the line of its cause comes first. A loss that has no line there gets the first of a file.
 */
export function placesOf({ source, side, cause }: Change, after: InputFile[]): Source[] {
  const isLoaded = (place: Source | undefined): place is Source => after.some(({ path }) => path === place?.file);
  const places = [cause?.source, side === 'after' ? source : undefined].filter(isLoaded);
  const manifest = after.find((file) => file.status === 'read' && file.content.kind === 'manifest');
  const file = (after.find(({ path }) => path === source?.file) ?? manifest ?? after[0])?.path ?? source?.file;
  return places.length > 0 || file === undefined ? places : [{ file, line: 1 }];
}

/** With its cause, and the releases if it does not hold on the one that was compared. */
export function sentenceOf({ message, nextStep, cause, releases }: Change, api: number): string {
  const where = releases && !releases.includes(api) ? ` That holds on ${describeReleases(releases)}.` : '';
  return `${message}${where}${cause ? ` The cause: ${cause.text}.` : ''} ${nextStep}`;
}

function ruleOf(id: ChangeKind): object {
  const [meaning, help] = CHANGE_KINDS[id];
  return {
    id,
    shortDescription: { text: id.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase()) },
    fullDescription: { text: meaning },
    help: { text: `${meaning} ${help}` },
  };
}

/** SARIF 2.1.0, with all that GitHub's code scanning requires. It keeps the results of each category apart. */
export function reviewAsSarif(
  { changes, elsewhere, apis }: Review,
  after: InputFile[],
  root: string,
  category?: string,
): object {
  const texts = new Map<string, string[]>();
  function locationOf({ file, line, endLine = line }: Source): object {
    const lines = texts.get(file) ?? after.find(({ path }) => path === file)?.text?.split('\n') ?? [];
    texts.set(file, lines);
    const startColumn = Math.max(0, lines[line - 1]?.search(/\S/) ?? 0) + 1;
    const endColumn = (lines[endLine - 1]?.trimEnd().length ?? 0) + 1;
    const region = { startLine: line, startColumn, endLine, endColumn };
    return { physicalLocation: { artifactLocation: { uri: uriOf(file, root) }, region } };
  }
  const all = [...changes, ...elsewhere];
  const kinds = unique(all.map(({ kind }) => kind));
  const seen = new Map<string, number>();
  function resultOf(change: Change): object {
    const [main, ...related] = placesOf(change, after).map(locationOf);
    const hash = toHex(hashNow('SHA-256', strToU8(keyOfChange(change))));
    seen.set(hash, (seen.get(hash) ?? 0) + 1);
    return {
      ruleId: change.kind,
      ruleIndex: kinds.indexOf(change.kind),
      level: change.severity,
      message: { text: plain(sentenceOf(change, apis.after)) },
      locations: main ? [main] : [],
      relatedLocations: related.map((location, index) => ({ id: index + 1, ...location })),
      // GitHub reads only the first. It is of the change and not of its line, so an alert outlives edits around it.
      partialFingerprints: { primaryLocationLineHash: `${hash.slice(0, 16)}:${seen.get(hash)}`, 'change/v1': hash },
      properties: { releases: change.releases },
    };
  }
  const driver = { name: 'Sandglass', version: about.version, rules: kinds.map(ruleOf) };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver },
        automationDetails: category === undefined ? undefined : { id: category },
        columnKind: 'utf16CodeUnits',
        results: all.map(resultOf),
      },
    ],
  };
}
