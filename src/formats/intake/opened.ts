import type { Progress } from '../../base/byteSource';
import { collect } from '../containers/streams';
import type { Zip } from '../containers/zip';
import { LIMITS } from '../limits';
import type { Problem } from '../problem';
import type { FailedFile, InputFile } from './inputFile';
import type { RawFile } from './rawFile';

/** An input, and for a signed package the way back to its bytes, so that its content can be verified later. */
export interface Opened {
  file: InputFile;
  reopen?: () => Promise<Zip>;
  /** The same for every built package, to read its code. */
  archive?: () => Promise<Zip>;
  /** The files of a diff are its new side. The first of them brings the old. */
  oldSide?: InputFile[];
}

/** An APK or a bundle. A library's archive holds class files, which are not read. */
export const mayHaveCode = ({ file, archive }: Opened): boolean =>
  archive !== undefined && file.status === 'read' && file.facts !== undefined && file.facts.form !== 'aar';

/** What an opener is given. */
export interface Opening {
  raw: RawFile;
  /** The first 16 KB. */
  head: Uint8Array;
  progress?: Progress;
  /** Opens a file that lies inside this one. */
  openInner: (inner: RawFile, progress?: Progress) => Promise<Opened[]>;
}

export type Fault = Pick<Problem, 'cause' | 'remedy'>;

export function failed(path: string, status: FailedFile['status'], { cause, remedy }: Fault): Opened {
  return { file: { status, path, problem: { file: path, line: null, cause, remedy } } };
}

export function withWarning(file: InputFile, fault: Fault | undefined): InputFile {
  return file.status === 'read' && fault
    ? { ...file, warnings: [...file.warnings, { ...fault, file: file.path, line: null }] }
    : file;
}

export function wholeOf(raw: RawFile, limit: number = LIMITS.textBytes): Promise<Uint8Array<ArrayBuffer>> {
  return collect(raw.chunks(), limit, 'The file');
}

/** A file with such a name that is too damaged to be recognised must not vanish from a folder unremarked. */
export const EXPECTED_NAME = /(\.apk|AndroidManifest\.xml|packages\.list)$/;
