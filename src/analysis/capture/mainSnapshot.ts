import type { Snapshot } from '../../formats/capture/debugfs';
import { procKey } from './waits';

const FULLEST_FIRST: Snapshot['kind'][] = ['state', 'proc state', 'transactions', 'excerpt', 'stats'];

/** The files disagree, having been read at different moments, so waits come from one kind alone. Only `stats` is added to it. */
export function mainSnapshot(snapshots: Snapshot[]): Snapshot | undefined {
  const kind = FULLEST_FIRST.find((each) =>
    snapshots.some((snapshot) => snapshot.kind === each && (snapshot.procs.length > 0 || snapshot.calls.size > 0)),
  );
  const alike = snapshots
    .filter((snapshot) => snapshot.kind === kind)
    .slice(kind === 'proc state' || kind === 'excerpt' ? 0 : -1);
  if (!kind) return undefined;
  const stats = new Map(
    snapshots
      .filter((snapshot) => snapshot.kind === 'stats')
      .flatMap(({ procs }) => procs.map((proc) => [procKey(proc), proc])),
  );
  return {
    kind,
    procs: alike
      .flatMap(({ procs }) => procs)
      .map((proc) => ({
        ...proc,
        pool: stats.get(procKey(proc))?.pool,
        freeAsync: stats.get(procKey(proc))?.freeAsync,
        pages: stats.get(procKey(proc))?.pages,
      })),
    calls: new Map(alike.flatMap(({ calls }) => [...calls])),
    deadNodes: alike[0]?.deadNodes ?? 0,
    holders: alike[0]?.holders ?? new Set(),
    end: alike[0]?.end,
  };
}
