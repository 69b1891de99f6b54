import { attachAndBind, coldStart, twoServices } from './coldStart';
import type { Lesson } from './stops';

const PAIR = ['app', 'system_server'];
const ALL = [...PAIR, 'servicemanager'];
const NEW_HANDLE = /handle [1-9]/;

/** In the order of the course. Each opens on its answer. */
export const LESSONS: Lesson[] = [
  {
    id: 'data',
    title: 'The one copy',
    question: "How does a client's data reach the server, and what wakes it?",
    subjects: 'mmap mapping buffer Parcel memory pages',
    layers: ['threads', 'memory', 'queue'],
    cast: PAIR,
    build: coldStart,
    stops: [
      {
        kind: 'copy',
        chapter: 'The call',
        answer:
          "The driver copies it once, from the client's Parcel into kernel pages that the server has mapped with mmap.",
      },
      {
        kind: 'queue',
        pin: 'wake a thread',
        answer:
          'Then it puts the call on the todo queue of a server thread that is asleep in its own ioctl, and wakes that thread.',
      },
      {
        kind: 'read',
        label: /BR_TRANSACTION$/,
        pin: 'only an address',
        answer: 'The thread is given only an address. It reads the bytes where they lie.',
      },
    ],
  },
  {
    id: 'blocking',
    title: 'Why the caller waits',
    question: 'Why does the client block?',
    subjects: 'sleep synchronous ioctl two-way',
    layers: ['threads', 'queue'],
    cast: PAIR,
    build: coldStart,
    stops: [
      {
        kind: 'sleep',
        chapter: 'The call',
        pin: 'nothing to read: asleep',
        answer:
          'The ioctl that wrote the call also reads. There is nothing to read until the reply comes, so the thread sleeps inside the driver.',
      },
      {
        kind: 'serve',
        pin: 'the caller sleeps on',
        answer: 'It sleeps for as long as the server takes. There is no time-out.',
      },
      {
        kind: 'queue',
        pin: 'the reply wakes it',
        answer: 'The reply goes on that very thread’s todo queue, and wakes it.',
      },
    ],
  },
  {
    id: 'handles',
    title: 'Handles',
    question: 'When is a handle created, and how is it numbered?',
    subjects: 'ref number descriptor proxy',
    layers: ['references'],
    cast: ALL,
    objects: ['location', 'wifi'],
    build: twoServices,
    stops: [
      {
        kind: 'ref',
        chapter: 'addService',
        label: NEW_HANDLE,
        pin: 'first arrival: handle 1',
        answer:
          'When an object first arrives in a process. The driver makes a ref, with the lowest number that is free there, from 1.',
      },
      {
        kind: 'ref',
        label: NEW_HANDLE,
        pin: 'next free: handle 2',
        answer: 'The next object to arrive in servicemanager, wifi, gets the next number.',
      },
      {
        kind: 'proxy',
        chapter: 'getService',
        label: NEW_HANDLE,
        pin: 'wifi is 1 here, and 2 there',
        answer:
          'The app gets a ref of its own to the wifi node. Each process numbers for itself, so one service has different handles in the app and in servicemanager.',
      },
    ],
  },
  {
    id: 'service-manager',
    title: 'ServiceManager',
    question: 'What is ServiceManager for, and does it hold services or proxies?',
    subjects: 'context manager handle 0 registry names',
    layers: ['references'],
    cast: ALL,
    build: coldStart,
    stops: [
      {
        kind: 'registry',
        chapter: 'getService',
        pin: 'names → handles, no objects',
        answer:
          'It is the one object that every process can reach, as handle 0, and it keeps a table from names to handles. The service itself never leaves its own process.',
      },
      {
        kind: 'proxy',
        pin: 'introduced to wifi',
        answer: 'So it makes the introductions: ask it for a name, and you get a ref of your own.',
      },
    ],
  },
  {
    id: 'direct',
    title: 'No middleman',
    question: 'Does a call pass through ServiceManager?',
    subjects: 'direct route',
    layers: ['threads', 'memory', 'references'],
    cast: ALL,
    objects: ['wifi'],
    build: coldStart,
    stops: [
      {
        kind: 'copy',
        chapter: 'The call',
        pin: 'takes no part',
        pinAt: 'servicemanager',
        answer: 'No. The handle leads straight to the service’s node, and the data goes straight to its process.',
      },
      {
        kind: 'copy',
        pin: 'still asleep',
        pinAt: 'servicemanager',
        answer: 'The reply comes straight back. servicemanager sleeps throughout.',
      },
    ],
  },
  {
    id: 'look-ups',
    title: 'Cached services',
    question: 'Does every call to a system service look it up first?',
    subjects: 'sCache getService bindApplication',
    layers: ['threads', 'references'],
    cast: ALL,
    objects: ['package', 'servicemanager'],
    build: attachAndBind,
    stops: [
      {
        kind: 'cache',
        chapter: 'attachApplication',
        pin: 'handed over at launch, and cached',
        answer: 'No. At launch the app is handed proxies for the common services, and keeps them in a cache.',
      },
      {
        kind: 'cache',
        chapter: 'A cached service',
        pin: 'is not asked',
        pinAt: 'servicemanager',
        answer: 'Asking for one of those never reaches servicemanager.',
      },
      {
        kind: 'call',
        pin: 'no look-up',
        answer: 'And any proxy, however it was got, is kept and used for call after call.',
      },
    ],
  },
  {
    id: 'client-threads',
    title: 'Callbacks',
    question: 'Why does a client need a binder thread too?',
    subjects: 'pool listener thread',
    layers: ['threads', 'pool', 'references'],
    cast: PAIR,
    objects: ['appThread'],
    build: attachAndBind,
    stops: [
      {
        kind: 'node',
        chapter: 'attachApplication',
        pin: 'now it is a server too',
        answer: 'Once it passes an object of its own, such as a callback, it owns a node, and so is a server.',
      },
      {
        kind: 'serve',
        label: /bindApplication/,
        pin: 'a pool thread takes it',
        answer: 'Calls to that object can come at any time, and a pool thread has to be there to take them.',
      },
    ],
  },
  {
    id: 'opening',
    title: 'Opening the driver',
    question: 'When does an app open the driver?',
    subjects: 'zygote fork launch /dev/binder mmap ProcessState',
    layers: ['threads', 'file', 'zygote'],
    cast: ['app'],
    build: coldStart,
    stops: [
      {
        kind: 'open',
        chapter: 'The app starts',
        pin: 'open(), just after the fork',
        answer:
          'Right after the fork, in onZygoteInit. Zygote itself never opens it, and the child takes its own uid first.',
      },
      {
        kind: 'pool',
        pin: 'ready before the app’s code',
        answer: 'It maps its buffer and starts a pool thread, all before any of the app’s own code runs.',
      },
    ],
  },
  {
    id: 'binder-proc',
    title: 'The open file',
    question: 'How is a process tied to its record in the driver?',
    subjects: 'binder_proc descriptor private_data open',
    layers: ['threads', 'file'],
    cast: PAIR,
    build: coldStart,
    stops: [
      {
        kind: 'open',
        chapter: 'The app starts',
        pin: 'open() makes a binder_proc',
        answer: 'By the open file. open() makes a binder_proc and stores it in the file.',
      },
      {
        kind: 'configure',
        pin: 'each ioctl finds it',
        answer:
          'Every later ioctl on that descriptor finds it there. Each process has a file, and so a record, of its own.',
      },
    ],
  },
  {
    id: 'records',
    title: 'The four records',
    question: 'What are binder_proc, binder_thread, binder_node and binder_ref?',
    subjects: 'kernel structures',
    layers: ['threads', 'thread-record', 'references'],
    cast: ['system_server', 'servicemanager'],
    objects: ['wifi'],
    build: coldStart,
    stops: [
      {
        kind: 'open',
        chapter: 'system_server starts',
        pin: 'a process: binder_proc',
        answer: 'A binder_proc is the driver’s record of a process: one for each open of the device.',
      },
      {
        kind: 'configure',
        pin: 'a thread: binder_thread',
        answer:
          'A binder_thread is its record of a thread, made at that thread’s first ioctl. It has its own todo queue and stack of open calls.',
      },
      {
        kind: 'node',
        chapter: 'addService',
        pin: 'an object: binder_node',
        answer: 'A binder_node stands for an object, in the process that owns it.',
      },
      {
        kind: 'ref',
        label: NEW_HANDLE,
        pin: 'a way to it: binder_ref',
        answer: 'A binder_ref is another process’s way to that node. Its number is the handle.',
      },
    ],
  },
];
