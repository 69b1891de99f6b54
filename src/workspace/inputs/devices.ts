import { baseName } from '../../base/source';
import type { InputFile } from '../../formats/intake/inputFile';
import { differenceOfDevices, marksOf } from './deviceMarks';

/** Files of two devices in one workspace. The first is the one in use. */
export interface DeviceClash {
  /** A file of each that shows the difference. */
  paths: [used: string, other: string];
  reason: string;
  usedFiles: InputFile[];
  otherFiles: InputFile[];
  /** The other's, and those of any third device. */
  setAside: InputFile[];
}

function sharedFolders(one: string, other: string): number {
  const [folders, others] = [one.split(/[/\\]/).slice(0, -1), other.split(/[/\\]/).slice(0, -1)];
  const first = folders.findIndex((folder, depth) => folder !== others[depth]);
  return first < 0 ? folders.length : first;
}

/** The one group with a file nearest to this one in the tree of folders, if there is one. */
function nearest(file: InputFile, groups: InputFile[][]): InputFile[] | undefined {
  // What was drawn from a file, as a bugreport's errors are, is named after it.
  const origin = groups.find((group) => group.some(({ path }) => file.path.startsWith(`${path} (`)));
  if (origin) return origin;
  const depths = groups.map((group) => Math.max(...group.map(({ path }) => sharedFolders(path, file.path))));
  const [only, second] = groups.filter((_, place) => depths[place] === Math.max(...depths));
  return second ? undefined : only;
}

function findClash(inputs: InputFile[]): DeviceClash | undefined {
  const groups: InputFile[][] = [];
  for (const file of inputs.filter(marksOf)) {
    const fitting = groups.filter((group) => !group.some((each) => differenceOfDevices(each, file)));
    const group = nearest(file, fitting) ?? fitting.at(-1);
    if (group) group.push(file);
    else groups.push([file]);
  }
  if (groups.length < 2) return undefined;
  // What does not name its device, as an image's platform files and APKs do not, goes with the folder that it lies in.
  const homes = new Map(
    inputs.map((file) => [file, groups.find((group) => group.includes(file)) ?? nearest(file, groups)]),
  );
  const [usedFiles = [], otherFiles = [], ...rest] = groups.map((group) =>
    inputs.filter((file) => homes.get(file) === group),
  );
  for (const used of usedFiles.filter(marksOf))
    for (const other of otherFiles) {
      const reason = differenceOfDevices(used, other);
      if (reason)
        return {
          paths: [used.path, other.path],
          reason,
          usedFiles,
          otherFiles,
          setAside: [otherFiles, ...rest].flat(),
        };
    }
  return undefined;
}

const clashes = new WeakMap<InputFile[], DeviceClash | undefined>();

export function deviceClashIn(inputs: InputFile[]): DeviceClash | undefined {
  if (!clashes.has(inputs)) clashes.set(inputs, findClash(inputs));
  return clashes.get(inputs);
}

/** A workspace is one device. Until the user chooses, the files of any other are kept, and not used. */
export function ofOneDevice(inputs: InputFile[]): InputFile[] {
  const setAside = new Set(deviceClashIn(inputs)?.setAside);
  return setAside.size > 0 ? inputs.filter((file) => !setAside.has(file)) : inputs;
}

export function describeClash({ paths: [used, other], reason }: DeviceClash): string {
  return `${used} and ${other} are of different devices: ${reason}.`;
}

/** The shortest names that tell the two files apart. An archive stands for what is in it. */
export function namesOfClash({ paths }: DeviceClash): string[] {
  const names = paths.map((path) => baseName(path.replace(/(?<=\.(zip|tar|t?gz))\/.*/, '')));
  return names[0] === names[1] ? paths : names;
}
