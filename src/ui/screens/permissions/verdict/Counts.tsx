import { Hash } from 'lucide-react';
import type { ReactNode } from 'react';
import { BAND_ORDER, BANDS } from '../../../../analysis/verdict/bands';
import type { Filter } from '../../../../workspace/results/filter';
import { classes } from '../../../kit/classes';
import { BAND_LOOKS } from '../../../parts/graph/bandLooks';
import { passesFilter, STATE_FILTERS } from '../../../parts/graph/search';
import type { Entry } from '../../../parts/graph/usePicture';
import { useView } from '../../../state/viewStore';

const COUNTS = [
  ...BAND_ORDER.map((band) => ({ filter: `by-${band}` as const, title: BANDS[band].counted, ...BAND_LOOKS[band] })),
  ...Object.entries(STATE_FILTERS).map(([filter, { title }]) => ({
    filter: filter as Filter,
    title,
    icon: Hash,
    colour: 'var(--color-muted)',
  })),
];

/** How many permissions are obtained each way. Pressing a count shows only those. */
export function Counts({ judged }: { judged: Entry[] }): ReactNode {
  const current = useView((view) => view.filter);
  const permissions = judged.flatMap(({ chains }) => chains.filter(({ via }) => via.kind === 'permission'));
  return (
    <div role="group" aria-label="Filter" className="contents">
      {COUNTS.map(({ filter, title, icon: Icon, colour }) => {
        const size = new Set(permissions.filter((chain) => passesFilter(chain, filter)).map(({ via }) => via.name))
          .size;
        const isOn = filter === current;
        // A filter by state is offered by the search, and shown here only when a link has set it.
        if (!isOn && (size === 0 || !/^(by-|gid)/.test(filter))) return null;
        return (
          <button
            key={filter}
            type="button"
            aria-pressed={isOn}
            className={classes(
              'flex h-7 items-center gap-1.5 rounded-full border pr-2.5 pl-2 text-sm transition-colors',
              isOn ? 'border-accent bg-accent-soft' : 'bg-raised hover:bg-hover',
            )}
            onClick={() =>
              useView.setState({ filter: isOn ? 'all' : filter, focus: judged.map(({ account }) => account.name) })
            }
          >
            <Icon size={13} aria-hidden style={{ color: colour }} />
            <span>
              <b className="font-semibold tabular-nums">{size}</b> {title}
            </span>
          </button>
        );
      })}
    </div>
  );
}
