import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'fflate';
import { hasMagic } from '../../base/bytes';
import { decodeText } from '../../base/decodeText';
import type { FailedFile } from '../../formats/intake/inputFile';
import type { FileToRead } from '../../formats/intake/rawFile';
import { describeProblem } from '../../formats/problem';
import type { AidTable } from '../../platform/aids';
import { selinuxOf, type PolicySet } from '../../simulation/selinux/selinux';
import { answerQuery } from '../../workspace/selinux/answerQuery';
import { releaseOf, setUpDevice } from '../../workspace/setup/setUpDevice';
import type { Workspace } from '../../workspace/workspace';
import { EXIT_BAD_INPUT, Failure } from '../failure';
import { printLines } from '../output';
import { listFiles, openListed, problemOfReading, reportProblems } from '../readPaths';
import { readStandardInput, STANDARD_INPUT } from '../standardInput';
import { policyAlone } from './policyAlone';

/** An image has thousands of these, and none bears on the policy. */
const OF_NO_USE = /\.(apk|so|[ov]dex|cil|jsonl?(\.gz)?)$/;

async function linesOf(path: string): Promise<string[]> {
  let bytes: Uint8Array;
  try {
    bytes = await (path === '-' ? readStandardInput() : readFile(path));
    if (hasMagic(bytes, '\x1f\x8b')) bytes = gunzipSync(bytes);
  } catch (error) {
    throw new Failure(describeProblem(problemOfReading(path, error)));
  }
  const text = decodeText(bytes)?.text;
  if (text === undefined) throw new Failure(`${path}: This is not text. Give one JSON query on each line.`);
  return text.split('\n');
}

async function openAll(
  files: (FileToRead | FailedFile)[],
  paths: string[],
  workspace: Workspace,
): Promise<PolicySet | undefined> {
  const inputs = (workspace.inputs = (await openListed(files, paths)).map(({ file }) => file));
  // Stock Android's answers must not pass for those of a policy that could not be read.
  if (!reportProblems(inputs) || inputs.some(({ status }) => status === 'broken')) return undefined;
  const { loadPolicySet } = await import('../../workspace/selinux/loadSelinux');
  const set = await loadPolicySet(inputs, releaseOf(workspace), true);
  if (!set) throw new Failure('No policy is loaded, and none is enforced before Android 5. Add a compiled policy.');
  if (!set.policy.subjects)
    printLines(process.stderr, [`note: No compiled policy is loaded, so ${set.origin} stands in.`]);
  return set;
}

export async function answerQueries(
  paths: string[],
  { queries, api }: { queries: string; api?: number },
): Promise<void> {
  if (queries === '-' && paths.includes('-'))
    throw new Failure('Standard input can hold the policy or the queries, not both.');
  const lines = await linesOf(queries);
  const files = (await listFiles(paths)).filter(
    (file) => 'status' in file || !file.inFolder || !OF_NO_USE.test(file.path),
  );
  const workspace: Workspace = { inputs: [], actions: [{ type: 'set-device', changes: { api: api ?? null } }] };
  const needsLabels = lines.some((line) => /"(kind|uid)"/.test(line));
  const set = (needsLabels ? undefined : await policyAlone(files)) ?? (await openAll(files, paths, workspace));
  if (!set) return;
  const selinux = selinuxOf(set);
  let aids: Promise<AidTable> | undefined;
  const loadAids = (): Promise<AidTable> => (aids ??= setUpDevice(workspace).then(({ platform }) => platform.aids));
  const answers: string[] = [];
  for (const [index, line] of lines.entries()) {
    if (!line.trim()) continue;
    const result = await answerQuery(selinux, line, loadAids);
    // A bad line keeps its place, so that answers can be paired with queries.
    answers.push(`${JSON.stringify(typeof result === 'string' ? { error: result } : result)}\n`);
    if (typeof result !== 'string') continue;
    printLines(process.stderr, [`error: ${queries === '-' ? STANDARD_INPUT : queries}:${index + 1}: ${result}`]);
    process.exitCode = EXIT_BAD_INPUT;
  }
  process.stdout.write(answers.join(''));
}
