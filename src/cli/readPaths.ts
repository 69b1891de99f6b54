import { accessSync, closeSync, constants, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sourceOf, type ByteSource } from '../base/byteSource';
import { messageOf } from '../base/words';
import type { FailedFile, InputFile } from '../formats/intake/inputFile';
import { openFile, type Opened } from '../formats/intake/openFile';
import type { Problem } from '../formats/problem';
import { describeProblem } from '../formats/problem';
import type { FileToRead } from '../formats/intake/rawFile';
import { WHAT_IS_READ } from '../formats/intake/unrecognised';
import { placeFromPath } from '../platform/partitions';
import { EXIT_BAD_INPUT } from './failure';
import { refuseTwoDevices } from './oneDevice';
import { printLines } from './output';
import { readStandardInput, STANDARD_INPUT } from './standardInput';

const CAUSES: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', 'Check the path.'],
  EISDIR: ['This is a folder.', 'Name a file.'],
  EACCES: ['Permission to read it is denied.', 'Check its owner and mode.'],
};

export function problemOfReading(path: string, error: unknown): Problem {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  const [cause, remedy] = CAUSES[code] ?? [`It cannot be read: ${messageOf(error)}.`, 'Check the path.'];
  return { file: path, line: null, cause, remedy };
}

let lastOpened: { source: ByteSource; descriptor: number } | undefined;

/** Only the file that was read last stays open, since an image has more files than a process may hold. */
export function fileSource(path: string, size: number): ByteSource {
  const source: ByteSource = {
    size,
    read(offset, length, scratch) {
      if (lastOpened?.source !== source) {
        const descriptor = openSync(path, 'r');
        if (lastOpened) closeSync(lastOpened.descriptor);
        lastOpened = { source, descriptor };
      }
      const bytes = scratch ?? new Uint8Array(length);
      return Promise.resolve(bytes.subarray(0, readSync(lastOpened.descriptor, bytes, 0, length, offset)));
    },
  };
  return source;
}

/** Lists files, and the files in folders, in argument order. A file that is named twice is listed once. */
export async function listFiles(paths: string[]): Promise<(FileToRead | FailedFile)[]> {
  const seen = new Set<string>();
  async function list(path: string, inFolder: boolean, isOfProject = false): Promise<(FileToRead | FailedFile)[]> {
    if (path === '-' && !inFolder) return [{ path: STANDARD_INPUT, blob: sourceOf(await readStandardInput()) }];
    try {
      const stats = statSync(path);
      // A pipe, as from <(adb shell cat …), has no size and no lasting name.
      if (!stats.isFile() && !stats.isDirectory())
        return inFolder ? [] : [{ path, blob: sourceOf(readFileSync(path)) }];
      const real = realpathSync.native(path);
      // A package that is linked in is wanted under both its names.
      if (seen.has(real) && !isOfProject) return [];
      seen.add(real);
      // Inside a partition, its name is not in the path as it was typed.
      const isPartition =
        !inFolder && /^\.+[/\\]?$/.test(path) && placeFromPath(`${basename(real)}/app/`) !== undefined;
      if (stats.isDirectory()) return await listFolder(isPartition ? join(path, '..', basename(real)) : path);
      accessSync(path, constants.R_OK);
      // The driver's own files claim a size of 0.
      return [
        {
          path,
          blob: stats.size === 0 && !inFolder ? sourceOf(readFileSync(path)) : fileSource(path, stats.size),
          inFolder,
          project: isOfProject ? { modified: Math.round(stats.mtimeMs) } : undefined,
        },
      ];
    } catch (error) {
      // Images are full of links that point into the running device.
      const isDeadLink = inFolder && ['ENOENT', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '');
      return isDeadLink ? [] : [{ status: 'broken', path, problem: problemOfReading(path, error) }];
    }
  }

  async function listFolder(path: string): Promise<(FileToRead | FailedFile)[]> {
    const lists: (FileToRead | FailedFile)[][] = [];
    const { chosen, faults } = await (await import('./walkFolder')).walkFolder(path);
    for (const each of chosen) lists.push(await list(each.path, true, each.isOfProject));
    lists.push(
      faults.map(({ path: at, error }) => ({ status: 'broken', path: at, problem: problemOfReading(at, error) })),
    );
    return lists.flat();
  }

  const lists: (FileToRead | FailedFile)[][] = [];
  for (const path of paths) lists.push(await list(path, false));
  return lists.flat();
}

export async function openListed(files: (FileToRead | FailedFile)[], folders: string[]): Promise<Opened[]> {
  const lists: Opened[][] = [];
  for (const file of files) lists.push('status' in file ? [{ file }] : await openFile(file));
  const opened = lists.flat();
  refuseTwoDevices(opened.map(({ file }) => file));
  const problem = { line: null, cause: 'The folder holds no file that Sandglass reads.', remedy: WHAT_IS_READ };
  const empty = opened.length > 0 ? [] : folders;
  return [
    ...opened,
    ...empty.map((path): Opened => ({ file: { status: 'unrecognised', path, problem: { file: path, ...problem } } })),
  ];
}

export async function readPaths(paths: string[]): Promise<Opened[]> {
  return openListed(await listFiles(paths), paths);
}

/** Prints each fault and warning. Returns false when nothing could be read. */
export function reportProblems(inputs: InputFile[]): boolean {
  const messages = inputs.flatMap((file) =>
    file.status === 'read'
      ? file.warnings.map((warning) => `warning: ${describeProblem(warning)}`)
      : `error: ${describeProblem(file.problem)}`,
  );
  if (messages.length > 0) printLines(process.stderr, messages);
  if (inputs.some(({ status }) => status !== 'read')) process.exitCode = EXIT_BAD_INPUT;
  return inputs.some(({ status }) => status === 'read');
}
