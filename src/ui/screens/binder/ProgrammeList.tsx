import type { ReactNode } from 'react';
import { FAILURE_STORIES } from '../../../simulation/binder/stories/failures';
import { LESSONS } from '../../../simulation/binder/stories/lessons';
import { classes } from '../../kit/classes';
import { OWN_SCENARIO, useBinder } from '../../state/binderStore';
import { go } from '../../state/viewStore';
import { CAPTURE, COLD_START } from './programme';

type Shelf = [title: string, entries: [id: string, title: string][]];

/** A list beside the stage on a wide screen, and a menu above it on a narrow one. */
export function ProgrammeList({ current }: { current: string }): ReactNode {
  const own = useBinder((state) => state.ownScenario);
  const shelves: Shelf[] = [
    ['A real device', [[CAPTURE, 'Your capture']]],
    ['Scenarios', [[COLD_START, 'Cold start'], ...(own ? [[OWN_SCENARIO, own.title] satisfies [string, string]] : [])]],
    ['Lessons', LESSONS.map(({ id, question }) => [id, question])],
    ['Failure stories', FAILURE_STORIES.map(({ id, title }) => [id, title])],
  ];
  return (
    <nav
      aria-label="Scenarios"
      className="shrink-0 bg-panel group-data-embedded/shell:hidden max-xl:border-b xl:w-60 xl:overflow-y-auto xl:border-r"
    >
      <div className="px-4 py-2 xl:hidden">
        <select
          aria-label="Scenario"
          className="field w-full truncate font-medium"
          value={current}
          onChange={({ target }) => go(`binder/${target.value}`)}
        >
          {shelves.map(([title, entries]) => (
            <optgroup key={title} label={title}>
              {entries.map(([id, text]) => (
                <option key={id} value={id}>
                  {text}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </div>
      {shelves.map(([title, entries]) => (
        <div key={title} className="border-b p-2 last:border-0 max-xl:hidden">
          <h2 className="px-2 py-1 eyebrow">{title}</h2>
          {entries.map(([id, text]) => (
            <a
              key={id}
              href={`#/binder/${id}`}
              aria-current={id === current ? 'page' : undefined}
              className={classes(
                'block rounded-md px-2 py-1 text-sm wrap-anywhere',
                id === current ? 'bg-accent-soft font-medium text-accent' : 'hover:bg-hover',
              )}
            >
              {text}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}
