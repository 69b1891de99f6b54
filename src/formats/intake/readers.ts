import { looksLikeAidHeader, readAidHeader, type AidHeader } from '../device/image/aidHeader';
import { looksLikeAaptDump, readAaptDump } from '../app/tools/aaptDump';
import { looksLikeApktoolFacts, readApktoolFacts, type ApktoolFacts } from '../app/tools/apktool';
import { ACCOUNT_LINE, readAccountFile } from '../device/image/accountFiles';
import { looksLikeAppOps, readAppOps } from '../device/packages/appOps';
import { looksLikeBugreport } from '../device/bugreport';
import { looksLikeCapture, recordOfTrace, summariseCapture } from '../capture/capture';
import { isPackedTrace } from '../capture/trace/packedTrace';
import { looksLikeConfigFs, readConfigFs } from '../device/image/configFs';
import { likeness } from '../containers/contentLines';
import { hasBuildProperty, readBuildProperties } from '../device/image/buildProperties';
import { looksLikeDumpsys, readDumpsys } from '../device/packages/dumpsys';
import { readPackagesXml, readRuntimePermissions } from '../device/packages/packagesXml';
import { PM_LIST_LINE, readPmList } from '../device/packages/pmList';
import { recordOfBugreport } from '../device/packages/recordOfBugreport';
import type { DeviceRecord } from '../device/packages/record';
import type { FileEntry } from '../device/fileEntry';
import { listingLikeness, readFileListing } from '../device/fileListing';
import { readFilesystemConfig } from '../device/image/filesystemConfig';
import { readManifest, type Manifest } from '../app/manifest/manifest';
import { hasManifestLines, scanManifestLines } from '../app/manifest/manifestLines';
import { looksLikeMergerReport, readMergerReport, type MergedElement } from '../app/gradle/mergerReport';
import { PACKAGES_LIST_LINE, readPackagesList, type ListedPackage } from '../device/packages/packagesList';
import { isExcerpt } from '../log/excerpt';
import type { TextFile } from '../problem';
import { looksLikeProcesses, readProcesses, type SeenProcess } from '../device/processStatus';
import { readSystemConfig, SYSTEM_CONFIG_TAGS, type SystemConfig } from '../device/image/systemConfig';
import { readUeventd, UEVENTD_LINE } from '../device/image/ueventd';
import { looksLikeSelinux, recogniseSelinux, type SelinuxContent } from '../selinux/recognise';
import { parseXml, peekRoot } from '../containers/xml';

export type Content =
  | { kind: 'manifest'; manifest: Manifest }
  | { kind: 'packages-list'; packages: ListedPackage[] }
  | { kind: 'system-config'; config: SystemConfig }
  | { kind: 'aid-header'; header: AidHeader }
  | { kind: 'files'; entries: FileEntry[]; header?: AidHeader }
  /** Laid over the manifest beside it. */
  | { kind: 'apktool'; facts: ApktoolFacts }
  | { kind: 'processes'; processes: SeenProcess[] }
  /** Read later, together with the rest of its project. */
  | { kind: 'project-file' }
  /** The lines of a log that show an error. They are diagnosed when that is asked for. */
  | { kind: 'log' }
  | SelinuxContent
  | { kind: 'merger-report'; elements: MergedElement[] }
  /** `capture` only says what binder data there is. That is read when it is asked for, with the other files of the capture. */
  | { kind: 'dump'; record?: DeviceRecord; capture?: string };

type Match = 'whole' | 'excerpt' | 'no';

export interface Reader {
  label: string;
  /**
   * `whole`: the text is such a file. `excerpt`: it holds a piece of one, as a README might,
   * which is read only when the user chose it.
   */
  match: (text: string) => Match;
  read: (file: TextFile) => Content;
}

const MOST_PROMPT_LINES = 3;

function matchRoot(text: string, names: string[]): Match {
  const root = peekRoot(text);
  if (!root || !names.includes(root.name)) return 'no';
  return root.linesAbove <= MOST_PROMPT_LINES ? 'whole' : 'excerpt';
}

// The repo tool, VINTF and Windows also call their root <manifest>.
const isForeignManifest = (text: string): boolean =>
  !/schemas\.android\.com|android:/.test(text) &&
  /<(project|remote|hal|sepolicy|assemblyIdentity)\b|<manifest[^<>]*\stype=/.test(text);

const byShare = (share: number): Match => (share >= 0.5 ? 'whole' : share >= 0.2 ? 'excerpt' : 'no');

/** The first reader that matches reads the file. */
export const READERS: Reader[] = [
  { label: 'Log', match: (text) => (isExcerpt(text) ? 'whole' : 'no'), read: () => ({ kind: 'log' }) },
  {
    label: 'Binder capture',
    match: (text) => (isPackedTrace(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'dump', record: recordOfTrace(file), capture: summariseCapture(file) }),
  },
  {
    label: 'Bugreport',
    match: (text) => (looksLikeBugreport(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'dump', record: recordOfBugreport(file), capture: summariseCapture(file) }),
  },
  { label: 'SELinux', match: (text) => (looksLikeSelinux(text) ? 'whole' : 'no'), read: recogniseSelinux },
  {
    label: 'Manifest',
    match: (text) => (isForeignManifest(text) ? 'no' : matchRoot(text, ['manifest'])),
    read: (file) => ({ kind: 'manifest', manifest: readManifest(parseXml(file), file) }),
  },
  {
    label: 'Platform configuration',
    match: (text: string): Match => {
      const match = matchRoot(text, ['permissions', 'config']);
      // <config> is a common root; only Android's own children make it ours.
      const isOurs =
        peekRoot(text)?.name !== 'config' || /<(\w+-permissions?|permission|allow-[\w-]+|feature)\s/.test(text);
      return isOurs ? match : 'no';
    },
    read: (file) => ({ kind: 'system-config', config: readSystemConfig(parseXml(file), file) }),
  },
  {
    label: 'Default permissions',
    match: (text) => (/<exception\s[^<>]*package=/.test(text) ? matchRoot(text, ['exceptions']) : 'no'),
    read: (file) => ({ kind: 'system-config', config: readSystemConfig(parseXml(file), file) }),
  },
  {
    label: 'Platform configuration lines',
    match: (text) => (matchRoot(text, SYSTEM_CONFIG_TAGS) !== 'no' && !hasManifestLines(text) ? 'excerpt' : 'no'),
    read: (file) => ({ kind: 'system-config', config: readSystemConfig(parseXml(file, { fragment: true }), file) }),
  },
  {
    label: 'Package settings',
    match: (text) =>
      /<(version|last-platform-version|shared-user) |userId=/.test(text) ? matchRoot(text, ['packages']) : 'no',
    read: (file) => ({ kind: 'dump', record: readPackagesXml(parseXml(file), file) }),
  },
  {
    label: 'Run-time grants',
    match: (text) => matchRoot(text, ['runtime-permissions']),
    read: (file) => ({ kind: 'dump', record: readRuntimePermissions(parseXml(file), file) }),
  },
  {
    label: 'Package dump',
    match: (text) => (looksLikeDumpsys(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'dump', record: readDumpsys(file) }),
  },
  {
    label: 'App-ops',
    match: (text) => (looksLikeAppOps(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'dump', record: readAppOps(file) }),
  },
  {
    label: 'Output of aapt',
    match: (text) => (looksLikeAaptDump(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'manifest', manifest: readManifest(readAaptDump(file), file) }),
  },
  {
    label: 'Notes of apktool',
    match: (text) => (looksLikeApktoolFacts(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'apktool', facts: readApktoolFacts(file) }),
  },
  {
    label: 'Names of ids',
    match: (text) => byShare(likeness(text, ACCOUNT_LINE)),
    read: (file) => ({ kind: 'files', entries: [], header: readAccountFile(file) }),
  },
  {
    label: 'Binder capture',
    match: (text) => (looksLikeCapture(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'dump', capture: summariseCapture(file) }),
  },
  {
    label: 'Build properties',
    match: (text) => (hasBuildProperty(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'dump', record: readBuildProperties(file) }),
  },
  {
    label: 'Merger report',
    match: (text) => (looksLikeMergerReport(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'merger-report', elements: readMergerReport(file) }),
  },
  {
    label: 'Package list from pm',
    match: (text) => byShare(likeness(text, PM_LIST_LINE)),
    read: (file) => ({ kind: 'packages-list', packages: readPmList(file) }),
  },
  {
    label: 'AID header',
    match: (text) => (looksLikeAidHeader(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'aid-header', header: readAidHeader(file) }),
  },
  {
    label: 'Package list',
    match: (text) => byShare(likeness(text, PACKAGES_LIST_LINE)),
    read: (file) => ({ kind: 'packages-list', packages: readPackagesList(file) }),
  },
  {
    label: 'File listing',
    match: (text) => byShare(listingLikeness(text)),
    read: (file) => ({ kind: 'files', entries: readFileListing(file) }),
  },
  {
    label: 'Device nodes',
    match: (text) => byShare(2 * likeness(text, UEVENTD_LINE)),
    read: (file) => ({ kind: 'files', entries: readUeventd(file) }),
  },
  {
    label: 'File owners and modes',
    match: (text) => byShare(likeness(text, /^[A-Za-z/]\S*(?<!:)\s+\d+\s+\d+\s+[0-7]{3,5}(\s+\w+=|$)/)),
    read: (file) => ({ kind: 'files', entries: readFilesystemConfig(file) }),
  },
  {
    label: 'Device AIDs and files',
    match: (text) => (looksLikeConfigFs(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'files', ...readConfigFs(file) }),
  },
  {
    label: 'Processes',
    match: (text) => (looksLikeProcesses(text) ? 'whole' : 'no'),
    read: (file) => ({ kind: 'processes', processes: readProcesses(file) }),
  },
  {
    label: 'Manifest lines',
    match: (text) => (hasManifestLines(text) ? 'excerpt' : 'no'),
    read: (file) => ({ kind: 'manifest', manifest: readManifest(scanManifestLines(file), file) }),
  },
];
