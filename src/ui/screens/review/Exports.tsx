import { Check, ChevronDown, Copy, Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Change } from '../../../analysis/review/change';
import type { InputFile } from '../../../formats/intake/inputFile';
import { reviewAsCsv } from '../../../workspace/review/csv';
import { reviewAsHtml } from '../../../workspace/review/html';
import { reviewAsMarkdown } from '../../../workspace/review/markdown';
import type { Review } from '../../../workspace/review/review';
import { Button } from '../../kit/Button';
import { download } from '../../kit/download';
import { notify } from '../../state/jobs';
import { track, type Revision } from '../../state/workspaceStore';
import { linkOfReview } from './linkOfReview';

interface Props {
  review: Review;
  revision: Revision;
  sides: Record<Change['side'], InputFile[]>;
  disabled: boolean;
}

/** Safari lets a page copy only during the click, so the clipboard is given a promise. An insecure page has none. */
async function copy(text: Promise<string>): Promise<boolean> {
  try {
    const blob = text.then((each) => new Blob([each], { type: 'text/plain' }));
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
    return true;
  } catch {
    return false;
  }
}

function describeCopy(link: string | undefined): string {
  if (!link) return 'Copied without a link, which would be too long.';
  return `Copied, with a link that holds the files${/^(localhost|127\.)/.test(location.hostname) ? ' and opens only on this machine' : ''}.`;
}

/** The review as a comment, and one level down as a file. */
export function Exports({ review, revision, sides, disabled }: Props): ReactNode {
  const [copied, setCopied] = useState<{ revision: Revision; note: string }>();
  const [isOpen, setOpen] = useState(false);
  const note = copied?.revision === revision ? copied.note : '';
  async function copyComment(): Promise<void> {
    const link = linkOfReview(revision);
    const comment = link.then((address) => reviewAsMarkdown(review, address));
    if (await copy(comment)) return setCopied({ revision, note: describeCopy(await link) });
    download('review.md', await comment, 'text/markdown');
    notify('The browser would not copy the comment, so it is saved as review.md.');
  }
  const downloads = {
    Markdown: async () =>
      download('review.md', reviewAsMarkdown(review, await linkOfReview(revision)), 'text/markdown'),
    HTML: () => download('review.html', reviewAsHtml(review, sides), 'text/html'),
    CSV: () => download('review.csv', reviewAsCsv(review), 'text/csv'),
  };
  return (
    <>
      <p role="status" className="pr-1 text-sm text-muted max-sm:order-last max-sm:basis-full">
        {note}
      </p>
      <Button
        small
        look="primary"
        icon={note ? Check : Copy}
        disabled={disabled}
        onClick={() => void track(copyComment)}
      >
        Copy comment
      </Button>
      <div
        className="relative"
        onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || setOpen(false)}
        onKeyDown={({ key }) => key === 'Escape' && setOpen(false)}
        // Safari gives a clicked button no focus, so the list would close before the click lands.
        tabIndex={-1}
      >
        <Button small look="quiet" aria-expanded={isOpen} disabled={disabled} onClick={() => setOpen(!isOpen)}>
          Download <ChevronDown size={14} aria-hidden />
        </Button>
        {isOpen && (
          <div className="absolute right-0 z-20 mt-1 flex w-max flex-col items-start rounded-lg border bg-raised p-1 shadow-card">
            {Object.entries(downloads).map(([name, save]) => (
              <Button key={name} small look="quiet" icon={Download} onClick={() => void track(async () => save())}>
                {name}
              </Button>
            ))}
          </div>
        )}
      </div>
    </>
  );
}
