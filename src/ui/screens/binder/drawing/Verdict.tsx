import { CircleCheck, OctagonX } from 'lucide-react';
import type { ReactNode } from 'react';
import { revealInvisible } from '../../../../base/words';
import { classes } from '../../../kit/classes';
import { Prose } from '../../../kit/Prose';
import { Tag } from './Label';

interface StampProps {
  /** Its centre. */
  x: number;
  y: number;
  /** As in "deadlock". */
  word: string;
  isGood?: boolean;
  within?: readonly [left: number, right: number];
}

/** The verdict as it stands in a drawing. It is 36 px high. */
export function VerdictStamp({ word, isGood, ...place }: StampProps): ReactNode {
  return (
    <Tag {...place} size={18} isSolid hue={isGood ? 'reply' : 'error'} icon={isGood ? CircleCheck : OctagonX}>
      {word}
    </Tag>
  );
}

interface NotesProps {
  logcat: string[];
  cure: string;
  className?: string;
}

/** HTML, to stand beside the drawing: what a developer would see, and what to do. */
export function VerdictNotes({ logcat, cure, className }: NotesProps): ReactNode {
  return (
    <dl className={classes('grid content-start gap-x-3 gap-y-1 sm:grid-cols-[auto_1fr]', className)}>
      <dt className="pt-1 eyebrow">Logcat</dt>
      <dd className="min-w-0 rounded-md bg-sunken px-2 py-1 font-mono text-xs wrap-anywhere">
        {logcat.map((line) => (
          <p key={line}>{revealInvisible(line)}</p>
        ))}
        {logcat.length === 0 && <p className="font-sans text-muted">Nothing is logged.</p>}
      </dd>
      <dt className="pt-0.5 eyebrow">Cure</dt>
      <dd className="min-w-0 leading-4.5 wrap-anywhere">
        <Prose>{cure}</Prose>
      </dd>
    </dl>
  );
}
