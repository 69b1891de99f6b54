import * as v from 'valibot';
import type { Zip } from '../../containers/zip';
import type { ZipEntry } from '../../containers/zipDirectory';

/** What an installer may object to in the way that an APK is zipped. */
export const LAYOUT_SCHEMA = v.array(
  v.picklist(['packed-resources', 'unaligned-resources', 'no-dex', 'packed-dex', 'packed-libraries']),
);
export type ZipLayout = v.InferOutput<typeof LAYOUT_SCHEMA>;

const LOCAL_HEADER_BYTES = 30;
const LIBRARY = /^lib\/[^/]+\/lib[^/]*\.so$/;
const isPacked = (entry: ZipEntry | undefined): boolean => entry !== undefined && entry.method !== 0;

async function isUnaligned({ source }: Zip, { headerOffset }: ZipEntry): Promise<boolean> {
  if (headerOffset + LOCAL_HEADER_BYTES > source.size) return false;
  // The low bytes of the lengths of the name and the extra field settle it.
  const [name = 0, , extra = 0] = await source.read(headerOffset + LOCAL_HEADER_BYTES - 4, 4);
  return (headerOffset + LOCAL_HEADER_BYTES + name + extra) % 4 !== 0;
}

export async function readLayout(zip: Zip): Promise<ZipLayout | undefined> {
  const { directory } = zip;
  const [table, dex] = [directory.find('resources.arsc'), directory.find('classes.dex')];
  const layout: ZipLayout = [];
  if (isPacked(table)) layout.push('packed-resources');
  else if (table && (await isUnaligned(zip, table))) layout.push('unaligned-resources');
  if (!dex || isPacked(dex)) layout.push(dex ? 'packed-dex' : 'no-dex');
  if (directory.names.some((name) => LIBRARY.test(name) && isPacked(directory.find(name))))
    layout.push('packed-libraries');
  return layout.length > 0 ? layout : undefined;
}
