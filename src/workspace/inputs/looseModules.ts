import { moduleOfManifest, type ModuleManifests } from '../../formats/app/gradle/moduleManifests';
import { scanManifestLines } from '../../formats/app/manifest/manifestLines';
import { parseXml } from '../../formats/containers/xml';
import type { ReadFile } from '../../formats/intake/inputFile';

/** A manifest that was opened by itself, as the merger takes it. */
export function looseModule({ path, text, label, facts }: ReadFile, isLibrary: boolean): ModuleManifests {
  const file = { path, text, warn: () => undefined };
  const root = label === 'Manifest lines' ? scanManifestLines(file) : parseXml(file);
  return moduleOfManifest(root, isLibrary ? path : undefined, facts !== undefined);
}
