import { groupBy, uniqueBy } from '../../base/collections';
import type { LoggedError } from '../../formats/log/scanLog';

/** An error of a log, with the lines that only repeat it or add to it. */
export type Problem = LoggedError;

/** An echo further from an error than this is a problem of its own. */
const ECHO_LINES = 60;

function joined(first: Problem, others: Problem[], count: number): Problem {
  const evidence = uniqueBy(
    [first, ...others].flatMap((each) => each.evidence),
    ({ line }) => line,
  );
  const facts = [...others, first].reduce((all, each) => ({ ...all, ...each.facts }), {});
  return { ...first, facts, count, evidence: evidence.sort((a, b) => a.line - b.line) };
}

/** Lines that one edit mends are one problem. */
function keyOf(error: LoggedError): unknown {
  const { wording, facts } = error;
  if (wording.kind === 'allowlist-missing' && !wording.form) return `allowlist ${facts.list} ${facts.package}`;
  if (wording.form === 'filtered') return `filtered ${facts.package}`;
  return error;
}

function together(errors: LoggedError[]): Problem[] {
  const [first, ...others] = errors;
  if (!first) return [];
  const whole = joined(
    first,
    others,
    errors.reduce((sum, { count }) => sum + count, 0),
  );
  if (first.wording.kind === 'allowlist-missing')
    whole.facts.entries ??= errors.map(({ facts }) => `${facts.package}: ${facts.permission}`).join(', ');
  if (first.wording.form === 'filtered') whole.facts.targets = errors.map(({ facts }) => facts.target).join(' ');
  return [whole];
}

export function distinctProblems(errors: LoggedError[]): Problem[] {
  const problems = new Map(errors.map((error) => [error, error]));
  for (const echo of errors) {
    const distance = ({ line }: LoggedError): number => Math.abs(line - echo.line);
    const [source] = [...problems.keys()]
      .filter((error) => error !== echo && echo.wording.echoes?.includes(error.wording.kind))
      .filter((error) => distance(error) <= ECHO_LINES || echo.wording.kind === 'merge-failed')
      .filter(
        (error) =>
          !error.wording.echoes || (error.wording.kind === echo.wording.kind && error.wording !== echo.wording),
      )
      .sort((a, b) => distance(a) - distance(b));
    const whole = source && problems.get(source);
    if (!whole) continue;
    problems.set(source, joined(whole, [problems.get(echo) ?? echo], whole.count));
    problems.delete(echo);
  }
  return [...groupBy(problems.values(), keyOf).values()].flatMap(together);
}
