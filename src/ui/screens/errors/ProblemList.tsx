import { useState, type ReactNode } from 'react';
import { groupBy } from '../../../base/collections';
import type { Diagnosis } from '../../../workspace/explain/diagnosis';
import { classes } from '../../kit/classes';
import { Prose } from '../../kit/Prose';
import { StatusIcon } from '../../kit/Status';
import { WEIGHTS } from './weights';

/** A longer list can be searched, and has what is harmless folded. */
const MOST_AT_A_GLANCE = 12;

/** What tells a problem from others with the same title. */
function subjectOf({ package: name, title, refusal: { request, to } }: Diagnosis): string | undefined {
  return name ?? [request, to].find((each) => /[./_@]/.test(each) && !title.includes(each));
}

export function ProblemList({
  diagnoses,
  chosen,
}: {
  diagnoses: Diagnosis[];
  chosen: Diagnosis | undefined;
}): ReactNode {
  const [search, setSearch] = useState('');
  const isLong = diagnoses.length > MOST_AT_A_GLANCE;
  const found = [...diagnoses.entries()].filter(([, { title, cause, kind }]) =>
    `${title} ${cause} ${kind}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <nav id="problems" aria-label="Problems" className="p-2">
      {isLong && (
        <input
          type="search"
          aria-label="Search the problems"
          placeholder={`Search ${diagnoses.length} problems`}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          className="mb-1 w-full rounded-md border border-edge bg-panel px-2 py-1"
        />
      )}
      {search && found.length === 0 && <p className="px-2 py-1.5 text-muted">No problem has those words.</p>}
      {[...groupBy(found, ([, { weight }]) => weight)].map(([weight, entries]) => (
        <details
          key={weight}
          open={!isLong || weight !== 'routine' || chosen?.weight === weight || search !== ''}
          className="mb-2"
        >
          <summary className="cursor-pointer px-2 py-1.5 eyebrow">
            {WEIGHTS[weight].heading} · {entries.length}
          </summary>
          {entries.map(([index, diagnosis]) => (
            <a
              key={index}
              href={`#/errors/${index + 1}`}
              aria-current={diagnosis === chosen ? 'true' : undefined}
              onClick={() => scrollTo(0, 0)}
              className={classes(
                'flex gap-2 rounded-md px-2 py-1.5',
                diagnosis === chosen ? 'bg-accent-soft' : 'hover:bg-hover',
              )}
            >
              <StatusIcon status={WEIGHTS[weight].status} className="mt-0.5" />
              <span className="min-w-0 flex-1 wrap-anywhere">
                <Prose>{diagnosis.title}</Prose>
                <code className="block text-xs text-muted">{subjectOf(diagnosis)}</code>
              </span>
              {diagnosis.count > 1 && <span className="text-sm text-muted tabular-nums">×{diagnosis.count}</span>}
            </a>
          ))}
        </details>
      ))}
    </nav>
  );
}
