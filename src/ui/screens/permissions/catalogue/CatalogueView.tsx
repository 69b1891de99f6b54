import { useEffect, useState, type ReactNode } from 'react';
import type { CatalogueEntry, Era } from '../../../../analysis/catalogue';
import { unique } from '../../../../base/collections';
import { count } from '../../../../base/words';
import { INTERNET, shortPermission } from '../../../../platform/names';
import { releaseName } from '../../../../platform/releases';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { Facts } from '../../../kit/Facts';
import { Note, Page, Sheet } from '../../../kit/Page';
import { Breakable, Prose } from '../../../kit/Prose';
import { Segmented } from '../../../kit/Segmented';
import { ShowMore } from '../../../kit/ShowMore';
import { StatusBadge } from '../../../kit/Status';
import { classes } from '../../../kit/classes';
import { FollowCall } from '../../../parts/code/FollowCall';
import { matchesSearch } from '../../../parts/graph/chains';
import { useQuery } from '../../../state/useQuery';
import { select, showInGraph, useView } from '../../../state/viewStore';
import { track } from '../../../state/workspaceStore';
import { inWorker } from '../../../worker/bridge';

const KINDS: Record<string, [title: string, keeps: (era: Era) => boolean]> = {
  all: ['All', () => true],
  normal: ['Normal', ({ level }) => level.startsWith('normal')],
  dangerous: ['Dangerous', ({ level }) => level.startsWith('dangerous')],
  signature: ['Signature', ({ level }) => /^(signature|internal)/.test(level)],
  gid: ['With a gid', ({ gids }) => gids.length > 0],
};

const eraAt = ({ eras }: CatalogueEntry, api: number): Era | undefined =>
  eras.find(({ from, to }) => from <= api && api <= to);
const spanOf = ({ from, to }: Era): string =>
  from === to ? releaseName(from) : `${releaseName(from)} to ${releaseName(to).replace('Android ', '')}`;

/** A method is found by its start or its class's, or else "camera" would find half of the SDK. */
function namedBy(search: string, methods: string[] = []): string[] {
  const starts = search
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => word.length > 3);
  const isNamed = (name: string): boolean => starts.some((start) => name.toLowerCase().startsWith(start));
  return methods.filter((method) => method.split(/[. ]/).some((_, at, parts) => isNamed(parts.slice(at).join('.'))));
}

export function CatalogueView({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const { api } = evaluation;
  const [entries, setEntries] = useState<CatalogueEntry[]>([]);
  const [typed, setSearch] = useState('');
  // As pasted from code: `vibrate(500)`, or `Vibrator#vibrate`.
  const search = typed.replace(/\(.*/, '').replace('#', '.');
  const [kind, setKind] = useState('all');
  const selected = useView(({ selection }) => (selection?.kind === 'permission' ? selection.name : INTERNET));
  useEffect(() => void track(async () => setEntries(await inWorker((core) => core.loadCatalogue()))), []);
  const methods = useQuery('permissionMethods');
  const isExact = ({ name }: CatalogueEntry): boolean =>
    [name, ...(methods?.get(name) ?? [])].some((each) =>
      `.${each}`.toLowerCase().endsWith(`.${search.trim().toLowerCase()}`),
    );
  const matching = entries
    .filter((entry) => {
      const era = eraAt(entry, api) ?? entry.eras.at(-1);
      return (
        era &&
        KINDS[kind]?.[1](era) &&
        matchesSearch(
          [
            entry.name,
            entry.description,
            era.level,
            era.group,
            ...era.gids,
            ...namedBy(search, methods?.get(entry.name)),
          ],
          search,
        )
      );
    })
    .sort((a, b) => Number(!eraAt(a, api)) - Number(!eraAt(b, api)) || Number(isExact(b)) - Number(isExact(a)));
  const chosen = matching.find(({ name }) => name === selected) ?? matching[0];
  return (
    <Page className="@3xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <div className="col-span-full flex flex-wrap items-center gap-2">
        <input
          type="search"
          aria-label="Search the catalogue"
          placeholder="Search names, methods, descriptions, groups, gids"
          className="field min-w-56 flex-1"
          value={typed}
          onChange={({ target }) => setSearch(target.value)}
        />
        <Segmented
          label="Level"
          value={kind}
          options={Object.entries(KINDS).map(([name, [title]]) => [name, title] as const)}
          onChange={setKind}
        />
      </div>
      <Sheet title={entries.length > 0 ? count(matching.length, 'permission') : 'Loading…'}>
        <ShowMore items={matching} first={60}>
          {(shown) => (
            <ul className="-m-2 @max-3xl:max-h-96 @max-3xl:overflow-y-auto">
              {shown.map((entry) => {
                const era = eraAt(entry, api);
                return (
                  <li key={entry.name}>
                    <button
                      type="button"
                      aria-current={entry === chosen}
                      className={classes(
                        'w-full rounded-lg px-2 py-1.5 text-left',
                        entry === chosen ? 'bg-accent-soft' : 'hover:bg-hover',
                      )}
                      onClick={() => select({ kind: 'permission', name: entry.name })}
                    >
                      <span className="flex items-baseline justify-between gap-3 text-sm">
                        <code className={classes('font-semibold wrap-anywhere', !era && 'text-muted')}>
                          <Breakable>{shortPermission(entry.name)}</Breakable>
                        </code>
                        <span className="shrink-0 text-xs text-muted">
                          {era
                            ? [era.level.replace(/\|.*/, ''), ...era.gids.slice(0, 1)].join(' · ')
                            : 'not on this release'}
                        </span>
                      </span>
                      <span className="block text-sm text-muted">{entry.description}</span>
                    </button>
                  </li>
                );
              })}
            </ul>
          )}
        </ShowMore>
      </Sheet>
      {chosen && (
        <EntrySheet
          key={chosen.name}
          entry={chosen}
          evaluation={evaluation}
          methods={methods?.get(chosen.name) ?? []}
          search={search}
        />
      )}
    </Page>
  );
}

function EntrySheet({
  entry,
  evaluation: { api, packages },
  methods,
  search,
}: {
  methods: string[];
  search: string;
  entry: CatalogueEntry;
  evaluation: Evaluation;
}): ReactNode {
  const { name, description, eras } = entry;
  const requesters = packages.flatMap(({ name: packageName, computed }) =>
    computed?.presence === 'installed'
      ? computed.grants.filter((grant) => grant.name === name).map(({ state }) => ({ packageName, state }))
      : [],
  );
  const named = namedBy(search, methods);
  return (
    <Sheet title={shortPermission(name)} className="@3xl:sticky @3xl:top-4">
      {description && (
        <p>
          <Prose>{description}</Prose>
        </p>
      )}
      {eraAt(entry, api) && <FollowCall permission={name} packageName={requesters[0]?.packageName} method={named[0]} />}
      <h3 className="eyebrow">On this device{requesters.length > 0 && `, ${count(requesters.length, 'app')}`}</h3>
      {requesters.length === 0 && <Note>No loaded package requests it.</Note>}
      <ShowMore items={requesters} first={4}>
        {(shown) =>
          shown.map(({ packageName, state }) => (
            <div key={packageName} className="flex items-center justify-between gap-2">
              <button
                type="button"
                className="link font-mono text-sm wrap-anywhere"
                onClick={() => showInGraph(packageName, { kind: 'permission', name })}
              >
                {packageName}
              </button>
              <StatusBadge status={state} />
            </div>
          ))
        }
      </ShowMore>
      {methods.length > 0 && (
        <div className="[&>button]:mx-0 [&>button]:mb-0">
          <h3 className="mb-1.5 eyebrow">{count(methods.length, 'method')}</h3>
          <ShowMore items={unique([...named, ...methods])} first={6}>
            {(shown) => (
              <ul aria-label="Methods that need it" className="font-mono text-xs leading-5 wrap-anywhere">
                {shown.map((method) => (
                  <li key={method} className={classes(named.includes(method) && 'font-semibold text-accent')}>
                    <Breakable>{method}</Breakable>
                  </li>
                ))}
              </ul>
            )}
          </ShowMore>
        </div>
      )}
      <h3 className="eyebrow">Across releases</h3>
      <ol className="flex flex-col gap-2">
        {eras.toReversed().map((era) => (
          <li key={era.from} className={classes('border-l-2 pl-3', era === eraAt(entry, api) && 'border-accent')}>
            <p className="text-sm font-semibold">
              {spanOf(era)}
              {era === eraAt(entry, api) && <span className="font-normal text-accent"> · this device</span>}
            </p>
            <Facts
              facts={[
                ['level', era.level.replaceAll('|', ' | ')],
                ['group', shortPermission(era.group ?? 'none')],
                ['gids', era.gids.join(', ') || 'none'],
              ]}
            />
          </li>
        ))}
      </ol>
    </Sheet>
  );
}
