import { once } from 'node:events';
import { holdsCapture } from '../../formats/intake/inputFile';
import { inspectInputs } from '../../workspace/capture/inspectInputs';
import type { Action } from '../../workspace/workspace';
import { Failure } from '../failure';
import { printLines } from '../output';
import type { Pairs } from '../parseOptions';
import { readPaths, reportProblems } from '../readPaths';
import { inspectionJson } from './inspectionJson';
import { inspectionText, momentTitle } from './inspectionText';

interface Options {
  json?: boolean;
  api?: number;
  name?: Pairs<string>;
}

export async function binderInspect(paths: string[], { json, api, name: namings = [] }: Options): Promise<void> {
  const inputs = (await readPaths(paths)).map(({ file }) => file);
  if (!reportProblems(inputs)) return;
  const file = inputs.findLast(holdsCapture)?.path;
  if (file === undefined)
    throw new Failure(
      `${paths.join(', ')}: There is no binder data in it. Give the driver's state, a stack dump, a trace or a bugreport.`,
    );
  const actions = namings.map(([node, name]): Action => {
    if (!/^\d+$/.test(node))
      throw new Failure(`--name ${node}=${name}: A node is a number, as in --name 1234=package.`);
    return { type: 'set-node', file, node: Number(node), name };
  });
  const inspection = await inspectInputs(inputs, [...actions, { type: 'set-device', changes: { api: api ?? null } }]);
  if (json) {
    for (const piece of inspectionJson(inspection))
      if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    return;
  }
  const moments = [inspection, ...inspection.otherMoments];
  if (moments.length === 1) return printLines(process.stdout, inspectionText(inspection));
  printLines(process.stdout, [
    `These files hold ${moments.length} captures, taken at different times.`,
    ...moments.flatMap((moment) => ['', `== ${momentTitle(moment)}`, ...inspectionText(moment)]),
  ]);
}
