import { evaluate } from '../../workspace/results/evaluate';
import { checkFlagNames, openWorkspace, type DeviceOptions } from '../deviceOptions';
import { piecesOfJson, piecesOfLines, printPieces } from '../output';
import { readPaths, reportProblems } from '../readPaths';
import { codeLines } from './codeReport';
import { reportJson } from './reportJson';
import { reportText } from './reportText';

/** Reports on the files that can be read, even when others cannot. */
export async function report(paths: string[], options: DeviceOptions & { json?: boolean }): Promise<void> {
  const workspace = await openWorkspace(await readPaths(paths), options);
  checkFlagNames(options, [workspace]);
  if (!reportProblems(workspace.inputs)) return;
  const evaluation = await evaluate(workspace);
  await printPieces(options.json ? piecesOfJson(reportJson(evaluation)) : piecesOfLines(reportText(evaluation)));
  if (!options.json) await printPieces(piecesOfLines(codeLines(evaluation)));
}
