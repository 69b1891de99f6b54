import { Damaged } from '../../base/bytes';
import type { PackageFacts } from '../app/apk/packageFacts';
import type { InputFile } from './inputFile';
import { LIMITS, overLimit } from '../limits';
import { UnreadableFile, type Problem } from '../problem';
import { READERS, type Content } from './readers';
import { explainSieved, explainText } from './unrecognised';

export function readText(path: string, text: string, inFolder = false): InputFile {
  const excess = excessOfLines(text);
  if (excess)
    return {
      status: inFolder ? 'unrecognised' : 'broken',
      path,
      problem: { file: path, line: null, cause: excess.message, remedy: excess.remedy },
    };
  const reader = READERS.find(({ match }) => (inFolder ? match(text) === 'whole' : match(text) !== 'no'));
  if (!reader) {
    return { status: 'unrecognised', path, text, problem: { file: path, line: 1, ...explainText(text) } };
  }
  const warnings: Problem[] = [];
  const warn = (line: number, cause: string, remedy: string): void => {
    warnings.push({ file: path, line, cause, remedy });
  };
  try {
    const content = reader.read({ path, text, warn });
    const [firstWarning] = warnings;
    if (firstWarning && isEmpty(content)) {
      return { status: 'broken', path, text, problem: firstWarning };
    }
    if (content.kind === 'dump' && !content.capture && !content.record)
      return { status: 'unrecognised', path, text, problem: { file: path, line: 1, ...explainSieved(text, false) } };
    return { status: 'read', path, text, label: reader.label, content, warnings };
  } catch (error) {
    if (error instanceof UnreadableFile) return { status: 'broken', path, text, problem: error.problem };
    throw error;
  }
}

const PACKAGE_LABELS = { apk: 'APK', aab: 'App bundle', aar: 'Library', manifest: 'Compiled manifest' };

export function readPackageText(path: string, text: string, facts: PackageFacts | undefined): InputFile {
  const file = readText(path, text);
  return file.status === 'read' && facts ? { ...file, label: PACKAGE_LABELS[facts.form], facts } : file;
}

function isEmpty(content: Content): boolean {
  if (content.kind === 'dump')
    return !content.capture && !content.record?.packages.length && !content.record?.sharedUsers.length;
  if (content.kind === 'files') return content.entries.length === 0 && !content.header?.macros.length;
  return (
    (content.kind === 'packages-list' && content.packages.length === 0) ||
    (content.kind === 'processes' && content.processes.length === 0)
  );
}

/** Readers keep a record for each line, so it is lines and not bytes that fill the memory. */
function excessOfLines(text: string): Damaged | undefined {
  let [lines, filled] = [0, 0];
  for (let start = 0, end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
    if (++lines > LIMITS.lines) return overLimit('The count of its lines', LIMITS.lines);
    if (end > start && ++filled > LIMITS.linesOfText)
      return overLimit('The count of its lines of text', LIMITS.linesOfText);
  }
  return undefined;
}
