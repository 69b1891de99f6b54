import { decodeText } from '../../base/decodeText';
import { isPackage } from '../app/apk/readPackage';
import type { Zip } from '../containers/zip';

export const SCRIPT_PATH = 'META-INF/com/google/android/updater-script';
export const BINARY_PATH = 'META-INF/com/google/android/update-binary';
export const METADATA_PATH = 'META-INF/com/android/metadata';

/** Some vendors leave `META/` in the update that they make from target files. */
export function isTargetFiles({ directory: { entries } }: Zip): boolean {
  return (
    !entries.has(SCRIPT_PATH) &&
    ['META/misc_info.txt', 'META/filesystem_config.txt', 'META/apkcerts.txt'].some((name) => entries.has(name))
  );
}

export function isUpdateZip(zip: Zip): boolean {
  return (
    !isPackage(zip) &&
    (isTargetFiles(zip) ||
      [SCRIPT_PATH, BINARY_PATH, METADATA_PATH, 'payload.bin', 'payload_properties.txt'].some((name) =>
        zip.directory.has(name),
      ))
  );
}

/** `key=value` lines, as in `metadata`, `build.prop` and `misc_info.txt`. */
export function readProperties(bytes: Uint8Array | undefined): Map<string, string> {
  const lines = (bytes && decodeText(bytes)?.text.split('\n')) ?? [];
  return new Map(
    lines.flatMap((line): [string, string][] => {
      const at = line.indexOf('=');
      return at > 0 && !line.trimStart().startsWith('#') ? [[line.slice(0, at).trim(), line.slice(at + 1).trim()]] : [];
    }),
  );
}
