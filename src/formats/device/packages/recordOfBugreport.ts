import { sectionsOf } from '../bugreport';
import type { TextFile } from '../../problem';
import { parseXml } from '../../containers/xml';
import { allowlistModeIn, releaseInProperties } from '../image/buildProperties';
import { looksLikeDumpsys, readDumpsys } from './dumpsys';
import { readPackagesXml } from './packagesXml';
import type { DeviceRecord } from './record';

/** The packages of a bugreport. Its `packages.xml`, where it has one, is used only if the dump is missing. */
export function recordOfBugreport(file: TextFile): DeviceRecord | undefined {
  const sections = sectionsOf(file).filter(({ kind }) => kind === 'packages');
  const dump = sections.find(({ text }) => looksLikeDumpsys(text));
  const settings = sections.find(({ text }) => text.includes('</packages>'));
  const record = dump ? readDumpsys(dump) : settings && readPackagesXml(parseXml(settings), settings);
  return (
    record && { ...record, release: releaseInProperties(file) ?? record.release, allowlistMode: allowlistModeIn(file) }
  );
}
