import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Change } from '../../../analysis/review/change';
import { toCsv } from '../../../base/csv';
import { baseName } from '../../../base/source';
import { revealInvisible } from '../../../base/words';
import type { InputFile } from '../../../formats/intake/inputFile';
import { reviewAsHtml } from '../../../workspace/review/html';
import { reviewAsMarkdown } from '../../../workspace/review/markdown';
import type { Review } from '../../../workspace/review/review';
import { releasesOfReview, tallyOfReview, whereOfChange } from '../../../workspace/review/summary';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { download } from '../../kit/download';
import { Prose } from '../../kit/Prose';
import { ReasonList } from '../../kit/ReasonList';
import { ShowMore } from '../../kit/ShowMore';
import { StatusIcon } from '../../kit/Status';

interface Props {
  review: Review;
  sides: Record<Change['side'], InputFile[]>;
  chosen: Change | undefined;
  onChoose: (change: Change) => void;
}

export function ChangeList({ review, sides, chosen, onChoose }: Props): ReactNode {
  const list = (changes: Change[]): ReactNode => (
    <ShowMore items={changes} first={40}>
      {(shown) => (
        <ul>
          {shown.map((change, index) => (
            <Item key={index} change={change} isChosen={change === chosen} onChoose={onChoose} />
          ))}
        </ul>
      )}
    </ShowMore>
  );
  const rows = review.changes.map(({ severity, package: owner, kind, name, message, source }) => [
    severity,
    owner,
    kind,
    name,
    message,
    source?.file,
    source?.line,
  ]);
  return (
    <section
      aria-label="Summary"
      className="shrink-0 bg-panel max-lg:border-b lg:w-96 lg:overflow-y-auto lg:border-r xl:w-108"
    >
      <div className="flex flex-col gap-1 border-b px-4 py-3">
        <h2 className="text-lg font-semibold">{tallyOfReview(review)}</h2>
        <p className="text-sm text-muted">On {releasesOfReview(review)}</p>
        <div className="mt-1 flex flex-wrap gap-1.5">
          <Button
            small
            icon={Download}
            onClick={() => download('review.md', reviewAsMarkdown(review), 'text/markdown')}
          >
            Markdown
          </Button>
          <Button
            small
            icon={Download}
            onClick={() => download('review.html', reviewAsHtml(review, sides), 'text/html')}
          >
            HTML
          </Button>
          <Button
            small
            icon={Download}
            onClick={() =>
              download(
                'review.csv',
                toCsv([['severity', 'package', 'kind', 'name', 'message', 'file', 'line'], ...rows]),
                'text/csv',
              )
            }
          >
            CSV
          </Button>
        </div>
      </div>
      {list(review.changes)}
      {review.elsewhere.length > 0 && <h3 className="border-b px-4 pt-4 pb-2 eyebrow">Only on other releases</h3>}
      {list(review.elsewhere)}
    </section>
  );
}

function Item({
  change,
  isChosen,
  onChoose,
}: {
  change: Change;
  isChosen: boolean;
  onChoose: Props['onChoose'];
}): ReactNode {
  const { severity, message, nextStep, why, source } = change;
  return (
    <li className={classes('border-b', isChosen ? 'bg-accent-soft/50' : 'hover:bg-hover')}>
      <button
        type="button"
        aria-expanded={isChosen}
        className="flex w-full gap-2 px-4 py-2.5 text-left -outline-offset-2"
        onClick={() => onChoose(change)}
      >
        <StatusIcon status={severity} className="mt-0.5" />
        <span className="min-w-0 wrap-anywhere">
          <span className="sr-only">{severity}: </span>
          <Prose>{message}</Prose>
          <span className="block text-xs text-muted">
            {revealInvisible(
              whereOfChange({ ...change, source: source && { ...source, file: baseName(source.file) } }).join(' · '),
            )}
          </span>
        </span>
      </button>
      {isChosen && (
        <div className="flex flex-col gap-2 pr-4 pb-3 pl-10 text-sm">
          {why.length > 0 && <ReasonList reasons={why.map(({ text }) => ({ text }))} />}
          <p className="wrap-anywhere">
            <b className="font-semibold">Next: </b>
            <Prose>{nextStep}</Prose>
          </p>
        </div>
      )}
    </li>
  );
}
