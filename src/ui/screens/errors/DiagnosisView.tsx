import { FilePlus2, Play, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Possibility } from '../../../analysis/explain/reading';
import { baseName } from '../../../base/source';
import { messageOf } from '../../../formats/log/logLine';
import type { Diagnosis, Settlement } from '../../../workspace/explain/diagnosis';
import { Button } from '../../kit/Button';
import { classes } from '../../kit/classes';
import { CodeBlock } from '../../kit/CodeBlock';
import { Prose } from '../../kit/Prose';
import { ReasonList } from '../../kit/ReasonList';
import { StatusBadge } from '../../kit/Status';
import { LogLines } from '../../parts/LogLines';
import { useView } from '../../state/viewStore';
import { RefusalPicture } from './RefusalPicture';
import { playStory, showInAsk, showSettlement } from './showOnOtherScreens';
import { WEIGHTS } from './weights';

export function DiagnosisView({ diagnosis }: { diagnosis: Diagnosis }): ReactNode {
  const {
    title,
    weight,
    count,
    cause,
    refusal,
    evidence,
    file,
    line,
    settlement,
    settledBy,
    whyNoApp,
    possibilities,
    story,
    question,
  } = diagnosis;
  return (
    <article aria-label="Diagnosis" className="mx-auto flex max-w-5xl flex-col gap-4 p-4 sm:p-6">
      <header className="flex flex-col gap-1.5">
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <h2 className="text-[20px] leading-7 font-semibold tracking-tight wrap-anywhere">
            <Prose>{title}</Prose>
          </h2>
          <StatusBadge
            status={WEIGHTS[weight].status}
          >{`${WEIGHTS[weight].label}${count > 1 ? ` · ${count} times` : ''}`}</StatusBadge>
          {story && (
            <Button look="primary" icon={Play} className="ml-auto" onClick={() => playStory(story)}>
              {possibilities.length > 1 ? 'Watch how it can happen' : 'Watch it happen'}
            </Button>
          )}
          {question && !story && (
            <Button icon={Waypoints} className="ml-auto" onClick={() => showInAsk(question)}>
              Try it in Ask
            </Button>
          )}
        </div>
        <p className="text-lg wrap-anywhere">
          <Prose>{cause}</Prose>
        </p>
      </header>
      <RefusalPicture refusal={refusal} isSure={settlement?.outcome !== 'passes' && !refusal.isDoubtful} />
      <div className="grid items-start gap-4 @3xl:grid-cols-2">
        <section aria-label="What to do" className="flex min-w-0 flex-col gap-3">
          <h3 className="eyebrow">
            {possibilities.length > 1 ? 'Possible causes, the likeliest first' : 'What to do'}
          </h3>
          {possibilities.map((possibility, index) => (
            <Advice
              key={index}
              {...possibility}
              place={possibilities.length > 1 ? index + 1 : undefined}
              isTold={cause.includes(possibility.text)}
            />
          ))}
        </section>
        <div className="flex min-w-0 flex-col gap-3">
          {settlement && <Settled settlement={settlement} />}
          <h3 className="eyebrow">
            From <span className="font-mono normal-case">{baseName(file)}</span>
          </h3>
          <LogLines
            label="Lines of the log"
            lines={evidence.map((each) => (each.line === line ? each : { ...each, text: messageOf(each.text) }))}
            marked={line}
          />
          {settledBy && (
            <p className="flex gap-2 rounded-lg border border-dashed border-edge px-3 py-2 text-muted">
              <FilePlus2 size={16} aria-hidden className="mt-0.5 shrink-0" />
              <span className="wrap-anywhere">{whyNoApp ?? `To tell which cause it is, add ${settledBy}.`}</span>
            </p>
          )}
        </div>
      </div>
    </article>
  );
}

function Advice({
  text,
  remedy,
  snippet,
  place,
  isTold,
}: Possibility & { place?: number; isTold: boolean }): ReactNode {
  return (
    <div className="flex gap-2.5 rounded-xl border bg-panel p-3 shadow-card">
      {place && (
        <span
          aria-hidden
          className={classes(
            'flex size-5 shrink-0 items-center justify-center rounded-full text-xs font-semibold',
            place === 1 ? 'bg-accent text-on-accent' : 'bg-hover text-muted',
          )}
        >
          {place}
        </span>
      )}
      <div className="flex min-w-0 flex-1 flex-col gap-1.5 wrap-anywhere">
        {!isTold && (
          <p className="font-medium">
            <Prose>{text}</Prose>
          </p>
        )}
        <p className={classes(place !== undefined && place > 1 && 'text-muted')}>
          <Prose>{remedy}</Prose>
        </p>
        {snippet && <CodeBlock label="the lines to add">{snippet}</CodeBlock>}
      </div>
    </div>
  );
}

function Settled({ settlement }: { settlement: Settlement }): ReactNode {
  const { outcome, text, why, question, package: name, possibilities, isInCapture } = settlement;
  return (
    <section aria-label="What your files say" className="flex flex-col items-start gap-2">
      <h3 className="eyebrow">What your files say</h3>
      {possibilities?.[0]?.text !== text && (
        <p className={classes('font-medium', outcome === 'passes' && 'rounded-lg bg-warn-soft px-3 py-2')}>
          <Prose>{text}</Prose>
        </p>
      )}
      <ReasonList reasons={why} onOpen={(source) => useView.setState({ source, dialog: 'source' })} />
      {(question ?? name ?? isInCapture) && (
        <Button icon={Waypoints} onClick={() => showSettlement(settlement)}>
          {question ? 'See its gates in Ask' : isInCapture ? 'See who waits on whom' : 'See it in the graph'}
        </Button>
      )}
    </section>
  );
}
