import { sectionsOf } from '../bugreport';
import type { TextFile } from '../../problem';
import { parseXml } from '../../containers/xml';
import { factsInProperties } from '../image/buildProperties';
import { appOpsIn } from './appOps';
import { looksLikeDumpsys, readDumpsys } from './dumpsys';
import { readPackagesXml } from './packagesXml';
import type { DeviceRecord } from './record';

/** The packages of a bugreport. Its `packages.xml`, where it has one, is used only if the dump is missing. */
export function recordOfBugreport(file: TextFile): DeviceRecord | undefined {
  const sections = sectionsOf(file).filter(({ kind }) => kind === 'packages');
  const dump = sections.find(({ body }) => looksLikeDumpsys(body));
  const settings = sections.find(({ body }) => body.includes('</packages>'));
  const appOps = sections.filter(({ title }) => title === 'appops').flatMap(appOpsIn);
  const record = dump
    ? readDumpsys({ ...dump, text: dump.body }, dump.linesAbove)
    : settings && readPackagesXml(parseXml(settings), settings);
  if (!record && appOps.length === 0) return undefined;
  const facts = factsInProperties(file);
  const empty = { packages: [], sharedUsers: [], permissions: [], listsRuntimeGrants: false };
  return { ...(record ?? empty), ...facts, release: facts.release ?? record?.release, appOps };
}
