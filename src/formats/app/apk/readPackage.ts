import { Damaged, hasMagic, orDamage, toBase64 } from '../../../base/bytes';
import { decodeText } from '../../../base/decodeText';
import { LIMITS } from '../../limits';
import type { Scheme } from '../../signing/scheme';
import { NAMESPACES } from '../../containers/xml';
import { printXml, type PrintedXml, type XmlTree } from '../../containers/xmlTree';
import { readEntryBytes, readNamed, type Zip } from '../../containers/zip';
import { looksLikeBinaryXml, readBinaryXml } from './binaryXml';
import type { PackageFacts } from './packageFacts';
import { readProtoTable, readProtoXml } from './protoXml';
import { iconPathsOf, labelOf, needsResources, resolveReferences } from './resolve';
import { readResourceTable, type ResourceTable } from './resourceTable';
import { readLayout } from './zipLayout';

/** A manifest out of a built package, as text. */
export interface UnpackedManifest {
  /** Its place inside a bundle that has several. */
  module?: string;
  text: string;
  /** Set where the text was printed from a compiled manifest. */
  rootIn?: PrintedXml['rootIn'];
  facts: PackageFacts;
  /** What could not be read. The manifest stands without it. */
  damage?: Damaged;
}

const MANIFEST = 'AndroidManifest.xml';
const MODULE_MANIFEST = /^([^/]+)\/manifest\/AndroidManifest\.xml$/;
// A larger table, such as the framework's, is read only when a value that matters is in it.
const MOST_BYTES_FOR_A_LABEL = 24 * 1024 * 1024;
const MOST_ICON_BYTES = 96 * 1024;
const IMAGE_TYPES = { png: '\x89PNG', webp: 'RIFF', jpeg: '\xff\xd8\xff' };

const readSchemes = async (zip: Zip): Promise<Scheme[]> => (await import('../../signing/readSchemes')).readSchemes(zip);

export function isPackage({ directory }: Zip): boolean {
  return directory.has(MANIFEST) || directory.has(`base/manifest/${MANIFEST}`);
}

export function printManifest(root: XmlTree): PrintedXml {
  if (root.name !== 'manifest')
    throw new Damaged(
      `This compiled XML is a <${root.name}>, and no manifest.`,
      'Open the APK, or its AndroidManifest.xml.',
    );
  return printXml({ ...root, attributes: [['xmlns:android', NAMESPACES.android], ...root.attributes] });
}

/** Reads an APK, an app bundle or a library. Signatures are read too, but not yet held against the content. */
export async function readPackage(zip: Zip): Promise<UnpackedManifest[]> {
  if (zip.directory.repeatedName)
    throw new Damaged(
      `The archive has two entries named ${zip.directory.repeatedName}, so Android refuses it.`,
      'Build it anew.',
    );
  const bytes = await readNamed(zip, MANIFEST);
  if (!bytes) return readBundle(zip);
  const text = looksLikeBinaryXml(bytes) ? undefined : decodeText(bytes)?.text;
  if (text !== undefined) return [{ text, facts: { form: 'aar' } }];
  const unpacked = await withResources(zip, readBinaryXml(bytes), '', 'resources.arsc', readResourceTable);
  return [
    { ...unpacked, facts: { ...unpacked.facts, schemes: await readSchemes(zip), layout: await readLayout(zip) } },
  ];
}

async function readBundle(zip: Zip): Promise<UnpackedManifest[]> {
  const modules: UnpackedManifest[] = [];
  for (const entry of zip.directory.entries.values()) {
    const module = MODULE_MANIFEST.exec(entry.name)?.[1];
    if (!module) continue;
    const unpacked = await withResources(
      zip,
      readProtoXml(await readEntryBytes(zip, entry)),
      `${module}/`,
      'resources.pb',
      readProtoTable,
    );
    const facts: PackageFacts = { ...unpacked.facts, form: 'aab' };
    if (module === 'base') modules.unshift({ ...unpacked, facts: { ...facts, schemes: await readSchemes(zip) } });
    else modules.push({ ...unpacked, module, facts });
  }
  return modules;
}

async function withResources(
  zip: Zip,
  manifest: XmlTree,
  folder: string,
  tableName: string,
  readTable: (bytes: Uint8Array) => ResourceTable,
): Promise<UnpackedManifest> {
  const result = await orDamage(async (): Promise<UnpackedManifest> => {
    const isNeeded = needsResources(manifest);
    const isWanted = isNeeded || (zip.directory.find(folder + tableName)?.size ?? 0) <= MOST_BYTES_FOR_A_LABEL;
    const bytes = isWanted ? await readNamed(zip, folder + tableName, LIMITS.resourceTableBytes) : undefined;
    const table: ResourceTable = bytes ? readTable(bytes) : () => [];
    const icon = await readIcon(
      zip,
      iconPathsOf(manifest, table).map((path) => folder + path),
    );
    return {
      ...printManifest(isNeeded ? resolveReferences(manifest, table) : manifest),
      facts: { form: 'apk', label: labelOf(manifest, table), icon },
    };
  });
  return result instanceof Damaged ? { ...printManifest(manifest), facts: { form: 'apk' }, damage: result } : result;
}

/** Only a bitmap is shown. A vector or adaptive icon would have to be drawn. */
async function readIcon(zip: Zip, paths: string[]): Promise<string | undefined> {
  for (const entry of paths.slice(0, 12).flatMap((path) => zip.directory.find(path) ?? [])) {
    if (entry.size > MOST_ICON_BYTES) continue;
    const bytes = await readEntryBytes(zip, entry);
    const type = Object.entries(IMAGE_TYPES).find(([, magic]) => hasMagic(bytes, magic))?.[0];
    if (type) return `data:image/${type};base64,${toBase64(bytes)}`;
  }
  return undefined;
}
