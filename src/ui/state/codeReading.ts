import { unique } from '../../base/collections';
import type { PackageFacts } from '../../formats/app/apk/packageFacts';
import type { InputFile } from '../../formats/intake/inputFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import type { Arrival } from '../worker/readingJobs';
import { runJob, useJobs } from './jobs';
import { learnFacts, originalOf } from './learnFacts';
import { track, useWorkspace } from './workspaceStore';

const READING_CODE = 'Reading the code';

/** Of a whole image, an app's code is read when it is asked for. */
const MOST_READ_UNASKED = 12;

/** The file behind each package, and all the packages in that file. They are not saved, so they last until a reload. */
const origins = new WeakMap<PackageFacts, { file: FileToRead; packages: PackageFacts[] }>();

const originOf = (input: InputFile): ReturnType<typeof origins.get> =>
  input.status === 'read' && input.facts ? origins.get(originalOf(input.facts)) : undefined;
const manifestOf = (input: InputFile): { packageName?: string; split?: string } =>
  input.status === 'read' && input.content.kind === 'manifest' ? input.content.manifest : {};

export const canReadCode = (input: InputFile): boolean => originOf(input) !== undefined;

export const hasUnreadCode = (input: InputFile): boolean =>
  canReadCode(input) && input.status === 'read' && !input.facts?.code;

export const useIsReadingCode = (): boolean =>
  useJobs(({ running }) => running.some(({ label }) => label === READING_CODE));

/** Reads the code of the packages that have just come, in the background. */
export function readCodeLater({ inputs, withCode }: Arrival, files: FileToRead[]): void {
  for (const [place, indexes] of withCode) {
    const file = files[place];
    const packages = indexes.flatMap((index) => {
      const input = inputs[index];
      return (input?.status === 'read' && input.facts) || [];
    });
    if (file) for (const facts of packages) origins.set(facts, { file, packages });
  }
  const arrived = inputs.filter(canReadCode);
  if (unique(arrived.map((input) => manifestOf(input).packageName)).length <= MOST_READ_UNASKED) readCodeOf(arrived);
}

/** A base and its splits are read together, even if they were added apart. */
export function readCodeOf(wanted: InputFile[]): void {
  const { inputs, baseline } = useWorkspace.getState().revision;
  const asked = new Set(wanted.map(originOf));
  const side = [inputs, baseline?.inputs ?? []].find((each) =>
    each.some((input) => canReadCode(input) && asked.has(originOf(input))),
  );
  const isKin = (input: InputFile): boolean =>
    wanted.some((each) => {
      const [one, other] = [manifestOf(each), manifestOf(input)];
      return one.packageName === other.packageName && one.split !== other.split;
    });
  const read = [...wanted, ...(side ?? []).filter(isKin)].flatMap((input) => originOf(input) ?? []);
  const packagesOf = new Map(read.map(({ file, packages }) => [file, packages]));
  if (packagesOf.size === 0) return;
  const all = [...packagesOf.values()].flat();
  const names = wanted.map((input) => manifestOf(input).packageName);
  void track(async () => {
    const results = await runJob(READING_CODE, 'code', [[...packagesOf.keys()], names]);
    if (results) await learnFacts(new Map(all.map((facts, at) => [facts, results[at] && { code: results[at] }])));
  });
}
