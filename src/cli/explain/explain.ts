import type { Possibility } from '../../analysis/explain/reading';
import type { Reason } from '../../base/source';
import { isLog } from '../../formats/intake/inputFile';
import { readText } from '../../formats/intake/readText';
import { EXCERPT_SUFFIX } from '../../formats/log/excerpt';
import { errorsIn, excerptOf } from '../../formats/log/scanLog';
import type { Diagnosis } from '../../workspace/explain/diagnosis';
import { explainLogs } from '../../workspace/explain/explainLogs';
import { Evaluator } from '../../workspace/results/evaluate';
import { checkFlagNames, openWorkspace, type DeviceOptions } from '../deviceOptions';
import { printJson, printLines } from '../output';
import { listFiles, openListed, reportProblems } from '../readPaths';
import { reasonJson } from '../report/reportJson';

const fileOf = ({ file }: Diagnosis): string =>
  file.endsWith(EXCERPT_SUFFIX) ? file.slice(0, -EXCERPT_SUFFIX.length) : file;
const causeOf = ({ cause, settlement }: Diagnosis): string => (settlement ? `${cause} ${settlement.text}` : cause);

function adviceOf(possibilities: Possibility[]): string[] {
  return possibilities.flatMap(({ text, remedy, snippet }, index) => [
    ...(possibilities.length > 1 ? [`${index + 1}. ${text}`, `   ${remedy}`] : [remedy]),
    ...(snippet?.split('\n').map((line) => `     ${line}`) ?? []),
  ]);
}

/** Scripts rely on these names. docs/cli.md describes them. */
function diagnosisJson(diagnosis: Diagnosis): object {
  const { kind, line, count, weight, possibilities, settlement } = diagnosis;
  const [first] = possibilities;
  return {
    kind,
    file: fileOf(diagnosis),
    line,
    count,
    cause:
      possibilities.length === 1 && first && !settlement && !diagnosis.cause.includes(first.text)
        ? `${diagnosis.cause} ${first.text}`
        : causeOf(diagnosis),
    remedy: adviceOf(possibilities).join('\n'),
    package: diagnosis.package ?? null,
    permission: diagnosis.permission ?? null,
    story: diagnosis.story?.id ?? null,
    weight,
    possibilities: possibilities.map(({ text, remedy, snippet = null }) => ({ text, remedy, snippet })),
    settledBy: diagnosis.settledBy ?? null,
    files: settlement?.outcome ?? null,
    why: settlement?.why.map(reasonJson) ?? [],
  };
}

const reasonLine = ({ text, source }: Reason): string => `  ${text}${source ? ` (${source.file}:${source.line})` : ''}`;

function diagnosisLines(diagnosis: Diagnosis): string[] {
  const { title, line, count, weight, evidence, possibilities, settledBy, settlement } = diagnosis;
  const shown =
    evidence
      .find((each) => each.line === line)
      ?.text.replaceAll('\t', ' ')
      .trim() ?? '';
  return [
    `${weight}: ${title}${count > 1 ? ` (${count} times)` : ''}`,
    ...[
      `${fileOf(diagnosis)}:${line}: ${shown.length > 240 ? `${shown.slice(0, 240)}…` : shown}`,
      causeOf(diagnosis),
      ...(settlement?.why.map(reasonLine) ?? []),
      ...(possibilities.length > 1
        ? ['Possible causes, the likeliest first:']
        : possibilities.flatMap(({ text }) => (settlement || diagnosis.cause.includes(text) ? [] : text))),
      ...adviceOf(possibilities),
      ...(settledBy ? [`To tell which, add ${settledBy}.`] : []),
    ].map((each) => `  ${each}`),
    '',
  ];
}

export async function explain(paths: string[], options: DeviceOptions & { json?: boolean }): Promise<void> {
  const files = (await listFiles(paths)).map((file) => ('status' in file ? file : { ...file, wantsLogs: true }));
  // Any text is fair to ask about, and one with no error in it is no fault.
  const opened = (await openListed(files, [])).flatMap((each) => {
    const { status, path, text } = each.file;
    if (status !== 'unrecognised' || text === undefined) return each;
    const errors = errorsIn(text);
    return errors.length > 0 ? { file: readText(path, excerptOf(errors)) } : [];
  });
  const workspace = await openWorkspace(opened, options);
  checkFlagNames(options, [workspace]);
  if (!reportProblems(workspace.inputs) && opened.length > 0) return;
  const diagnoses = workspace.inputs.some(isLog) ? await new Evaluator().query(workspace, explainLogs) : [];
  if (options.json) printJson({ schema: 1, diagnoses: diagnoses.map(diagnosisJson) });
  else
    printLines(
      process.stdout,
      diagnoses.length > 0
        ? diagnoses.flatMap(diagnosisLines).slice(0, -1)
        : ['Nothing to explain: there is no error about permissions, SELinux, the manifest, installing or binder.'],
    );
}
