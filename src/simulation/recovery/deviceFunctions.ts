import { strToU8 } from 'fflate';
import { toHex } from '../../base/bytes';
import { hashNow } from '../../base/hash';
import { listed } from '../../base/words';
import { normalPath } from '../../formats/device/fileEntry';
import { readProperties } from '../../formats/update/updateZip';
import { mayExist, writeImage } from './fileFunctions';
import { Abort, Reboot, Recovery, UNKNOWN, type UpdaterFunction, type Value } from './recovery';

// The updater's functions that ask about the device, talk to the user, or do what cannot be simulated.

const ANY = Infinity;
const truth = (isTrue: boolean): string => (isTrue ? 't' : '');
const textOf = (value: Value | undefined): string => (typeof value === 'string' ? value : '…');
const entryOf = (value: Value | undefined): string | undefined => (typeof value === 'object' ? value.entry : undefined);

function comparison(test: (one: bigint, other: bigint) => boolean): UpdaterFunction {
  return {
    takes: [2, 2],
    run({ isOld, place }, texts, values) {
      if (values.includes(UNKNOWN)) return UNKNOWN;
      const [one = '', other = ''] = texts();
      const bad = [one, other].find((text) => !/^\s*[-+]?\d{1,19}$/.test(text));
      if (bad !== undefined && !isOld) throw new Abort(`${place.name}: failed to parse int in "${bad}"`);
      return truth(bad === undefined && test(BigInt(one), BigInt(other)));
    },
  };
}

/** A function that is only noted down, and gives `result`. */
function assumed(
  takes: [number, number],
  describe: (first: string, second: string) => string,
  result: (first: string) => Value = () => 't',
): UpdaterFunction {
  return {
    takes,
    run(recovery, _, [first, second]) {
      recovery.step(describe(textOf(first), textOf(second)), 'assumed');
      return result(textOf(first));
    },
  };
}

function fractionOf({ place }: Recovery, text = ''): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new Abort(`${place.name}: failed to parse double in "${text}"`);
  return Math.max(0, Number(text));
}

async function contentOf({ contents }: Recovery, entry: string | undefined): Promise<Uint8Array | undefined> {
  return entry === undefined ? undefined : contents?.read(entry);
}

export const DEVICE_FUNCTIONS: Record<string, UpdaterFunction> = {
  concat: { takes: [0, ANY], run: (_, texts) => texts().join('') },
  stdout: { takes: [0, ANY], run: () => '' },
  sleep: { takes: [1, 1], run: (_, texts) => texts().join('') },
  is_substring: {
    takes: [2, 2],
    run: (_, texts, values) =>
      values.includes(UNKNOWN) ? UNKNOWN : truth(texts()[1]?.includes(texts()[0] ?? '') === true),
  },
  less_than_int: comparison((one, other) => one < other),
  greater_than_int: comparison((one, other) => one > other),
  abort: {
    takes: [0, 1],
    run(_, texts) {
      throw new Abort(texts()[0] ?? 'called abort()');
    },
  },
  ui_print: {
    takes: [0, ANY],
    run(recovery, texts) {
      const text = texts().join('');
      recovery.step(text.trim() ? `It prints "${text.trim()}".` : 'It prints an empty line.', 'done', text);
      return text;
    },
  },
  show_progress: {
    takes: [2, 2],
    run(recovery, texts) {
      const [fraction = '', seconds] = texts();
      // With a time, the bar fills that part by itself.
      recovery.bar = {
        start: recovery.bar.start + recovery.bar.size,
        size: fractionOf(recovery, fraction),
        done: Number(Number(seconds) > 0),
      };
      recovery.step(`The next part of the bar is ${Math.round(recovery.bar.size * 100)}% of it.`);
      return fraction;
    },
  },
  set_progress: {
    takes: [1, 1],
    run(recovery, texts) {
      const [fraction = ''] = texts();
      recovery.bar.done = Math.min(1, fractionOf(recovery, fraction));
      recovery.step(`This part of the bar is ${Math.round(recovery.bar.done * 100)}% done.`);
      return fraction;
    },
  },
  getprop: { takes: [1, 1], run: (recovery, texts) => recovery.property(texts().join('')) },
  file_getprop: {
    takes: [2, 2],
    async run(recovery, texts) {
      const [file = '', key = ''] = texts();
      const bytes = await contentOf(recovery, recovery.tree.files.get(normalPath(file))?.entry);
      return bytes ? (readProperties(bytes).get(key) ?? '') : recovery.property(key, file);
    },
  },
  // A program that has run since may have changed the file.
  read_file: {
    takes: [1, 1],
    run: ({ tree, hasRunProgram }, texts) => ({
      entry: hasRunProgram ? undefined : tree.files.get(normalPath(texts().join('')))?.entry,
    }),
  },
  sha1_check: {
    takes: [1, ANY],
    async run(recovery, _, [data, ...candidates]) {
      const bytes = typeof data === 'string' ? strToU8(data) : await contentOf(recovery, entryOf(data));
      if (!bytes) recovery.step('It checks the SHA-1 of data that is not at hand.', 'assumed');
      if (!bytes) return UNKNOWN;
      const digest = toHex(hashNow('SHA-1', bytes));
      return candidates.length === 0
        ? digest
        : (candidates.map(textOf).find((each) => each.toLowerCase() === digest) ?? '');
    },
  },
  run_program: {
    takes: [1, ANY],
    run(recovery, texts) {
      recovery.hasRunProgram = true;
      recovery.unmounted.clear();
      recovery.tree.doubtWhatIsMissing();
      recovery.step(`It runs ${texts().join(' ')}, as root.`, 'assumed');
      return '0';
    },
  },
  write_raw_image: {
    takes: [2, 2],
    run(recovery, _, [image, device]) {
      const path = typeof image === 'string' && image.startsWith('/') ? normalPath(image) : undefined;
      if (path === undefined || mayExist(recovery, path))
        return writeImage(
          recovery,
          textOf(device),
          entryOf(image) ?? recovery.tree.files.get(path ?? '')?.entry ?? path,
          '',
        );
      recovery.remark(
        'missing-file',
        'warning',
        `The script writes the image ${path}, which is not there. Extract it first.`,
      );
      recovery.step(`${path} is not there.`, 'failed');
      return '';
    },
  },
  block_image_update: {
    takes: [4, 4],
    run(recovery, _, [device, , data, patches]) {
      const missing = [textOf(data), textOf(patches)].filter((name) => !recovery.hasEntry(name));
      if (missing.length > 0)
        recovery.remark(
          'missing-entry',
          'warning',
          `The package lacks ${listed(missing)}. The dry run goes on, but on a device this write fails.`,
        );
      return writeImage(recovery, textOf(device), textOf(data), ', block by block');
    },
  },
  patch_partition: {
    takes: [3, 3],
    run: (recovery, _, [target]) =>
      writeImage(recovery, textOf(target).split(':')[1] ?? textOf(target), undefined, ', by a patch'),
  },
  map_partition: { takes: [1, 1], run: (_, texts) => `/dev/block/mapper/${texts().join('')}` },
  unmap_partition: assumed([1, 1], (name) => `The partition ${name} is unmapped.`),
  update_dynamic_partitions: assumed([1, 1], () => 'The dynamic partitions are laid out anew.'),
  block_image_verify: assumed([4, 4], (device) => `It checks that ${device} is what the update starts from.`),
  block_image_recover: assumed([2, 2], (device) => `It repairs ${device}.`),
  check_first_block: assumed([1, 1], (device) => `It checks that ${device} was never remounted.`),
  range_sha1: assumed(
    [2, 2],
    (device) => `It takes the SHA-1 of a part of ${device}.`,
    () => UNKNOWN,
  ),
  apply_patch_check: assumed([1, ANY], (file) => `It checks that ${file} is what the patch starts from.`),
  patch_partition_check: assumed([2, 2], () => 'It checks that a partition is what the patch starts from.'),
  apply_patch_space: assumed([1, 1], (bytes) => `It checks that /cache has ${bytes} bytes free.`),
  write_value: assumed([2, 2], (value, file) => `It writes "${value}" to ${file}.`),
  wipe_cache: assumed([0, 0], () => 'Recovery is told to wipe /cache afterwards.'),
  wipe_block_device: assumed([2, 2], (device) => `${device} is wiped.`),
  enable_reboot: assumed([0, 0], () => 'The user may now reboot.'),
  tune2fs: assumed([1, ANY], () => 'It tunes a filesystem.'),
  get_stage: { takes: [1, 1], run: (recovery) => recovery.property('stage') },
  set_stage: assumed(
    [2, 2],
    (_, stage) => `It notes stage "${stage}" for after the next reboot.`,
    (device) => device,
  ),
  reboot_now: {
    takes: [2, 2],
    run(recovery, texts) {
      recovery.step(`It reboots into ${texts()[1] || 'Android'}.`);
      throw new Reboot();
    },
  },
};
