import type { ReactNode } from 'react';
import type { Evaluation } from '../../../workspace/results/assessor';
import { Button } from '../../kit/Button';
import { go, showDialog, useView } from '../../state/viewStore';
import { AssumptionBar } from './assumptions/AssumptionBar';
import { Graph } from '../../parts/graph/Graph';
import { PermissionTable } from './PermissionTable';
import { Toolbar } from './Toolbar';
import type { Picture } from '../../parts/graph/usePicture';

interface Props {
  evaluation: Evaluation;
  picture: Picture;
  asTable: boolean;
}

/** The graph, or the same chains as a table. */
export function Overview({ evaluation, picture: { all, matching, drawn }, asTable }: Props): ReactNode {
  const lacksGids = all.length > 0 && all.every(({ account }) => !account.computed && !account.observed?.gids);
  return (
    <>
      <Toolbar />
      <AssumptionBar evaluation={evaluation} drawn={drawn} />
      {lacksGids && (
        <p className="border-b bg-warn-soft px-4 py-1.5 text-sm">
          These files hold uids but no gids. Add an app’s manifest or APK, or the output of dumpsys package, and gids
          are computed.
        </p>
      )}
      {!asTable && drawn.length < matching.length && (
        <p className="border-b px-4 py-1.5 text-sm text-muted">
          Drawing {drawn.length} of {matching.length} packages. Tick others under Packages, or{' '}
          <button type="button" className="link" onClick={() => go('permissions/packages')}>
            see them all
          </button>
          .
        </p>
      )}
      {matching.length === 0 ? (
        <Nothing hasPackages={all.length > 0} />
      ) : asTable ? (
        <PermissionTable entries={matching} />
      ) : (
        <Graph entries={drawn} openings={evaluation.openings} />
      )}
    </>
  );
}

function Nothing({ hasPackages }: { hasPackages: boolean }): ReactNode {
  return (
    <div className="m-auto flex max-w-sm flex-col items-center gap-2 p-10 text-center">
      <h2 className="text-lg font-semibold">{hasPackages ? 'Nothing matches' : 'No app is loaded'}</h2>
      <p className="text-muted">
        {hasPackages
          ? 'No app, permission, group or gid passes this search and filter.'
          : 'Drop a manifest, an APK or a device’s dump, and it is drawn here.'}
      </p>
      {hasPackages ? (
        <Button onClick={() => useView.setState({ search: '', filter: 'all' })}>Show everything</Button>
      ) : (
        <Button onClick={() => showDialog('gallery')}>Open an example</Button>
      )}
    </div>
  );
}
