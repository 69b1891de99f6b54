import { Damaged, orDamage } from '../../base/bytes';
import type { Progress } from '../../base/byteSource';
import { compareText, uniqueBy } from '../../base/collections';
import { readBinaryXml } from '../app/apk/binaryXml';
import { isPackage, printManifest, readPackage, type UnpackedManifest } from '../app/apk/readPackage';
import { pathsThatMatter } from '../app/gradle/projectPaths';
import { readTar } from '../containers/tar';
import { openZip, type Zip } from '../containers/zip';
import { LIMITS } from '../limits';
import type { InputFile } from './inputFile';
import { EXPECTED_NAME, failed, wholeOf, withWarning, type Opened, type Opening } from './opened';
import { memberOf, memberInMemory, type RawFile } from './rawFile';
import { readPackageText } from './readText';
import { WHAT_IS_READ } from './unrecognised';

const REPORT = /(^|\/)(bugreport|dumpstate)[^/]*\.txt$/;
const TRACE = /\.(pftrace|perfetto-trace)$/;

interface Member {
  name: string;
  size: number;
  isEncrypted?: boolean;
  project?: RawFile['project'];
  asFile: (progress?: Progress) => RawFile;
}

function packageFile(path: string, { text, rootIn, facts, damage }: UnpackedManifest): InputFile {
  const fault = damage && {
    cause: damage.message,
    remedy: 'Permissions are shown without it. Labels, and values that are resources, are not known.',
  };
  return withWarning(readPackageText(path, text, facts, rootIn?.(path)), fault);
}

export async function openCompiledXml({ raw }: Opening): Promise<Opened[]> {
  const root = readBinaryXml(await wholeOf(raw));
  if (raw.inFolder && root.name !== 'manifest') return [];
  return [{ file: packageFile(raw.path, { ...printManifest(root), facts: { form: 'manifest' } }) }];
}

/** An archive that only happens to lie in a folder, as a boot animation does. It counts for a bugreport or a trace. */
const isIncidental = ({ inFolder, path }: RawFile): boolean => inFolder && /\.(zip|tar|t?gz)$/.test(path);

export async function openZipFile(opening: Opening): Promise<Opened[]> {
  const { raw } = opening;
  const zip = await orDamage(async () => openZip(await raw.open()));
  if (zip instanceof Damaged) {
    if (isIncidental(raw) && !/(bugreport|dumpstate)[^/]*$/.test(raw.path)) return [];
    throw zip;
  }
  const built = isPackage(zip) && !isIncidental(raw) ? await openPackage(raw, zip) : undefined;
  if (built) return built;
  const members = [...zip.directory.entries.values()].map((entry): Member => ({
    name: entry.name,
    size: entry.size,
    isEncrypted: (entry.flags & 1) !== 0,
    asFile: (progress) => memberOf(raw, zip, entry, progress),
  }));
  return withOneOfEachSplit(await openMembers(opening, members), zip);
}

async function openPackage(raw: RawFile, zip: Zip): Promise<Opened[] | undefined> {
  const { directory } = zip;
  const manifests = await readPackage(zip);
  // A zip of a source folder has a text manifest on top too, and may hold more.
  const isLibrary = (): boolean =>
    directory.has('classes.jar') || directory.has('R.txt') || directory.names.length === 1 || raw.path.endsWith('.aar');
  if (manifests[0]?.facts.form === 'aar' && !isLibrary()) return undefined;
  // One that had to be unpacked is not held in memory meanwhile.
  const reopen = raw.depth === 0 ? () => Promise.resolve(zip) : async () => openZip(await raw.open());
  return manifests.map((manifest) => ({
    file: packageFile(manifest.module ? `${raw.path}/${manifest.module}` : raw.path, manifest),
    reopen: manifest.facts.schemes?.length ? reopen : undefined,
    archive: reopen,
  }));
}

export async function openTarFile(opening: Opening): Promise<Opened[]> {
  const { raw } = opening;
  if (isIncidental(raw) && !/(bugreport|dumpstate|trace)[^/]*$/.test(raw.path)) return [];
  const files = await readTar(await wholeOf(raw, LIMITS.nestedArchiveBytes));
  return openMembers(
    opening,
    files.map(({ name, bytes }) => ({ name, size: bytes.length, asFile: () => memberInMemory(raw, name, bytes) })),
  );
}

async function openMembers({ raw, progress, openInner }: Opening, all: Member[]): Promise<Opened[]> {
  const members = membersWorthReading(all).filter(
    ({ name }) => !isIncidental(raw) || REPORT.test(name) || TRACE.test(name),
  );
  const isAlone = members.length === 1;
  const innerProgress = isAlone ? progress : undefined;
  const opened: Opened[] = [];
  for (const [index, member] of members.entries()) {
    if (!isAlone) progress?.(index, members.length);
    // An archive of one file is that file, chosen by the user.
    const inner = {
      ...member.asFile(innerProgress),
      inFolder: !isAlone || raw.inFolder,
      project: member.project,
      wantsLogs: raw.wantsLogs,
    };
    for (const each of await openInner(inner, innerProgress)) opened.push(each);
    if (member.isEncrypted) break;
  }
  if (opened.length > 0) return opened;
  const cause = 'The archive holds no manifest, and no other file that Sandglass reads.';
  return [failed(raw.path, 'unrecognised', { cause, remedy: WHAT_IS_READ })];
}

/** Of a bugreport's archive, only the report and the trace that was saved with it. Its other files are from other times. */
function membersWorthReading(members: Member[]): Member[] {
  const chosen = new Map(pathsThatMatter(members.map(({ name }) => name)).map((each) => [each.path, each]));
  const all = members
    .filter(({ name, size }) => (size > 0 || EXPECTED_NAME.test(name)) && chosen.has(name))
    .map((member) => ({ ...member, project: chosen.get(member.name)?.isOfProject ? {} : undefined }));
  const folderOf = ({ name }: Member): string => name.replace(/[^/]*$/, '');
  const reports = uniqueBy(
    all.filter(({ name }) => REPORT.test(name) && !name.includes('FS/')).sort((a, b) => b.size - a.size),
    folderOf,
  );
  return all
    .filter(
      (member) =>
        reports.includes(member) ||
        TRACE.test(member.name) ||
        !reports.some((report) => member.name.startsWith(folderOf(report))),
    )
    .sort((a, b) => compareText(a.name, b.name));
}

/** Bundletool writes the same app several times over, for different devices. */
function withOneOfEachSplit(opened: Opened[], zip: Zip): Opened[] {
  if (!zip.directory.has('toc.pb')) return opened;
  const splitsFirst = opened.toSorted(
    (a, b) => Number(b.file.path.includes('/splits/')) - Number(a.file.path.includes('/splits/')),
  );
  return uniqueBy(splitsFirst, ({ file }) =>
    file.status === 'read' && file.content.kind === 'manifest' ? (file.content.manifest.split ?? '') : file,
  );
}
