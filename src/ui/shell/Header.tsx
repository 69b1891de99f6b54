import { FolderClock, Redo2, Search, Share2, SunMoon, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { isLog } from '../../formats/intake/inputFile';
import { API_LEVELS, releaseAndLevel } from '../../platform/releases';
import { settingsAfter } from '../../workspace/workspace';
import { Button } from '../kit/Button';
import { classes } from '../kit/classes';
import { ErrorCount } from '../parts/ErrorCount';
import { showDialog } from '../state/viewStore';
import { act, redo, undo, useWorkspace } from '../state/workspaceStore';
import { SCREENS } from '../state/routes';
import { JobProgress } from './JobProgress';
import { toggleTheme } from './shortcuts';

export function Header({ screen }: { screen: string }): ReactNode {
  const canUndo = useWorkspace(({ past }) => past.length > 0);
  const canRedo = useWorkspace(({ future }) => future.length > 0);
  const hasLog = useWorkspace(({ revision }) => revision.inputs.some(isLog));
  // A pasted error is the way to that screen, so it takes no room until there is one.
  const screens = Object.entries(SCREENS).filter(([id]) => id !== 'errors' || hasLog || id === screen);
  return (
    <header className="flex flex-wrap items-center gap-x-2 gap-y-1.5 sm:gap-x-5 border-b bg-panel px-4 py-2">
      <h1 className="flex items-center gap-2 text-lg font-semibold tracking-tight">
        <img src="icon.svg" alt="" width={24} height={24} /> <span className="max-[420px]:sr-only">Sandglass</span>
      </h1>
      <nav aria-label="Screens" className="flex max-sm:ml-auto sm:gap-1">
        {screens.map(([id, title]) => (
          <a
            key={id}
            href={`#/${id}`}
            aria-current={id === screen ? 'page' : undefined}
            className={classes(
              'rounded-md px-1.5 py-1.5 max-sm:text-sm sm:px-3 font-medium transition-colors',
              id === screen ? 'bg-accent-soft text-accent' : 'text-muted hover:bg-hover hover:text-ink',
            )}
          >
            {title}
            {id === 'errors' && hasLog && <ErrorCount />}
          </a>
        ))}
      </nav>
      <JobProgress />
      <div className="flex items-center gap-1 max-sm:w-full sm:ml-auto">
        <ReleasePicker />
        <Button look="quiet" icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <Button look="quiet" icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
        <Button look="quiet" icon={Search} label="Go anywhere (Ctrl+K)" onClick={() => showDialog('palette')} />
        <Button
          look="quiet"
          className="max-sm:hidden"
          icon={FolderClock}
          label="Saved work"
          onClick={() => showDialog('saved')}
        />
        <Button
          look="quiet"
          className="max-sm:hidden"
          icon={SunMoon}
          label="Switch between light and dark"
          onClick={toggleTheme}
        />
        <Button icon={Share2} className="ml-1" onClick={() => showDialog('share')}>
          <span className="max-[420px]:sr-only">Share</span>
        </Button>
      </div>
    </header>
  );
}

function ReleasePicker(): ReactNode {
  const chosen = useWorkspace(({ revision }) => settingsAfter(revision.actions).api);
  const evaluation = useWorkspace((state) => state.evaluation);
  if (!evaluation) return null;
  return (
    <select
      aria-label="Release"
      title={evaluation.releaseReason?.text}
      className="mr-2 field font-medium max-sm:flex-1"
      value={chosen ?? evaluation.api}
      onChange={({ target }) => act({ type: 'set-device', changes: { api: Number(target.value) } })}
    >
      {API_LEVELS.toReversed().map((api) => (
        <option key={api} value={api}>
          {releaseAndLevel(api)}
        </option>
      ))}
    </select>
  );
}
