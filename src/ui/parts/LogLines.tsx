import type { ReactNode } from 'react';
import { revealInvisible } from '../../base/words';
import { classes } from '../kit/classes';
import { Breakable } from '../kit/Prose';

interface Props {
  label: string;
  lines: { line: number; text: string }[];
  /** The line that shows the error. */
  marked?: number;
}

/** A frame breaks at its dots. Any other line may be too long for that, and must be shown whole. */
function LineText({ text }: { text: string }): ReactNode {
  return /^ *at \S.{0,400}$/.test(text) ? <Breakable>{text}</Breakable> : revealInvisible(text);
}

/** Lines of a log, with their numbers. */
export function LogLines({ label, lines, marked }: Props): ReactNode {
  return (
    <ol
      aria-label={label}
      tabIndex={0}
      className={classes(
        'overflow-y-auto rounded-lg border bg-sunken py-1 font-mono text-xs',
        marked ? 'max-h-80' : 'max-h-44',
      )}
    >
      {lines.map(({ line, text }) => (
        <li
          key={line}
          className={classes(
            'flex gap-3 border-l-2 px-2 py-0.5',
            line === marked ? 'border-bad bg-bad-soft' : 'border-transparent text-muted',
          )}
        >
          <span className="min-w-6 shrink-0 text-right text-muted tabular-nums select-none">{line}</span>
          <span className="min-w-0 wrap-anywhere">
            <LineText text={text.replaceAll('\t', ' ')} />
          </span>
        </li>
      ))}
    </ol>
  );
}
