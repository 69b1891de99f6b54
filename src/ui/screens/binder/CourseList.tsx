import { Activity } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { COURSE, TOPICS } from '../../../simulation/binder/stories/course';
import { classes } from '../../kit/classes';
import { OWN_SCENARIO, showPanel, useBinder } from '../../state/binderStore';
import { COURSE_BUTTON } from './CourseBar';
import { CAPTURE } from './programme';

const reveal = (link: HTMLElement | null): void => link?.scrollIntoView({ block: 'nearest' });

function close(): void {
  showPanel(null);
  document.getElementById(COURSE_BUTTON)?.focus();
}

/** The course in its order, beside the stage on a wide screen and above it on a narrow one. */
export function CourseList({ current }: { current: string }): ReactNode {
  const own = useBinder((state) => state.ownScenario);
  const isOpen = useBinder(({ panel }) => panel === 'course');
  const list = useRef<HTMLElement>(null);
  // The rest of the bar stands between the button and the list.
  useEffect(() => {
    const links = [...(list.current?.querySelectorAll('a') ?? [])];
    if (isOpen) (links.find(({ ariaCurrent }) => ariaCurrent) ?? links[0])?.focus();
  }, [isOpen]);
  const yours = [{ id: CAPTURE, title: 'Your capture' }, ...(own ? [{ id: OWN_SCENARIO, title: own.title }] : [])];
  const shelves: { title: string; topics: { id: string; title: string; question?: string }[] }[] = [
    ...COURSE,
    { title: 'Your own', topics: yours },
  ];
  return (
    <nav
      aria-label="Course"
      ref={list}
      hidden={!isOpen}
      onKeyDown={({ key }) => key === 'Escape' && close()}
      className="shrink-0 bg-panel max-lg:border-b lg:w-60 lg:overflow-y-auto lg:border-r"
    >
      {shelves.map(({ title: shelf, topics }) => (
        <div key={shelf} className="px-2 pt-1.5 last:pb-2">
          <h2 className="px-2 py-0.5 eyebrow">{shelf}</h2>
          {topics.map(({ id, title, question }) => (
            <a
              key={id}
              href={`#/binder/${id}`}
              ref={isOpen && id === current ? reveal : undefined}
              title={question}
              aria-current={id === current ? 'page' : undefined}
              onClick={() => matchMedia('(width < 64rem)').matches && close()}
              className={classes(
                'flex min-h-6 items-center gap-2 rounded-md px-2 text-sm wrap-anywhere max-lg:min-h-8',
                id === current ? 'bg-accent-soft font-medium text-accent' : 'hover:bg-hover',
              )}
            >
              <span aria-hidden className="flex w-4 shrink-0 justify-end text-xs text-muted tabular-nums">
                {TOPICS.findIndex((topic) => topic.id === id) + 1 || <Activity size={12} />}
              </span>
              {title}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}
