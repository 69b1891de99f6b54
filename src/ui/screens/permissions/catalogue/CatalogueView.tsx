import { useEffect, useState, type ReactNode } from 'react';
import type { CatalogueEntry, Era } from '../../../../analysis/catalogue';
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
import { matchesSearch } from '../../../parts/graph/chains';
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

export function CatalogueView({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const { api } = evaluation;
  const [entries, setEntries] = useState<CatalogueEntry[]>([]);
  const [search, setSearch] = useState('');
  const [kind, setKind] = useState('all');
  const selected = useView(({ selection }) => (selection?.kind === 'permission' ? selection.name : INTERNET));
  useEffect(() => void track(async () => setEntries(await inWorker((core) => core.loadCatalogue()))), []);
  const matching = entries
    .filter((entry) => {
      const era = eraAt(entry, api) ?? entry.eras.at(-1);
      return (
        era &&
        KINDS[kind]?.[1](era) &&
        matchesSearch([entry.name, entry.description, era.level, era.group, ...era.gids], search)
      );
    })
    .sort((a, b) => Number(!eraAt(a, api)) - Number(!eraAt(b, api)));
  const chosen = matching.find(({ name }) => name === selected) ?? matching[0];
  return (
    <Page className="@3xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <div className="col-span-full flex flex-wrap items-center gap-2">
        <input
          type="search"
          aria-label="Search the catalogue"
          placeholder="Search names, descriptions, groups, gids"
          className="field min-w-56 flex-1"
          value={search}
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
      {chosen && <EntrySheet entry={chosen} evaluation={evaluation} />}
    </Page>
  );
}

function EntrySheet({
  entry,
  evaluation: { api, packages },
}: {
  entry: CatalogueEntry;
  evaluation: Evaluation;
}): ReactNode {
  const { name, description, eras } = entry;
  const requesters = packages.flatMap(({ name: packageName, computed }) =>
    computed?.presence === 'installed'
      ? computed.grants.filter((grant) => grant.name === name).map(({ state }) => ({ packageName, state }))
      : [],
  );
  return (
    <Sheet title={shortPermission(name)} className="@3xl:sticky @3xl:top-4">
      {description && (
        <p>
          <Prose>{description}</Prose>
        </p>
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
      <h3 className="eyebrow">On this device</h3>
      {requesters.length === 0 && <Note>No loaded package requests it.</Note>}
      <ShowMore items={requesters} first={8}>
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
    </Sheet>
  );
}
