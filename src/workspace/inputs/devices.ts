import { baseName } from '../../base/source';
import { isOnlyCapture, type InputFile } from '../../formats/intake/inputFile';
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

/** The files that name their device, by device. The one in use is first: where there are only captures, the latest one's. */
function groupByDevice(inputs: InputFile[]): InputFile[][] {
  const marked = inputs.filter(marksOf);
  const groups: InputFile[][] = [];
  for (const file of [...marked.filter((each) => !isOnlyCapture(each)), ...marked.filter(isOnlyCapture).reverse()]) {
    const fitting = groups.filter((group) => !group.some((each) => differenceOfDevices(each, file)));
    const group = nearest(file, fitting) ?? fitting.at(-1);
    if (group) group.push(file);
    else groups.push([file]);
  }
  return groups;
}

function findClash(inputs: InputFile[], devices: InputFile[][], groups = devices): DeviceClash | undefined {
  if (groups.length < 2) return undefined;
  // What does not name its device, as an image's platform files and APKs do not, goes with the folder that it lies in.
  const homes = new Map(
    inputs.map((file) => [file, devices.find((group) => group.includes(file)) ?? nearest(file, groups)]),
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

interface Division {
  clash?: DeviceClash;
  unused: Set<InputFile>;
}

const divisions = new WeakMap<InputFile[], Division>();

function divisionOf(inputs: InputFile[]): Division {
  const known = divisions.get(inputs);
  if (known) return known;
  const devices = groupByDevice(inputs);
  const clash = findClash(
    inputs,
    devices,
    devices.filter((group) => !group.every(isOnlyCapture)),
  );
  const division = { clash, unused: new Set([...devices.slice(1).flat(), ...(clash?.setAside ?? [])]) };
  divisions.set(inputs, division);
  return division;
}

/** Captures of other devices make no clash, since each is read by itself. */
export function deviceClashIn(inputs: InputFile[]): DeviceClash | undefined {
  return divisionOf(inputs).clash;
}

/** Between any two files, captures too. */
export function anyClashIn(inputs: InputFile[]): DeviceClash | undefined {
  return findClash(inputs, groupByDevice(inputs));
}

/** A workspace is one device. The files of any other are kept, and say nothing of it. */
export function ofOneDevice(inputs: InputFile[]): InputFile[] {
  const { unused } = divisionOf(inputs);
  return unused.size > 0 ? inputs.filter((file) => !unused.has(file)) : inputs;
}

export function describeClash({ paths: [used, other], reason }: DeviceClash): string {
  return `${used} and ${other} are of different devices: ${reason}.`;
}

/** The shortest names that tell the two files apart. An archive stands for what is in it. */
export function namesOfClash({ paths }: DeviceClash): string[] {
  const names = paths.map((path) => baseName(path.replace(/(?<=\.(zip|tar|t?gz))\/.*/, '')));
  return names[0] === names[1] ? paths : names;
}
