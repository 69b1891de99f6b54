import { strToU8 } from 'fflate';
import { existsSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { keyOfChange, type Change } from '../../analysis/review/change';
import { toHex } from '../../base/bytes';
import { unique } from '../../base/collections';
import { hashNow } from '../../base/hash';
import { revealInvisible } from '../../base/words';
import type { InputFile } from '../../formats/intake/inputFile';
import type { Review } from '../../workspace/review/review';

/** Code scanning counts paths from the top of the repository. So does a file that came from git, and is not on disk. */
function uriOf(path: string, root: string): string {
  const inside = existsSync(path) ? relative(root, path) : path;
  return inside.startsWith('..') || isAbsolute(inside)
    ? pathToFileURL(path).href
    : inside.split(sep).map(encodeURIComponent).join('/');
}

/** SARIF makes links of square brackets, and placeholders of braces. */
const plain = (text: string): string =>
  revealInvisible(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');

/** SARIF 2.1.0. Code scanning wants a place in the new tree for each result, so a loss is put on the first line of a new file. */
export function reviewAsSarif({ changes }: Review, after: InputFile[], version: string, root: string): object {
  function locationOf({ source, side }: Change): object[] {
    const same = after.find(({ path }) => path === source?.file);
    const path = (same ?? after[0])?.path ?? source?.file;
    const region =
      same && source && side === 'after'
        ? { startLine: source.line, endLine: source.endLine ?? source.line }
        : { startLine: 1 };
    return path === undefined ? [] : [{ physicalLocation: { artifactLocation: { uri: uriOf(path, root) }, region } }];
  }
  const kinds = unique(changes.map(({ kind }) => kind));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            name: 'Sandglass',
            version,
            rules: kinds.map((id) => ({
              id,
              shortDescription: { text: id.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase()) },
            })),
          },
        },
        results: changes.map((change) => ({
          ruleId: change.kind,
          ruleIndex: kinds.indexOf(change.kind),
          level: change.severity,
          message: { text: plain(`${change.message} ${change.nextStep}`) },
          locations: locationOf(change),
          partialFingerprints: { 'change/v1': toHex(hashNow('SHA-256', strToU8(keyOfChange(change)))) },
        })),
      },
    ],
  };
}
