import { partsOfUpdate, type UpdatePart } from '../../analysis/update/anatomy';
import { builtFilesOf } from '../../analysis/update/targetFiles';
import { sourceOf, type Progress } from '../../base/byteSource';
import { Damaged, orDamage } from '../../base/bytes';
import { decodeText } from '../../base/decodeText';
import type { PackageFacts } from '../../formats/app/apk/packageFacts';
import type { CodeFacts } from '../../formats/app/dex/codeFacts';
import { isSigned, type InputFile } from '../../formats/intake/inputFile';
import { LIMITS } from '../../formats/limits';
import { openFile, verified } from '../../formats/intake/openFile';
import { mayHaveCode, type Opened } from '../../formats/intake/opened';
import { readTrustedKeys, type TrustedKey } from '../../formats/update/wholeFileSignature';
import { rawFileOf, type FileToRead } from '../../formats/intake/rawFile';
import { collect } from '../../formats/containers/streams';
import { fromFragment, toFragment } from '../../workspace/stored/link';
import { readStored } from '../../workspace/stored/readStored';
import { STORED_FORMAT, type Restored, type Stored } from '../../workspace/stored/format';
import { openUpdate, recoveryRoleOf, type Update } from '../../workspace/update/openUpdate';
import { runUpdate, type UpdateRun } from '../../workspace/update/runUpdate';
import type { Payload } from '../../workspace/update/updateEffect';
import { compareTargetFiles, payloadOf } from '../../workspace/update/updateEffect';
import { signatureOfUpdate, type UpdateSignature } from '../../workspace/update/updateSignature';

// Work on the bytes of files. It keeps nothing between calls, so it is cancelled by ending its worker.

/** Told what share of a job is done. */
export type Report = (share: number) => unknown;

/** A fault of the file, which is shown beside it and is no failure of the app. */
export type OrFault<Value> = Value | { fault: string };

const REPORT_EVERY_MS = 100;

function throttled(report: Report): (share: number) => void {
  let last = performance.now();
  return (share) => {
    if (performance.now() - last < REPORT_EVERY_MS) return;
    last = performance.now();
    report(share);
  };
}

function progressOf(report: Report): Progress {
  const tell = throttled(report);
  return (done, total) => tell(done / total);
}

async function orFault<Value>(job: () => Promise<Value>): Promise<OrFault<Value>> {
  const result = await orDamage(job);
  return result instanceof Damaged ? { fault: `${result.message} ${result.remedy}` } : result;
}

export interface Arrival {
  inputs: InputFile[];
  /** The places, among the files given, of those that hold signed packages, and of those for the Recovery screen. */
  signed: number[];
  updates: number[];
  certificates: number[];
  /** By the place of a file, the places in `inputs` of its packages that have code. */
  withCode: Map<number, number[]>;
  /** Set if a diff was among them. `inputs` holds its new side. */
  oldSide?: InputFile[];
  /** The JSON of a workspace file, if one was among them. */
  workspace?: string;
}

async function takeIn(arrival: Arrival, file: FileToRead, place: number, progress: Progress): Promise<void> {
  const role = await recoveryRoleOf(file);
  const raw = rawFileOf(file);
  if (role) arrival[role === 'update' ? 'updates' : 'certificates'].push(place);
  else if (
    !file.inFolder &&
    new RegExp(`^\\W*format\\W+${STORED_FORMAT}"`).test(decodeText((await raw.head()).subarray(0, 200))?.text ?? '')
  )
    arrival.workspace = decodeText(await collect(raw.chunks(), LIMITS.keptCharacters * 2, 'The workspace file'))?.text;
  else {
    const opened = await openFile({ ...file, wantsLogs: true }, progress);
    const first = arrival.inputs.length;
    arrival.withCode.set(
      place,
      opened.flatMap((each, index) => (mayHaveCode(each) ? first + index : [])),
    );
    for (const each of opened) {
      arrival.inputs.push(each.file);
      if (each.oldSide) arrival.oldSide = [...(arrival.oldSide ?? []), ...each.oldSide];
    }
    if (opened.some(({ reopen }) => reopen)) arrival.signed.push(place);
  }
}

export const JOBS = {
  async read(report: Report, files: FileToRead[]): Promise<Arrival> {
    const arrival: Arrival = { inputs: [], signed: [], updates: [], certificates: [], withCode: new Map() };
    const tell = throttled(report);
    for (const [place, file] of files.entries()) {
      tell(place / files.length);
      await takeIn(arrival, file, place, (done, total) => tell((place + done / total) / files.length)).catch(
        (error: unknown) => {
          // A browser can lose a file between the choosing and the reading.
          if (!(error instanceof DOMException || error instanceof Damaged)) throw error;
          const fault =
            error instanceof Damaged
              ? { cause: error.message, remedy: error.remedy }
              : { cause: 'The browser could not read it.', remedy: 'Check that it still exists, and choose it again.' };
          arrival.inputs.push({
            status: 'broken',
            path: file.path,
            problem: { file: file.path, line: null, ...fault },
          });
        },
      );
    }
    return arrival;
  },

  /** The facts of each signed package, in the order in which `read` gave them. */
  async verify(report: Report, files: FileToRead[]): Promise<(PackageFacts | undefined)[]> {
    const results: (PackageFacts | undefined)[] = [];
    const tell = throttled(report);
    for (const [place, file] of files.entries()) {
      const signed = (await openFile(file)).filter((opened) => isSigned(opened.file));
      for (const [index, opened] of signed.entries()) {
        const checked = await verified(opened, {
          progress: (done, total) => tell((place + (index + done / total) / signed.length) / files.length),
        });
        results.push(checked.status === 'read' ? checked.facts : undefined);
      }
    }
    return results;
  },

  /** The code of the packages with those names, in the order in which `read` gave them all. A split's is with its base. */
  async code(report: Report, files: FileToRead[], names: (string | undefined)[]): Promise<(CodeFacts | undefined)[]> {
    const { readAppCode } = await import('../../workspace/code/readAppCode');
    const opened: Opened[] = [];
    for (const file of files) opened.push(...(await openFile(file)).filter(mayHaveCode));
    const found = await readAppCode(opened, progressOf(report), names);
    return opened.map(({ file }) => found.get(file));
  },

  restore: (_: Report, stored: string | object): Promise<OrFault<Restored>> =>
    orFault(async () =>
      typeof stored !== 'string'
        ? readStored(JSON.stringify(stored))
        : stored.startsWith('#')
          ? fromFragment(stored)
          : readStored(stored),
    ),

  link: async (_: Report, stored: Stored): Promise<string> =>
    toFragment(await (await import('../../workspace/selinux/shrinkForLink')).shrinkForLink(stored)),

  runUpdate: (_: Report, file: FileToRead, given: [string, string][]): Promise<OrFault<OpenedUpdate>> =>
    orFault(async () => {
      const update = await openUpdate(file);
      const { kind, metadata, script, zip } = update;
      return {
        kind,
        metadata: [...metadata],
        script,
        parts: zip ? partsOfUpdate(zip) : [],
        run: await runUpdate(update, new Map(given)),
      };
    }),

  verifyUpdate: (report: Report, file: FileToRead, certificates: FileToRead[]): Promise<OrFault<UpdateSignature>> =>
    orFault(async () => {
      const trusted: TrustedKey[] = [];
      for (const { path, blob } of certificates) {
        const keys = await orDamage(() => readTrustedKeys(path, sourceOf(blob)));
        if (keys instanceof Damaged) throw new Damaged(`${path}: ${keys.message}`, keys.remedy);
        trusted.push(...keys);
      }
      return signatureOfUpdate(await openUpdate(file), trusted, progressOf(report));
    }),

  payload: (report: Report, file: FileToRead, given: [string, string][]): Promise<OrFault<Payload>> =>
    orFault(async () => {
      const update = await openUpdate(file);
      if (update.zip && update.kind === 'target files')
        return payloadOf(update, [...(await builtFilesOf(update.zip))], [], progressOf(report));
      const { files, cleared } = await runUpdate(update, new Map(given));
      return payloadOf(update, files, cleared, progressOf(report));
    }),

  compareBuilds: (
    _: Report,
    old: FileToRead,
    now: FileToRead,
  ): Promise<OrFault<Awaited<ReturnType<typeof compareTargetFiles>>>> =>
    orFault(async () => compareTargetFiles(await openUpdate(old), await openUpdate(now))),
};

export interface OpenedUpdate extends Pick<Update, 'kind' | 'script'> {
  metadata: [string, string][];
  parts: UpdatePart[];
  run: UpdateRun;
}

export type JobName = keyof typeof JOBS;
export type JobArguments<Name extends JobName> =
  Parameters<(typeof JOBS)[Name]> extends [Report, ...infer Rest] ? Rest : never;
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
