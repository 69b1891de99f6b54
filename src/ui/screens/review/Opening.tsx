import type { ReactNode } from 'react';
import { bySeverity } from '../../../analysis/finding';
import type { Change } from '../../../analysis/review/change';
import type { InputFile } from '../../../formats/intake/inputFile';
import { scopeOfReview } from '../../../workspace/review/summary';
import { Prose } from '../../kit/Prose';
import { StatusIcon } from '../../kit/Status';
import { Exports } from './Exports';
import type { ShownReview } from './useReview';

interface Props {
  review: ShownReview;
  headline: string;
  sides: Record<Change['side'], InputFile[]>;
  /** Some code has not been read. */
  isPartial: boolean;
}

/** What happened, in one sentence. */
export function Opening({ review, headline, sides, isPartial }: Props): ReactNode {
  const [worst] = bySeverity([...review.changes, ...review.elsewhere]);
  const told = isPartial
    ? { ...review, context: ['The code of the APKs was not compared.', ...review.context] }
    : review;
  return (
    <div className="col-span-2 flex shrink-0 gap-2.5 border-b bg-panel px-4 py-3">
      <StatusIcon status={worst?.severity ?? (isPartial ? 'note' : 'granted')} size={20} className="mt-0.5" />
      <div className="flex min-w-0 flex-1 flex-col gap-1">
        <h2 className="text-lg leading-snug font-semibold wrap-anywhere">
          <Prose>{isPartial && !worst ? 'No change outside the code.' : headline}</Prose>
        </h2>
        {review.context.slice(0, 3).map((fact) => (
          <p key={fact} className="self-start rounded-md bg-sunken px-2 py-1 text-sm wrap-anywhere">
            <Prose>{fact}</Prose>
          </p>
        ))}
        <div className="flex flex-wrap items-center gap-x-1 gap-y-1">
          <p className="mr-auto pr-3 text-sm text-muted">
            {scopeOfReview(review)}
            {isPartial && ' The code is not compared yet.'}
          </p>
          <Exports review={told} revision={review.revision} sides={sides} disabled={!review.isWhole} />
        </div>
      </div>
    </div>
  );
}
