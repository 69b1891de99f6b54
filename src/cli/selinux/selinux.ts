import { readFileSync } from 'node:fs';
import { gunzipSync } from 'fflate';
import { decodeText } from '../../base/decodeText';
import { describeProblem } from '../../formats/problem';
import type { AidTable } from '../../platform/aids';
import { selinuxOf } from '../../simulation/selinux/selinux';
import { answerQuery } from '../../workspace/selinux/answerQuery';
import { loadPolicySet } from '../../workspace/selinux/loadSelinux';
import { releaseOf, setUpDevice } from '../../workspace/setup/setUpDevice';
import type { Workspace } from '../../workspace/workspace';
import { EXIT_BAD_INPUT, Failure } from '../failure';
import { printLines } from '../output';
import { problemOfReading, readPaths, reportProblems } from '../readPaths';

function linesOf(path: string): string[] {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path === '-' ? 0 : path);
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes);
  } catch (error) {
    throw new Failure(describeProblem(problemOfReading(path, error)));
  }
  const text = decodeText(bytes)?.text;
  if (text === undefined) throw new Failure(`${path}: This is not text. Give one JSON query on each line.`);
  return text.split('\n');
}

export async function answerQueries(paths: string[], options: { queries: string; api?: number }): Promise<void> {
  const lines = linesOf(options.queries);
  const inputs = (await readPaths(paths)).map(({ file }) => file);
  // Stock Android's answers must not pass for those of a policy that could not be read.
  if (!reportProblems(inputs) || inputs.some(({ status }) => status === 'broken')) return;
  const workspace: Workspace = { inputs, actions: [{ type: 'set-device', changes: { api: options.api ?? null } }] };
  const set = await loadPolicySet(inputs, releaseOf(workspace), true);
  if (!set) throw new Failure('No policy is loaded, and none is enforced before Android 5. Add a compiled policy.');
  if (!set.policy.subjects)
    printLines(process.stderr, [`note: No compiled policy is loaded, so ${set.origin} stands in.`]);
  const selinux = selinuxOf(set);
  let aids: Promise<AidTable> | undefined;
  const loadAids = (): Promise<AidTable> => (aids ??= setUpDevice(workspace).then(({ platform }) => platform.aids));
  const answers: string[] = [];
  for (const [index, line] of lines.entries()) {
    if (!line.trim()) continue;
    const result = await answerQuery(selinux, line, loadAids);
    // A line keeps its place, so that answers can be paired with queries.
    answers.push(`${JSON.stringify(typeof result === 'string' ? { error: result } : result)}\n`);
    if (typeof result !== 'string') continue;
    printLines(process.stderr, [`error: ${options.queries}:${index + 1}: ${result}`]);
    process.exitCode = EXIT_BAD_INPUT;
  }
  process.stdout.write(answers.join(''));
}
