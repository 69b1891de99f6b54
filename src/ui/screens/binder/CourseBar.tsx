import { ChevronLeft, ChevronRight, ListOrdered } from 'lucide-react';
import type { ReactNode } from 'react';
import { revealInvisible } from '../../../base/words';
import { PIPE, TOPICS } from '../../../simulation/binder/stories/course';
import { Button } from '../../kit/Button';
import { Prose } from '../../kit/Prose';
import { togglePanel, useBinder } from '../../state/binderStore';
import { go } from '../../state/viewStore';

interface Props {
  id: string;
  title: string;
  question?: string;
  children?: ReactNode;
}

export const COURSE_BUTTON = 'course-button';

/** The pipe is a side of the first topic, and has no place of its own. */
export const placeInCourse = (id: string): number =>
  id === PIPE.id ? 0 : TOPICS.findIndex((topic) => topic.id === id);

/** Says where in the course the user is, and leads through it. */
export function CourseBar({ id, title, question, children }: Props): ReactNode {
  const isOpen = useBinder(({ panel }) => panel === 'course');
  const place = placeInCourse(id);
  const [before, after] = [TOPICS[place - 1], TOPICS[place + 1]];
  return (
    <div className="relative flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1 border-b bg-panel px-2 py-1.5 sm:px-3">
      <div className="flex items-center gap-0.5 group-data-embedded/shell:hidden">
        <Button
          small
          id={COURSE_BUTTON}
          icon={ListOrdered}
          aria-expanded={isOpen}
          onClick={() => togglePanel('course')}
        >
          Course
        </Button>
        {place >= 0 && (
          <>
            <Button
              small
              look="quiet"
              icon={ChevronLeft}
              label="Previous topic"
              disabled={!before}
              onClick={() => go(`binder/${before?.id}`)}
            />
            <span className="min-w-11 text-center text-sm text-muted tabular-nums">
              {place + 1} / {TOPICS.length}
            </span>
            <Button
              small
              look="quiet"
              icon={ChevronRight}
              label="Next topic"
              disabled={!after}
              onClick={() => go(`binder/${after?.id}`)}
            />
          </>
        )}
      </div>
      <section aria-label="About this run" className="min-w-40 flex-1 basis-0 wrap-anywhere">
        <h2 className="mr-2 inline text-lg font-semibold">{revealInvisible(title)}</h2>
        {question && (
          <p className="inline text-muted max-sm:sr-only">
            <Prose>{question}</Prose>
          </p>
        )}
      </section>
      {children}
      {place >= 0 && (
        <div
          aria-hidden
          className="absolute -bottom-px left-0 h-0.5 bg-accent"
          style={{ width: `${(100 * (place + 1)) / TOPICS.length}%` }}
        />
      )}
    </div>
  );
}
