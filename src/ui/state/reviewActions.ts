import { groupBy } from '../../base/collections';
import type { InputFile } from '../../formats/intake/inputFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import { addInputs, areVersions } from '../../workspace/inputs/addInputs';
import { swapped } from '../../workspace/review/baseline';
import { isProjectFile } from '../../workspace/review/namesakes';
import { byAgeInName } from '../../workspace/review/versions';
import { readCodeLater } from './codeReading';
import { reviewDiff } from './fileActions';
import { notify, runJob } from './jobs';
import { verifyLater } from './verification';
import { revise, track, useWorkspace, type Revision } from './workspaceStore';

async function readSide(
  files: FileToRead[],
  put: (inputs: InputFile[], revision: Revision) => Revision,
): Promise<void> {
  const arrival = await runJob('Reading', 'read', [files]);
  if (!arrival) return;
  if (arrival.oldSide) return reviewDiff(arrival.oldSide, arrival.inputs);
  if (arrival.inputs.length === 0)
    return notify('Those files hold nothing to compare. An update package is reviewed from the Recovery screen.');
  await revise((revision) =>
    put(addInputs([], arrival.inputs), revision.example ? { inputs: [], actions: [], example: null } : revision),
  );
  verifyLater(
    arrival.inputs,
    arrival.signed.flatMap((place) => files[place] ?? []),
  );
  readCodeLater(arrival, files);
}

export function addOldFiles(files: FileToRead[]): Promise<void> {
  return track(() =>
    readSide(files, (inputs, revision) => ({ ...revision, baseline: { inputs, actions: [], isPartial: true } })),
  );
}

/** A new version takes the place of the loaded one, and the other files stay. */
export function addNewFiles(files: FileToRead[]): Promise<void> {
  return track(() =>
    readSide(files, (added, revision) => {
      const kept = revision.inputs.filter(
        (file) =>
          file.status === 'read' &&
          !(isProjectFile(file)
            ? added.some(isProjectFile)
            : added.some((each) => areVersions(each, file, revision.inputs))),
      );
      return { ...revision, inputs: addInputs(kept, added) };
    }),
  );
}

/** On the Review screen, two files are the two sides, and one is whichever side is missing. */
export async function dropForReview(pending: Promise<FileToRead[]>): Promise<void> {
  const files = await pending;
  const sides = [...groupBy(files, ({ path, inFolder }) => (inFolder ? path.split('/')[0] : {})).values()];
  const topOf = (side: FileToRead[]): string => side[0]?.path.split('/')[0] ?? '';
  const [first = [], second = []] = sides.toSorted((a, b) => byAgeInName(topOf(a), topOf(b)));
  const { baseline, example } = useWorkspace.getState().revision;
  if (sides.length === 2) {
    await addOldFiles(first);
    await addNewFiles(second);
  } else await (baseline && !example ? addNewFiles : addOldFiles)(files);
}

/** Whatever is changed from now on is compared with the workspace as it is, on the release that it is on. */
export function pinAsBaseline(): void {
  const api = useWorkspace.getState().evaluation?.api ?? null;
  void revise(({ inputs, actions }) => ({
    inputs,
    actions,
    example: null,
    baseline: { inputs, actions: [...actions, { type: 'set-device', changes: { api } }], isPartial: false },
  }));
}

export function swapSides(): void {
  void revise((revision) =>
    revision.baseline ? { ...swapped(revision.baseline, revision), example: null } : revision,
  );
}
