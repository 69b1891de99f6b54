import type { ReactNode } from 'react';
import { classes } from '../../kit/classes';
import { select } from '../../state/viewStore';

export interface Chip {
  gid: number | null;
  name?: string | null;
  look?: 'ghost' | 'differs';
}

export function GidChips({ chips, empty = 'none' }: { chips: Chip[]; empty?: string }): ReactNode {
  if (chips.length === 0) return <span className="text-sm wrap-anywhere text-muted">{empty}</span>;
  return (
    <span className="flex flex-wrap gap-1">
      {chips.map(({ gid, name, look }) => (
        <button
          key={`${gid} ${name}`}
          type="button"
          className={classes(
            'min-h-6 rounded-md border px-1.5 font-mono text-sm wrap-anywhere hover:border-accent',
            look === 'ghost'
              ? 'border-dashed border-edge text-muted'
              : look === 'differs'
                ? 'border-warn bg-warn-soft text-warn'
                : 'bg-raised',
          )}
          onClick={() =>
            select(gid === null ? { kind: 'linux-group', name: name ?? '' } : { kind: 'gid', name: String(gid) })
          }
        >
          {look === 'differs' && '≠ '}
          {gid} {name && <span className={look ? '' : 'text-muted'}>{name}</span>}
        </button>
      ))}
    </span>
  );
}
