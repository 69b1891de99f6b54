import { ArrowRight } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { Verdict } from '../../../analysis/binder/verdict';
import { TOPICS } from '../../../simulation/binder/stories/course';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { Prose } from '../../kit/Prose';
import { advanceTo, usePlayer } from '../../state/player';
import { go } from '../../state/viewStore';
import { placeInCourse } from './CourseBar';
import { VerdictNotes } from './drawing/Verdict';
import type { Show } from './watching';

const COLOURED = /(?<=^|\s)(proxy|proxies|refs?|node|handles?|Parcel|only copy|reply)(?=[\s,:;]|\.(?:\s|$))/;
const colourOf = (word: string): string =>
  word === 'reply' ? 'text-good' : /Parcel|copy/.test(word) ? 'text-accent' : 'text-warn';

interface Props {
  show: Show;
  caption: string;
  verdict?: Verdict;
  isLast: boolean;
}

/** The step in words, which take the colours of the things that they name. At the end, it leads on. */
export function Caption({ show, caption, verdict, isLast }: Props): ReactNode {
  const isPlaying = usePlayer((state) => state.isPlaying);
  return (
    <div className="flex gap-x-6 gap-y-2 max-lg:min-h-24 max-lg:flex-col lg:min-h-25 lg:items-center">
      <div
        className={classes(
          'flex min-w-0 gap-x-6 gap-y-1.5',
          verdict ? 'flex-col items-start lg:w-[37%]' : 'flex-1 max-lg:flex-col lg:items-center',
        )}
      >
        <p
          role="status"
          aria-live={isPlaying ? 'off' : 'polite'}
          className={classes(
            'min-w-0 wrap-anywhere',
            verdict
              ? 'text-lg leading-5 max-sm:text-base 2xl:text-[19px] 2xl:leading-7'
              : 'flex-1 text-lg sm:text-[19px] sm:leading-7 2xl:text-[26px] 2xl:leading-9',
          )}
        >
          {verdict && (
            <b className={classes('font-semibold', verdict.kind === 'nested' ? 'text-good' : 'text-bad')}>
              {verdict.word.charAt(0).toUpperCase() + verdict.word.slice(1)}.{' '}
            </b>
          )}
          {caption.split(COLOURED).map((part, index) => (
            <Fragment key={index}>
              {index % 2 === 0 ? (
                <Prose>{part}</Prose>
              ) : (
                <b className={classes('font-semibold', colourOf(part))}>{part}</b>
              )}
            </Fragment>
          ))}
        </p>
        {isLast && <Onward show={show} isRow={verdict !== undefined} />}
      </div>
      {verdict && <VerdictNotes logcat={verdict.log} cure={verdict.cure} className="min-w-0 flex-1" />}
    </div>
  );
}

function Onward({ show: { programme, run, finale }, isRow }: { show: Show; isRow: boolean }): ReactNode {
  const hasMore =
    usePlayer(({ step, isGuided }) => step === finale && !isGuided) &&
    run.steps.slice(finale + 1).some(({ depth }) => depth === 1);
  const place = placeInCourse(programme.id);
  const next = place < 0 ? [] : TOPICS.slice(place + 1, place + (place === 0 ? 3 : 2));
  return (
    <div className={classes('flex shrink-0 flex-wrap gap-1.5 empty:hidden', !isRow && 'lg:flex-col')}>
      {hasMore && (
        <Button
          small
          onClick={() => advanceTo(run.steps.findIndex(({ depth }, index) => index > finale && depth === 1))}
        >
          See what follows
        </Button>
      )}
      {next.map(({ id, title }, order) => (
        <Button
          key={id}
          small
          look={order === 0 ? 'primary' : 'plain'}
          className="group-data-embedded/shell:hidden"
          onClick={() => go(`binder/${id}`)}
        >
          {title}
          <ArrowRight size={14} aria-hidden />
        </Button>
      ))}
    </div>
  );
}
