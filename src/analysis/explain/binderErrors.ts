import { formatSize } from '../../base/byteSource';
import { ownValue } from '../../base/collections';
import { decoded, may, picture, receiverOf, sized, theCall } from './binderWords';
import { callOf, opening, packageOf, shortMethod, type Possibility, type Reader } from './reading';

/** What libbinder maps for a process: a megabyte less two pages. */
const MAPPING_BYTES = 1024 * 1024 - 2 * 4096;

const BINDER_STATE = "a bugreport from that moment, which has the driver's state";
const FULL = may(
  "The receiver's buffer was already filled by other calls, since all calls in flight share it.",
  'Send fewer at once, and have the receiver return from its calls sooner.',
);
const DIED = may(
  'The other process crashed or was killed.',
  'Find its death earlier in the log. Catch RemoteException, use linkToDeath, and bind again.',
);
const FROZEN = may(
  'The process is alive but frozen. From Android 11 the system may freeze cached apps. A two-way (synchronous) call to a frozen app fails like this, and the app is killed.',
  'Stay bound to its service while you call it, or make the call one-way.',
);

const LARGE_REPLY = may(
  'The call was small, but its reply was too large, such as a long list of packages. Android reports that with the same error.',
  'Ask for less at once: fewer flags, or one item at a time.',
);
const LARGE_INTENT = may(
  "The intent's extras are too large.",
  'Put an id or a content URI in the intent, and keep the data in a file or a database.',
);
const LARGE_VIEWS = may(
  'The notification or widget is too large, because of its bitmaps or because a reused RemoteViews keeps growing.',
  'Build new RemoteViews for each update, and scale images down or pass them by URI.',
);
/** By the binder method. */
const LOADS: [RegExp, Possibility][] = [
  [/^(?:start(?:Activit|Service)|broadcastIntent|finishActivity|getIntentSender|bindService)/, LARGE_INTENT],
  [/^(?:enqueueNotification|setServiceForeground|(?:partiallyU|u)pdateAppWidget)/, LARGE_VIEWS],
];

/** By the errno that comes with BR_FAILED_REPLY. */
const REFUSALS: Record<string, Possibility> = {
  '-9': may('The call holds a file descriptor that is already closed.', 'Close it only after the call returns.'),
  '-12': may('The kernel had no memory for the call.', 'Look for low-memory kills at the same time.'),
  '-24': may('The receiver has too many open files to take another descriptor.', 'Find the descriptors that it leaks.'),
  '-71': may(
    'A thread broke the binder protocol, for example by replying when no call was waiting.',
    'Read the binder: line before this one, which says how.',
  ),
};
const MALFORMED = may(
  'The call names a handle that is no longer valid, or is malformed.',
  'Read the binder: line before this one, which says which.',
);

export const readTooLarge: Reader = (facts, form) => {
  const bytes = Number(facts.size);
  const isState = /activityStopped|StopInfo|Bundle stats/.test(`${facts.method} ${facts.api} ${facts.state}`);
  // Android 10 and 11 report a stop to IActivityTaskManager, and wait for the answer.
  const isOneWay = isState && !facts.interface?.endsWith('IActivityTaskManager');
  const large = isState
    ? may(
        `The state that the activity and its fragments saved is too large.${isOneWay ? ' Except on Android 10 and 11, it is sent in a one-way call, which may use only half of the buffer.' : ''}`,
        'Keep only ids in onSaveInstanceState and in fragment arguments, and the data in a ViewModel or on disk.',
      )
    : (LOADS.find(([methods]) => methods.test(facts.method ?? ''))?.[1] ??
      may(
        bytes > MAPPING_BYTES && form !== 'kernel' ? 'The call is too large.' : 'The call or its reply is too large.',
        'Send it in pages, or pass a content URI, a file descriptor or SharedMemory.',
      ));
  const isCertain = bytes > (isOneWay && facts.interface ? MAPPING_BYTES / 2 : MAPPING_BYTES);
  return {
    title: form === 'warning' ? 'A binder call is close to too large' : 'A binder call did not fit',
    cause: `${theCall(facts)}${sized(facts)} ${form === 'warning' ? 'takes much of' : facts.size ? 'did not fit in' : 'probably did not fit in'} the binder buffer of ${receiverOf(facts)}, which is about 1 MB in all.${facts.caller ? ` It was made in ${shortMethod(facts.caller.replace(/lambda\$(\w+)\$.*/, '$1'))}.` : ''}`,
    possibilities: isCertain ? [large] : [large, FULL, ...(facts.size ? [] : [DIED])],
    settledBy: isCertain ? undefined : 'the kernel log of that moment',
    ...picture(
      { ...facts, oneWay: isOneWay ? 'yes' : undefined },
      'too-large',
      'Binder buffer',
      facts.size ? formatSize(bytes) : 'no room',
    ),
  };
};

export const readBufferFull: Reader = (facts, form) => {
  const use = facts.allocated
    ? ` ${facts.buffers} buffers held ${facts.allocated} bytes, and ${facts.free} were free.`
    : '';
  const backlog = may(
    'One-way calls arrive faster than the receiver takes them, or it is frozen. They may use only half of its buffer.',
    'Batch or drop updates in the sender, and return quickly in the receiver.',
  );
  const leak = may(
    'The receiver keeps Parcels that it received, so their buffers are never freed.',
    'Recycle each Parcel, and do not hold replies.',
  );
  if (form === 'broadcast')
    return {
      title: 'A broadcast could not be delivered',
      cause: `The system's one-way call to deliver a broadcast to ${packageOf(facts) ?? 'the app'} failed, so the system killed the app.`,
      doubt: 'Its binder buffer may have been full.',
      possibilities: [backlog, LARGE_INTENT, DIED],
      settledBy: 'the whole logcat of that moment',
      ...picture({ oneWay: 'yes', senderName: 'system_server' }, 'one-way-backlog', 'Binder buffer', 'failed'),
    };
  return {
    title: form === 'unexplained' ? 'A binder call failed' : 'A binder buffer is full',
    cause:
      form === 'one-way'
        ? `One-way calls${facts.sender ? ` from process ${facts.sender}` : ''} are filling the binder buffer of ${receiverOf(facts)}.${use}`
        : form === 'unexplained'
          ? `The driver failed a call${sized(facts)}, and this kernel does not give the reason.${decoded(facts)}`
          : `The binder buffer of ${receiverOf(facts)} had no free block large enough for a call or reply${sized(facts)}.${use}${decoded(facts)}`,
    possibilities:
      form === 'one-way'
        ? [backlog]
        : [
            FULL,
            backlog,
            leak,
            ...(form === 'unexplained'
              ? [may('The call was malformed or forbidden.', 'Read the binder: line before this one.')]
              : []),
          ],
    settledBy: BINDER_STATE,
    ...picture(facts, form === 'one-way' ? 'one-way-backlog' : 'leaked-buffers', 'Binder buffer', 'no room'),
  };
};

export const readDead: Reader = (facts, form) => {
  const isRefused = facts.reply === '29201' && !facts.unmapped;
  // The package manager is in system_server, which is never frozen and seldom dies.
  const isOfPackages = facts.small && (facts.service === 'package' || facts.interface?.endsWith('.IPackageManager'));
  const possibilities =
    form === 'system'
      ? [
          may(
            'system_server crashed, and every app goes down with it.',
            'Find its own crash earlier in the log. The app cannot fix this.',
          ),
          may(
            'system_server is alive, but a binder buffer was full. Android reports that with the same exception.',
            'Send it fewer or smaller calls.',
          ),
        ]
      : isRefused
        ? [ownValue(REFUSALS, facts.errno ?? '') ?? MALFORMED]
        : form === 'kernel'
          ? [DIED]
          : isOfPackages
            ? [LARGE_REPLY, FULL, DIED]
            : [DIED, FROZEN, ...(facts.small ? [FULL, LARGE_REPLY] : [])];
  return {
    title: form === 'system' ? 'The system did not answer' : 'A binder call did not reach its target',
    cause: isRefused
      ? `The driver refused a binder call.${decoded(facts)}`
      : `${theCall(facts)} failed with the error that means ${form === 'system' ? 'system_server' : receiverOf(facts)} is dead${form === 'system' ? ' (DeadSystemException)' : ''}.${decoded(facts)}${facts.unmapped ? ' Its binder buffer is no longer mapped (no vma).' : ''}${facts.errno === '-22' ? ' The driver found no live node to send it to.' : ''}`,
    possibilities,
    settledBy: possibilities.length > 1 ? 'the whole logcat of that moment' : undefined,
    ...picture(facts, 'server-dies', 'Binder driver', isRefused ? 'failed reply' : 'dead reply'),
  };
};

export const readFrozen: Reader = (facts, form) => {
  const isOneWay = form === 'one-way' || form === 'backlog' || (Number(facts.flags) & 1) === 1;
  const sender =
    facts.senderName?.replace(/^system$/, 'system_server') ?? (facts.sender ? `process ${facts.sender}` : 'a process');
  return {
    title: form === 'killed' || form === 'backlog' ? 'A frozen app was killed' : 'A call went to a frozen app',
    cause:
      form === 'killed' || form === 'backlog'
        ? `${opening(packageOf(facts) ?? 'a cached app')} was killed because ${form === 'killed' ? 'it got a two-way binder call' : 'one-way calls filled its binder buffer'} while it was frozen.`
        : `${opening(sender)} sent ${isOneWay ? 'one-way calls' : 'a call'}${callOf(facts) ? `, ${callOf(facts)},` : facts.code ? ` (code ${facts.code})` : ''} to a cached app that is frozen, so none of its threads can run.${decoded(facts)}`,
    doubt: form ? undefined : 'Android logs the same for a call that failed because a buffer was full.',
    possibilities: [
      isOneWay
        ? may(
            'A listener stays registered while its app is cached, so calls queue in its buffer until that is full.',
            'Unregister listeners in onStop. A service should hold back callbacks to a frozen client.',
          )
        : may(
            'The caller kept a binder object of an app that has since been cached, because nothing is bound to it.',
            FROZEN.remedy,
          ),
      ...(form ? [] : [FULL]),
    ],
    ...picture({ ...facts, oneWay: isOneWay ? 'yes' : undefined }, 'frozen', 'Freezer', 'frozen'),
  };
};
