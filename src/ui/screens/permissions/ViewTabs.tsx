import type { ReactNode } from 'react';
import { classes } from '../../kit/classes';
import { Tabs } from '../../kit/Tabs';
import { MOST_DRAWN, type Entry } from '../../parts/graph/usePicture';
import { PERMISSION_TABS, PERMISSION_VIEWS, type PermissionView } from '../../state/routes';

const TABS = Object.fromEntries(Object.entries(PERMISSION_TABS).map(([title, [first]]) => [first, title]));

/** The tabs, and the ways to see the present one that suit the loaded files. */
export function ViewTabs({ view, all }: { view: PermissionView; all: Entry[] }): ReactNode {
  const siblings = Object.values(PERMISSION_TABS).find((views) => views.includes(view)) ?? [view];
  const isOfUse: Partial<Record<PermissionView, boolean>> = {
    releases: all.some(({ account: { computed } }) => computed && !computed.app.recorded),
    packages: all.length > MOST_DRAWN,
    signature: all.some(({ account }) => account.computed?.app.signature),
  };
  return (
    <div className="flex shrink-0 flex-wrap items-center justify-between border-b bg-panel pr-3 *:first:border-b-0">
      <Tabs label="Views" base="permissions" tabs={TABS} current={siblings[0]} />
      {siblings.length > 1 && (
        <nav aria-label="Show as" className="my-1 ml-3 flex flex-wrap gap-0.5 rounded-lg bg-hover p-0.5">
          {siblings
            .filter((name) => name === view || (isOfUse[name] ?? true))
            .map((name) => (
              <a
                key={name}
                href={`#/permissions/${name}`}
                aria-current={name === view ? 'true' : undefined}
                className={classes(
                  'rounded-md px-2 py-[3px] text-sm font-medium transition-colors',
                  name === view ? 'bg-panel shadow-card' : 'text-muted hover:text-ink',
                )}
              >
                {PERMISSION_VIEWS[name]}
              </a>
            ))}
        </nav>
      )}
    </div>
  );
}
