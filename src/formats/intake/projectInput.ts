import { decodeText } from '../../base/decodeText';
import type { PackageFacts } from '../app/apk/packageFacts';
import { labelOfProjectFile, onlyPermissionEntries } from '../app/gradle/projectFile';
import type { ProjectMark } from '../app/gradle/projectMark';
import { isBuildOutput, isInstalledPackage } from '../app/gradle/projectPaths';
import { collect } from '../containers/streams';
import { LIMITS } from '../limits';
import type { InputFile, ReadFile } from './inputFile';
import type { RawFile } from './rawFile';
import { readPackageText, readText } from './readText';

// A project's files are kept as text, since each means something only together with the others.

function keptAsText(path: string, text: string): ReadFile {
  return {
    status: 'read',
    path,
    text,
    label: labelOfProjectFile(path),
    content: { kind: 'project-file' },
    warnings: [],
  };
}

function readProjectText(path: string, text: string): InputFile {
  // The user's own manifests are checked at once, so that a fault is shown on its file.
  if (/(^|[/:])src\/[^/]+\/AndroidManifest\.xml$/.test(path) && !isInstalledPackage(path) && !isBuildOutput(path)) {
    const file = readText(path, text);
    return file.status === 'unrecognised' ? { ...file, status: 'broken' } : file;
  }
  return keptAsText(path, text);
}

export function asProjectFile(file: InputFile, project: ProjectMark): InputFile {
  // Git LFS leaves a note in place of an archive. If the app uses it, it is listed among what could not be seen.
  if (file.status === 'unrecognised') return { ...keptAsText(file.path, ''), project };
  return file.status === 'read' ? { ...file, content: { kind: 'project-file' }, project } : file;
}

export async function openProjectText({ path, chunks }: RawFile): Promise<{ file: InputFile }[]> {
  const text = decodeText(await collect(chunks(), LIMITS.textBytes, 'The file'))?.text ?? '';
  const { withoutSecrets } = await import('../app/gradle/secrets');
  const kept = path.endsWith('-report.txt') ? onlyPermissionEntries(text) : withoutSecrets(path, text);
  return [{ file: readProjectText(path, kept) }];
}

export function restoreProjectFile(
  path: string,
  text: string,
  facts: PackageFacts | undefined,
  project: ProjectMark,
): InputFile {
  return asProjectFile(facts ? readPackageText(path, text, facts) : readProjectText(path, text), project);
}
