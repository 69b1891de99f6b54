import { groupBy } from '../../base/collections';
import { isTargetFiles, SCRIPT_PATH } from '../../formats/update/updateZip';
import type { Zip } from '../../formats/containers/zip';
import type { ZipEntry } from '../../formats/containers/zipDirectory';

export type UpdateKind =
  'full' | 'incremental' | 'block' | 'a/b' | 'shell installer' | 'target files' | 'bare script' | 'no installer';

export interface UpdatePart {
  name: string;
  purpose: string;
  files: number;
  size: number;
}

// prettier-ignore
const PURPOSES: [RegExp, string][] = [
  [/update-binary$/, 'The program that recovery runs. A stock one interprets the script.'],
  [/updater-script$/, 'The steps of the update, in edify.'],
  [/\/metadata(\.pb)?$/, 'Which device and build it is for.'],
  [/otacert$/, 'A copy of the signing certificate, which recovery ignores.'],
  [/^META-INF\/[^/]+\.(MF|SF|RSA|DSA|EC)$/, 'The JAR signature, which recovery ignores.'],
  [/^payload\.bin$/, 'Every partition, for update_engine to write to the idle slot.'],
  [/^payload_properties/, 'The size and the hashes of the payload.'],
  [/^care_map/, 'The blocks to verify on the first boot.'],
  [/\.transfer\.list$/, 'The commands that write a partition block by block.'],
  [/\.new\.dat(\.br)?$/, 'The new blocks of a partition.'],
  [/\.patch\.dat$/, 'Patches for the blocks that are there.'],
  [/^dynamic_partitions_op_list$/, 'How the super partition is divided.'],
  [/^boot\.img$/, 'The kernel and its ramdisk.'],
  [/\.(img|mbn|elf|bin)$|^(firmware-update|RADIO|IMAGES)\/$/, 'Images for partitions or firmware.'],
  [/^patch\/$/, 'Patches for the files that are there.'],
  [/^recovery\/$/, 'What rebuilds the recovery partition on the next boot.'],
  [/^file_contexts/, 'The SELinux labels of paths.'],
  [/^(system|vendor|product|system_ext|odm)\/$/i, 'The files of that partition.'],
  [/^data\/$/i, "Files for the user's data partition."],
  [/^(BOOT|RECOVERY|ROOT|VENDOR_BOOT)\/$/, 'What that image is built from.'],
  [/^META\/.*filesystem_config\.txt$/, 'The owner and mode of each file.'],
  [/^META\/apkcerts\.txt$/, 'Which key signs each APK.'],
  [/^META\/misc_info\.txt$/, 'Partition sizes, and options for the tools that make a package.'],
  [/^(META|OTA)\//, 'For the tools that make a package.'],
];

/** The entries, with each top folder as one part. */
export function partsOfUpdate({ directory: { entries } }: Zip): UpdatePart[] {
  const partOf = ({ name }: ZipEntry): string =>
    /^META(-INF)?\//.test(name) && PURPOSES.slice(0, -1).some(([pattern]) => pattern.test(name))
      ? name
      : name.replace(/\/.*/s, '/');
  return [...groupBy(entries.values(), partOf)].map(([name, members]) => ({
    name,
    purpose: PURPOSES.find(([pattern]) => pattern.test(name))?.[1] ?? 'No standard part. The installer may use it.',
    files: members.length,
    size: members.reduce((sum, { size }) => sum + size, 0),
  }));
}

export function kindOfUpdate(zip: Zip, metadata: Map<string, string>, isShell: boolean): UpdateKind {
  const has = (name: string): boolean => zip.directory.has(name);
  if (isTargetFiles(zip)) return 'target files';
  if (has('payload.bin') || has('payload_properties.txt') || metadata.get('ota-type') === 'AB') return 'a/b';
  if (isShell) return 'shell installer';
  if (!has(SCRIPT_PATH)) return 'no installer';
  if (metadata.get('ota-type') === 'BLOCK' || zip.directory.names.some((name) => name.endsWith('.transfer.list')))
    return 'block';
  return metadata.has('pre-build') ? 'incremental' : 'full';
}

export const WHY_NOT_SIMULATED: Partial<Record<UpdateKind, string>> = {
  'a/b': 'This is an A/B package. It has no script: update_engine writes its payload, which is not simulated.',
  'shell installer': 'Its installer is a shell script, not edify, and is not simulated.',
  'target files':
    'This is a target-files zip, from which packages are made. It has no script. Give two to see what an incremental update would do.',
  'no installer': 'The package has no updater-script, so there is nothing to run.',
};
