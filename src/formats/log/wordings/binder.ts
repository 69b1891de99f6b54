import { ofKind, type ErrorKind, type Wording } from './wording';

const FAILURES: ErrorKind[] = ['binder-too-large', 'binder-buffer-full', 'binder-dead', 'binder-frozen'];
const SIZE = /(?:parcel size =?|transaction of|\bsize|total size) ?(?<size>\d{1,10})/;
const ALLOCATOR = /\b(?<pid>\d{1,8}): (?:binder_alloc_buf|pid \d)/;

/** The driver's "transaction failed" line, and libbinder's copy of it, for a return code and an errno. */
const failed = (kind: ErrorKind, reply: string, errno: string, rest: Partial<Wording> = {}): Wording => ({
  kind,
  form: 'kernel',
  cues: [`${reply}/`, ` ${reply}, `],
  pattern: new RegExp(
    `(?:transaction (?:(?:async|call|reply) to (?<pid>\\d{1,8}):\\d{1,8} )?failed (?:\\d{1,12}/)?|transaction failure.{1,60}?)(?<reply>${reply})(?:/|, error: |(?=, size))(?<errno>${errno})(?!\\d)`,
  ),
  details: [SIZE, /(?<sender>\d{1,8}):\d{1,8} transaction/],
  echoes: FAILURES,
  ...rest,
});

export const BINDER_WORDINGS: Wording[] = [
  ...ofKind('binder-frozen', [
    {
      cues: ['to frozen apps and got error'],
      details: [
        /pid \d{1,8} (?<senderName>\S{1,200}) sent binder code (?<code>\d{1,10}) with flags (?<flags>\d{1,10})/,
        /got error (?<errno>-?\d{1,10})/,
      ],
    },
    { form: 'one-way', cues: ['Sending oneway calls to frozen process'], isRoutine: true },
    { form: 'two-way', cues: ['Transaction failed because process frozen', 'BR_FROZEN_REPLY'] },
    { form: 'killed', cues: ['Sync transaction while', 'received sync transactions while frozen'], pattern: /frozen/ },
    {
      form: 'backlog',
      cues: ['Async binder space running out while frozen', 'Async binder buffer running out while frozen'],
    },
    { cues: ['throttling freezer binder callback'], echoes: ['binder-frozen'] },
  ]),
  ...ofKind('binder-too-large', [
    { cues: ['TransactionTooLargeException'], details: [SIZE], unless: /\bcatch\b|\bimport\b/ },
    {
      cues: ['FAILED BINDER TRANSACTION'],
      details: [SIZE],
      // Android itself takes a failed parcel of under 200 KB for a dead process.
      unless: /parcel size = (?:\d{1,5}|1\d{5})\)/,
      echoes: FAILURES,
    },
    {
      form: 'warning',
      cues: [
        'Large outgoing transaction of',
        'Large reply transaction of',
        'Large data transaction of',
        'Unreasonably large binder',
      ],
      details: [SIZE, /interface descriptor (?<interface>[\w.]{1,200})/],
      echoes: FAILURES,
      isRoutine: true,
    },
    // No process maps more than a megabyte, unless it asks to.
    {
      form: 'kernel',
      cues: ['failed, no address space'],
      pattern: /size (?<size>10[4-9]\d{4}|1[1-9]\d{5}|[2-9]\d{6}|\d{8,10}) failed/,
      details: [ALLOCATOR],
    },
  ]),
  ...ofKind('binder-buffer-full', [
    {
      cues: ['failed, no address space'],
      details: [
        SIZE,
        ALLOCATOR,
        /allocated: (?<allocated>\d{1,10}) \(num: (?<buffers>\d{1,8}).{1,40}free: (?<free>\d{1,10})/,
      ],
      lines: 2,
    },
    { form: 'one-way', cues: ['no async space left'], details: [SIZE, ALLOCATOR] },
    {
      form: 'one-way',
      cues: ['spamming oneway', 'sending too many oneway calls'],
      details: [ALLOCATOR, /pid (?<sender>\d{1,8}) spamming oneway\? (?<buffers>\d{1,8})/],
    },
  ]),
  failed('binder-frozen', '29202', '-?\\d{0,4}'),
  failed('binder-buffer-full', '29201', '-28'),
  failed('selinux-denied', '29201', '-1|-13', { echoes: ['selinux-denied'] }),
  // An empty call that finds no node is the ping with which every process looks for servicemanager.
  failed('binder-no-service', '29189', '-22', {
    form: 'ping',
    unless: /^(?!.*size 0-0)/,
    echoes: ['binder-no-service'],
  }),
  failed('binder-dead', '29189', '-?\\d{0,4}', { isRoutine: true }),
  failed('binder-buffer-full', '29201', '(?=, size)'),
  failed('binder-dead', '29201', '-\\d{1,4}', { isRoutine: true }),
  ...ofKind('binder-dead', [
    { form: 'system', cues: ['DeadSystemException', 'DeadSystemRuntimeException'], unless: /\bcatch\b|\bimport\b/ },
    {
      cues: ['DeadObjectException', 'Transaction failed on small parcel'],
      details: [/(?<small>small parcel)/],
      unless: /\bcatch\b|\bimport\b/,
    },
    { cues: ['FAILED BINDER TRANSACTION'], details: [SIZE], implies: { small: 'small parcel' }, echoes: FAILURES },
    { cues: ['DEAD_OBJECT'], pattern: /Status\(|transaction|binder/i, echoes: FAILURES },
    { form: 'kernel', cues: ['binder_alloc_buf, no vma'], details: [ALLOCATOR], isRoutine: true },
    {
      form: 'kernel',
      cues: [', process died', ', target dead'],
      pattern: /binder.{1,60}transaction/,
      echoes: FAILURES,
      isRoutine: true,
    },
  ]),
  ...ofKind('binder-no-service', [
    {
      form: 'manager',
      cues: ['on context object', 'Not able to get context object', 'servicemanager.ready for a second'],
    },
    {
      form: 'vintf',
      cues: ['in the VINTF manifest', 'in either framework or device'],
      pattern: /(?:Could not find|Cannot find entry) '?(?<service>[\w.@:/-]{1,200})/,
      isRoutine: true,
    },
    {
      cues: ['Waiting for service'],
      pattern: /Waiting for service (?:'(?<service>[^']{1,200})' on '\/dev|(?<name>[\w.@:/-]{0,200}\w)\.\.\.)/,
    },
    { cues: ['Waited one second for'], pattern: /Waited one second for (?<service>[\w.@:/-]{0,200}\w)/ },
    { cues: ["didn't start. Returning NULL"], pattern: /Service (?<service>\S{1,200}) didn't/ },
    {
      cues: ['No service published for', "Can't find service"],
      pattern: /(?:published for|find service): ?(?<service>[\w.@/-]{0,200}\w)/,
    },
    { cues: ['trying to start it as a lazy'], pattern: /Since '?(?<service>[\w.@:/-]{1,200})/, isRoutine: true },
  ]),
  ...ofKind('binder-proxy-leak', [
    { cues: ['Too many Binders sent to SYSTEM'] },
    { cues: ['sent too many Binders to uid'], details: [/Uid (?<uid>\d{1,9}) sent/], echoes: ['binder-proxy-leak'] },
    {
      cues: ['Too many binder proxy objects sent to uid'],
      details: [/from uid (?<uid>\d{1,9})(?: \((?<proxies>\d{1,9}) proxies)?/],
      echoes: ['binder-proxy-leak'],
    },
    { form: 'map', cues: ['Binder ProxyMap has too many entries'], details: [/entries: (?<proxies>\d{1,9})/] },
    {
      form: 'map',
      cues: ['global reference table overflow'],
      pattern: /BinderProxy|RemoteCallbackList|DeathRecipient/,
      lines: 30,
    },
    {
      form: 'histogram',
      cues: ['BinderProxy descriptor histogram'],
      details: [/#1: (?<leaked>[\w.$]{1,200}) x(?<proxies>\d{1,9})/],
      lines: 2,
      echoes: ['binder-proxy-leak'],
    },
  ]),
  ...ofKind('binder-wait', [
    {
      form: 'pool',
      cues: ['binder thread pool ('],
      pattern: /pool \((?<threads>\d{1,4}) threads\) starved for (?<ms>\d{1,9})/,
    },
    { form: 'pool', cues: ['BinderThreadMonitor'], pattern: /Blocked in monitor/ },
    // stackAround.ts holds this one to a main thread that is not throwing.
    { form: 'stack', cues: ['BinderProxy.transact', 'IPCThreadState::waitForResponse', 'IPCThreadState::transact'] },
  ]),
];
