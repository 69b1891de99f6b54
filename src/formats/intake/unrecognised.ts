import { hasMagic } from '../../base/bytes';
import { formatSize } from '../../base/byteSource';
import { looksLikeBugreport } from '../device/bugreport';
import { LIMITS } from '../limits';
import { explainPolicySource } from '../selinux/recognise';
import { peekRoot } from '../containers/xml';

interface Fault {
  cause: string;
  remedy: string;
}

export const WHAT_IS_READ =
  'Sandglass reads manifests, APKs and bundles, packages.list, packages.xml, dumpsys package, bugreports, platform files, file listings, SELinux policies, binder captures and update packages.';

const UNPACK = 'Unpack it, and open the folder or a zip of it.';
const EXTRACT = 'Mount or extract it, and open the folder.';
const RECORD = 'Record a system trace with the binder_driver category.';
const COPY_TEXT = 'Copy the text itself, and paste it here.';
const BINARY_KINDS: [magic: string, what: string, remedy: string, offset?: number][] = [
  ['\x3a\xff\x26\xed', 'a sparse filesystem image', 'Convert it with simg2img, mount it, and open the folder.'],
  ['ANDROID!', 'a boot image', 'Permissions come from the system image: open that folder.'],
  ['dex\n', 'compiled code', 'Open the APK that it came from.'],
  ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK],
  ['Rar!', 'a RAR archive', UNPACK],
  ['\xfd7zXZ', 'an xz archive', UNPACK],
  ['BZh', 'a bzip2 archive', UNPACK],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', UNPACK],
  ['\x04\x22\x4d\x18', 'compressed with LZ4', UNPACK],
  ['\x53\xef', 'an ext4 filesystem image', EXTRACT, 1080],
  ['\xe2\xe1\xf5\xe0', 'an EROFS filesystem image', EXTRACT, 1024],
  ['gDla', 'a super image', 'Split it with lpunpack, extract each partition, and open the folder.', 4096],
  ['\x7fELF', 'a native program or library', 'Open the APK or the image that it came from.'],
  ['\x02\x00\x0c\x00', 'a resource table', 'Open the APK that it came from.'],
  ['ANDROID BACKUP', 'a backup of app data', 'For permissions, bring the output of adb shell dumpsys package.'],
  ['SLOW', 'a method trace of one app', RECORD],
  ['*version', 'a method trace of one app', RECORD],
  ['\x89PNG', 'a picture', COPY_TEXT],
  ['\xff\xd8\xff', 'a picture', COPY_TEXT],
  ['%PDF', 'a PDF document', COPY_TEXT],
];

export function explainBinary(head: Uint8Array, path: string): Fault {
  const [, what, remedy] = BINARY_KINDS.find(([magic, , , offset]) => hasMagic(head.subarray(offset), magic)) ?? [];
  if (what && remedy) return { cause: `This is ${what}, which is not read.`, remedy };
  if (/\.(apk[sm]?|xapk|aa[br]|zip)$/.test(path))
    return {
      cause: 'It does not start as a zip archive does, so it is damaged or encrypted.',
      remedy: 'Download or copy it again.',
    };
  if (head.filter((byte) => byte < 9).length < head.length / 50)
    return {
      cause: 'The text holds a NUL byte, so it is damaged or partly binary.',
      remedy: 'Copy it again, or remove that byte.',
    };
  return { cause: 'This is neither text nor a binary format that Sandglass knows.', remedy: WHAT_IS_READ };
}

/** For a long text in which nothing of use was found. */
export function explainSieved(head: string, isLong: boolean): Fault {
  if (looksLikeBugreport(head))
    return {
      cause: 'This report has no section on packages or binder.',
      remedy: 'If it was cut short, take it again: adb bugreport.',
    };
  return isLong && !/tracer|trace-data|System Trace/.test(head)
    ? {
        cause: `The file is no bugreport or binder trace, and is over the limit of ${formatSize(LIMITS.textBytes)} for other text.`,
        remedy: WHAT_IS_READ,
      }
    : { cause: 'This trace holds no binder event.', remedy: 'Record it with the binder_driver category.' };
}

const DUMP_PACKAGE = 'Bring the whole output of adb shell dumpsys package, with no grep after it.';
const TEXT_KINDS: [mark: RegExp, cause: string, remedy: string][] = [
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, and not the file.', 'Fetch the file with git lfs pull.'],
  [/^\s*<(!doctype html|html)\b/i, 'This is a web page, and not the file that it shows.', 'Download the raw file.'],
  [/^\{\\rtf/, 'This is rich text.', 'Save it as plain text.'],
  [
    /^[ \t]*[\w.]+: granted=(true|false)/m,
    'These are grants without the "Package [name]" line that says whose they are.',
    DUMP_PACKAGE,
  ],
  [
    /^(Activity Resolver Table|Database versions):/m,
    'This package dump is cut off before its first package.',
    'Take it again, with more time: adb shell dumpsys -t 120 package.',
  ],
  [
    /^(vers,\d|pkg,[\w.]+,\d+,)/m,
    'This is the short form of a package dump, which has no grants.',
    'Take it again without --checkin.',
  ],
  [/^u:object_r:\w+:s0\S* +\S+$/m, 'This listing has labels, but no owners or modes.', 'List it again with ls -lZ.'],
  [
    /^package:\/\S+\.apk$/m,
    'This only says where the APKs of an app lie.',
    'Fetch each with adb pull PATH, and open them together.',
  ],
  [
    /^(All|Dangerous|Dangerous and Normal) Permissions:|^permission:[\w.]+$/m,
    'This lists the permissions that exist, and not who holds them.',
    DUMP_PACKAGE,
  ],
  [
    /^[ \t]*<(access|app-ops|roles|package-restrictions)[\s>]/m,
    "This is one of the system's own state files, which is not read.",
    'Bring the output of adb shell dumpsys package, and of dumpsys appops.',
  ],
];

/** Says what a text that no reader takes seems to be, and what to bring instead. */
export function explainText(text: string): Fault {
  if (!text.trim()) return { cause: 'The file is empty.', remedy: 'Check that the command that saved it succeeded.' };
  const shellError =
    text.length < 500 && /Permission denied|No such file|no devices|not found|Unable to find package/.exec(text)?.[0];
  if (shellError) {
    return {
      cause: `The file holds a shell's error ("${shellError}") instead of the content.`,
      remedy: 'Run the command again. Reading packages.list needs root: adb root, or su.',
    };
  }
  const [, cause, remedy] = TEXT_KINDS.find(([mark]) => mark.test(text)) ?? [];
  if (cause && remedy) return { cause, remedy };
  const policySource = explainPolicySource(text);
  if (policySource) return policySource;
  if (text.lastIndexOf('<!--') > text.lastIndexOf('-->'))
    return {
      cause: 'A comment is opened with <!-- and never closed, so it swallows the rest.',
      remedy: 'Close it with -->.',
    };
  if (/^"[^"\n]*".* tid=\d/m.test(text))
    return {
      cause: 'These are stacks without their process.',
      remedy: 'Copy them with the "----- pid N at …" line above them.',
    };
  const root = peekRoot(text);
  return {
    cause:
      root?.linesAbove === 0
        ? `This is XML with the root <${root.name}>, which says nothing of packages or permissions.`
        : 'The content is of no kind that Sandglass knows.',
    remedy: WHAT_IS_READ,
  };
}
