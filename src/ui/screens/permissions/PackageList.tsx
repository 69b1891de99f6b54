import type { ReactNode } from 'react';
import { classes } from '../../kit/classes';
import { Breakable } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { useView } from '../../state/viewStore';
import { standingOf } from '../../parts/graph/chains';
import { MOST_DRAWN, type Entry, type Picture } from '../../parts/graph/usePicture';

function summaryOf({ account }: Entry): string {
  const { computed, observed } = account;
  const gids = computed ? computed.presence === 'installed' && computed.gids : observed?.gids?.map(({ gid }) => gid);
  return standingOf(account) + (gids ? ` · ${gids.length > 0 ? `gid ${gids.join(', ')}` : 'no gids'}` : '');
}

export function PackageList({ picture: { all, matching, drawn } }: { picture: Picture }): ReactNode {
  const drawnNames = drawn.map(({ account }) => account.name);
  const toggle = (name: string, isOn: boolean): void =>
    useView.setState({
      focus: isOn ? [...drawnNames, name].slice(-MOST_DRAWN) : drawnNames.filter((other) => other !== name),
    });
  const open = (name: string): void => useView.setState({ focus: [name] });

  if (matching.length === 0)
    return <p className="px-2 text-sm text-muted">{all.length > 0 ? 'None matches.' : 'None yet.'}</p>;
  return (
    <ShowMore items={matching} first={30}>
      {(entries) => (
        <ul>
          {entries.map((entry) => {
            const { name, computed } = entry.account;
            return (
              <li key={name} className="flex items-start gap-2 rounded-md pl-2 hover:bg-hover">
                <input
                  type="checkbox"
                  aria-label={`Draw ${name}`}
                  className="mt-2 size-3.5 shrink-0"
                  checked={drawnNames.includes(name)}
                  onChange={({ target }) => toggle(name, target.checked)}
                />
                <button type="button" className="min-w-0 flex-1 py-1.5 pr-2 text-left" onClick={() => open(name)}>
                  <code className="block text-sm wrap-anywhere">
                    <Breakable>{name}</Breakable>
                  </code>
                  <span className={classes('block text-xs', computed?.error ? 'text-bad' : 'text-muted')}>
                    {summaryOf(entry)}
                  </span>
                </button>
              </li>
            );
          })}
        </ul>
      )}
    </ShowMore>
  );
}
