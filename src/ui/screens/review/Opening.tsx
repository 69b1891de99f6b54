import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { bySeverity } from '../../../analysis/finding';
import type { Change } from '../../../analysis/review/change';
import { toCsv } from '../../../base/csv';
import type { InputFile } from '../../../formats/intake/inputFile';
import { reviewAsHtml } from '../../../workspace/review/html';
import { reviewAsMarkdown } from '../../../workspace/review/markdown';
import type { Review } from '../../../workspace/review/review';
import { scopeOfReview } from '../../../workspace/review/summary';
import { Button } from '../../kit/Button';
import { download } from '../../kit/download';
import { Prose } from '../../kit/Prose';
import { StatusIcon } from '../../kit/Status';

interface Props {
  review: Review;
  headline: string;
  sides: Record<Change['side'], InputFile[]>;
  /** Some code has not been read. */
  isPartial: boolean;
}

function reviewAsCsv({ changes, elsewhere }: Review): string {
  return toCsv([
    ['severity', 'package', 'kind', 'name', 'message', 'file', 'line', 'cause', 'releases'],
    ...[...changes, ...elsewhere].map(({ severity, package: owner, kind, name, message, source, cause, releases }) => [
      ...[severity, owner, kind, name, message],
      ...[source?.file, source?.line, cause?.text, releases?.join(' ')],
    ]),
  ]);
}

/** What happened, in one sentence. */
export function Opening({ review, headline, sides, isPartial }: Props): ReactNode {
  const [worst] = bySeverity([...review.changes, ...review.elsewhere]);
  const told = isPartial
    ? { ...review, context: ['The code of the APKs was not compared.', ...review.context] }
    : review;
  const exports = {
    Markdown: () => download('review.md', reviewAsMarkdown(told), 'text/markdown'),
    HTML: () => download('review.html', reviewAsHtml(told, sides), 'text/html'),
    CSV: () => download('review.csv', reviewAsCsv(review), 'text/csv'),
  };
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
          {Object.entries(exports).map(([name, save]) => (
            <Button key={name} small look="quiet" icon={Download} onClick={save}>
              {name}
            </Button>
          ))}
        </div>
      </div>
    </div>
  );
}
