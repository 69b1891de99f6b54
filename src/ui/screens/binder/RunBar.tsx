import type { ReactNode } from 'react';
import { GUARDED_CALLS } from '../../../simulation/binder/stories/coldStart';
import { DEPTH } from '../../../simulation/binder/timeline';
import { Segmented } from '../../kit/Segmented';
import { useBinder } from '../../state/binderStore';
import { usePlayer } from '../../state/player';
import { COLD_START } from './programme';
import type { Cast, Show } from './useShow';

const DEPTHS = [
  [DEPTH.calls, 'Calls'],
  [DEPTH.commands, 'Commands'],
  [DEPTH.functions, 'Functions'],
] as const;
const USER_SPACES = [
  ['android-9', 'Android 9'],
  ['android-15', 'Today'],
] as const;

/** How closely the run is watched, and who plays in it. */
export function RunBar({ show: { programme, scenario }, cast }: { show: Show; cast: Cast }): ReactNode {
  const depth = usePlayer((state) => state.depth);
  const hasApp = cast.app && scenario.processes.some(({ fromWorkspace }) => fromWorkspace);
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-2 border-b bg-panel px-4 py-2">
      <Segmented
        label="Depth"
        value={depth}
        options={DEPTHS}
        onChange={(value) => usePlayer.setState({ depth: value })}
      />
      {!programme.isFixed && (
        <Segmented
          label="User space"
          value={scenario.userSpace}
          options={USER_SPACES}
          onChange={(userSpace) => useBinder.setState({ userSpace })}
        />
      )}
      <div className="flex min-w-72 flex-1 items-center justify-end gap-1.5 text-sm text-muted empty:hidden">
        {hasApp && (
          <select
            aria-label="App"
            className="field w-0 max-w-56 flex-1 truncate text-sm"
            value={cast.app?.name}
            onChange={({ target }) => useBinder.setState({ packageName: target.value })}
          >
            {cast.packageNames.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        )}
        {programme.id === COLD_START && (
          <>
            calls
            <select
              aria-label="Service"
              className="field w-0 max-w-56 flex-1 truncate text-sm"
              value={cast.guarded.service}
              onChange={({ target }) => useBinder.setState({ service: target.value })}
            >
              {GUARDED_CALLS.map(({ service, method }) => (
                <option key={service} value={service}>
                  {service}.{method}
                </option>
              ))}
            </select>
          </>
        )}
      </div>
    </div>
  );
}
