import type { InputFile } from '../../formats/intake/inputFile';
import { consentOf } from '../../simulation/packages/consent';
import { narrateInstall } from '../../simulation/packages/install/stages';
import { viewInstalled } from '../../simulation/packages/viewPackage';
import { Assessor, type Cursor, type Evaluation } from './assessor';
import { eventsOf, Replay, replay } from '../replay/replay';
import type { SetUp } from '../setup/setUpDevice';
import { setUpDevice } from '../setup/setUpDevice';
import { isEvent, type Action, type DeviceEvent, type Workspace } from '../workspace';

const startsWith = (events: DeviceEvent[], prefix: DeviceEvent[]): boolean =>
  JSON.stringify(events.slice(0, prefix.length)) === JSON.stringify(prefix);

/** Replays workspaces. When one only adds events to the last, the device is carried on and not booted again. */
export class Evaluator {
  private setUp: { inputs: InputFile[]; key: string; ready: Promise<SetUp> } | undefined;
  private current: { replay: Replay; events: DeviceEvent[]; assessor?: Assessor } | undefined;

  async evaluate(workspace: Workspace, cursor?: Cursor): Promise<Evaluation> {
    const confining = import('../selinux/confinedOpenings');
    const ready = await this.setUpFor(workspace);
    const stepped = cursor && evaluateAt(ready, eventsOf(ready, workspace.actions), cursor);
    if (stepped) return stepped;
    const current = this.advance(ready, workspace.actions);
    current.assessor ??= new Assessor(current.replay);
    const evaluation = current.assessor.evaluate();
    return (await confining).withConfinedOpenings(current.replay, evaluation);
  }

  /** `question` must not change the device, nor keep it. */
  async query<Result>(workspace: Workspace, question: (replay: Replay) => Result): Promise<Result> {
    const ready = await this.setUpFor(workspace);
    return question(this.advance(ready, workspace.actions).replay);
  }

  private setUpFor(workspace: Workspace): Promise<SetUp> {
    const { inputs, actions } = workspace;
    const key = JSON.stringify(actions.filter((action) => !isEvent(action)));
    const isSame =
      this.setUp?.key === key &&
      this.setUp.inputs.length === inputs.length &&
      this.setUp.inputs.every((file, index) => file === inputs[index]);
    if (!this.setUp || !isSame) {
      this.setUp = { inputs, key, ready: setUpDevice(workspace) };
      // A profile that could not be fetched may be there on the next try.
      this.setUp.ready.catch(() => (this.setUp = undefined));
    }
    return this.setUp.ready;
  }

  private advance(ready: SetUp, actions: Action[]): NonNullable<Evaluator['current']> {
    const events = actions.filter(isEvent);
    const last = this.current;
    const current =
      last?.replay.setUp === ready && startsWith(events, last.events)
        ? last
        : { replay: replay(ready, eventsOf(ready, [])), events: [], assessor: undefined };
    this.current = undefined;
    for (const event of events.slice(current.events.length)) {
      current.replay.apply(event);
      if (event.type === 'grant' || event.type === 'revoke') current.assessor?.forgetUidOf(event.package);
      else current.assessor = undefined;
    }
    this.current = { ...current, events };
    return this.current;
  }
}

/** For a report or a review. They do not show what a gid opens, so the policy is not asked about that. */
export function evaluate(workspace: Workspace): Promise<Evaluation> {
  return new Evaluator().query(workspace, (replay) => new Assessor(replay).evaluate());
}

/** The device part of the way through an install. The stages are told from a second replay, which finishes it. */
function evaluateAt(ready: SetUp, events: DeviceEvent[], cursor: Cursor): Evaluation | undefined {
  const event = events[cursor.event];
  const finished = replay(ready, events.slice(0, cursor.event + 1));
  const { device, lastInstall: record, history } = finished;
  if (!event || !record || !history.at(-1)?.installs) return undefined;
  const packageName = record.app.name;
  const result = record.error ? undefined : viewInstalled(device, packageName, 0);
  const stages = narrateInstall(device, record, result);
  const stage = Math.max(1, Math.min(cursor.stage, stages.length));
  const partial = replay(ready, events.slice(0, cursor.event));
  partial.apply(event, stage);
  const consent = result ? consentOf(device.platform.api, result) : null;
  return {
    ...new Assessor(partial).evaluate(packageName),
    install: { event: cursor.event, stage, packageName, stages, consent },
  };
}
