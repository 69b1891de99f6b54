import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { useEffect, useMemo, useRef, useState } from 'react';
import type { Inspection } from '../../../../analysis/capture/inspectCapture';
import { ALL_CALLS } from '../../../../analysis/capture/trace/lanes';
import { holdsCapture, type InputFile } from '../../../../formats/intake/inputFile';
import { filesFromPicker } from '../../../parts/files/collectFiles';
import { ExampleButton } from '../../../parts/files/ExampleButton';
import { openSource } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { FileButton } from '../../../kit/FileButton';
import { Invitation } from '../../../kit/Invitation';
import { Tabs } from '../../../kit/Tabs';
import { Name, VirtualTable } from '../../../kit/VirtualTable';
import { addFiles } from '../../../state/fileActions';
import { go, showDialog, useView } from '../../../state/viewStore';
import { track, useWorkspace } from '../../../state/workspaceStore';
import { inWorker } from '../../../worker/bridge';
import { backUpTo } from './backUp';
import { Headline } from './Headline';
import { namesIn } from './names';
import { Overview } from './overview/Overview';
import { ReferencesView } from './ReferencesView';
import { TimelineView, type Destination } from './timeline/TimelineView';
import { WaitsView } from './WaitsView';

export function CaptureScreen(): ReactNode {
  const { inputs, actions } = useWorkspace((state) => state.revision);
  const [result, setResult] = useState<{ files: InputFile[]; moments: Inspection[] }>();
  const files = useMemo(() => inputs.filter(holdsCapture), [inputs]);
  useEffect(() => {
    let isWanted = files.length > 0;
    void track(async () => {
      const found = isWanted && (await inWorker((core, pack) => core.inspect(pack(useWorkspace.getState().revision))));
      if (found && isWanted) setResult({ files, moments: [found, ...found.otherMoments] });
    });
    return () => {
      isWanted = false;
    };
  }, [files, actions]);

  if (files.length === 0) {
    return (
      <main className="flex flex-1">
        <Invitation
          icon={ScanSearch}
          title="Who waits on whom, and why?"
          text="Drop a bugreport, the driver's state, an ANR's stacks (from Play Console or Crashlytics too), or a systrace or Perfetto trace. Several files of one moment are read together."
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
  // What was found in other files must not stand under the names of these.
  if (result?.files.length !== files.length || files.some(({ text }, place) => text !== result.files[place]?.text))
    return <main className="m-auto p-4 text-muted">Reading the capture…</main>;
  return <Moments moments={result.moments} />;
}

function Moments({ moments }: { moments: Inspection[] }): ReactNode {
  const [place, setPlace] = useState(0);
  const shown = moments[place];
  return (
    shown && (
      <main className="flex min-h-0 min-w-0 flex-1 flex-col">
        <Headline moments={moments} shown={shown} onMoment={setPlace} />
        <Views key={place} inspection={shown} />
      </main>
    )
  );
}

function Views({ inspection }: { inspection: Inspection }): ReactNode {
  const wanted = useView(({ route }) => route[2]);
  const names = useMemo(() => namesIn(inspection), [inspection]);
  const { trace, services, findings, waits, verdict, rankings, api, anr } = inspection;
  const [destination, setDestination] = useState<Destination>({ filter: ALL_CALLS, row: rankings.slowest[0] ?? 0 });
  const [pid, setPid] = useState<number>();
  const [tid, setTid] = useState<number>();
  const top = useRef<HTMLDivElement>(null);
  const hasRankings = rankings.servers.length + rankings.pools.length > 0 || anr !== null;
  const tabs = {
    ...(hasRankings && { overview: 'Overview' }),
    ...(trace && { trace: 'Timeline' }),
    ...((!trace || findings.length + waits.length > 0 || wanted === 'waits') && { waits: 'Waits' }),
    references: 'Processes',
    ...(services.length > 0 && { services: 'Services' }),
  };
  const lead = findings[verdict.finding ?? -1];
  const hasPicture = Boolean(anr?.heading ? lead?.tids.length : lead?.evidence.length);
  const likeliest = hasPicture
    ? 'waits'
    : hasRankings
      ? 'overview'
      : findings.length + waits.length > 0
        ? 'waits'
        : services.length > 0
          ? 'services'
          : 'references';
  const tab = Object.keys(tabs).find((name) => name === wanted) ?? likeliest;
  const leadTo =
    <Value,>(view: string, keep: (value: Value) => void) =>
    (value: Value): void => {
      keep(value);
      backUpTo(top.current);
      go(`binder/capture/${view}`);
    };
  return (
    <>
      <div ref={top} />
      <Tabs label="Views of the capture" base="binder/capture" tabs={tabs} current={tab} />
      {tab === 'overview' && (
        <Overview
          inspection={inspection}
          names={names}
          onTimeline={leadTo('trace', setDestination)}
          onProcess={leadTo('references', setPid)}
          onWait={leadTo('waits', setTid)}
        />
      )}
      {tab === 'trace' && trace && <TimelineView table={trace} names={names} api={api} start={destination} />}
      {tab === 'waits' && <WaitsView inspection={inspection} names={names} firstTid={tid} />}
      {tab === 'references' && <ReferencesView inspection={inspection} names={names} firstPid={pid} />}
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
    </>
  );
}
