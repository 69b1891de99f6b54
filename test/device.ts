import { readText } from '../src/formats/intake/readText';
import { Evaluator } from '../src/workspace/results/evaluate';
import { QUERIES } from '../src/workspace/results/viewQueries';
import { setDevice } from './fixtures';
import { openBytes } from './open';
import { packageBytes } from './packages';

export const workspaceOf = (api, files, ...actions) => ({
  inputs: Object.entries(files).map(([path, text]) => readText(path, text)),
  actions: [setDevice({ api }), ...actions],
});

/** An evaluation with short ways to ask about it. */
function inspectable(evaluation) {
  const account = (name) => evaluation.packages.find((each) => each.name === name);
  const app = (name) => account(name)?.computed;
  const grant = (name, permission) =>
    app(name).grants.find((each) => [permission, `android.permission.${permission}`].includes(each.name));
  return {
    ...evaluation,
    account,
    app,
    grant,
    state: (name, permission) => grant(name, permission)?.state,
    error: (name) => app(name).error?.code ?? null,
    outcome: (name, permission) => grant(name, permission)?.outcome,
    finding: (code) => evaluation.findings.find((each) => each.code === code),
  };
}

export async function opened(workspace) {
  const evaluator = new Evaluator();
  const query = (name, ...parameters) => evaluator.query(workspace, (replay) => QUERIES[name](replay, ...parameters));
  const evaluation = await evaluator.evaluate(workspace);
  return {
    ...inspectable(evaluation),
    workspace,
    query,
    ask: (question) => query('ask', question),
    last: evaluation.history.at(-1),
  };
}

export const device = (api, files, ...actions) => opened(workspaceOf(api, files, ...actions));

/** The inputs of files given by path. A string names a built package, unless it has a line break and so is text. */
export async function inputsOf(files) {
  const bytesOf = (data) => (typeof data === 'string' && !data.includes('\n') ? packageBytes(data) : data);
  return (await Promise.all(Object.entries(files).map(([path, data]) => openBytes(path, bytesOf(data))))).flat();
}

export const deviceOf = async (api, files, ...actions) =>
  opened({ inputs: await inputsOf(files), actions: [setDevice({ api }), ...actions] });
