import { readManifest } from '../../formats/app/manifest/manifest';
import { parseXml } from '../../formats/containers/xml';
import { readPackagesList } from '../../formats/device/packages/packagesList';
import type { InputFile } from '../../formats/intake/inputFile';

/** The kinds of the first visit's files are known, so it need not load every reader to tell them apart. */
export function readFirstVisit(path: string, text: string): InputFile {
  const file = { path, text, warn: () => undefined };
  const read = { status: 'read' as const, path, text, warnings: [] };
  return path === 'packages.list'
    ? { ...read, label: 'Package list', content: { kind: 'packages-list', packages: readPackagesList(file) } }
    : { ...read, label: 'Manifest', content: { kind: 'manifest', manifest: readManifest(parseXml(file), file) } };
}
