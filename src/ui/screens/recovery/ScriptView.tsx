import { ScrollText, WandSparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCallback, useMemo, useState } from 'react';
import { revealInvisible } from '../../../base/words';
import type { WrittenFile } from '../../../simulation/recovery/fileTree';
import type { ScriptStep } from '../../../simulation/recovery/recovery';
import type { UpdateRun } from '../../../workspace/update/runUpdate';
import { Button } from '../../kit/Button';
import { Invitation } from '../../kit/Invitation';
import { Note } from '../../kit/Page';
import { ShowMore } from '../../kit/ShowMore';
import { SourcePane } from '../../kit/SourcePane';
import { Stepper } from '../../kit/Stepper';
import { TextField } from '../../kit/fields';
import { setProperties } from '../../state/recoveryStore';
import { useView } from '../../state/viewStore';
import type { OpenedUpdate } from '../../worker/readingJobs';
import { Fault } from './Fault';
import { FileTable } from './FileTable';
import { UpdateFindings } from './UpdateFindings';

const LINES_ON_SCREEN = 5;

function filesAfter(steps: ScriptStep[]): [string, WrittenFile][] {
  const files = new Map<string, WrittenFile>();
  for (const { changes } of steps) {
    for (const [path, file] of changes) {
      if (file) files.set(path, file);
      else files.delete(path);
    }
  }
  return [...files];
}

export function ScriptView({ opened: { run, script } }: { opened: OpenedUpdate }): ReactNode {
  const { steps, outcome, message, stop } = run;
  const wantedLine = useView(({ route }) => Number(route[2]));
  const [place, setPlace] = useState<{ run: UpdateRun; step: number }>();
  const atLine = steps.findLastIndex(({ line }) => line === wantedLine);
  const index = place?.run === run ? place.step : atLine >= 0 ? atLine : steps.length - 1;
  const done = useMemo(() => steps.slice(0, index + 1), [steps, index]);
  const files = useMemo(() => filesAfter(done), [done]);
  const onStep = useCallback((step: number) => setPlace({ run, step }), [run]);
  const step = steps[index];
  if (!script || outcome === 'not-simulated')
    return (
      <Invitation icon={ScrollText} title="There is no script to run" text={message}>
        {null}
      </Invitation>
    );

  const printed = done.flatMap((each) => each.printed?.split('\n') ?? []).slice(-LINES_ON_SCREEN);
  const ending = index === steps.length - 1 && outcome === 'completed' ? ` ${message}` : '';
  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <div className="grid min-h-0 flex-1 grid-cols-1 lg:grid-cols-[minmax(0,1fr)_minmax(0,27rem)_17rem] lg:grid-rows-1">
        <SourcePane
          source={{ file: script.path, line: step?.line ?? stop?.line ?? 1, endLine: step?.endLine }}
          text={script.text}
          className="min-h-0 max-lg:h-64 lg:border-r"
        />
        <div className="flex min-h-0 flex-col">
          <section
            aria-label="Recovery's screen"
            className="flex shrink-0 flex-col gap-2 bg-[#101116] p-4 font-mono text-sm text-[#e8d9a8]"
          >
            <div className="flex h-22.5 flex-col justify-end overflow-hidden">
              {printed.map((line, at) => (
                <p key={at} className="min-h-4.5 shrink-0 wrap-anywhere whitespace-pre-wrap">
                  {revealInvisible(line)}
                </p>
              ))}
            </div>
            <progress aria-label="Recovery's progress" className="h-2 w-full" value={step?.progress ?? 0} />
          </section>
          {files.length > 0 ? (
            <FileTable
              files={files}
              changed={new Set(step?.changes.map(([path]) => path))}
              className="max-lg:h-56 lg:flex-1"
            />
          ) : (
            <p className="flex-1 bg-panel p-4 text-muted">No file has been touched yet.</p>
          )}
        </div>
        <Properties run={run} />
      </div>
      <div className="z-20 max-lg:sticky max-lg:bottom-0">
        {step ? (
          <Stepper
            size={steps.length}
            step={index}
            onStep={onStep}
            isError={step.result === 'failed'}
          >{`${step.text.replace(/\s+/g, ' ')}${step.result === 'assumed' ? ' Assumed to succeed.' : ''}${ending}`}</Stepper>
        ) : (
          <div className="border-t bg-panel p-4">{outcome === 'aborted' ? <Fault>{message}</Fault> : message}</div>
        )}
      </div>
    </div>
  );
}

function Properties({ run: { properties, findings } }: { run: UpdateRun }): ReactNode {
  const unset = properties.filter(({ origin, candidates }) => origin === 'unset' && candidates.length > 0);
  const assumptions = findings.filter(({ code }) => code === 'assumed-to-succeed' || code === 'vendor-function');
  return (
    <aside
      aria-label="The device"
      className="flex flex-col gap-3 bg-panel p-4 max-lg:border-t lg:overflow-y-auto lg:border-l"
    >
      <h3 className="eyebrow">Properties that it reads</h3>
      {properties.length === 0 && <Note>None.</Note>}
      {unset.length > 0 && (
        <Button
          small
          icon={WandSparkles}
          onClick={() => setProperties(unset.map(({ name, candidates }) => [name, candidates[0] ?? '']))}
        >
          Use the values that it tests for
        </Button>
      )}
      <ShowMore items={properties} first={6}>
        {(shown) =>
          shown.map(({ name, value, origin, candidates }) => (
            <TextField
              key={name}
              label={revealInvisible(name)}
              value={value}
              placeholder="not known"
              suggestions={candidates}
              hint={{ user: 'Set by you', metadata: "From the package's metadata", unset: 'Read as empty' }[origin]}
              onChange={(text) => setProperties([[name, text]])}
            />
          ))
        }
      </ShowMore>
      {assumptions.length > 0 && <h3 className="eyebrow">Assumed to succeed</h3>}
      <div className="text-sm">
        <UpdateFindings findings={assumptions.map((finding) => ({ ...finding, source: undefined }))} />
      </div>
    </aside>
  );
}
