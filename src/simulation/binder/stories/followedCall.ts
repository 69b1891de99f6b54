import type { Decision, MethodSpec, ObjectSpec, Op, ProcessSpec, Scenario } from '../scenario';
import { addService, call, chapter, getService, run, scenario, SET_UP, start } from './parts';
import type { Stop } from './stops';

export interface Callee {
  object: string;
  interface: string;
  method: MethodSpec;
  host: Pick<ProcessSpec, 'name' | 'kind' | 'uid'>;
}

/** A real method's way to its check. With a broker, the app gets the object from that service, and not from servicemanager. */
export interface Plan {
  title: string;
  callee: Callee;
  broker?: Callee & { publishedBy?: MethodSpec };
  /** For the service that is looked up. It names the processes `app` and `system_server`. */
  policy: Decision[];
  /** The app is given the service at launch, and never asks servicemanager for it. */
  isCached?: boolean;
}

const objectOf = ({ object, interface: descriptor, method }: Callee, ...more: MethodSpec[]): ObjectSpec => ({
  name: object,
  interface: descriptor,
  methods: [method, ...more],
});

const APP_THREAD: ObjectSpec = {
  name: 'appThread',
  interface: 'android.app.IApplicationThread',
  methods: [{ name: 'bindApplication', ops: [{ op: 'cacheServices' }] }],
};
const launcherOf = (service: string): ObjectSpec => ({
  name: 'activity',
  interface: 'android.app.IActivityManager',
  methods: [
    { name: 'attachApplication', ops: [call('appThread', 'bindApplication', { oneWay: true, pass: [service] })] },
  ],
});

export function followedCall(
  userSpace: Scenario['userSpace'],
  { title, callee, broker, policy, isCached }: Plan,
): Scenario {
  const service = broker ?? callee;
  const isApart = callee.host.name !== service.host.name;
  const publishing = isApart && broker?.publishedBy ? [broker.publishedBy] : [];
  const objects = broker
    ? [objectOf({ ...broker, method: { ...broker.method, returns: callee.object } }, ...publishing), objectOf(callee)]
    : [objectOf(callee)];
  const hosts: ProcessSpec[] = isApart
    ? [
        { ...service.host, objects: objects.slice(0, 1) },
        { ...callee.host, objects: objects.slice(1) },
      ]
    : [{ ...service.host, objects: isCached ? [...objects, launcherOf(service.object)] : objects }];
  const launch = [
    run(service.host.name, addService('activity')),
    run('app', call('activity', 'attachApplication', { pass: ['appThread'] })),
  ];
  const calls = [...(broker ? [broker] : []), callee].map(({ object, method }) => call(object, method.name));
  // One statement, so that an exception from the broker ends it.
  const statement: Op = { op: 'repeat', times: 1, ops: calls };
  const isFound = isCached || policy.every(({ check, allowed }) => allowed || check !== 'find');
  const renamed = (name: string): string => (name === 'system_server' ? service.host.name : name);
  const built = scenario(
    title.slice(0, 127),
    userSpace,
    [
      { name: 'app', kind: 'app', uid: 10_010, fromWorkspace: true, objects: isCached ? [APP_THREAD] : undefined },
      ...hosts,
    ],
    [
      ...[chapter(SET_UP), start('servicemanager'), ...hosts.map(({ name }) => start(name)), start('app')],
      run(service.host.name, addService(service.object)),
      ...(isCached ? launch : []),
      ...publishing.map(({ name }) => run(callee.host.name, call(service.object, name, { pass: [callee.object] }))),
      ...[chapter('getService'), run('app', getService(service.object))],
      ...(isFound ? [chapter('The call'), run('app', statement)] : []),
    ],
  );
  return { ...built, policy: policy.map((each) => ({ ...each, from: renamed(each.from), to: renamed(each.to) })) };
}

/** Where there is none, the simulation's own sentence is said. */
interface Words {
  opening: string;
  check?: string;
  success?: string;
}

/** The gates, in order. One that a run does not come to is passed over. */
export function stopsOfCall({ title, callee, broker }: Plan, { opening, check, success }: Words): Stop[] {
  const of = new RegExp(`\\.${callee.method.name}\\(`);
  const brokering: Stop[] = [
    { kind: 'call' },
    ...(broker?.method.ops ? [{ kind: 'permission' } as const] : []),
    {
      kind: 'proxy',
      pin: 'a proxy',
      answer: `The reply carries the object ${callee.object}, and the app gets a proxy for it.`,
    },
  ];
  return [
    { chapter: 'getService', answer: opening, pin: title, pinAt: 'app' },
    { kind: 'cache', chapter: 'getService' },
    { kind: 'gate', label: /find/, chapter: 'getService' },
    { kind: 'return', of: /Service\("/, chapter: 'getService' },
    ...(broker ? brokering : []),
    { kind: 'call', of, chapter: 'The call' },
    { kind: 'gate', label: /call/, of, chapter: 'The call' },
    {
      kind: 'copy',
      of,
      answer: 'The driver copies the Parcel across, and stamps the call with the app’s uid. The app cannot forge it.',
    },
    { kind: 'permission', answer: check },
    { kind: 'copy', of, answer: 'The reply takes one copy the other way.' },
    { kind: 'return', of, answer: success, pin: success && 'every gate was open' },
    { kind: 'exception', label: /Exception/, of: /./ },
  ];
}
