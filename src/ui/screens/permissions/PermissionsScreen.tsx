import { ArrowRight } from 'lucide-react';
import { memo, Suspense, useDeferredValue, useEffect, type ReactNode } from 'react';
import { holdsCapture } from '../../../formats/intake/inputFile';
import type { Evaluation } from '../../../workspace/results/assessor';
import { AddFiles } from '../../parts/files/AddFiles';
import { lazyView } from '../../kit/lazyView';
import { Tabs } from '../../kit/Tabs';
import { PERMISSION_VIEWS } from '../../state/routes';
import { StoryBar } from '../../parts/StoryBar';
import { useView } from '../../state/viewStore';
import { stepThrough, useWorkspace } from '../../state/workspaceStore';
import { BootFailureBar } from './BootFailureBar';
import { Overview } from './Overview';
import { Sidebar } from './Sidebar';
import { MOST_DRAWN, usePicture } from '../../parts/graph/usePicture';
import { WhyPanel } from './why/WhyPanel';

const AskView = lazyView(async () => (await import('./ask/AskView')).AskView);
const DeviceView = lazyView(async () => (await import('./device/DeviceView')).DeviceView);
const LaunchView = lazyView(async () => (await import('./launch/LaunchView')).LaunchView);
const LabView = lazyView(async () => (await import('./lab/LabView')).LabView);
const CatalogueView = lazyView(async () => (await import('./catalogue/CatalogueView')).CatalogueView);
const SignatureView = lazyView(async () => (await import('./signature/SignatureView')).SignatureView);
const PackagesView = lazyView(async () => (await import('./PackagesView')).PackagesView);
const InstallPanel = lazyView(async () => (await import('./device/InstallPanel')).InstallPanel);

export function PermissionsScreen(): ReactNode {
  // Deferred, so that React draws a whole device in slices, and the page stays responsive.
  const evaluation = useDeferredValue(useWorkspace((state) => state.evaluation));
  const isBusy = useWorkspace((state) => state.jobs > 0 || state.evaluation !== null);
  if (evaluation) return <Loaded evaluation={evaluation} />;
  return <main className="m-auto max-w-xs p-4">{isBusy ? <p className="text-muted">Loading…</p> : <AddFiles />}</main>;
}

const Loaded = memo(function Loaded({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const picture = usePicture(evaluation);
  const hasCapture = useWorkspace(({ revision }) => revision.inputs.some(holdsCapture));
  const view = useView(({ route }) => Object.keys(PERMISSION_VIEWS).find((name) => name === route[1]) ?? 'graph');
  const isOverview = view === 'graph' || view === 'table' || view === 'packages';
  const isOfUse: Record<string, boolean | undefined> = {
    packages: picture.all.length > MOST_DRAWN,
    signature: picture.all.some(({ account }) => account.computed?.app.signature),
  };
  const tabs = Object.fromEntries(
    Object.entries(PERMISSION_VIEWS).filter(([name]) => name === view || (isOfUse[name] ?? true)),
  );
  const { install, bootFailure } = evaluation;
  const isStepping = install !== undefined;
  useEffect(() => {
    if (isStepping && !isOverview) stepThrough(null);
  }, [isStepping, isOverview]);
  return (
    <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
      <aside
        aria-label="Workspace"
        className="bg-panel group-data-embedded/shell:!hidden max-lg:contents lg:w-60 lg:shrink-0 lg:overflow-y-auto lg:border-r xl:w-66"
      >
        <div className="bg-panel p-3 max-lg:border-b max-lg:py-2">
          <AddFiles />
        </div>
        <div className="bg-panel max-lg:order-2">
          <Sidebar evaluation={evaluation} picture={picture} />
        </div>
      </aside>
      <div className="flex min-h-0 min-w-0 flex-1 flex-col">
        <StoryBar screen="permissions" />
        {hasCapture && (
          <a
            href="#/binder/capture"
            className="flex shrink-0 items-center gap-1.5 border-b bg-panel px-4 py-1.5 link text-sm"
          >
            These files hold a binder capture too. See who waits on whom
            <ArrowRight size={14} aria-hidden />
          </a>
        )}
        {bootFailure && <BootFailureBar failure={bootFailure} />}
        <Tabs label="Views" base="permissions" tabs={tabs} current={view} />
        <div className="flex min-h-0 flex-1 flex-col lg:flex-row">
          <main className="flex min-h-0 min-w-0 flex-1 flex-col">
            {isOverview && view !== 'packages' && (
              <Overview evaluation={evaluation} picture={picture} asTable={view === 'table'} />
            )}
            <Suspense>
              {view === 'packages' && <PackagesView evaluation={evaluation} picture={picture} />}
              {view === 'signature' && <SignatureView evaluation={evaluation} picture={picture} />}
              {view === 'device' && <DeviceView evaluation={evaluation} />}
              {view === 'ask' && <AskView evaluation={evaluation} />}
              {view === 'launch' && <LaunchView evaluation={evaluation} />}
              {view === 'lab' && <LabView evaluation={evaluation} picture={picture} />}
              {view === 'catalogue' && <CatalogueView evaluation={evaluation} />}
            </Suspense>
          </main>
          {isOverview &&
            (install ? (
              <Suspense>
                <InstallPanel install={install} api={evaluation.api} />
              </Suspense>
            ) : (
              <WhyPanel evaluation={evaluation} picture={picture} />
            ))}
        </div>
      </div>
    </div>
  );
});
