import { Damaged, hasMagic, orDamage } from '../../base/bytes';
import type { Progress } from '../../base/byteSource';
import { compareText, uniqueBy } from '../../base/collections';
import { decodeText } from '../../base/decodeText';
import { count } from '../../base/words';
import { looksLikeBinaryXml, readBinaryXml } from '../app/apk/binaryXml';
import { isPackage, printManifest, readPackage, type UnpackedManifest } from '../app/apk/readPackage';
import { packedTraceStart } from '../capture/ftrace';
import { looksLikePerfetto, perfettoAsText } from '../capture/perfetto';
import { looksLikeAbx, readAbx } from '../containers/abx';
import type { FailedFile, InputFile } from './inputFile';
import { LIMITS, overLimit } from '../limits';
import type { Problem } from '../problem';
import { isSkippedFolder, memberOf, rawFileOf, unpacked, type FileToRead, type RawFile } from './rawFile';
import { readPackageText, readText } from './readText';
import { sieveFor, sieveText } from './sieve';
import { readSchemes, type ContentCheck } from '../signing/readSchemes';
import { brokenSigner } from '../signing/scheme';
import { collect } from '../containers/streams';
import { explainBinary, explainSieved, WHAT_IS_READ } from './unrecognised';
import { printXml } from '../containers/xmlTree';
import { looksLikeZip, openZip, type Zip } from '../containers/zip';
import type { ZipEntry } from '../containers/zipDirectory';

/** An input, and for a signed package the way back to its bytes, so that its content can be verified later. */
export interface Opened {
  file: InputFile;
  reopen?: () => Promise<Zip>;
}

// Archives of code and of system modules, which an image has by the hundred. None is an app.
const NOT_AN_APP = /\.(jar|c?apex|zip|gz)$/;

// A file with such a name that is too damaged to be recognised must not vanish from a folder unremarked.
const EXPECTED_NAME = /(\.apk|AndroidManifest\.xml|packages\.list)$/;

/** Recognises a file by its content and reads it, or all that it holds. A fault in a file is a result, not an exception. */
export async function openFile(file: FileToRead, progress?: Progress): Promise<Opened[]> {
  return openRaw(rawFileOf(file, progress), progress);
}

function failed(
  path: string,
  status: FailedFile['status'],
  { cause, remedy }: Pick<Problem, 'cause' | 'remedy'>,
): Opened {
  return { file: { status, path, problem: { file: path, line: null, cause, remedy } } };
}

const faultOf = ({ message, remedy }: Damaged): Pick<Problem, 'cause' | 'remedy'> => ({ cause: message, remedy });

export async function openRaw(raw: RawFile, progress?: Progress): Promise<Opened[]> {
  const opened = await orDamage(() => openByKind(raw, progress));
  if (opened instanceof Damaged) return [failed(raw.path, 'broken', faultOf(opened))];
  if (!raw.inFolder) return opened;
  const isMissed = EXPECTED_NAME.test(raw.path);
  return opened.flatMap((each) =>
    each.file.status !== 'unrecognised' ? each : isMissed ? { file: { ...each.file, status: 'broken' as const } } : [],
  );
}

async function openByKind(raw: RawFile, progress?: Progress): Promise<Opened[]> {
  const { path, inFolder } = raw;
  if (inFolder && NOT_AN_APP.test(path)) return [];
  if (raw.depth > LIMITS.archiveNesting) throw overLimit('The nesting of archives in archives', LIMITS.archiveNesting);
  const head = await raw.head();
  const whole = (): Promise<Uint8Array> => collect(raw.chunks(), LIMITS.textBytes, 'The file');

  if (looksLikeZip(head)) return openArchive(raw, progress);
  if (hasMagic(head, '\x1f\x8b\x08') && !inFolder) return openByKind(unpacked(raw, 'gzip'), progress);
  const traceStart = inFolder ? undefined : packedTraceStart(head);
  if (traceStart !== undefined) return openByKind(unpacked(raw, 'deflate', traceStart), progress);
  if (looksLikeAbx(head))
    return [{ file: readText(path, printXml(readAbx(await whole()), { oneLineEach: true }), inFolder) }];
  if (looksLikeBinaryXml(head)) {
    const root = readBinaryXml(await whole());
    return inFolder && root.name !== 'manifest'
      ? []
      : [{ file: packageFile(path, { text: printManifest(root), facts: { form: 'manifest' } }) }];
  }
  if (!inFolder && looksLikePerfetto(head)) {
    const { text, faults } = await perfettoAsText(raw.chunks());
    const cause = `${count(faults, 'packet')} of the trace could not be read, being cut or damaged.`;
    return [
      { file: withWarning(readText(path, text), faults > 0 ? { cause, remedy: 'The rest is used.' } : undefined) },
    ];
  }

  const start = decodeText(head.subarray(0, head.length & ~1));
  const isLong = (raw.size ?? 0) > LIMITS.textBytes;
  const sieve = start && sieveFor(start.text, isLong && !inFolder);
  if (start && sieve) {
    const text = await sieveText(raw.chunks(), start.encoding, head.includes(0x0a) ? '\n' : '\r', sieve);
    const file = readText(path, text, inFolder);
    return [
      file.status === 'read'
        ? { file }
        : failed(path, file.status, file.status === 'broken' ? file.problem : explainSieved(start.text, isLong)),
    ];
  }
  const text = start && !isLong ? decodeText(await whole())?.text : undefined;
  if (text !== undefined) return [{ file: readText(path, text, inFolder) }];
  return [failed(path, 'unrecognised', explainBinary(head, path))];
}

function withWarning(file: InputFile, fault: Pick<Problem, 'cause' | 'remedy'> | undefined): InputFile {
  return file.status === 'read' && fault
    ? { ...file, warnings: [...file.warnings, { file: file.path, line: null, ...fault }] }
    : file;
}

function packageFile(path: string, { text, facts, damage }: UnpackedManifest): InputFile {
  const fault = damage && {
    cause: damage.message,
    remedy: 'Permissions are shown without it. Labels, and values that are resources, are not known.',
  };
  return withWarning(readPackageText(path, text, facts), fault);
}

async function openArchive(raw: RawFile, progress?: Progress): Promise<Opened[]> {
  const zip = await openZip(await raw.open());
  if (isPackage(zip)) {
    const manifests = await readPackage(zip);
    // One that had to be unpacked is not held in memory meanwhile.
    const reopen = raw.depth === 0 ? () => Promise.resolve(zip) : async () => openZip(await raw.open());
    // A zip of a source folder has a text manifest on top too, and may hold more.
    if (
      manifests[0]?.facts.form !== 'aar' ||
      zip.directory.entries.has('classes.jar') ||
      zip.directory.entries.has('R.txt') ||
      zip.directory.entries.size === 1 ||
      raw.path.endsWith('.aar')
    ) {
      return manifests.map((manifest) => ({
        file: packageFile(manifest.module ? `${raw.path}/${manifest.module}` : raw.path, manifest),
        reopen: manifest.facts.schemes?.length ? reopen : undefined,
      }));
    }
  }

  const entries = membersWorthReading(zip);
  const opened: Opened[] = [];
  for (const [index, entry] of entries.entries()) {
    const isAlone = entries.length === 1;
    if (!isAlone) progress?.(index, entries.length);
    const member = memberOf(raw, zip, entry, isAlone ? progress : undefined);
    // An archive of one file is that file, chosen by the user.
    for (const each of await openRaw({ ...member, inFolder: !isAlone || raw.inFolder }, isAlone ? progress : undefined))
      opened.push(each);
    if (entry.flags & 1) break;
  }
  if (opened.length > 0) return withOneOfEachSplit(opened, zip);
  return [
    failed(raw.path, 'unrecognised', {
      cause: 'The archive holds no manifest, and no other file that Sandglass reads.',
      remedy: WHAT_IS_READ,
    }),
  ];
}

/** Of a bugreport's zip, only the report. Its other files are from other times. */
function membersWorthReading({ directory: { entries } }: Zip): ZipEntry[] {
  const all = [...entries.values()].filter(
    ({ name, size }) =>
      (size > 0 || EXPECTED_NAME.test(name)) &&
      !name
        .split('/')
        .slice(0, -1)
        .some((folder) => folder !== '.' && isSkippedFolder(folder)),
  );
  const reports = all
    .filter(({ name }) => /^(bugreport|dumpstate)[^/]*\.txt$/.test(name))
    .sort((a, b) => b.size - a.size);
  return reports.length > 0 ? reports.slice(0, 1) : all.sort((a, b) => compareText(a.name, b.name));
}

/** Bundletool writes the same app several times over, for different devices. */
function withOneOfEachSplit(opened: Opened[], zip: Zip): Opened[] {
  if (!zip.directory.entries.has('toc.pb')) return opened;
  const splitsFirst = opened.toSorted(
    (a, b) => Number(b.file.path.includes('/splits/')) - Number(a.file.path.includes('/splits/')),
  );
  return uniqueBy(splitsFirst, ({ file }) =>
    file.status === 'read' && file.content.kind === 'manifest' ? (file.content.manifest.split ?? '') : file,
  );
}

/** The file with its content held against its signatures. */
export async function verified({ file, reopen }: Opened, check: ContentCheck = {}): Promise<InputFile> {
  if (!reopen || file.status !== 'read' || !file.facts) return file;
  const result = await orDamage(async () => readSchemes(await reopen(), check));
  const schemes =
    result instanceof Damaged
      ? file.facts.schemes?.map(({ name }) => ({ name, signers: [brokenSigner('Content', result.message)] }))
      : file.facts.schemes?.map((scheme) => result.find(({ name }) => name === scheme.name) ?? scheme);
  return { ...file, facts: { ...file.facts, schemes } };
}
