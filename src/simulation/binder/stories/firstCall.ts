import { serviceCall, WIFI_CALL } from './coldStart';
import type { Lesson, Stop } from './stops';

const caller = { fromWorkspace: false };

export const ONE_CALL: Lesson = {
  id: 'one-call',
  title: 'One call',
  question: 'What happens when an app calls a system service?',
  subjects: 'start here transaction copy mmap proxy Parcel ioctl uid reply',
  layers: ['threads', 'pool', 'memory', 'queue', 'references'],
  cast: ['app', 'system_server'],
  build: (userSpace) => serviceCall(userSpace, WIFI_CALL, { from: 'The call', caller }),
  stops: [
    {
      chapter: 'The call',
      answer:
        'An app wants to ask the Wi-Fi service something, but cannot touch another process’s memory. All it has is a proxy, which the kernel has tied to the real object.',
    },
    {
      kind: 'call',
      pin: 'write the Parcel',
      answer:
        'The app calls a method on the proxy. The proxy writes the call into a Parcel: plain bytes, in the app’s own memory.',
    },
    {
      kind: 'write',
      pin: 'ioctl: BC_TRANSACTION',
      answer:
        'The thread enters the kernel. It gives the binder driver only a handle, the method’s number and the Parcel’s address.',
    },
    {
      kind: 'function',
      label: /BC_TRANSACTION/,
      pin: 'handle → ref → node',
      answer:
        'The handle picks a ref, and the ref leads to a node. Now the driver knows which object is meant, and in which process.',
    },
    {
      kind: 'copy',
      answer:
        'The driver copies the Parcel into pages that the server has mapped, and stamps the call with the caller’s uid. This is the only copy: the server sees the same memory.',
    },
    {
      kind: 'queue',
      pin: 'wake a thread',
      answer:
        'The call joins the todo queue of a server thread that is asleep in the driver, and that thread is woken.',
    },
    {
      kind: 'sleep',
      pin: 'asleep in the driver',
      answer: 'There is no reply to read yet, so the app’s thread sleeps. That is why a binder call blocks.',
    },
    {
      kind: 'read',
      label: /BR_TRANSACTION$/,
      pin: 'only an address',
      answer:
        'The server’s thread is told where the bytes lie. It reads them in place, through its read-only mapping, and runs the method.',
    },
    {
      kind: 'permission',
      answer:
        'The service checks a permission against the stamped uid. The kernel wrote that uid, so the app cannot lie about it.',
    },
    {
      kind: 'copy',
      answer: 'The reply is a Parcel too. It takes one copy the other way, into the pages that the app has mapped.',
    },
    {
      kind: 'read',
      label: /BR_REPLY/,
      pin: 'wake with BR_REPLY',
      answer: 'The driver wakes the very thread that called, which reads the reply in place.',
    },
    {
      kind: 'return',
      pin: 'the method returns',
      answer:
        'The proxy returns the result, as if the method had run in the app. One copy each way, and the server knew for certain who was asking.',
    },
  ],
};

export const FINDING: Lesson = {
  id: 'finding',
  title: 'How they found each other',
  question: 'Where did the app’s proxy come from?',
  subjects: 'addService getService servicemanager look-up handle register',
  layers: ['threads', 'references'],
  cast: ['app', 'system_server', 'servicemanager'],
  build: (userSpace) => serviceCall(userSpace, WIFI_CALL, { from: 'addService', caller }),
  stops: [
    {
      chapter: 'addService',
      answer:
        'At first the wifi object is known only inside system_server. But every process can reach servicemanager, because it is always handle 0.',
    },
    {
      kind: 'copy',
      of: /addService/,
      pin: 'addService("wifi", the object)',
      answer: 'system_server calls handle 0, with a name and the object itself in the Parcel.',
    },
    {
      kind: 'node',
      answer: 'The object is leaving its process for the first time, so the driver makes a node to stand for it.',
    },
    {
      kind: 'ref',
      label: /handle [1-9]/,
      answer:
        'A pointer would mean nothing to servicemanager. The driver gives it a ref to the node, and puts that ref’s handle in the message.',
    },
    { kind: 'registry', answer: 'servicemanager files the handle under the name. The object has not moved.' },
    {
      kind: 'copy',
      chapter: 'getService',
      of: /Service\(/,
      pin: 'who is "wifi"?',
      answer: 'Later the app asks handle 0 for "wifi".',
    },
    { kind: 'registry', answer: 'servicemanager looks the name up, and puts its own handle in the reply.' },
    {
      kind: 'ref',
      label: /handle [1-9]/,
      answer: 'On the way, the driver makes the app a ref of its own, to the same node.',
    },
    {
      kind: 'proxy',
      pin: 'a proxy for wifi',
      answer:
        'The app wraps that handle in a proxy. Its line leads straight to the object, and servicemanager has no more part in it.',
    },
  ],
};

/** Few enough, and short enough, that playing them reaches the app's call within a minute. */
export const COLD_START_STOPS: Stop[] = [
  {
    kind: 'open',
    pin: 'open /dev/binder',
    answer: 'The device boots. servicemanager is the first to open the binder driver.',
  },
  {
    kind: 'context-manager',
    pin: 'become handle 0',
    answer: 'It maps its buffer, and becomes handle 0 for every process.',
  },
  {
    kind: 'mmap',
    chapter: 'system_server starts',
    answer: 'system_server opens the driver too, and maps a buffer for incoming calls.',
  },
  { kind: 'pool', answer: 'It starts a pool of threads, which will sleep in the driver until calls come.' },
  {
    kind: 'registry',
    chapter: 'addService',
    answer: 'It registers a service. The driver makes a node, and servicemanager files a handle under the name.',
  },
  {
    kind: 'fork',
    chapter: 'The app starts',
    answer: 'Zygote forks the app, which takes its own uid before it touches binder.',
  },
  { kind: 'pool', answer: 'The app opens the driver, maps its buffer, and starts a pool.' },
  { kind: 'registry', chapter: 'getService', answer: 'It asks servicemanager for the service by name.' },
  { kind: 'proxy', pin: 'a proxy', answer: 'It gets a ref of its own, and wraps that in a proxy.' },
  { kind: 'call', chapter: 'The call' },
  { kind: 'copy' },
  { kind: 'permission' },
  { kind: 'copy' },
  {
    kind: 'return',
    answer:
      'The call returns. It took three things: each process opened the driver, the service was registered, and the app looked it up. Later calls need only the proxy.',
  },
  { kind: 'exception', label: /^SecurityException/ },
];
