import type { Directive, Op, ProcessSpec, Scenario } from '../scenario';
import { call, exampleObject, locked, run, runOn } from './parts';
import { story } from './plot';

export const FREE_PLAY = story(
  {
    id: 'free-play',
    title: 'Free play',
    point: 'A client and a server are ready. Send calls, stall the server, kill it, and see what breaks.',
    subjects: 'sandbox experiment try send 17',
  },
  { service: 'store', method: 'get' },
  ({ client, service, method, serviceWith }) => ({
    serverObjects: [
      serviceWith({ [method]: [], keep: [{ op: 'keepParcel' }], update: [locked('storeLock')], register: [] }),
    ],
    clientSpec: { objects: [exampleObject('listener', { onChange: [locked('uiLock')] })] },
    story: [run(client, call(service, 'register', { pass: ['listener'] }))],
  }),
);

/** What closes a circle of locks, where two processes each have a method that takes one. */
export function deadlockIn(
  { processes }: Scenario,
  threadOf: (process: string) => string,
  gate: string,
): Directive[] | undefined {
  const lockerIn = ({ name: process, objects = [] }: ProcessSpec): { process: string; lock: string; enter: Op }[] =>
    objects
      .flatMap(({ name, methods }) =>
        methods.flatMap(({ name: method, ops: [op] = [] }) =>
          op?.op === 'synchronized' ? { process, lock: op.lock, enter: call(name, method) } : [],
        ),
      )
      .slice(0, 1);
  const [one, other] = processes.flatMap(lockerIn);
  if (!one || !other) return undefined;
  return [
    runOn(one.process, threadOf(one.process), locked(one.lock, { op: 'wait', gate }, other.enter)),
    runOn(other.process, threadOf(other.process), locked(other.lock, { op: 'wait', gate }, one.enter)),
    { do: 'open', gate },
  ];
}
