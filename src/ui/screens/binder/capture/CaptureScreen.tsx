import { ScanSearch, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useEffect, useMemo, useState } from 'react';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { baseName } from '../../../../base/source';
import { count, listed, revealInvisible } from '../../../../base/words';
import { holdsCapture } from '../../../../formats/intake/inputFile';
import { filesFromPicker } from '../../../parts/files/collectFiles';
import { ExampleButton } from '../../../parts/files/ExampleButton';
import { openSource } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { FileButton } from '../../../kit/FileButton';
import { Invitation } from '../../../kit/Invitation';
import { Tabs } from '../../../kit/Tabs';
import { Name, VirtualTable } from '../../../kit/VirtualTable';
import { addFiles, removeFiles } from '../../../state/fileActions';
import { showDialog, useView } from '../../../state/viewStore';
import { track, useWorkspace } from '../../../state/workspaceStore';
import { inWorker } from '../../../worker/bridge';
import { namesIn } from './names';
import { ReferencesView } from './ReferencesView';
import { TraceView } from './TraceView';
import { WaitsView } from './WaitsView';

export function CaptureScreen(): ReactNode {
  const revision = useWorkspace((state) => state.revision);
  const wanted = useView(({ route }) => route[2]);
  const [inspection, setInspection] = useState<Inspection>();
  const { inputs } = revision;
  const files = useMemo(() => inputs.filter(holdsCapture), [inputs]);
  useEffect(() => {
    let isWanted = files.length > 0;
    void track(async () => {
      const found = isWanted && (await inWorker((core, pack) => core.inspect(pack(useWorkspace.getState().revision))));
      if (found && isWanted) setInspection(found);
    });
    return () => {
      isWanted = false;
    };
  }, [files]);
  const names = useMemo(() => inspection && namesIn(inspection), [inspection]);

  if (files.length === 0) {
    return (
      <main className="flex flex-1">
        <Invitation
          icon={ScanSearch}
          title="Who waits on whom, and why?"
          text="Drop a bugreport, the driver's state, an ANR's stacks, or a systrace or Perfetto trace. Several files of one moment are read together."
        >
          <FileButton
            look="primary"
            label="Choose a capture"
            onFiles={(chosen) => void addFiles(filesFromPicker(chosen))}
          >
            Choose files
          </FileButton>
          <ExampleButton id="hang">See a hang</ExampleButton>
          <ExampleButton id="trace">See a trace</ExampleButton>
          <Button small onClick={() => showDialog('fetch')}>
            Get files with adb
          </Button>
        </Invitation>
      </main>
    );
  }
  if (!inspection || !names) return <main className="m-auto p-4 text-muted">Reading the capture…</main>;

  const { processes, counts, trace, services, findings, waits } = inspection;
  const tabs = {
    waits: 'Waits',
    references: 'Processes',
    ...(trace.length > 0 && { trace: 'Trace' }),
    ...(services.length > 0 && { services: 'Services' }),
  };
  const likeliest =
    findings.length + waits.length + counts.threads > 0
      ? 'waits'
      : trace.length > 0
        ? 'trace'
        : services.length > 0
          ? 'services'
          : 'waits';
  const tab = Object.keys(tabs).find((name) => name === wanted) ?? likeliest;
  const sizes = [
    `${processes.length} ${processes.length === 1 ? 'process' : 'processes'}`,
    ...(counts.threads > 0
      ? [count(counts.threads, 'binder thread'), count(counts.nodes, 'node'), count(counts.refs, 'ref')]
      : []),
    ...(trace.length > 0 ? [count(trace.length, 'call')] : []),
  ];
  return (
    <main className="flex min-h-0 min-w-0 flex-1 flex-col">
      <div className="flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1 bg-panel px-4 pt-2.5">
        <h2 className="font-mono font-semibold wrap-anywhere">
          {revealInvisible(
            listed(
              files.map(({ path }) => baseName(path)),
              'and',
              3,
            ),
          )}
        </h2>
        <p className="mr-auto text-sm text-muted">{sizes.join(' · ')}</p>
        <div className="flex items-center gap-2">
          <FileButton label="Choose a capture" onFiles={(chosen) => void addFiles(filesFromPicker(chosen))}>
            Add files
          </FileButton>
          <Button
            small
            look="quiet"
            icon={X}
            label="Close the capture"
            onClick={() => removeFiles(files.map(({ path }) => path))}
          />
        </div>
      </div>
      <Tabs label="Views of the capture" base="binder/capture" tabs={tabs} current={tab} />
      {tab === 'waits' && <WaitsView key={files[0]?.path} inspection={inspection} names={names} />}
      {tab === 'references' && <ReferencesView inspection={inspection} names={names} />}
      {tab === 'trace' && <TraceView key={trace.length} trace={trace} names={names} />}
      {tab === 'services' && (
        <VirtualTable
          label="Services"
          className="flex-1 max-lg:max-h-[70dvh]"
          rows={services}
          onChoose={({ source }) => openSource(source)}
          columns={[
            { title: 'Service', width: 'minmax(14rem, 1fr)', cell: ({ name }) => <Name>{name}</Name> },
            {
              title: 'Interface',
              width: 'minmax(14rem, 1fr)',
              cell: ({ descriptor }) =>
                descriptor ? <Name>{descriptor}</Name> : <span className="text-muted">not given</span>,
            },
          ]}
        />
      )}
    </main>
  );
}
