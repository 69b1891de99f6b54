import type { PackageFacts } from '../app/apk/packageFacts';
import type { ProjectMark } from '../app/gradle/projectMark';
import type { Problem } from '../problem';
import type { Content } from './readers';

export interface ReadFile {
  status: 'read';
  path: string;
  text: string;
  label: string;
  content: Content;
  /** What had to be passed over. The rest of the file was read. */
  warnings: Problem[];
  /** Set when the text was decoded from a built package. */
  facts?: PackageFacts;
  /** Set when it is one of a project's files. */
  project?: ProjectMark;
}

export interface FailedFile {
  /** `broken`: of a known kind, but damaged. `unrecognised`: of no kind that is read. */
  status: 'broken' | 'unrecognised';
  path: string;
  text?: string;
  problem: Problem;
}

export type InputFile = ReadFile | FailedFile;

export function holdsCapture(file: InputFile): file is ReadFile {
  return file.status === 'read' && file.content.kind === 'dump' && file.content.capture !== undefined;
}

export function isLog(file: InputFile): file is ReadFile {
  return file.status === 'read' && file.content.kind === 'log';
}

export function isSigned(file: InputFile): file is ReadFile & { facts: PackageFacts } {
  return file.status === 'read' && Boolean(file.facts?.schemes?.length);
}

/** An ANR or a trace, as against a bugreport, which holds packages too. */
export function isOnlyCapture(file: InputFile): boolean {
  return holdsCapture(file) && file.content.kind === 'dump' && !file.content.record?.packages.length;
}
