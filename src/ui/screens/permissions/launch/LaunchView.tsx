import { ArrowUpRight, RotateCcw, StepBack, StepForward } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { holds } from '../../../../platform/rules';
import type { App } from '../../../../simulation/packages/device';
import { levelOf, typeOf } from '../../../../simulation/selinux/context';
import type { Evaluation } from '../../../../workspace/results/assessor';
import { installedApps } from '../ask/firstQuestion';
import { Reasons } from '../../../parts/files/SourceDialog';
import { Button } from '../../../kit/Button';
import { classes } from '../../../kit/classes';
import { CodeBlock } from '../../../kit/CodeBlock';
import { Facts, type Fact } from '../../../kit/Facts';
import { SelectField } from '../../../kit/fields';
import { Note, Page, Sheet } from '../../../kit/Page';
import { Segmented } from '../../../kit/Segmented';
import { StatusIcon } from '../../../kit/Status';
import { showInBinder } from '../../../state/binderStore';
import { useQuery } from '../../../state/useQuery';
import { go, useView } from '../../../state/viewStore';
import { Comparison } from './Comparison';

const PARTS = [
  ['start', 'Start a process'],
  ['compare', 'Decode and compare'],
] as const;

export function LaunchView({ evaluation, drawn }: { evaluation: Evaluation; drawn: string | undefined }): ReactNode {
  const apps = installedApps(evaluation);
  const part = useView(({ route }) =>
    route[2] === 'compare' || (route[2] !== 'start' && apps.length === 0) ? 'compare' : 'start',
  );
  return (
    <Page className="@3xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
      <div className="col-span-full">
        <Segmented label="Part" value={part} options={PARTS} onChange={(value) => go(`permissions/launch/${value}`)} />
      </div>
      {part === 'compare' ? (
        <Comparison evaluation={evaluation} />
      ) : (
        <LaunchSteps apps={apps} api={evaluation.api} drawn={drawn} />
      )}
    </Page>
  );
}

const ISOLATED = 'isolated';

function contextFacts(context: string | undefined): Fact[] {
  if (!context) return [];
  return [
    ['domain', typeOf(context)],
    ['categories', levelOf(context).split(':')[1]?.replaceAll(',', ' ') ?? 'none'],
  ];
}

function LaunchSteps({ apps, api, drawn }: { apps: App[]; api: number; drawn: string | undefined }): ReactNode {
  const wanted = useView(({ processes }) => processes[0]) ?? drawn;
  const app = apps.find(({ name }) => name === wanted) ?? apps[0];
  const [process, setProcess] = useState('');
  const [chosenStep, setStep] = useState(Infinity);
  const story = useQuery(
    'launch',
    app?.name ?? '',
    process === ISOLATED ? { isIsolated: true } : { name: process || undefined },
  );
  if (!app) return <Note>Add an app’s manifest to watch its process start.</Note>;
  if (!story) return <Note>Starting the process…</Note>;
  const last = story.steps.length - 1;
  const index = Math.min(chosenStep, last);
  const credentials = story.steps[index]?.credentials;
  const processes = [
    ['', 'main'] as const,
    ...app.processes.flatMap(({ name }) => name || []),
    ...(holds('processesCanBeIsolated', api) ? [ISOLATED] : []),
  ];
  const tools = (
    <>
      <Button
        small
        icon={StepBack}
        label="Previous step of the launch"
        disabled={index === 0}
        onClick={() => setStep(index - 1)}
      />
      <Button
        small
        look="primary"
        icon={index === last ? RotateCcw : StepForward}
        onClick={() => setStep(index === last ? 0 : index + 1)}
      >
        {index === last ? 'From the start' : 'Next'}
      </Button>
    </>
  );
  return (
    <>
      <Sheet title="From ActivityManager to a running app" tools={tools}>
        <ol className="-m-2">
          {story.steps.map(({ actor, call, why }, at) => (
            <li
              key={call}
              className={classes(
                'grid gap-x-2 rounded-lg px-2 py-1.5 @lg:grid-cols-[10.5rem_minmax(0,1fr)]',
                at === index && 'bg-sunken',
              )}
            >
              <button
                type="button"
                aria-current={at === index ? 'step' : undefined}
                className="grid grid-cols-[auto_1fr] items-center gap-x-2 self-start text-left"
                onClick={() => setStep(at)}
              >
                <StatusIcon status={at > index ? 'possible' : 'granted'} />
                <code className="text-sm font-semibold">{call}</code>
                {actor !== story.steps[at - 1]?.actor && (
                  <span className="col-start-2 text-xs text-muted">{actor}</span>
                )}
              </button>
              {at <= index && (at === index ? <Reasons reasons={why} /> : <Note>{why[0]?.text ?? ''}</Note>)}
            </li>
          ))}
        </ol>
      </Sheet>
      <Sheet title="The process" className="@3xl:sticky @3xl:top-4">
        <div className="grid grid-cols-[2fr_1fr] gap-2">
          <SelectField
            label="App"
            value={app.name}
            options={apps.map(({ name }) => name)}
            onChange={(name) => useView.setState({ processes: [name] })}
          />
          <SelectField label="Process" value={process} options={processes} onChange={setProcess} />
        </div>
        {credentials ? (
          <Facts
            facts={[
              ['uid', credentials.uid || '0 (root)'],
              ['gid', credentials.gid || '0 (root)'],
              ['groups', credentials.groups.join(' ') || 'none'],
              ...contextFacts(credentials.context),
            ]}
          />
        ) : (
          <Note>It does not exist yet.</Note>
        )}
        {index === last && (
          <>
            <CodeBlock label="the output of id">{`$ id\n${story.id}`}</CodeBlock>
            <CodeBlock label="the status of the process">{`$ cat /proc/self/status\n${story.status}`}</CodeBlock>
            <Button small icon={ArrowUpRight} className="self-start" onClick={() => showInBinder(app.name)}>
              Watch it start binder
            </Button>
          </>
        )}
      </Sheet>
    </>
  );
}
