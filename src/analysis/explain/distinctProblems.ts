import { groupBy, unique, uniqueBy } from '../../base/collections';
import { traitsOf } from '../../formats/log/identity';
import type { LoggedError } from '../../formats/log/scanLog';
import { WORDINGS } from '../../formats/log/wordings/wordings';

/** An error of a log, with the lines that only repeat it or add to it. */
export type Problem = LoggedError;

/** Lines further apart than this tell of different events. Errors of different kinds must be closer still. */
const [SAME_KIND_LINES, OTHER_KIND_LINES] = [96, 16];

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
  if (wording.kind === 'binder-no-service' && (facts.service ?? facts.name))
    return `service ${facts.service ?? facts.name}`;
  // One rule lists all that a domain does to a type.
  if (facts.scontext && facts.tcontext)
    return `rule ${traitsOf({ wording, facts: { ...facts, actions: undefined } }).join()}`;
  return error;
}

function together(errors: LoggedError[]): Problem[] {
  const [first, ...others] = errors.toSorted(
    (a, b) => Number(a.wording.isRoutine ?? 0) - Number(b.wording.isRoutine ?? 0),
  );
  if (!first) return [];
  const whole = joined(
    first,
    others,
    errors.reduce((sum, { count }) => sum + count, 0),
  );
  if (first.wording.kind === 'allowlist-missing')
    whole.facts.entries ??= errors.map(({ facts }) => `${facts.package}: ${facts.permission}`).join(', ');
  if (first.wording.form === 'filtered') whole.facts.targets = errors.map(({ facts }) => facts.target).join(' ');
  if (first.facts.actions)
    whole.facts.actions = unique(errors.flatMap(({ facts }) => facts.actions?.split(/ +/) ?? [])).join(' ');
  return [whole];
}

const rankOf = ({ wording }: LoggedError): number => WORDINGS.indexOf(wording);

/** Of two wordings that echo each other, the earlier in the table is the more telling. */
function isEchoOf(echo: LoggedError, source: LoggedError): boolean {
  const { kind, echoes, isRoutine } = source.wording;
  if (!echo.wording.echoes?.includes(kind) || (isRoutine && !echo.wording.isRoutine && kind !== echo.wording.kind))
    return false;
  return !echoes?.includes(echo.wording.kind) || rankOf(source) < rankOf(echo);
}

/** The service, a wrapper and the crash each tell of one refusal, and each leaves something out. */
function retells(later: LoggedError, earlier: LoggedError): boolean {
  if (later.line < earlier.line || later.wording.kind !== earlier.wording.kind) return false;
  if (earlier.wording.echoes && earlier.wording !== later.wording) return false;
  const theirs = traitsOf(earlier);
  return traitsOf(later).every((trait, at) => trait === undefined || (theirs[at] ?? trait) === trait);
}

function isNear(one: LoggedError, other: LoggedError): boolean {
  const { kind } = one.wording;
  const reach = kind === other.wording.kind ? SAME_KIND_LINES : OTHER_KIND_LINES;
  return Math.abs(one.line - other.line) <= reach || kind === 'merge-failed';
}

export function distinctProblems(errors: LoggedError[]): Problem[] {
  const problems = new Set(errors.map((error) => ({ ...error })));
  for (const repeats of [retells, isEchoOf])
    for (const problem of problems) {
      const distance = ({ line }: LoggedError): number => Math.abs(line - problem.line);
      const [source] = [...problems]
        .filter((other) => other !== problem && isNear(problem, other) && repeats(problem, other))
        .sort((a, b) => distance(a) - distance(b));
      if (!source) continue;
      const count = repeats === retells ? Math.max(source.count, problem.count) : source.count;
      Object.assign(source, joined(source, [problem], count));
      problems.delete(problem);
    }
  return [...groupBy(problems, keyOf).values()].flatMap(together);
}
