// SELinux at binder's four gates. The scenario says what each decides; this shows it, and words the denial.
import type { Decision } from '../scenario';
import { DEPTH, type Note } from '../timeline';
import { blameServedCall } from './faults';
import { say, type Task, type UserProcess, type UserThread } from './world';

const processOf = ({ process }: UserThread, pid: number | undefined): UserProcess | undefined =>
  process.world.processes.find((each) => each.pid === pid);

function decisionOn(
  { process }: UserThread,
  check: Decision['check'],
  from?: string,
  to?: string,
): Decision | undefined {
  return process.world.policy.find((each) => each.check === check && each.from === from && each.to === to);
}

function gateNote({ check, allowed }: Decision, text: string): Note {
  const label = `SELinux ${check}: ${allowed ? 'allowed' : 'denied'}`;
  return {
    kind: 'gate',
    depth: DEPTH.calls,
    label,
    tone: allowed ? 'reply' : 'error',
    text,
    gate: { isOpen: allowed },
  };
}

function denial({ check, source, target }: Decision, subject: string, kind: string): string {
  const contexts = [source && `scontext=${source}`, target && `tcontext=${target}`].filter(Boolean);
  return [`avc: denied { ${check} } for ${subject}`, ...contexts, `tclass=${kind} permissive=0`].join(' ');
}

/** servicemanager asks the policy about the caller whom `thread` is serving. */
export function* passesServiceGate(thread: UserThread, check: 'find' | 'add', service: string): Task<boolean> {
  const { calls, flavour } = thread.process.world;
  const caller = processOf(thread, calls[thread.serving.at(-1) ?? -1]?.from.pid);
  const decision = decisionOn(thread, check, caller?.id, service);
  if (!caller || !decision) return true;
  const { allowed, target } = decision;
  const text =
    !allowed && !target
      ? `"${service}" has no label in service_contexts, so servicemanager will not let ${caller.name} ${check} it.`
      : `servicemanager asks SELinux whether ${caller.name} may ${check} "${service}". It ${allowed ? 'may' : 'may not'}.`;
  const asker = `pid=${caller.pid} uid=${caller.uid}`;
  const subject = flavour.serviceManagerUsesLibbinder ? `${asker} name=${service}` : `service=${service} ${asker}`;
  const line = target
    ? `E SELinux: ${denial(decision, subject, 'service_manager')}`
    : `SELinux: No match for ${service} in service_contexts.`;
  const cause = target
    ? `The policy does not let ${caller.name} ${check} "${service}", whose label is ${target}.`
    : text;
  const isDefault = !target || target.includes(':default_android_service:');
  if (!allowed) blameServedCall(thread, { kind: isDefault ? 'no-label' : 'policy', cause, log: [line] });
  yield* say(thread, gateNote(decision, text));
  return allowed;
}

/** The driver asks, while `thread` is inside it with a call or a reply. */
export function passesDriverGate(
  thread: UserThread,
  check: 'call' | 'transfer',
  toPid: number,
  call: number | undefined,
): boolean {
  const { world } = thread.process;
  const [from, to] = [thread.process, processOf(thread, toPid)];
  const decision = decisionOn(thread, check, from.id, to?.id);
  if (!to || !decision) return true;
  const { allowed } = decision;
  const deed = check === 'call' ? `call ${to.name}` : `hand an object to ${to.name}`;
  const view = world.calls[call ?? -1];
  if (view && !allowed) {
    const log = [`W ${thread.name}: ${denial(decision, `comm="${thread.name}"`, 'binder')}`];
    view.fault = {
      kind: 'policy',
      cause: `The policy does not let ${from.name} ${deed}, so the driver fails the call.`,
      log,
      spots: [{ kind: 'process', pid: to.pid }],
    };
  }
  const text = `The driver asks SELinux whether ${from.name} may ${deed}. It ${allowed ? 'may' : 'may not'}.`;
  const hook = check === 'call' ? 'security_binder_transaction' : 'security_binder_transfer_binder';
  world.record(thread, { ...gateNote(decision, text), call }, [
    'binder_ioctl',
    'binder_thread_write',
    'binder_transaction',
    hook,
  ]);
  return allowed;
}
