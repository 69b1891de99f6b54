import { distinctProblems, type Problem } from '../../analysis/explain/distinctProblems';
import { readError } from '../../analysis/explain/readError';
import { packageOf } from '../../analysis/explain/reading';
import { isLog } from '../../formats/intake/inputFile';
import { errorsIn } from '../../formats/log/scanLog';
import type { Replay } from '../replay/replay';
import { Assessor } from '../results/assessor';
import type { Diagnosis } from './diagnosis';
import { permissionLookUp } from './permissionLookUp';
import { questionOf } from './questionOf';
import { settle, whyNoApp } from './settle';

const WEIGHTS: Diagnosis['weight'][] = ['crash', 'failure', 'routine'];

function weightOf({ wording, facts }: Problem): Diagnosis['weight'] {
  if (facts.crash || (wording.kind === 'allowlist-missing' && wording.form === 'boot')) return 'crash';
  return wording.isRoutine ? 'routine' : 'failure';
}

/** Each distinct error of the workspace's logs, the gravest first. */
export async function explainLogs(replay: Replay): Promise<Diagnosis[]> {
  const [lookUp, evaluation] = [permissionLookUp(replay.device), new Assessor(replay).evaluate()];
  const diagnoses: Diagnosis[] = [];
  for (const { path, text } of replay.setUp.inputs.filter(isLog))
    for (const problem of distinctProblems(errorsIn(text))) {
      const { kind = problem.wording.kind, permissions = [], doubt, ...reading } = readError(problem, lookUp);
      const settlement = await settle(
        { ...problem, kind, permissions, possibilities: reading.possibilities, file: path },
        replay,
        evaluation,
      );
      const possibilities = settlement?.possibilities ?? reading.possibilities;
      diagnoses.push({
        ...reading,
        kind,
        cause: doubt && !settlement ? `${reading.cause} ${doubt}` : reading.cause,
        file: path,
        line: problem.line,
        count: problem.count,
        weight: weightOf(problem),
        evidence: problem.evidence,
        possibilities,
        settledBy: settlement || possibilities.length === 1 ? undefined : reading.settledBy,
        whyNoApp: whyNoApp(problem, kind, evaluation),
        settlement,
        story: settlement?.story ?? reading.story,
        question: settlement ? undefined : questionOf(kind, problem.facts, permissions[0]),
        package: packageOf(problem.facts) ?? settlement?.package,
        permission: settlement?.permission ?? permissions[0],
      });
    }
  // Of routine denials, those that are enforced come first.
  const rankOf = ({ weight, refusal }: Diagnosis): number =>
    2 * WEIGHTS.indexOf(weight) + Number(refusal.verdict === 'logged only');
  return diagnoses.sort((a, b) => rankOf(a) - rankOf(b));
}
