import { useMemo, useState, type ReactNode } from 'react';
import { count } from '../../../../base/words';
import { shortPermission } from '../../../../platform/names';
import { releaseName } from '../../../../platform/releases';
import type { AcrossReleases } from '../../../../workspace/results/acrossReleases';
import type { Evaluation } from '../../../../workspace/results/assessor';
import type { Subject } from '../../../../workspace/results/subject';
import { classes } from '../../../kit/classes';
import { Breakable } from '../../../kit/Prose';
import { Segmented } from '../../../kit/Segmented';
import { followArrow } from '../../../parts/graph/arrowKeys';
import type { Picture } from '../../../parts/graph/usePicture';
import { useQuery } from '../../../state/useQuery';
import { select, useView } from '../../../state/viewStore';
import { act, useWorkspace } from '../../../state/workspaceStore';
import { RunBar } from './RunBar';
import { problemRuns, rowsOf, type Run } from './runs';

const NAME_CELL = 'sticky left-0 z-1 bg-canvas pr-2 pl-4 text-left font-normal';

/** Permissions by release, for one of the drawn apps. */
export function ReleasesView({ evaluation, picture }: { evaluation: Evaluation; picture: Picture }): ReactNode {
  const actions = useWorkspace(({ revision }) => revision.actions);
  const [chosen, setChosen] = useState('');
  const apps = picture.drawn.filter(({ account: { computed } }) => computed && !computed.app.recorded);
  const entry = apps.find(({ account }) => account.name === chosen) ?? apps[0];
  const name = entry?.account.name ?? '';
  const result = useQuery('acrossReleases', actions, name);
  if (!entry)
    return (
      <p className="m-auto max-w-sm p-8 text-center text-muted">
        A device’s files tell of one release. Add an app’s manifest, APK or project to see it on the others.
      </p>
    );
  return (
    <>
      {apps.length > 1 && (
        <div className="px-4 pb-2">
          <Segmented
            label="App"
            value={name}
            options={apps.map(({ account }) => [account.name, account.name] as const)}
            onChange={setChosen}
          />
        </div>
      )}
      {result?.name === name ? (
        <Grid
          result={result}
          api={evaluation.api}
          only={picture.isNarrowed ? entry.chains.map(({ via }) => via.name) : null}
        />
      ) : (
        <p className="m-auto p-8 text-muted">Installing it on each release…</p>
      )}
    </>
  );
}

function Grid({ result, api, only }: { result: AcrossReleases; api: number; only: string[] | null }): ReactNode {
  const { name, columns, pins, isMinimumAssumed } = result;
  const selection = useView((view) => view.selection);
  const rows = useMemo(() => rowsOf(columns), [columns]).filter(({ permission }) => only?.includes(permission) ?? true);
  const [changing, steady] = [rows.filter(({ runs }) => runs.length > 1), rows.filter(({ runs }) => runs.length === 1)];
  const switchTo = (level: number): void => {
    if (level !== api) act(...pins, { type: 'set-device', changes: { api: level } });
  };
  const row = (title: string, subject: Subject, runs: Run[]): ReactNode => (
    <tr key={subject.name}>
      <th scope="row" className={NAME_CELL}>
        <button
          type="button"
          className={classes(
            'text-left text-sm leading-4 font-medium wrap-anywhere hover:text-accent max-sm:text-xs',
            subject.kind === 'permission' && 'font-mono',
            subject.name === selection?.name && 'text-accent',
          )}
          onClick={() => select(subject)}
        >
          <Breakable>{title}</Breakable>
        </button>
      </th>
      {runs.map((run, index) => (
        <RunBar
          key={run.apis[0]}
          title={title}
          run={run}
          isChange={index > 0}
          current={api}
          onChoose={(level) => {
            select(subject);
            switchTo(level);
          }}
        />
      ))}
    </tr>
  );
  const group = (title: string, members: typeof rows): ReactNode =>
    members.length > 0 && (
      <tbody>
        <tr>
          <th scope="rowgroup" colSpan={columns.length + 1} className="pt-3 pb-1 text-left text-sm font-semibold">
            <span className="sticky left-0 px-4">
              {title} <span className="font-normal text-muted">· {count(members.length, 'permission')}</span>
            </span>
          </th>
        </tr>
        {members.map(({ permission, runs }) =>
          row(shortPermission(permission), { kind: 'permission', name: permission }, runs),
        )}
      </tbody>
    );
  return (
    <div className="relative min-h-0 flex-1 overflow-auto pb-3 sm:pr-4" onKeyDown={followArrow}>
      <table
        aria-label="Permissions by release"
        className="w-full table-fixed"
        style={{ minWidth: 164 + columns.length * 20 }}
      >
        <thead className="sticky top-0 z-2 bg-canvas">
          <tr>
            <th className={classes(NAME_CELL, 'w-41 sm:w-[27%]')}>
              <span className="eyebrow">Android</span>
            </th>
            {columns.map(({ api: level }) => (
              <th key={level} scope="col" className="p-0">
                <button
                  type="button"
                  aria-label={`Switch to ${releaseName(level)}`}
                  aria-pressed={level === api}
                  className={classes(
                    'w-full rounded-md py-0.5 text-xs font-semibold',
                    level === api ? 'bg-accent text-on-accent' : 'hover:bg-hover',
                  )}
                  onClick={() => switchTo(level)}
                >
                  {releaseName(level).replace('Android ', '')}
                  <span className={classes('block font-normal', level !== api && 'text-muted')}>{level}</span>
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{row('What breaks', { kind: 'package', name }, problemRuns(columns))}</tbody>
        {group('The answer changes', changing)}
        {group('The same on every release', steady)}
      </table>
      <p className="sticky left-0 px-4 pt-3 text-sm text-muted">
        Choose a cell to see why, on that release.
        {rows.some(({ runs }) => runs.some(({ band }) => !band)) &&
          ' “Ignored” means that the release lacks the permission, or that the app does not request it there.'}
        {isMinimumAssumed &&
          ` No minSdkVersion is given, so the grid starts at ${releaseName(columns[0]?.api ?? api)}.`}
      </p>
    </div>
  );
}
