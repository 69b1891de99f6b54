import type { ReactNode } from 'react';
import { useState } from 'react';
import { revealInvisible } from '../../../../../base/words';
import { classes } from '../../../../kit/classes';
import { Breakable } from '../../../../kit/Prose';

export interface RankedRow {
  label: string;
  detail?: string;
  value: string;
  /** The parts of its bar: an amount, and a class for its colour. */
  parts: [amount: number, colour: string][];
  onChoose: () => void;
}

interface Props {
  title: string;
  note?: ReactNode;
  rows: RankedRow[];
  first: number;
  className?: string;
}

const MOST_ROWS = 50;
const sizeOf = ({ parts }: RankedRow): number => parts.reduce((sum, [amount]) => sum + amount, 0);

export function Ranking({ title, note, rows, first, className }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (rows.length === 0) return null;
  const kept = rows.slice(0, MOST_ROWS);
  const most = Math.max(...kept.map(sizeOf)) || 1;
  return (
    <section aria-label={title} className={classes('min-w-0 rounded-xl border bg-panel p-1.5 shadow-card', className)}>
      <div className="flex flex-wrap items-baseline gap-x-2 px-2 pt-1 pb-1">
        <h3 className="font-semibold">{title}</h3>
        <p className="text-xs text-muted">{note}</p>
        {kept.length > first && (
          <button
            type="button"
            aria-expanded={isOpen}
            className="ml-auto link text-sm"
            onClick={() => setOpen(!isOpen)}
          >
            {isOpen ? 'Fewer' : 'More'}
          </button>
        )}
      </div>
      <ol>
        {kept.slice(0, isOpen ? undefined : first).map((row, index) => (
          <li key={index}>
            <button
              type="button"
              className="block w-full rounded-md px-2 pt-0.5 pb-1.5 text-sm hover:bg-hover"
              onClick={row.onChoose}
            >
              <span className="flex items-end gap-3">
                <span className="flex min-w-0 flex-wrap items-baseline gap-x-2.5 text-left wrap-anywhere">
                  <code>
                    <Breakable>{row.label}</Breakable>
                  </code>
                  {row.detail && <span className="text-xs text-muted">{revealInvisible(row.detail)}</span>}
                </span>
                <span className="ml-auto shrink-0 font-medium tabular-nums">{row.value}</span>
              </span>
              <span className="flex h-1 overflow-hidden rounded-full bg-sunken">
                {row.parts.map(([amount, colour], part) => (
                  <span key={part} className={colour} style={{ width: `${(amount / most) * 100}%` }} />
                ))}
              </span>
            </button>
          </li>
        ))}
      </ol>
    </section>
  );
}
