// Links count steps, so a story that has been released must keep every step where it is.
import type { Directive, Op } from '../scenario';
import { BINDER_VM_SIZE } from '../userspace/flavour';
import {
  addService,
  aftermath,
  call,
  chapter,
  exampleObject,
  getService,
  run,
  runOn,
  scenario,
  SET_UP,
  start,
} from './parts';
import { story, type Story } from './plot';

const locked = (lock: string, ...ops: Op[]): Op => ({ op: 'synchronized', lock, ops });
const hold = (object: string): Directive => ({ do: 'hold', object });
const release = (object: string): Directive => ({ do: 'release', object });
const READ_RECORDS = 'org.example.permission.READ_RECORDS';
/** Leaves a few bytes for a reply that the server has not yet freed. */
const NEARLY_ALL = BINDER_VM_SIZE - 32;

const tooLarge = story(
  {
    id: 'too-large',
    title: 'Too large',
    point: 'A call must fit in what is free of the receiver’s mapping, and one-way calls may fill only half of it.',
    subjects: 'TransactionTooLargeException buffer size oneway 1 MB',
  },
  { service: 'gallery', method: 'upload' },
  ({ client, service, method, parcelBytes, oneWay = false, serviceWith, dataFor }) => {
    const serverObjects = [serviceWith({ [method]: [] })];
    if (parcelBytes === undefined) {
      const send = (extras = {}): Directive => run(client, call(service, method, { bytes: 534 * 1024, ...extras }));
      return {
        serverObjects,
        story: [chapter('Two-way, 534 KB'), send(), chapter('One-way, 534 KB'), send({ oneWay: true })],
      };
    }
    // A Parcel that would fit an empty mapping can fail only while others take up the room.
    const fitsAlone = parcelBytes <= BINDER_VM_SIZE / (oneWay ? 2 : 1);
    const other = call(service, method, { bytes: dataFor(Math.min(NEARLY_ALL, BINDER_VM_SIZE - parcelBytes + 8)) });
    return {
      serverObjects,
      story: [
        ...(fitsAlone ? [chapter('Another call is in flight'), hold(service), runOn(client, 'worker', other)] : []),
        ...[chapter('The call'), run(client, call(service, method, { bytes: dataFor(parcelBytes), oneWay }))],
      ],
    };
  },
);

const leakedBuffers = story(
  {
    id: 'leaked-buffers',
    title: 'A small call fails',
    point:
      'The server never frees its buffers. Once they fill its mapping, a small call fails with an exception that blames a death.',
    subjects: 'buffer full leak small parcel FAILED BINDER TRANSACTION DeadObjectException',
  },
  { service: 'archive', method: 'find' },
  ({ client, service, method, parcelBytes, serviceWith, dataFor }) => {
    const keeper = method === 'store' ? 'keep' : 'store';
    const [large, small] = parcelBytes === undefined ? [259_900, 600] : [dataFor(NEARLY_ALL / 4), dataFor(parcelBytes)];
    return {
      serverObjects: [serviceWith({ [keeper]: [{ op: 'keepParcel' }], [method]: [] })],
      story: [
        chapter('Four buffers are kept'),
        run(client, { op: 'repeat', times: 4, ops: [call(service, keeper, { bytes: large })] }),
        ...[chapter('A small call'), run(client, call(service, method, { bytes: small }))],
      ],
    };
  },
);

const oneWayBacklog = story(
  {
    id: 'one-way-backlog',
    title: 'One-way calls pile up',
    point:
      "A node's one-way calls run one at a time. Until the first buffer is freed, the rest wait, though threads are idle.",
    subjects: 'oneway async queue backlog spam',
  },
  { service: 'events', method: 'post' },
  ({ client, service, method, parcelBytes, serviceWith, dataFor }) => {
    const post = call(service, method, {
      oneWay: true,
      bytes: parcelBytes === undefined ? 60_000 : dataFor(parcelBytes),
    });
    return {
      serverObjects: [serviceWith({ [method]: [] })],
      story: [
        ...[chapter('The handler stalls'), hold(service), run(client, { op: 'repeat', times: 5, ops: [post] })],
        ...[aftermath('The queue drains'), release(service)],
      ],
    };
  },
);

const fullPool = story(
  {
    id: 'full-pool',
    title: 'The pool is full',
    point:
      'The pool grows to its limit: the first thread, and 15 more by default. The next call waits on the todo list.',
    subjects: 'thread pool exhausted starved 16 17th caller waits ANR hang',
    layers: ['threads', 'pool', 'queue'],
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
    point:
      'Each side calls the other while it holds a lock that the other call needs. The calls are unrelated, so each lands on a pool thread.',
    subjects: 'lock cycle across two processes ANR hang watchdog',
    layers: ['threads'],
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
    point:
      'The same locks, but the call back is made inside the call. The driver gives it to the waiting thread, which already holds the lock.',
    subjects: 'nested recursion re-entrant no deadlock',
    layers: ['threads'],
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
  ...[tooLarge, leakedBuffers, oneWayBacklog, fullPool, deadlock, nestedCallback],
  ...[serverDies, frozen, callingIdentity, noLabel, startUpFails],
];
