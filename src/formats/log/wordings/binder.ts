import { ofKind, type ErrorKind, type Wording } from './wording';

const FAILURES: ErrorKind[] = ['binder-too-large', 'binder-buffer-full', 'binder-dead', 'binder-frozen'];
const SIZE = /(?:parcel size =?|transaction of|\bsize|total size) ?(?<size>\d{1,10})/;
const SENT = /pid \d{1,8} (?<senderName>\S{1,200}) sent binder code (?<code>\d{1,10}) with flags (?<flags>\d{1,10})/;
const KILLED = /(?:pid \d{1,8} |process=|am_kill ?: \[\d{1,4},\d{1,8},)(?<package>[a-z]\w{0,60}\.[\w.]{1,200})/;
const SOURCE_CODE = /\bcatch ?\(|^\s*import /;
const ALLOCATOR = /\b(?<pid>\d{1,8}): (?:binder_alloc_buf|pid \d)/;

/** The driver's "transaction failed" line, and libbinder's copy of it, for a return code and an errno. */
const failed = (kind: ErrorKind, reply: string, errno: string, rest: Partial<Wording> = {}): Wording => ({
  kind,
  form: 'kernel',
  cues: [reply],
  pattern: new RegExp(
    `(?:transaction (?:(?:async|call|reply) to (?<pid>\\d{1,8}):\\d{1,8} )?failed (?:\\d{1,12}/)?|transaction failure.{1,60}?)(?<reply>${reply})(?:/|\\)?, error: |(?=, size))(?<errno>${errno})(?!\\d)`,
  ),
  details: [SIZE, /(?<sender>\d{1,8}):\d{1,8} transaction/],
  echoes: FAILURES,
  ...rest,
});

export const BINDER_WORDINGS: Wording[] = [
  ...ofKind('binder-frozen', [
    // Android says "to frozen apps" of every failed call. -32 is DEAD_OBJECT, and -74 is UNKNOWN_TRANSACTION.
    {
      cues: ['to frozen apps'],
      pattern: /and got error/,
      unless: /got error -(?:32|74)\b/,
      details: [SENT],
    },
    { form: 'one-way', cues: ['Sending oneway calls to frozen process'], isRoutine: true },
    { form: 'two-way', cues: ['Transaction failed because process frozen'] },
    {
      form: 'killed',
      cues: [
        'Sync transaction while',
        'received sync transactions while frozen',
        'FREEZER BINDER TRANSACTION',
        'FREEZER_BINDER_TRANSACTION',
      ],
      pattern: /frozen|FREEZER/,
      details: [KILLED],
    },
    {
      form: 'backlog',
      cues: ['Async binder space running out while frozen', 'FREEZER BINDER ASYNC FULL', 'FREEZER_BINDER_ASYNC_FULL'],
      details: [KILLED],
    },
    { form: 'one-way', cues: ['received async transactions while frozen'], details: [KILLED], isRoutine: true },
  ]),
  ...ofKind('binder-too-large', [
    {
      cues: ['TransactionTooLargeException'],
      details: [SIZE, /(?<state>Bundle stats:)/],
      lines: 2,
      unless: SOURCE_CODE,
    },
    {
      cues: ['FAILED BINDER TRANSACTION'],
      details: [SIZE],
      // Android itself takes a failed parcel of under 200 KB for a dead process.
      unless: /parcel size = (?:\d{1,5}|1\d{5}|20[0-3]\d{3}|204[0-7]\d\d|204800)\)/,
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
      cues: ['spamming oneway', 'sending too many oneway calls', 'oneway spamming'],
      details: [ALLOCATOR, /pid (?<sender>\d{1,8}) spamming oneway\? (?<buffers>\d{1,8})/],
    },
  ]),
  ...ofKind('binder-buffer-full', [
    { form: 'kernel', cues: ['cannot allocate buffer: no space left'], echoes: FAILURES },
    { form: 'broadcast', cues: ["can't deliver broadcast"], echoes: FAILURES },
  ]),
  failed('binder-frozen', '29202', '-?\\d{0,4}'),
  { kind: 'binder-frozen', form: 'two-way', cues: ['BR_FROZEN_REPLY'], echoes: ['binder-frozen'] },
  {
    kind: 'binder-frozen',
    form: 'kernel',
    cues: ['frozen process or thread'],
    pattern: /\d:\d{1,8} frozen process/,
    echoes: ['binder-frozen'],
  },
  { kind: 'binder-frozen', cues: ['throttling freezer binder callback'], echoes: FAILURES, isRoutine: true },
  failed('binder-buffer-full', '29201', '-28'),
  failed('selinux-denied', '29201', '-1|-13', { echoes: ['selinux-denied'] }),
  // An empty call that finds no node is the ping with which every process looks for servicemanager.
  failed('binder-no-service', '29189', '-22', {
    form: 'ping',
    unless: /^(?!.*size 0-0)/,
    echoes: ['binder-no-service'],
  }),
  {
    kind: 'binder-dead',
    form: 'kernel',
    cues: ['binder_alloc_buf, no vma', 'map pages in userspace, no vma', 'vma cleared, target dead'],
    details: [ALLOCATOR],
    implies: { unmapped: 'yes' },
    isRoutine: true,
  },
  failed('binder-dead', '29189', '-?\\d{0,4}', { isRoutine: true }),
  failed('binder-buffer-full', '29201', '(?=, size)', { form: 'unexplained', isRoutine: true }),
  failed('binder-dead', '29201', '-\\d{1,4}', { isRoutine: true }),
  ...ofKind('binder-dead', [
    { form: 'system', cues: ['DeadSystemException', 'DeadSystemRuntimeException'], unless: SOURCE_CODE },
    {
      cues: ['DeadObjectException', 'Transaction failed on small parcel'],
      details: [/(?<small>small parcel)/],
      unless: SOURCE_CODE,
      // Java has no other exception for a frozen process or a full buffer.
      echoes: ['binder-frozen', 'binder-buffer-full'],
    },
    {
      cues: ['Package manager has died'],
      implies: { small: 'small parcel', service: 'package' },
      // Where its cause follows, that says more.
      pattern: /^(?!.{0,6000}TransactionTooLarge)/,
      lines: 40,
      until: /has died/,
      unless: /throw new/,
      echoes: FAILURES,
    },
    { cues: ['Failure calling service'], pattern: /service (?<service>\S{1,200}): Broken pipe/ },
    { cues: ['FAILED BINDER TRANSACTION'], details: [SIZE], implies: { small: 'small parcel' }, echoes: FAILURES },
    { cues: ['DEAD_OBJECT'], pattern: /Status\(|transaction|binder/i, echoes: FAILURES },
    { form: 'kernel', cues: ['and got error -32'], pattern: SENT, echoes: FAILURES, isRoutine: true },
    {
      cues: ['sent binder code'],
      pattern: SENT,
      unless: /got error -74\b/,
      implies: { small: 'small parcel' },
      echoes: FAILURES,
      isRoutine: true,
    },
    {
      form: 'kernel',
      cues: [', process died', ', target dead', 'undelivered TRANSACTION_ERROR: 29189'],
      pattern: /binder.{1,60}transaction/i,
      echoes: FAILURES,
      isRoutine: true,
    },
    {
      form: 'kernel',
      cues: ['cannot find target node', 'dead process or thread', 'reply target not found'],
      pattern: /\d:\d{1,8} (?:cannot find|dead process|reply target)/,
      echoes: [...FAILURES, 'binder-no-service'],
      isRoutine: true,
    },
  ]),
  ...ofKind('binder-no-service', [
    {
      form: 'manager',
      cues: [
        'on context object',
        'Not able to get context object',
        'servicemanager.ready for a second',
        'Service Manager never appeared',
        'Service manager /dev/binder has died',
        'Binder driver could not be opened',
        'binder could not be opened',
        "binder' could not be opened",
      ],
    },
    {
      form: 'vintf',
      cues: ['in the VINTF manifest', 'in either framework or device'],
      pattern: /(?:Could not find|Cannot find entry) '?(?<service>[\w.@:/-]{1,200})/,
      isRoutine: true,
    },
    {
      cues: ['Waiting for service'],
      pattern: /Waiting for service (?:'(?<service>[^']{1,200})' on '\/dev|(?<name>[\w.@:/-]{0,200}\w) ?\.\.\.)/,
      unless: /successful after/,
    },
    { cues: ['Waited one second for'], pattern: /Waited one second for (?<service>[\w.@:/-]{0,200}\w)/ },
    { cues: ["didn't start. Returning NULL"], pattern: /Service (?<service>\S{1,200}) didn't/ },
    {
      cues: ['No service published for', "Can't find service"],
      pattern: /(?:published for|find service): ?(?<service>[\w.@/-]{0,200}\w)/,
    },
    { cues: ['trying to start it as a lazy'], pattern: /Since '?(?<service>[\w.@:/-]{1,200})/, isRoutine: true },
    { cues: ['as a lazy service, but was unable to'], pattern: /aidl service (?<service>\S{1,200})/ },
    { cues: ['ctl.interface_start'], pattern: /(?:Could not find '|" to ")(?:aidl\/)?(?<service>[\w.@:/-]{1,200})/ },
    { cues: ['getService: Trying again for'], pattern: /again for (?<service>[\w.@:/-]{0,200}\w)/ },
    { cues: ['not published, waiting'], pattern: /(?<service>[\w.]{1,100}) not published/ },
    { cues: ['Could not access the Package Manager'], implies: { service: 'package' } },
    {
      cues: ['connect to activity manager; is the system running'],
      implies: { service: 'activity' },
    },
    { cues: ['service: Service '], pattern: /service: Service (?<service>[\w.@/-]{1,200}) does not exist/ },
    {
      form: 'refused',
      cues: ['add_service('],
      pattern: /add_service\('(?<service>[^']{1,200})'.{1,60}PERMISSION DENIED/,
      echoes: ['selinux-denied'],
    },
    { cues: ['Failed to get service'], pattern: /get service (?<service>[\w.]{1,100}), trying again/ },
  ]),
  ...ofKind('binder-proxy-leak', [
    { cues: ['Too many Binders sent to SYSTEM'], details: [KILLED] },
    { cues: ['sent too many Binders to uid'], details: [/Uid (?<uid>\d{1,9}) sent/], echoes: ['binder-proxy-leak'] },
    {
      cues: ['Too many binder proxy objects sent to uid', 'Throttling binder proxy creates from uid'],
      details: [/from uid (?<uid>\d{1,9})(?: \((?<proxies>\d{1,9}) proxies)?/],
      echoes: ['binder-proxy-leak'],
    },
    { form: 'map', cues: ['Binder ProxyMap has too many entries'], details: [/entries: (?<proxies>\d{1,9})/] },
    {
      form: 'map',
      cues: ['Unexpectedly many live BinderProxies'],
      details: [/BinderProxies: (?<proxies>\d{1,9})/],
      echoes: ['binder-proxy-leak'],
      isRoutine: true,
    },
    {
      form: 'table',
      cues: ['global reference table overflow'],
      pattern: /(?<held>BinderProxy|RemoteCallbackList|DeathRecipient)/,
      lines: 16,
      until: /table overflow/,
    },
    {
      cues: ['BinderProxy descriptor histogram'],
      details: [/#1: (?<leaked>[\w.$]{1,200}) x(?<proxies>\d{1,9})/],
      form: 'map',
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
    { form: 'pool', cues: ['Waiting for thread to be free'], details: [/mMaxThreads=(?<threads>\d{1,4})/] },
    { form: 'pool', cues: ['BinderThreadMonitor'], pattern: /Blocked in monitor/ },
    // linesAbove.ts holds this one to a main thread that is not throwing.
    {
      form: 'stack',
      cues: [
        'BinderProxy.transact',
        'BinderProxy in transact',
        'transactNative (BinderProxy',
        'transactNative(BinderProxy',
        'IPCThreadState::waitForResponse',
        'IPCThreadState::transact',
      ],
    },
  ]),
];
