import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { BAND_ORDER } from '../../../analysis/verdict/bands';
import { groupBy } from '../../../base/collections';
import { toCsv } from '../../../base/csv';
import { listed } from '../../../base/words';
import { shortPermission } from '../../../platform/names';
import { OUTCOMES } from '../../../simulation/packages/verdict';
import { idOf } from '../../../workspace/results/subject';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { download } from '../../kit/download';
import { Breakable } from '../../kit/Prose';
import { ShowMore } from '../../kit/ShowMore';
import { StatusBadge } from '../../kit/Status';
import { select, useView } from '../../state/viewStore';
import { badgeOf, ORIGINS, standingOf, stateOfChain, type Chain, type Origin } from '../../parts/graph/chains';
import { GidChips } from './GidChips';
import type { Entry } from '../../parts/graph/usePicture';

const CELL = 'px-2 py-1.5 align-top first:pl-4 last:pr-4';

const rankOf = ({ grant, problem }: Chain): number =>
  grant ? BAND_ORDER.indexOf(grant.obtainedBy) : problem ? -1 : BAND_ORDER.length;
const byBand = (a: Chain, b: Chain): number => rankOf(a) - rankOf(b);

export function PermissionTable({ entries }: { entries: Entry[] }): ReactNode {
  return (
    <div className="min-h-0 flex-1 overflow-auto">
      <div className="flex justify-end border-b bg-panel px-2 py-0.5">
        <Button small look="quiet" icon={Download} onClick={() => exportTable(entries)}>
          CSV
        </Button>
      </div>
      <ShowMore items={entries} first={entries.some(({ chains }) => chains.length > 60) ? 6 : 120}>
        {(shown) => (
          <table aria-label="Permissions by package" className="w-full table-fixed text-left">
            <thead className="sticky top-0 z-10 bg-canvas eyebrow">
              <tr>
                <th className={`${CELL} w-[42%]`}>Permission</th>
                <th className={CELL}>State</th>
                <th className={CELL}>Checked by</th>
              </tr>
            </thead>
            {shown.map((entry) => (
              <PackageRows key={entry.account.name} {...entry} />
            ))}
          </table>
        )}
      </ShowMore>
    </div>
  );
}

function PackageRows({ account, chains }: Entry): ReactNode {
  const { name, computed, observed } = account;
  const lack = chains.length > 0 ? '' : computed ? 'no permissions' : observed?.gids ? 'no gids' : 'gids not listed';
  return (
    <tbody>
      <tr className="border-t bg-panel">
        <th colSpan={3} scope="rowgroup" className={CELL}>
          <button
            type="button"
            className="mr-3 text-left font-mono text-sm font-semibold wrap-anywhere hover:text-accent"
            onClick={() => select({ kind: 'package', name })}
          >
            <Breakable>{name}</Breakable>
          </button>
          <span className="text-sm font-normal text-muted">
            {[computed?.error?.code ?? standingOf(account), lack].filter(Boolean).join(' · ')}
          </span>
        </th>
      </tr>
      {[...groupBy(chains.toSorted(byBand), ({ via }) => idOf(via))].map(([id, own]) => (
        <Row key={id} chains={own} />
      ))}
    </tbody>
  );
}

function Row({ chains }: { chains: Chain[] }): ReactNode {
  const [first] = chains;
  const isSelected = useView(
    ({ selection }) => first !== undefined && selection !== null && idOf(selection) === idOf(first.via),
  );
  if (!first) return null;
  const { via, status, grant, account, guards } = first;
  const origin = via.kind === 'origin' ? ORIGINS[via.name as Origin] : null;
  const isHeld = status === 'granted' || status === 'possible';
  const chips = chains
    .filter(({ gid, linuxGroup }) => gid !== null || linuxGroup !== null)
    .map(({ gid, linuxGroup }) => ({
      gid,
      name: linuxGroup,
      look: account.differences.some((each) => each.gid === gid)
        ? ('differs' as const)
        : isHeld
          ? undefined
          : ('ghost' as const),
    }));
  return (
    <tr className={classes('border-t border-line/60', isSelected && 'bg-accent-soft')}>
      <td className={CELL}>
        <button
          type="button"
          className={classes('min-h-6 text-left text-sm wrap-anywhere hover:text-accent', !origin && 'font-mono')}
          onClick={() => useView.setState({ selection: via, source: null, focus: [account.name] })}
        >
          {origin ? origin.title : <Breakable>{shortPermission(via.name)}</Breakable>}
        </button>
      </td>
      <td className={CELL}>
        {origin ? (
          <span className="text-sm text-muted">{origin.caption}</span>
        ) : (
          <StatusBadge status={grant ? badgeOf(grant) : status}>{stateOfChain(first)}</StatusBadge>
        )}
      </td>
      <td className={CELL}>
        <GidChips
          chips={chips}
          empty={listed(
            guards.map(({ name }) => name),
            'and',
            3,
          )}
        />
      </td>
    </tr>
  );
}

function exportTable(entries: Entry[]): void {
  const rows = entries
    .flatMap(({ chains }) => chains)
    .map(({ account, via, status, grant, linuxGroup, gid, guards }) => [
      account.name,
      via.name,
      status,
      grant && OUTCOMES[grant.outcome].label,
      linuxGroup,
      gid,
      grant?.obtainedBy,
      guards.map(({ name }) => name).join(' '),
    ]);
  download(
    'permissions.csv',
    toCsv([['package', 'permission', 'state', 'why', 'Linux group', 'gid', 'obtained by', 'checked by'], ...rows]),
    'text/csv',
  );
}
