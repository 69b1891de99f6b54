import { platformPermission } from '../../../platform/names';
import type { Decision, ObjectSpec, Op, ProcessSpec, Scenario } from '../scenario';
import { addService, call, chapter, getService, run, scenario, SET_UP, start } from './parts';

/** A real method of a system service, and the permission that guards it. */
export interface GuardedCall {
  service: string;
  interface: string;
  method: string;
  code?: number;
  check: Op & { op: 'enforcePermission' };
}

/** The call that the course is told with. Its code is Android 9's. */
export const WIFI_CALL: GuardedCall = {
  service: 'wifi',
  interface: 'android.net.wifi.IWifiManager',
  method: 'getWifiEnabledState',
  code: 26,
  check: { op: 'enforcePermission', permission: platformPermission('ACCESS_WIFI_STATE'), tag: 'WifiService' },
};

function serviceOf({ service, interface: descriptor, method, code, check: op }: GuardedCall): ObjectSpec {
  return { name: service, interface: descriptor, methods: [{ name: method, code, ops: [op] }] };
}

function app({ check: { permission } }: GuardedCall, objects?: ObjectSpec[]): ProcessSpec {
  return {
    name: 'app',
    kind: 'app',
    uid: 10_010,
    fromWorkspace: true,
    permissions: [permission],
    ...(objects && { objects }),
  };
}

export function coldStart(userSpace: Scenario['userSpace'], guarded = WIFI_CALL): Scenario {
  const { service, method } = guarded;
  return scenario(
    'Cold start',
    userSpace,
    [{ name: 'system_server', kind: 'system_server', uid: 1000, objects: [serviceOf(guarded)] }, app(guarded)],
    [
      ...[chapter('servicemanager starts'), start('servicemanager')],
      ...[chapter('system_server starts'), start('system_server')],
      ...[chapter('addService'), run('system_server', addService(service))],
      ...[chapter('The app starts'), start('app')],
      ...[chapter('getService'), run('app', getService(service))],
      ...[chapter('The call'), run('app', call(service, method))],
    ],
  );
}

interface CallOptions {
  /** What comes before this is set-up. */
  from: 'addService' | 'getService' | 'The call';
  policy?: Decision[];
  /** Changes to the process "app", which by default is the workspace's and otherwise holds the permission. */
  caller?: Partial<ProcessSpec>;
}

/** Any method of system_server, followed through its look-up, the policy, the transaction and its permission check. */
export function serviceCall(
  userSpace: Scenario['userSpace'],
  guarded: GuardedCall,
  { from, policy, caller }: CallOptions,
): Scenario {
  const { service, method } = guarded;
  const acts = [
    ['addService', run('system_server', addService(service))],
    ['getService', run('app', getService(service))],
    ['The call', run('app', call(service, method))],
  ] as const;
  const first = acts.findIndex(([title]) => title === from);
  const built = scenario(
    `${service}.${method}()`.slice(0, 127),
    userSpace,
    [
      { name: 'system_server', kind: 'system_server', uid: 1000, objects: [serviceOf(guarded)] },
      { ...app(guarded), ...caller },
    ],
    [
      ...[chapter(SET_UP), start('servicemanager'), start('system_server'), start('app')],
      ...acts.flatMap(([title, act], index) => (index < first ? [act] : [chapter(title), act])),
    ],
  );
  return policy ? { ...built, policy } : built;
}

/** Two services are registered and the app asks for the second, so the two handles to it differ. */
export function twoServices(userSpace: Scenario['userSpace']): Scenario {
  const objects = [
    { name: 'location', interface: 'android.location.ILocationManager', methods: [] },
    serviceOf(WIFI_CALL),
  ];
  return scenario(
    'Two services',
    userSpace,
    [{ name: 'system_server', kind: 'system_server', uid: 1000, objects }, app(WIFI_CALL)],
    [
      ...[chapter(SET_UP), start('servicemanager'), start('system_server'), start('app')],
      ...[chapter('addService'), run('system_server', ...objects.map(({ name }) => addService(name)))],
      ...[chapter('getService'), run('app', getService(WIFI_CALL.service))],
    ],
  );
}

/** The launch in more of its detail: the app attaches, and is called back with the services that it may cache. */
export function attachAndBind(userSpace: Scenario['userSpace']): Scenario {
  const bind = call('appThread', 'bindApplication', { oneWay: true, pass: ['package'] });
  const systemObjects: ObjectSpec[] = [
    {
      name: 'activity',
      interface: 'android.app.IActivityManager',
      methods: [
        {
          name: 'attachApplication',
          ops: [{ op: 'clearCallingIdentity', ops: [{ op: 'linkToDeath', object: 'appThread' }, bind] }],
        },
      ],
    },
    { name: 'package', interface: 'android.content.pm.IPackageManager', methods: [{ name: 'getPackageInfo' }] },
  ];
  const appThread: ObjectSpec = {
    name: 'appThread',
    interface: 'android.app.IApplicationThread',
    methods: [{ name: 'bindApplication', ops: [{ op: 'cacheServices' }] }],
  };
  return scenario(
    'Attach and bind',
    userSpace,
    [{ name: 'system_server', kind: 'system_server', uid: 1000, objects: systemObjects }, app(WIFI_CALL, [appThread])],
    [
      ...[
        chapter('Boot'),
        start('servicemanager'),
        start('system_server'),
        run('system_server', addService('activity'), addService('package')),
      ],
      ...[chapter('The app starts'), start('app')],
      ...[
        chapter('attachApplication'),
        run('app', getService('activity'), call('activity', 'attachApplication', { pass: ['appThread'] })),
      ],
      ...[
        chapter('A cached service'),
        run('app', getService('package'), call('package', 'getPackageInfo'), call('package', 'getPackageInfo')),
      ],
    ],
  );
}
