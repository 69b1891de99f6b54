import { count, listed } from '../../base/words';
import { normalPath, octal } from '../../formats/device/fileEntry';
import { isUnder, parentOf, type Attributes } from './fileTree';
import { Abort, Recovery, type UpdaterFunction } from './recovery';

// The updater's functions that change the filesystem.

const ANY = Infinity;
const PARTITIONS = /^\/(system|vendor|product|system_ext|odm|data)(?=\/|$)/;

function checkMounted(recovery: Recovery, path: string): void {
  const partition = PARTITIONS.exec(path)?.[0];
  if (
    !partition ||
    (recovery.mounted.size > 0 && [...recovery.mounted].some((point) => isUnder(path, point))) ||
    (recovery.hasRunProgram && !recovery.unmounted.has(partition))
  )
    return;
  if (!recovery.remarks.some(({ code, message }) => code === 'not-mounted' && message.startsWith(`${partition} `)))
    recovery.remark(
      'not-mounted',
      'warning',
      `${partition} is not mounted here, so what is written to it lands in recovery's memory and is lost. Mount it first.`,
    );
}

export const mayExist = ({ contents, tree }: Recovery, path: string): boolean =>
  !contents || !tree.isKnownMissing(path);

/** Whether a file is there. One that may be is taken to be. */
function findFile(recovery: Recovery, path: string, type: 'file' | 'directory'): boolean {
  if (!mayExist(recovery, path)) return false;
  recovery.tree.assume(path, type);
  return true;
}

function missingEntry(recovery: Recovery, name: string): '' {
  recovery.remark('missing-entry', 'warning', `The script extracts ${name}, which is not in the package.`);
  recovery.step(`${name} is not in the package.`, 'failed');
  return '';
}

/** As C reads it: a leading 0 is octal, and 0x is hexadecimal. */
function numberOf(recovery: Recovery, text: string, what: string, isDecimal = false): number {
  const value = /^(0x[\da-f]+|\d+)$/i.test(text) ? Number(isDecimal ? text : text.replace(/^0(?=\d)/, '0o')) : NaN;
  if (Number.isNaN(value)) throw new Abort(`${recovery.place.name}: "${text}" not a valid ${what}`);
  if (what === 'mode' && /^[1-7][0-7]{2,3}$/.test(text))
    recovery.remark(
      'decimal-mode',
      'warning',
      `The mode ${text} has no leading 0, so it is read as decimal and becomes 0${value.toString(8)}. Write 0${text}.`,
    );
  return what === 'mode' ? value & 0o7777 : value;
}

function followLink({ tree }: Recovery, path: string): string {
  const { target } = tree.files.get(path) ?? {};
  return target ? normalPath(target.startsWith('/') ? target : `${parentOf(path)}/${target}`) : path;
}

function setPerm(isRecursive: boolean): UpdaterFunction {
  return {
    takes: [isRecursive ? 5 : 4, ANY],
    run(recovery, texts) {
      const [uid = '', gid = '', ...rest] = texts();
      const owner = { uid: numberOf(recovery, uid, 'uid'), gid: numberOf(recovery, gid, 'gid') };
      const [mode = 0, fileMode = mode] = rest
        .splice(0, isRecursive ? 2 : 1)
        .map((text) => numberOf(recovery, text, 'mode'));
      const paths = rest.map(normalPath);
      // chmod follows a link.
      const reached = isRecursive ? paths : paths.map((path) => followLink(recovery, path));
      const missing = reached.filter((path) => !findFile(recovery, path, isRecursive ? 'directory' : 'file'));
      for (const path of reached) {
        if (isRecursive) recovery.tree.changeAll(path, { ...owner, mode: fileMode }, { ...owner, mode });
        else recovery.tree.change(path, { ...owner, mode });
      }
      if (missing[0])
        recovery.remark(
          'missing-file',
          'warning',
          `The script sets the mode of ${listed(missing)}, which is not there. The updater of Android 4.4 aborts here, and older ones go on.`,
        );
      recovery.step(
        `${isRecursive ? 'All in ' : ''}${listed(paths)} gets owner ${owner.uid}:${owner.gid} and mode ${octal(fileMode)}${isRecursive ? ` (folders ${octal(mode)})` : ''}.`,
        missing[0] ? 'failed' : 'done',
      );
      return '';
    },
  };
}

function setMetadata(isRecursive: boolean): UpdaterFunction {
  return {
    takes: [1, ANY],
    run(recovery, texts) {
      const [written = '', ...pairs] = texts();
      const { name } = recovery.place;
      const path = normalPath(written);
      if (pairs.length % 2 !== 0)
        throw new Abort(`${name}() expects an odd number of arguments, got ${pairs.length + 1}`);
      if (!findFile(recovery, path, isRecursive ? 'directory' : 'file'))
        throw new Abort(`${name}: Error on lstat of "${written}": No such file or directory`);
      const given = new Map(
        pairs.flatMap((key, at): [string, string][] => (at % 2 === 0 ? [[key, pairs[at + 1] ?? '']] : [])),
      );
      const read = <Value>(key: string, field: keyof Attributes, parse: (text: string) => Value): Attributes =>
        given.has(key) ? { [field]: parse(given.get(key) ?? '') } : {};
      const modeOf = (key: string): Attributes => read(key, 'mode', (text) => numberOf(recovery, text, 'mode'));
      const common = {
        ...read('uid', 'uid', (text) => numberOf(recovery, text, 'uid', true)),
        ...read('gid', 'gid', (text) => numberOf(recovery, text, 'gid', true)),
        ...read('selabel', 'label', String),
        ...modeOf('mode'),
      };
      const forFiles = {
        ...common,
        ...modeOf('fmode'),
        ...read('capabilities', 'capabilities', (text) => (Number(text) === 0 ? undefined : text)),
      };
      const forFolders = { ...common, ...modeOf('dmode') };
      if (isRecursive) recovery.tree.changeAll(path, forFiles, forFolders);
      else recovery.tree.change(path, recovery.tree.files.get(path)?.type === 'directory' ? forFolders : forFiles);
      recovery.step(
        `${isRecursive ? 'All in ' : ''}${path} gets ${
          listed(
            [...given].map((pair) => pair.join(' ')),
            'and',
            8,
          ) || 'nothing'
        }.`,
      );
      return '';
    },
  };
}

const remover = (isRecursive: boolean): UpdaterFunction => ({
  takes: [0, ANY],
  run(recovery, texts) {
    const paths = texts().map(normalPath);
    const found = paths.filter((path) => mayExist(recovery, path)).length;
    for (const path of paths) recovery.tree.remove(path, isRecursive);
    recovery.step(`It deletes ${listed(paths, 'and', 3)}.`);
    return String(found);
  },
});

export function writeImage(recovery: Recovery, device: string, entry: string | undefined, how: string): 't' {
  const point = recovery.mountPoints.get(device);
  if (point) recovery.tree.forget(point);
  recovery.formatted.delete(device);
  recovery.images.push({ device, entry: entry ?? null, line: recovery.place.line });
  recovery.step(`${entry ?? 'An image'} is written to ${device}${how}.`, 'assumed');
  return 't';
}

export const FILE_FUNCTIONS: Record<string, UpdaterFunction> = {
  mount: {
    takes: [3, 5],
    run(recovery, texts) {
      const all = texts();
      const [device = '', written = ''] = all.slice(all.length === 3 ? 1 : 2);
      const point = normalPath(written);
      if (recovery.formatted.delete(device)) recovery.tree.format(point);
      recovery.mounted.add(point);
      recovery.mountPoints.set(device, point);
      recovery.step(`${device} is mounted on ${point}.`);
      return written;
    },
  },
  is_mounted: {
    takes: [1, 1],
    run: ({ mounted }, texts) => texts().find((point) => mounted.has(normalPath(point))) ?? '',
  },
  unmount: {
    takes: [1, 1],
    run(recovery, texts) {
      const [point = ''] = texts();
      const wasMounted = recovery.mounted.delete(normalPath(point));
      recovery.step(wasMounted ? `${point} is unmounted.` : `${point} is not known to be mounted, so nothing happens.`);
      return wasMounted || recovery.hasRunProgram ? point : '';
    },
  },
  format: {
    takes: [2, 5],
    run(recovery, texts) {
      const all = texts();
      const [device = '', point] = [all[all.length === 2 ? 1 : 2], all[4]];
      if (point) {
        recovery.tree.format(normalPath(point));
        recovery.mountPoints.set(device, normalPath(point));
        recovery.unmounted.add(normalPath(point));
      } else recovery.formatted.add(device);
      if (/userdata|^\/data$/.test(point ?? device))
        recovery.remark(
          'wipes-data',
          'warning',
          "The script formats the data partition, which erases the user's apps and files.",
        );
      recovery.step(`${device} is formatted, which erases it.`);
      return device;
    },
  },
  package_extract_dir: {
    takes: [2, 2],
    run(recovery, texts) {
      const [folder = '', written = ''] = texts();
      const [prefix, destination] = [
        folder.replace(/\/$/, '') ? `${folder.replace(/\/$/, '')}/` : '',
        normalPath(written),
      ];
      const names = recovery.contents?.names.filter((name) => name.startsWith(prefix));
      if (names?.length === 0)
        recovery.remark(
          'missing-entry',
          'note',
          `The script extracts the folder ${folder}, and the package has nothing in it.`,
        );
      if (names?.length !== 0) checkMounted(recovery, destination);
      if (!names) recovery.tree.assume(destination, 'directory');
      for (const name of names ?? [])
        recovery.tree.write(normalPath(`${destination}/${name.slice(prefix.length)}`), name);
      recovery.step(
        `${names ? count(names.length, 'file') : 'Whatever is'} in ${folder}/ ${names && names.length !== 1 ? 'go' : 'goes'} to ${destination}.`,
      );
      return 't';
    },
  },
  package_extract_file: {
    takes: [1, 2],
    run(recovery, texts) {
      const [entry = '', destination] = texts();
      if (destination === undefined && !recovery.hasEntry(entry))
        throw new Abort(`package_extract_file(): no ${entry} in package`);
      if (destination === undefined) return { entry };
      if (!recovery.hasEntry(entry)) return missingEntry(recovery, entry);
      if (destination.startsWith('/dev/')) return writeImage(recovery, destination, entry, '');
      checkMounted(recovery, normalPath(destination));
      recovery.tree.write(normalPath(destination), entry);
      recovery.step(`${entry} goes to ${destination}.`);
      return 't';
    },
  },
  delete: remover(false),
  delete_recursive: remover(true),
  rename: {
    takes: [2, 2],
    run(recovery, texts) {
      const [from = '', to = ''] = texts().map(normalPath);
      if (!findFile(recovery, from, 'file'))
        throw new Abort(`Rename of ${from} to ${to} failed, error No such file or directory`);
      recovery.tree.rename(from, to);
      recovery.step(`${from} becomes ${to}.`);
      return to;
    },
  },
  symlink: {
    takes: [1, ANY],
    run(recovery, texts) {
      const [target = '', ...links] = texts();
      for (const link of links) recovery.tree.link(normalPath(link), target);
      recovery.step(`${listed(links, 'and', 3)} ${links.length > 1 ? 'become links' : 'becomes a link'} to ${target}.`);
      return 't';
    },
  },
  set_perm: setPerm(false),
  set_perm_recursive: setPerm(true),
  set_metadata: setMetadata(false),
  set_metadata_recursive: setMetadata(true),
  apply_patch: {
    takes: [6, ANY],
    run(recovery, _, [source, target]) {
      const path = typeof target === 'string' && target !== '-' ? target : typeof source === 'string' ? source : '';
      if (!path.startsWith('/')) return writeImage(recovery, path.split(':')[1] ?? path, undefined, ', by a patch');
      recovery.tree.assume(normalPath(path), 'file');
      recovery.step(`${path} is patched.`, 'assumed');
      return 't';
    },
  },
};
