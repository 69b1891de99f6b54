import type { ComponentType, ReactNode } from 'react';
import { Suspense, useEffect, useState } from 'react';
import { DropTarget } from '../parts/files/DropTarget';
import { GalleryDialog } from '../parts/files/GalleryDialog';
import { PasteDialog } from '../parts/files/PasteDialog';
import { SourceDialog } from '../parts/files/SourceDialog';
import { SkipLink } from '../parts/graph/SkipLink';
import { lazyView } from '../kit/lazyView';
import { PermissionsScreen } from '../screens/permissions/PermissionsScreen';
import { IS_EMBEDDED, useView, type DialogName } from '../state/viewStore';
import { useWorkspace } from '../state/workspaceStore';
import { Header } from './Header';
import { JobProgress } from './JobProgress';
import { Notices } from './Notices';
import { ScreenGuard } from './ScreenGuard';
import { SCREENS } from '../state/routes';
import { onShortcut } from './shortcuts';
import { StoryBar } from '../parts/StoryBar';
const SCREEN_VIEWS = {
  permissions: PermissionsScreen,
  binder: lazyView(async () => (await import('../screens/binder/BinderScreen')).BinderScreen),
  errors: lazyView(async () => (await import('../screens/errors/ErrorsScreen')).ErrorsScreen),
  review: lazyView(async () => (await import('../screens/review/ReviewScreen')).ReviewScreen),
  recovery: lazyView(async () => (await import('../screens/recovery/RecoveryScreen')).RecoveryScreen),
};

const DIALOGS: Record<DialogName, ComponentType<object>> = {
  paste: PasteDialog,
  gallery: GalleryDialog,
  source: SourceDialog,
  assumptions: lazyView(
    async () => (await import('../screens/permissions/assumptions/AssumptionsDialog')).AssumptionsDialog,
  ),
  fetch: lazyView(async () => (await import('../parts/files/FetchDialog')).FetchDialog),
  share: lazyView(async () => (await import('./ShareDialog')).ShareDialog),
  saved: lazyView(async () => (await import('./SavedDialog')).SavedDialog),
  palette: lazyView(async () => (await import('./Palette')).Palette),
  shortcuts: lazyView(async () => (await import('./Palette')).ShortcutsDialog),
};

function onKey(event: KeyboardEvent): void {
  // The palette is fetched ahead of its K, so that what is typed next is not lost.
  if (event.key === 'Control' || event.key === 'Meta') import('./Palette').catch(() => undefined);
  onShortcut(event);
}

export function Shell(): ReactNode {
  const screen = useView(
    ({ route }) =>
      (Object.keys(SCREENS) as (keyof typeof SCREENS)[]).find((name) => name === route[0]) ?? 'permissions',
  );
  const dialog = useView((view) => view.dialog);
  const isBusy = useWorkspace(({ jobs }) => jobs > 0);
  const [Screen, OpenDialog] = [SCREEN_VIEWS[screen], dialog && DIALOGS[dialog]];
  useEffect(() => {
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
  return (
    // Browser tests wait on data-busy.
    <div
      className="group/shell flex min-h-dvh flex-col lg:h-dvh"
      data-busy={isBusy}
      data-embedded={IS_EMBEDDED || undefined}
    >
      <title>{screen === 'permissions' ? 'Sandglass' : `${SCREENS[screen]} · Sandglass`}</title>
      <SkipLink toGraph={screen === 'permissions'} />
      {IS_EMBEDDED ? <EmbedBar /> : <Header screen={screen} />}
      <Notices />
      {screen !== 'permissions' && <StoryBar screen={screen} />}
      <ScreenGuard key={screen}>
        <Suspense>
          <Screen />
        </Suspense>
        <Suspense>{OpenDialog && <OpenDialog />}</Suspense>
      </ScreenGuard>
      {!IS_EMBEDDED && <DropTarget />}
    </div>
  );
}

function EmbedBar(): ReactNode {
  const [hash] = useState(location.hash);
  return (
    <header className="flex shrink-0 items-center justify-between gap-4 border-b bg-panel px-4 py-1 text-sm">
      <h1 className="flex items-center gap-1.5 font-semibold">
        <img src="icon.svg" alt="" width={16} height={16} />
        Sandglass
      </h1>
      <JobProgress />
      <a className="link" href={location.pathname + hash} target="_blank" rel="noreferrer">
        Open in full
      </a>
    </header>
  );
}
