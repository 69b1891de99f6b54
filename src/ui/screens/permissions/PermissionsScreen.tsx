import { memo, Suspense, useDeferredValue, useEffect, type ReactNode } from 'react';
import type { Evaluation } from '../../../workspace/results/assessor';
import { lazyView } from '../../kit/lazyView';
import { CaptureBar } from '../../parts/CaptureBar';
import { AddFiles } from '../../parts/files/AddFiles';
import { usePicture } from '../../parts/graph/usePicture';
import { StoryBar } from '../../parts/StoryBar';
import { PERMISSION_VIEWS, VIEWS_WITH_WHY, type PermissionView } from '../../state/routes';
import { useView } from '../../state/viewStore';
import { stepThrough, useWorkspace } from '../../state/workspaceStore';
import { BootFailureBar } from './BootFailureBar';
import { Overview } from './Overview';
import { Sidebar } from './Sidebar';
import { ViewTabs } from './ViewTabs';

const AskView = lazyView(async () => (await import('./ask/AskView')).AskView);
const DeviceView = lazyView(async () => (await import('./device/DeviceView')).DeviceView);
const LaunchView = lazyView(async () => (await import('./launch/LaunchView')).LaunchView);
const LabView = lazyView(async () => (await import('./lab/LabView')).LabView);
const CatalogueView = lazyView(async () => (await import('./catalogue/CatalogueView')).CatalogueView);
const SignatureView = lazyView(async () => (await import('./signature/SignatureView')).SignatureView);
const InstallPanel = lazyView(async () => (await import('./device/InstallPanel')).InstallPanel);
const WhyPanel = lazyView(async () => (await import('./why/WhyPanel')).WhyPanel);

const VIEW_NAMES = Object.keys(PERMISSION_VIEWS) as PermissionView[];

export function PermissionsScreen(): ReactNode {
  // Deferred, so that React draws a whole device in slices, and the page stays responsive.
  const evaluation = useDeferredValue(useWorkspace((state) => state.evaluation));
  const isBusy = useWorkspace((state) => state.jobs > 0 || state.evaluation !== null);
  if (evaluation) return <Loaded evaluation={evaluation} />;
  return <main className="m-auto max-w-xs p-4">{isBusy ? <p className="text-muted">Loading…</p> : <AddFiles />}</main>;
}

const Loaded = memo(function Loaded({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const picture = usePicture(evaluation);
  const hasSelection = useView(({ selection }) => selection !== null);
  const view = useView(({ route }) => VIEW_NAMES.find((name) => name === route[1]) ?? 'graph');
  const isOverview = VIEWS_WITH_WHY.includes(view);
  const { install, bootFailure } = evaluation;
  const drawn = picture.judged[0]?.account.name;
  const isStepping = install !== undefined;
  useEffect(() => {
    if (isStepping && !isOverview) stepThrough(null);
  }, [isStepping, isOverview]);
  return (
    <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
      <div className="flex min-h-0 min-w-0 flex-1 flex-col">
        <StoryBar screen="permissions" />
        {bootFailure && <BootFailureBar failure={bootFailure} />}
        <ViewTabs view={view} all={picture.all} />
        {isOverview && <CaptureBar />}
        <main className="flex min-h-0 min-w-0 flex-1 flex-col">
          {isOverview && <Overview evaluation={evaluation} picture={picture} view={view} />}
          <Suspense>
            {view === 'signature' && <SignatureView evaluation={evaluation} picture={picture} />}
            {view === 'device' && <DeviceView evaluation={evaluation} drawn={drawn} />}
            {view === 'ask' && <AskView evaluation={evaluation} drawn={drawn} />}
            {view === 'launch' && <LaunchView evaluation={evaluation} drawn={drawn} />}
            {view === 'lab' && <LabView evaluation={evaluation} picture={picture} />}
            {view === 'catalogue' && <CatalogueView evaluation={evaluation} />}
          </Suspense>
        </main>
      </div>
      {/* One panel of one width, so that nothing in the graph moves when Why takes the workspace's place. */}
      <div className="flex min-h-0 shrink-0 flex-col bg-panel max-lg:contents lg:w-76 lg:border-l xl:w-84">
        <div className="border-b bg-panel p-3 group-data-embedded/shell:hidden max-lg:order-first max-lg:py-2">
          <AddFiles />
        </div>
        <Suspense>
          {isOverview && install && <InstallPanel install={install} api={evaluation.api} />}
          {isOverview && !install && hasSelection && <WhyPanel evaluation={evaluation} picture={picture} />}
        </Suspense>
        <aside
          aria-label="Workspace"
          className="min-h-0 bg-panel max-lg:group-data-embedded/shell:hidden lg:flex-1 lg:overflow-y-auto lg:[aside~&]:hidden"
        >
          <Sidebar evaluation={evaluation} picture={picture} />
        </aside>
      </div>
    </div>
  );
});
