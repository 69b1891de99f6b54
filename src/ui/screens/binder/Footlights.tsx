import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { NEWEST_API, releaseName } from '../../../platform/releases';
import { FLAVOURS, userSpaceFor } from '../../../simulation/binder/userspace/flavour';
import { Button } from '../../kit/Button';
import { OWN_SCENARIO, refollow, useBinder } from '../../state/binderStore';
import { track, useWorkspace } from '../../state/workspaceStore';
import type { Moment } from './stage/moment';
import { savePicture } from './stage/savePicture';
import { STAGE_ID } from './stage/Stage';
import type { Players } from './useShow';
import type { Show } from './watching';

interface Props {
  show: Show;
  players: Players;
  moment: Moment;
  caption: string;
}

/** The strip under the stage: whose user space this is, who plays the app, and the way to take the picture away. */
export function Footlights({ show, players, moment: { index, verdict }, caption }: Props): ReactNode {
  const { programme, scenario } = show;
  const { followed } = programme;
  function save(format: 'svg' | 'png'): void {
    const stage = document.querySelector<SVGSVGElement>(`#${STAGE_ID}`);
    const notes = verdict ? [...verdict.log, `Cure: ${verdict.cure}`] : [];
    if (stage) void track(() => savePicture(stage, [caption, ...notes], `binder-${programme.id}-${index}`, format));
  }
  const select = 'field h-6 max-w-72 truncate px-1 text-sm';
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-x-2 bg-kernel pr-2 pl-3 text-sm text-muted">
      <Release show={show} />
      {players.app && !followed && scenario.processes.some(({ fromWorkspace }) => fromWorkspace) && (
        <select
          aria-label="App"
          className={select}
          value={players.app.name}
          onChange={({ target }) => useBinder.setState({ packageName: target.value })}
        >
          {players.packageNames.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
      {followed && followed.methods.length > 1 && (
        <select
          aria-label="Method"
          className={`${select} max-sm:min-w-0 max-sm:flex-1 max-sm:basis-40`}
          value={followed.method}
          onChange={({ target }) => refollow({ method: target.value })}
        >
          {followed.methods.map((method) => (
            <option key={method}>{method}</option>
          ))}
        </select>
      )}
      {(['svg', 'png'] as const).map((format) => (
        <Button
          key={format}
          small
          look="quiet"
          icon={Download}
          title={`Save this step as ${format.toUpperCase()}`}
          onClick={() => save(format)}
        >
          {format.toUpperCase()}
        </Button>
      ))}
    </div>
  );
}

function Release({ show: { programme, scenario } }: { show: Show }): ReactNode {
  const api = useWorkspace(({ evaluation }) => evaluation?.api ?? NEWEST_API);
  const isPinned = useBinder(({ userSpace }) => userSpace === scenario.userSpace);
  const [yours, played] = [releaseName(api), releaseName(FLAVOURS[scenario.userSpace].api)];
  const isNearest = userSpaceFor(api) === scenario.userSpace;
  const isOwn = programme.id === OWN_SCENARIO;
  const reason = isNearest
    ? `the nearest model to ${yours}`
    : isOwn
      ? 'as this scenario asks'
      : isPinned
        ? 'as this link asks'
        : `since the model for ${yours} has no freezer`;
  return (
    <p className="min-w-48 flex-1 py-1">
      {yours === played ? `Shown as on ${yours}.` : `Shown as on ${played}, ${reason}.`}{' '}
      {isPinned && !isNearest && !isOwn && (
        <button type="button" className="link" onClick={() => useBinder.setState({ userSpace: null })}>
          Follow {yours}
        </button>
      )}
    </p>
  );
}
