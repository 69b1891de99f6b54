import { CircleX, Send, Snowflake, Undo2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { count, revealInvisible, wholeNumber } from '../../../../base/words';
import type { Directive } from '../../../../simulation/binder/scenario';
import { call, runOn } from '../../../../simulation/binder/stories/parts';
import { deadlockIn } from '../../../../simulation/binder/stories/playground';
import type { Actor, Step } from '../../../../simulation/binder/timeline';
import { Button } from '../../../kit/Button';
import { Checkbox, SelectField, TextField } from '../../../kit/fields';
import { PanelSection } from '../../../kit/PanelSection';
import { setInterventions } from '../../../state/binderStore';
import { seek, usePlayer } from '../../../state/player';
import type { Show } from '../watching';
import { freeThread, intervene, readyCallers } from './intervene';

const LARGEST_CALL = 64 * 1024 * 1024;
const LARGEST_POOL = 64;

const checkUpTo =
  (most: number) =>
  (text: string): string | undefined =>
    (wholeNumber(text) ?? Infinity) > most ? `Give a number up to ${most}.` : undefined;

interface Props {
  show: Show;
  step: Step;
}

/** Every control is there from the start, and is disabled when it cannot act, so that none moves. */
export function FreePlay({ show, step }: Props): ReactNode {
  const { programme, scenario, run, stopSteps } = show;
  const changes = scenario.interventions?.length ?? 0;
  useEffect(() => {
    if (changes > 0) return;
    const now = usePlayer.getState().step;
    const isReady = (index: number): boolean =>
      index >= now && run.steps[index] !== undefined && readyCallers(run, run.steps[index]).length > 0;
    const ready = isReady(now) ? now : (stopSteps.find(isReady) ?? run.steps.findIndex((_, index) => isReady(index)));
    if (ready > now) seek(ready);
  }, [run, stopSteps, changes]);
  return (
    <>
      <CallForm show={show} step={step} />
      <PanelSection title="Processes">
        {run.actors.toReversed().map((actor) => (
          <ProcessControls key={actor.id} show={show} step={step} actor={actor} />
        ))}
        {scenario.userSpace === 'android-9' && (
          <p className="text-sm text-muted">To freeze a process, choose Android 11 or later.</p>
        )}
      </PanelSection>
      <div className="flex items-start gap-2 px-4 py-3 text-sm text-muted">
        <Button small icon={Undo2} disabled={changes === 0} onClick={() => setInterventions(programme.id, [])}>
          Back to the story
        </Button>
        <p className="pt-1">{changes > 0 ? count(changes, 'change') : 'A change cuts in after this step.'}</p>
      </div>
    </>
  );
}

function CallForm({ show, step }: Props): ReactNode {
  const { scenario, run } = show;
  const [form, setForm] = useState({ from: '', target: 0, bytes: 0, oneWay: false });
  const targets = scenario.processes.flatMap(({ objects = [] }, owner) =>
    objects.flatMap(({ name, methods }) => methods.map((method) => ({ object: name, method: method.name, owner }))),
  );
  const target = targets[form.target] ?? targets[0];
  const callers = run.actors.filter(({ kind }) => kind !== 'servicemanager');
  const caller =
    callers.find(({ id }) => id === form.from) ??
    callers.findLast((actor) => actor !== run.actors[target?.owner ?? -1]) ??
    callers[0];
  if (!caller || !target)
    return (
      <PanelSection title="Send a call">
        <p className="text-sm text-muted">This scenario has no object to call.</p>
      </PanelSection>
    );

  const { object, method, owner } = target;
  const changes = scenario.interventions?.length ?? 0;
  const server = step.processes[owner];
  const isHeld = server?.holdings.some((holding) => holding.name === object && holding.isHeld) ?? false;
  const crowd = (server?.kernel?.pool.max ?? 15) + 2;
  const send = (extras: { bytes: number; oneWay: boolean }, thread = freeThread(show, step, caller.id)): Directive =>
    runOn(caller.id, thread, call(object, method, extras));
  const { bytes, oneWay } = form;
  const hold: Directive = { do: 'hold', object };
  const circle = deadlockIn(
    scenario,
    (process) => freeThread(show, step, process),
    `both locks are taken (${changes + 1})`,
  );
  const canCall = step.processes[run.actors.indexOf(caller)]?.state === 'alive';
  return (
    <PanelSection title="Send a call">
      <div className="grid w-full grid-cols-2 items-end gap-2">
        <SelectField
          label="From"
          value={caller.id}
          options={callers.map(({ id, name }) => [id, name] as const)}
          onChange={(from) => setForm({ ...form, from })}
        />
        <TextField
          live
          label="Bytes"
          value={String(bytes)}
          check={checkUpTo(LARGEST_CALL)}
          onChange={(text) => setForm({ ...form, bytes: Number(text) })}
        />
        <SelectField
          label="Target"
          className="col-span-2"
          value={form.target}
          options={targets.map((each, index) => [index, `${each.object}.${each.method}()`] as const)}
          onChange={(index) => setForm({ ...form, target: index })}
        />
        <Checkbox label="One-way" checked={oneWay} onChange={(isChecked) => setForm({ ...form, oneWay: isChecked })} />
        <Button look="primary" icon={Send} disabled={!canCall} onClick={() => intervene(show, send({ bytes, oneWay }))}>
          Send
        </Button>
        <Button
          disabled={!canCall}
          title="Stall the handler, and send one call more than the pool has threads"
          onClick={() =>
            intervene(
              show,
              hold,
              ...Array.from({ length: crowd }, (_, index) => send({ bytes, oneWay }, `worker-${changes + index + 1}`)),
            )
          }
        >
          Send {crowd}
        </Button>
        <Button disabled={!canCall} onClick={() => intervene(show, send({ bytes: 1024 * 1024, oneWay }))}>
          Send 1 MB
        </Button>
        <Button
          aria-label={`${isHeld ? 'Release' : 'Hold'} ${object}`}
          title="A held handler stalls, as a slow one would"
          onClick={() => intervene(show, isHeld ? { do: 'release', object } : hold)}
        >
          {isHeld ? 'Release' : 'Hold'} handler
        </Button>
        {circle && (
          <Button
            disabled={!canCall}
            title="Each side takes its lock, and calls the other"
            onClick={() => intervene(show, ...circle)}
          >
            Cross the locks
          </Button>
        )}
      </div>
    </PanelSection>
  );
}

function ProcessControls({ show, step, actor: { id: process, name, pid, kind } }: Props & { actor: Actor }): ReactNode {
  const view = step.processes.find((each) => each.pid === pid);
  const isFrozen = view?.state === 'frozen';
  return (
    <fieldset
      aria-label={name}
      disabled={view?.state !== 'alive' && !isFrozen}
      className="flex w-full min-w-0 items-center gap-1"
    >
      <code className="min-w-0 flex-1 text-sm wrap-anywhere">{revealInvisible(name)}</code>
      {kind !== 'servicemanager' && (
        <select
          aria-label="Pool size"
          className="field h-7 px-1 text-sm"
          value={view?.kernel?.pool.max ?? 0}
          onChange={({ target }) => intervene(show, { do: 'setMaxThreads', process, max: Number(target.value) })}
        >
          {Array.from({ length: LARGEST_POOL + 1 }, (_, max) => (
            <option key={max} value={max}>
              pool {max + 1}
            </option>
          ))}
        </select>
      )}
      {show.scenario.userSpace !== 'android-9' && (
        <Button
          small
          icon={Snowflake}
          label={isFrozen ? 'Thaw' : 'Freeze'}
          onClick={() => intervene(show, { do: isFrozen ? 'unfreeze' : 'freeze', process })}
        />
      )}
      <Button small icon={CircleX} onClick={() => intervene(show, { do: 'kill', process })}>
        Kill
      </Button>
    </fieldset>
  );
}
