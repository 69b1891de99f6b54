import { bySeverity, type Finding } from '../../analysis/finding';
import { nearestNameFinder } from '../../analysis/nearestName';
import { WHY_NOT_SIMULATED } from '../../analysis/update/anatomy';
import { risksOf, type Risk } from '../../analysis/update/risks';
import { compareText, groupBy } from '../../base/collections';
import type { Source } from '../../base/source';
import { count, listed } from '../../base/words';
import { LIMITS } from '../../formats/limits';
import { EdifySyntaxError, parseEdify, type Expression } from '../../formats/update/edify';
import { BINARY_PATH, SCRIPT_PATH } from '../../formats/update/updateZip';
import { readNamed } from '../../formats/containers/zip';
import { dryRun, STOCK_FUNCTIONS } from '../../simulation/recovery/dryRun';
import { withParents, type WrittenFile } from '../../simulation/recovery/fileTree';
import { lookUpProperty, testedProperties, type TestedProperty } from '../../simulation/recovery/properties';
import { Recovery, type PackageContents, type ScriptStep } from '../../simulation/recovery/recovery';
import type { Update } from './openUpdate';

/** The dry run of an update, as plain data. */
export interface UpdateRun {
  outcome: 'completed' | 'aborted' | 'not-simulated';
  message: string;
  /** Where it aborts, or where the syntax error is. */
  stop?: { line: number; column?: number };
  steps: ScriptStep[];
  properties: TestedProperty[];
  /** Sorted by path. */
  files: [path: string, file: WrittenFile][];
  /** Paths that were deleted or formatted. */
  cleared: string[];
  images: Recovery['images'];
  findings: Finding[];
}

const NOTHING = { steps: [], properties: [], files: [], cleared: [], images: [], findings: [] };

export async function runUpdate(
  { kind, script, zip, metadata }: Update,
  given: Map<string, string>,
): Promise<UpdateRun> {
  const notSimulated = WHY_NOT_SIMULATED[kind];
  const nested = kind === 'no installer' && zip?.directory.names.find((name) => name.endsWith(`/${SCRIPT_PATH}`));
  const advice = nested ? ` There is one at ${nested}: zip what is in the folder, and not the folder.` : '';
  if (notSimulated || !script) return { ...NOTHING, outcome: 'not-simulated', message: (notSimulated ?? '') + advice };
  const at = (line: number): Source => ({ file: script.path, line });

  let parsed: Expression | undefined;
  try {
    parsed = parseEdify(script.text);
    // Installers of other kinds ship a script of comments, beside an update-binary that never reads it.
    if (!parsed && zip?.directory.has(BINARY_PATH))
      throw new EdifySyntaxError(
        'The script has no expression, which to a stock updater is a syntax error.',
        'Check that the right script was packed.',
        1,
        1,
      );
  } catch (error) {
    if (!(error instanceof EdifySyntaxError)) throw error;
    if (!zip?.directory.has(BINARY_PATH) && script.text.split('\n').every((line) => /^\s*(#|$)/.test(line)))
      parsed = undefined;
    else {
      const { line, column } = error;
      const message = `Syntax error at line ${line}, column ${column}. ${error.message} Nothing runs (status 6). ${error.remedy}`;
      return {
        ...NOTHING,
        outcome: 'aborted',
        message,
        stop: { line, column },
        findings: [{ code: 'syntax-error', severity: 'error', message, source: at(line) }],
      };
    }
  }
  if (!parsed)
    return {
      ...NOTHING,
      outcome: 'not-simulated',
      message:
        'The script holds only comments, as it does when the installer is a shell script. That is not simulated.',
    };

  const contents: PackageContents | undefined = zip && {
    names: zip.directory.names,
    read: async (name) =>
      (zip.directory.find(name)?.size ?? Infinity) > LIMITS.resourceTableBytes
        ? undefined
        : readNamed(zip, name, LIMITS.resourceTableBytes),
  };
  const { outcome, message, recovery } = await dryRun(
    parsed,
    script.text,
    contents,
    (key, file) => lookUpProperty(key, file, given, metadata).value,
  );
  const properties = testedProperties(parsed, given, metadata);
  const files = [...recovery.tree.files].sort(([a], [b]) => compareText(a, b));
  const lastLines = script.text
    .split('\n')
    .slice(recovery.place.line - 1, recovery.place.endLine)
    .join();
  const unset = properties.filter(
    ({ origin, name }) => origin === 'unset' && lastLines.includes(name.replace(/^.*:/, '')),
  );
  const hint =
    unset.length > 0
      ? ` (No value is known for ${listed(unset.map(({ name }) => name))}, so it was read as empty. Set the device's value among the dry run's properties.)`
      : '';
  const findings: Finding[] = [
    ...(outcome === 'aborted'
      ? [
          {
            code: 'script-aborts',
            severity: 'error' as const,
            message: `Recovery stops here (status 7): ${message}${hint}`,
            source: at(recovery.place.line),
          },
        ]
      : []),
    ...(zip && !zip.directory.has(BINARY_PATH)
      ? [
          {
            code: 'no-update-binary',
            severity: 'warning' as const,
            message: 'The package has no update-binary, so recovery could not run its script. A stock one is assumed.',
          },
        ]
      : []),
    ...recovery.remarks.map(({ line, ...remark }) => ({ ...remark, source: at(line) })),
    ...files.flatMap(([path, file]) => riskFindings(path, risksOf(path, file), at(file.line))),
    ...unseenFileFindings(recovery, at),
    ...assumptionFindings(recovery.steps, at),
  ];
  return {
    outcome,
    message,
    stop: outcome === 'aborted' ? { line: recovery.place.line } : undefined,
    steps: recovery.steps,
    properties,
    files,
    cleared: [...recovery.tree.cleared],
    images: recovery.images,
    findings: bySeverity(findings),
  };
}

function riskFindings(subject: string, risks: Risk[], source: Source): Finding[] {
  return risks.map(({ code, severity, text }) => ({ code, severity, message: `${subject} ${text}.`, source }));
}

/** A recursive change also reaches the files that the dry run does not know by name. */
function unseenFileFindings({ tree, contents }: Recovery, at: (line: number) => Source): Finding[] {
  const lastModeChange = new Map(
    tree.rules.flatMap(({ folder, forFiles }, index) => (forFiles.mode === undefined ? [] : [[folder, index]])),
  );
  return tree.rules.flatMap(({ folder, forFiles, line }, index) => {
    const above = withParents(folder);
    const isUndone = above.some((path) => (lastModeChange.get(path) ?? -1) > index);
    const isAllKnown = contents !== undefined && above.some((path) => tree.cleared.has(path));
    if (isUndone || isAllKnown) return [];
    const risks = risksOf(folder, { type: 'file', uid: null, gid: null, mode: null, ...forFiles });
    return riskFindings(`Any file that is in ${folder} by then`, risks, at(line));
  });
}

function assumptionFindings(steps: ScriptStep[], at: (line: number) => Source): Finding[] {
  const findNearest = nearestNameFinder(() => [...STOCK_FUNCTIONS]);
  return [
    ...groupBy(
      steps.filter(({ result }) => result === 'assumed'),
      ({ name }) => name,
    ),
  ].map(([name, alike]): Finding => {
    const source = at(alike[0]?.line ?? 1);
    if (STOCK_FUNCTIONS.includes(name))
      return {
        code: 'assumed-to-succeed',
        severity: 'note',
        message: `${name} is not simulated, and is assumed to succeed (${count(alike.length, 'call')}). ${alike[0]?.text}`,
        source,
      };
    const nearest = findNearest(name);
    const message = `${name} is no stock function, and is assumed to succeed. An updater that lacks it refuses the whole script.${nearest ? ` Did you mean ${nearest.name}?` : ''}`;
    return { code: 'vendor-function', severity: nearest ? 'warning' : 'note', message, source };
  });
}
