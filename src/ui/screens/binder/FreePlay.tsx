import { CircleX, Send, Snowflake, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { revealInvisible, wholeNumber } from '../../../base/words';
import type { Directive, Op } from '../../../simulation/binder/scenario';
import type { Actor, Step } from '../../../simulation/binder/timeline';
import { Button } from '../../kit/Button';
import { Facts } from '../../kit/Facts';
import { Checkbox, SelectField, TextField } from '../../kit/fields';
import { PanelSection } from '../../kit/PanelSection';
import { setInterventions } from '../../state/binderStore';
import { usePlayer } from '../../state/player';
import type { Show } from './useShow';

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

/** Cuts in after the current step. What the user did later on the old branch is dropped. */
function intervene({ programme, scenario }: Show, directive: Directive): void {
  const afterStep = usePlayer.getState().step + 1;
  const kept = (scenario.interventions ?? []).filter((earlier) => earlier.afterStep <= afterStep);
  setInterventions(programme.id, [...kept, { afterStep, directive }]);
  usePlayer.setState({ isPlaying: true, phase: 0.7 });
}

export function FreePlay({ show, step }: Props): ReactNode {
  const { programme, scenario, run } = show;
  const { interventions = [] } = scenario;
  const living = run.actors.filter((_, index) => ['alive', 'frozen'].includes(step.processes[index]?.state ?? ''));
  const objects = step.processes.flatMap(({ holdings }) => holdings.filter(({ kind }) => kind === 'object'));
  return (
    <>
      <p className="border-b px-4 py-3 text-sm text-muted">
        Whatever you do here happens after the current step, and the run branches from there.
      </p>
      {interventions.length > 0 && (
        <PanelSection title="Your branch">
          <Facts facts={interventions.map(({ directive }, index) => [`change ${index + 1}`, summaryOf(directive)])} />
          <Button small icon={Undo2} onClick={() => setInterventions(programme.id, [])}>
            Back to the story
          </Button>
        </PanelSection>
      )}
      <CallForm show={show} step={step} callers={living.filter(({ kind }) => kind !== 'servicemanager')} />
      {objects.length > 0 && (
        <PanelSection title="Handlers">
          {objects.map(({ name, isHeld }) => (
            <div key={name} className="flex w-full items-center gap-2">
              <code className="flex-1 text-sm wrap-anywhere">{revealInvisible(name)}</code>
              <Button
                small
                aria-label={`${isHeld ? 'Release' : 'Hold'} ${name}`}
                onClick={() => intervene(show, { do: isHeld ? 'release' : 'hold', object: name })}
              >
                {isHeld ? 'Release' : 'Hold'}
              </Button>
            </div>
          ))}
        </PanelSection>
      )}
      <PanelSection title="Processes">
        {living.map((actor) => (
          <ProcessControls key={actor.id} show={show} step={step} actor={actor} />
        ))}
        {scenario.userSpace === 'android-9' && (
          <p className="text-sm text-muted">Android 9 has no freezer. Choose Today to freeze a process.</p>
        )}
      </PanelSection>
    </>
  );
}

function summaryOf(directive: Directive): string {
  if (directive.do === 'run')
    return directive.ops.map((op) => (op.op === 'call' ? `call ${op.object}.${op.method}` : op.op)).join(', ');
  return Object.values(directive).join(' ');
}

function CallForm({ show, step, callers }: Props & { callers: Actor[] }): ReactNode {
  const [form, setForm] = useState({ from: '', target: 0, bytes: 0, oneWay: false });
  const targets = show.scenario.processes.flatMap(({ objects = [] }) =>
    objects.flatMap(({ name, methods }) => methods.map((method) => ({ object: name, method: method.name }))),
  );
  const caller = callers.find(({ id }) => id === form.from) ?? callers.at(-1);
  const target = targets[form.target] ?? targets[0];
  if (!caller || !target)
    return (
      <PanelSection title="Send a call">
        <p className="text-sm text-muted">No process can make a call yet. Step on until one has started.</p>
      </PanelSection>
    );
  const threads = step.processes.find(({ pid }) => pid === caller.pid)?.threads ?? [];
  const thread = threads.find(({ state }) => state === 'resting')?.name ?? `thread-${threads.length + 1}`;
  const op: Op = { op: 'call', ...target, bytes: form.bytes, oneWay: form.oneWay };
  return (
    <PanelSection title="Send a call">
      <div className="grid w-full grid-cols-2 gap-2">
        <SelectField
          label="From"
          value={caller.id}
          options={callers.map(({ id, name }) => [id, name] as const)}
          onChange={(from) => setForm({ ...form, from })}
        />
        <TextField
          live
          label="Bytes"
          value={String(form.bytes)}
          check={checkUpTo(LARGEST_CALL)}
          onChange={(text) => setForm({ ...form, bytes: Number(text) })}
        />
        <SelectField
          label="Target"
          className="col-span-2"
          value={form.target}
          options={targets.map(({ object, method }, index) => [index, `${object}.${method}()`] as const)}
          onChange={(index) => setForm({ ...form, target: index })}
        />
        <Checkbox label="One-way" checked={form.oneWay} onChange={(oneWay) => setForm({ ...form, oneWay })} />
        <Button
          look="primary"
          icon={Send}
          onClick={() => intervene(show, { do: 'run', process: caller.id, thread, ops: [op] })}
        >
          Send
        </Button>
      </div>
    </PanelSection>
  );
}

function ProcessControls({ show, step, actor: { id: process, name, pid, kind } }: Props & { actor: Actor }): ReactNode {
  const view = step.processes.find((each) => each.pid === pid);
  const isFrozen = view?.state === 'frozen';
  return (
    <div role="group" aria-label={name} className="flex w-full flex-wrap items-end gap-1.5 rounded-lg border p-2">
      <code className="w-full text-sm font-semibold wrap-anywhere">{revealInvisible(name)}</code>
      {kind !== 'servicemanager' && view?.kernel && (
        <TextField
          label="Pool size"
          className="mr-auto w-24"
          value={String(view.kernel.pool.max)}
          check={checkUpTo(LARGEST_POOL)}
          onChange={(text) => intervene(show, { do: 'setMaxThreads', process, max: Number(text) })}
        />
      )}
      {show.scenario.userSpace !== 'android-9' && (
        <Button icon={Snowflake} onClick={() => intervene(show, { do: isFrozen ? 'unfreeze' : 'freeze', process })}>
          {isFrozen ? 'Thaw' : 'Freeze'}
        </Button>
      )}
      <Button icon={CircleX} onClick={() => intervene(show, { do: 'kill', process })}>
        Kill
      </Button>
    </div>
  );
}
