// Links count steps, so a story that has been released must keep every step where it is.
import type { Directive, Op } from '../scenario';
import { BUFFER_FAILURES } from './bufferFailures';
import {
  addService,
  aftermath,
  call,
  chapter,
  exampleObject,
  getService,
  hold,
  locked,
  release,
  run,
  runOn,
  scenario,
  SET_UP,
  start,
} from './parts';
import { story, type Story } from './plot';

const READ_RECORDS = 'org.example.permission.READ_RECORDS';

const fullPool = story(
  {
    id: 'full-pool',
    title: 'The pool is full',
    question: 'What happens to a call when every thread is busy?',
    point:
      'The pool grows to its limit: the first thread, and 15 more by default. The next call waits on the todo list.',
    subjects: 'thread pool exhausted starved 16 17th caller waits ANR hang',
    layers: ['threads', 'pool', 'queue'],
    isRepetitive: true,
  },
  { service: 'database', method: 'query' },
  ({ client, server, service, method, serviceWith }) => {
    const threads = server === 'system_server' ? 32 : 16;
    const ask = (number: number): Directive => runOn(client, `worker-${number}`, call(service, method));
    return {
      serverObjects: [serviceWith({ [method]: [] })],
      story: [
        ...[
          chapter(`${threads} slow calls`),
          hold(service),
          ...Array.from({ length: threads }, (_, index) => ask(index + 1)),
        ],
        ...[chapter('One more'), ask(threads + 1)],
        ...[aftermath('The pool drains'), release(service)],
      ],
    };
  },
);

const LISTENER = { objects: [exampleObject('listener', { onChange: [locked('uiLock')] })] };

const deadlock = story(
  {
    id: 'deadlock',
    title: 'Deadlock',
    question: 'How do two processes come to wait for each other for ever?',
    point:
      'Each side calls the other while it holds a lock that the other call needs. The calls are unrelated, so each lands on a pool thread.',
    subjects: 'lock cycle across two processes ANR hang watchdog',
    layers: ['threads', 'transactions'],
  },
  { service: 'player', method: 'pause' },
  ({ client, server, service, method, serviceWith }) => ({
    serverObjects: [serviceWith({ register: [], [method]: [locked(`${service}Lock`)] })],
    clientSpec: LISTENER,
    story: [
      run(client, call(service, 'register', { pass: ['listener'] })),
      chapter('Each takes its lock'),
      run(server, locked(`${service}Lock`, { op: 'wait', gate: 'the track ends' }, call('listener', 'onChange'))),
      run(client, locked('uiLock', call(service, method))),
      chapter('The circle closes'),
      { do: 'open', gate: 'the track ends' },
    ],
  }),
);

const nestedCallback = story(
  {
    id: 'nested-callback',
    title: 'A callback that is safe',
    question: 'Why do the same locks not deadlock here?',
    point:
      'The same locks, but the call back is made inside the call. The driver gives it to the waiting thread, which already holds the lock.',
    subjects: 'nested recursion re-entrant no deadlock',
    layers: ['threads', 'transactions'],
  },
  { service: 'player', method: 'pause' },
  ({ client, service, method, serviceWith }) => ({
    serverObjects: [serviceWith({ register: [], [method]: [locked(`${service}Lock`, call('listener', 'onChange'))] })],
    clientSpec: LISTENER,
    story: [
      run(client, call(service, 'register', { pass: ['listener'] })),
      ...[chapter('A call within a call'), run(client, locked('uiLock', call(service, method)))],
    ],
  }),
);

const serverDies = story(
  {
    id: 'server-dies',
    title: 'The server dies',
    question: 'Where does DeadObjectException come from?',
    point:
      'The driver ends the open call with BR_DEAD_REPLY, and sends a notice to each process that linked to the death.',
    subjects: 'DeadObjectException linkToDeath binderDied crash kill',
    layers: ['threads', 'references'],
  },
  { service: 'codec', method: 'decode' },
  ({ client, server, service, method, serviceWith }) => ({
    serverObjects: [serviceWith({ [method]: [] })],
    story: [
      ...[chapter('A slow call'), run(client, { op: 'linkToDeath', object: service })],
      ...[hold(service), run(client, call(service, method))],
      ...[chapter('The server dies'), { do: 'kill', process: server } as const],
      ...[chapter('Another try'), run(client, call(service, method))],
    ],
  }),
);

/** Here it is the client that is frozen, and `method` is its callback. */
const frozen = story(
  {
    id: 'frozen',
    title: 'A frozen callee',
    question: 'What becomes of a call to a cached app?',
    point:
      'A one-way call to a frozen app waits for it. A two-way call fails at once, and costs the app its life when it is thawed.',
    subjects: 'freezer cached app BR_FROZEN_REPLY',
    layers: ['threads', 'queue'],
    needs: 'android-15',
  },
  { service: 'sensors', method: 'getState' },
  ({ client, server, service, method, serviceWith }) => {
    const whileFrozen = (op: Op): Directive[] => [{ do: 'freeze', process: client }, run(server, op)];
    const thaw: Directive = { do: 'unfreeze', process: client };
    return {
      serverObjects: [serviceWith({ register: [] })],
      clientSpec: { objects: [exampleObject('listener', { onEvent: [], [method]: [] })] },
      story: [
        run(client, call(service, 'register', { pass: ['listener'] })),
        ...[chapter('One-way'), ...whileFrozen(call('listener', 'onEvent', { oneWay: true })), thaw],
        ...[chapter('Two-way'), ...whileFrozen(call('listener', method))],
        ...[aftermath('The thaw'), thaw],
      ],
    };
  },
);

const callingIdentity = story(
  {
    id: 'calling-identity',
    title: 'The wrong identity',
    question: 'Why is a service refused its own data?',
    point:
      "A call within one process keeps the remote caller's identity, so the service is refused its own data until it clears that identity.",
    subjects: 'clearCallingIdentity getCallingUid SecurityException denied its own provider',
    layers: ['threads', 'references'],
  },
  { service: 'reports', method: 'count' },
  ({ client, service, method, serviceWith }) => ({
    serverSpec: { permissions: [READ_RECORDS] },
    serverObjects: [
      serviceWith({
        [method]: [call('provider', 'query')],
        [`${method}AsSelf`]: [{ op: 'clearCallingIdentity', ops: [call('provider', 'query')] }],
      }),
      exampleObject('provider', { query: [{ op: 'enforcePermission', permission: READ_RECORDS }] }),
    ],
    story: [
      ...[chapter("With the caller's identity"), run(client, call(service, method))],
      ...[aftermath('With its own'), run(client, call(service, `${method}AsSelf`))],
    ],
  }),
);

const noLabel = story(
  {
    id: 'no-label',
    title: 'A service with no label',
    question: 'Why can nobody find a service that is running?',
    point:
      'A name that service_contexts does not list gets the default label, which nobody may add. The service runs, and nobody can find it.',
    subjects: 'SELinux avc denied service_contexts default_android_service add find null',
    layers: ['threads', 'references'],
  },
  { service: 'radio', method: 'tune' },
  ({ client, server, service, method, serviceWith }) => ({
    serverObjects: [serviceWith({ [method]: [] })],
    startsUnregistered: true,
    policy: [
      {
        check: 'add',
        from: server,
        to: service,
        allowed: false,
        source: `u:r:${server}:s0`,
        target: 'u:object_r:default_android_service:s0',
      },
    ],
    story: [
      ...[chapter('addService'), run(server, addService(service))],
      ...[aftermath('The client finds nothing'), run(client, getService(service))],
    ],
  }),
);

const startUpFails: Story = {
  id: 'start-up-fails',
  title: 'Start-up fails',
  question: 'What if a process cannot set binder up?',
  point:
    'A process whose libbinder speaks another protocol, or that cannot map the buffer, closes the driver and aborts.',
  subjects: 'protocol version mmap abort',
  build: (userSpace, { server = 'old_daemon', client = 'crowded_app' } = {}) =>
    scenario(
      'Start-up fails',
      userSpace,
      [
        { name: server, kind: 'daemon', uid: 1013, fault: 'version' },
        { name: client, kind: 'app', uid: 10_050, fault: 'mmap' },
      ],
      [
        chapter(SET_UP),
        start('servicemanager'),
        chapter('Wrong version'),
        start(server),
        chapter('No room to map'),
        start(client),
      ],
    ),
};

export const FAILURE_STORIES: Story[] = [
  ...BUFFER_FAILURES,
  ...[fullPool, deadlock, nestedCallback],
  ...[serverDies, frozen, callingIdentity, noLabel, startUpFails],
];
