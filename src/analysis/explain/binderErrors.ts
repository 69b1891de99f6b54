import { formatSize } from '../../base/byteSource';
import { decoded, may, picture, receiverOf, sized, theCall } from './binderWords';
import { callOf, opening, packageOf, type Reader } from './reading';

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
  'The process is alive but frozen. Where cached apps are frozen (Android 11 and later), a two-way call to one fails like this, and gets it killed.',
  'Stay bound to it while you call it, or make the call one-way.',
);

export const readTooLarge: Reader = (facts, form) => {
  const bytes = Number(facts.size);
  const isState = /activityStopped|StopInfo|Bundle stats/.test(`${facts.method} ${facts.api} ${facts.state}`);
  const large = isState
    ? may(
        'The state that the activity and its fragments saved is too large. It goes in a one-way call, which gets half the buffer.',
        'Keep only ids in onSaveInstanceState and in fragment arguments, and the data in a ViewModel or on disk.',
      )
    : may(
        'The call or its reply is too large.',
        'Send it in pages, or pass a content URI, a file descriptor or SharedMemory.',
      );
  const isCertain = bytes > (isState ? MAPPING_BYTES / 2 : MAPPING_BYTES);
  return {
    title: form === 'warning' ? 'A binder call is close to too large' : 'A binder call did not fit',
    cause: `${theCall(facts)}${sized(facts)} ${form === 'warning' ? 'takes much of' : facts.size ? 'did not fit in' : 'failed as it does when it does not fit in'} the binder buffer of ${receiverOf(facts)}, which is about 1 MB in all.`,
    possibilities: isCertain ? [large] : [large, FULL, ...(facts.size ? [] : [DIED])],
    settledBy: isCertain ? undefined : 'the kernel log of that moment',
    ...picture(
      { ...facts, oneWay: isState ? 'yes' : undefined },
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
    'One-way calls arrive faster than the receiver takes them, or it is frozen. They get half of its buffer.',
    'Batch or drop updates in the sender, and return quickly in the receiver.',
  );
  const leak = may(
    'The receiver keeps Parcels that it received, so their buffers are never freed.',
    'Recycle each Parcel, and do not hold replies.',
  );
  return {
    title: form === 'unexplained' ? 'A binder call failed' : 'A binder buffer is full',
    cause:
      form === 'one-way'
        ? `One-way calls${facts.sender ? ` from process ${facts.sender}` : ''} are filling the binder buffer of ${receiverOf(facts)}.${use}`
        : form === 'unexplained'
          ? `The driver failed a call${sized(facts)}, and this kernel does not give the reason.${decoded(facts)}`
          : `The binder buffer of ${receiverOf(facts)} had no free stretch for a call or reply${sized(facts)}.${use}${decoded(facts)}`,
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
  const isRefused = facts.reply === '29201';
  const possibilities =
    form === 'system'
      ? [
          may(
            'system_server crashed, and every app goes down with it.',
            'Find its own crash earlier in the log. The app cannot mend this.',
          ),
          may(
            'system_server is alive, but its binder buffer was full, which is reported alike.',
            'Send it fewer or smaller calls.',
          ),
        ]
      : isRefused
        ? [
            may(
              'The call names a handle or file descriptor that is no longer valid.',
              'Read the binder: line before this one, which says which.',
            ),
          ]
        : form === 'kernel'
          ? [DIED]
          : [DIED, FROZEN, ...(facts.small ? [FULL] : [])];
  return {
    title: form === 'system' ? 'The system did not answer' : 'A binder call found nobody there',
    cause: isRefused
      ? `The driver refused a binder call.${decoded(facts)}`
      : `${theCall(facts)} failed as it does when ${form === 'system' ? 'system_server' : receiverOf(facts)} is dead${form === 'system' ? ' (DeadSystemException)' : ''}.${decoded(facts)}${facts.errno === '-22' ? ' The driver found no live node to send it to.' : ''}`,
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
        : `${opening(sender)} sent ${isOneWay ? 'one-way calls' : 'a call'}${callOf(facts) ? `, ${callOf(facts)},` : facts.code ? ` (code ${facts.code})` : ''} to a cached app, which is frozen and runs no thread.${decoded(facts)}`,
    possibilities: [
      isOneWay
        ? may(
            'A listener stays registered while its app is cached, so calls queue in its buffer until that is full.',
            'Unregister listeners in onStop. A service should hold back callbacks to a frozen client.',
          )
        : may('The caller kept a binder of an app that nothing keeps in use.', FROZEN.remedy),
    ],
    ...picture({ ...facts, oneWay: isOneWay ? 'yes' : undefined }, 'frozen', 'Freezer', 'frozen'),
  };
};
