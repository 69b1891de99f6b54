import { formatSize } from '../../base/byteSource';
import { ownValue } from '../../base/collections';
import type { Facts } from '../../formats/log/wordings/wording';
import {
  binderMethodOf,
  callOf,
  opening,
  packageOf,
  simpleName,
  type Possibility,
  type Reader,
  type Reading,
} from './reading';

/** What libbinder maps for a process: a megabyte less two pages. */
const MAPPING_BYTES = 1024 * 1024 - 2 * 4096;

const REPLIES: Record<string, string> = { 29189: 'BR_DEAD_REPLY', 29201: 'BR_FAILED_REPLY', 29202: 'BR_FROZEN_REPLY' };
const ERRNOS: Record<string, string> = {
  '-3': 'ESRCH',
  '-9': 'EBADF',
  '-12': 'ENOMEM',
  '-14': 'EFAULT',
  '-22': 'EINVAL',
  '-28': 'ENOSPC',
  '-32': 'EPIPE',
  '-71': 'EPROTO',
};

/** "29189/-22" in words, as a sentence to append. */
function decoded({ reply, errno }: Facts): string {
  const name = errno && ownValue(ERRNOS, errno);
  return reply
    ? ` ${[reply, errno].filter(Boolean).join('/')} is ${REPLIES[reply]}${name ? ` with ${name}` : ''}.`
    : '';
}

const may = (text: string, remedy: string): Possibility => ({ text, remedy });
const sized = ({ size }: Facts): string =>
  size ? ` of ${size} bytes${Number(size) >= 1024 ? ` (${formatSize(Number(size))})` : ''}` : '';
const theCall = (facts: Facts): string => (callOf(facts) ? `The call ${callOf(facts)}` : 'A binder call');
const receiverOf = ({ pid }: Facts): string => (pid && pid !== '0' ? `process ${pid}` : 'the receiving process');

function picture(facts: Facts, id: string, gate: string, verdict: string): Pick<Reading, 'refusal' | 'story'> {
  const client = packageOf(facts) ?? facts.senderName ?? (facts.sender && `process ${facts.sender}`);
  const server = facts.pid && facts.pid !== '0' ? `process ${facts.pid}` : undefined;
  const service = facts.service ?? facts.name;
  return {
    refusal: {
      from: client ?? 'caller',
      request: binderMethodOf(facts) ?? 'transaction',
      gate,
      verdict,
      to: service ?? server ?? (facts.interface ? simpleName(facts.interface) : 'server'),
    },
    story: {
      id,
      client,
      server,
      service,
      interface: facts.interface,
      method: facts.method,
      parcelBytes: Number(facts.size) || undefined,
      oneWay: Boolean(facts.oneWay),
    },
  };
}

const BINDER_STATE = "a bugreport from that moment, which has the driver's state";
const FULL = may(
  "The receiver's buffer was already filled by other calls, since all calls in flight share it.",
  'Send fewer at once, and have the receiver return from its calls sooner.',
);
const FROZEN = may(
  'The process is alive but frozen: from Android 11 a two-way call to a cached app fails like this, and gets that app killed.',
  'Stay bound to it while you call it, or make the call one-way.',
);

export const readTooLarge: Reader = (facts, form) => {
  const bytes = Number(facts.size);
  const isState = /activityStopped|activitySlept/.test(`${facts.method} ${facts.api}`);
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
    cause: `${theCall(facts)}${sized(facts)} ${form === 'warning' ? 'takes much of' : 'did not fit in'} the binder buffer of ${receiverOf(facts)}, which is about 1 MB in all.`,
    possibilities: isCertain ? [large] : [large, FULL],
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
    title: 'A binder buffer is full',
    cause:
      form === 'one-way'
        ? `One-way calls${facts.sender ? ` from process ${facts.sender}` : ''} are filling the binder buffer of ${receiverOf(facts)}.${use}`
        : `The binder buffer of ${receiverOf(facts)} had no free stretch for a call or reply${sized(facts)}.${use}${decoded(facts)}`,
    possibilities:
      form === 'one-way'
        ? [backlog]
        : [
            FULL,
            backlog,
            leak,
            ...(facts.reply && !facts.errno
              ? [
                  may(
                    'The call was malformed or forbidden: this kernel does not give the reason.',
                    'Read the binder: line before this one.',
                  ),
                ]
              : []),
          ],
    settledBy: BINDER_STATE,
    ...picture(facts, form === 'one-way' ? 'one-way-backlog' : 'leaked-buffers', 'Binder buffer', 'no room'),
  };
};

export const readDead: Reader = (facts, form) => {
  const died = may(
    'The other process crashed or was killed.',
    'Find its death earlier in the log. Catch RemoteException, use linkToDeath, and bind again.',
  );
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
          ? [died]
          : [died, FROZEN, ...(facts.small ? [FULL] : [])];
  return {
    title: form === 'system' ? 'The system did not answer' : 'A binder call found nobody there',
    cause: isRefused
      ? `The driver refused a binder call.${decoded(facts)}`
      : `${theCall(facts)} failed as it does when ${form === 'system' ? 'system_server' : receiverOf(facts)} is dead.${decoded(facts)}${facts.errno === '-22' ? ' The driver found no live node to send it to.' : ''}`,
    possibilities,
    settledBy: possibilities.length > 1 ? 'the whole logcat of that moment' : undefined,
    ...picture(facts, 'server-dies', 'Binder driver', isRefused ? 'failed reply' : 'dead reply'),
  };
};

export const readFrozen: Reader = (facts, form) => {
  const isOneWay = form === 'one-way' || form === 'backlog' || (Number(facts.flags) & 1) === 1;
  const sender = facts.senderName ?? 'a process';
  return {
    title: form === 'killed' || form === 'backlog' ? 'A frozen app was killed' : 'A call went to a frozen app',
    cause:
      form === 'killed' || form === 'backlog'
        ? `${opening(packageOf(facts) ?? 'a cached app')} was killed because ${form === 'killed' ? 'it got a two-way binder call' : 'one-way calls filled its binder buffer'} while it was frozen.`
        : `${opening(sender)} sent ${isOneWay ? 'one-way calls' : 'a call'}${facts.code ? ` (code ${facts.code})` : ''} to a cached app, which is frozen and runs no thread.${decoded(facts)}`,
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

export const readNoService: Reader = (facts, form) => {
  const service = facts.service ?? facts.name ?? 'a service';
  if (form === 'manager' || form === 'ping')
    return {
      title: 'servicemanager does not answer',
      cause:
        form === 'ping'
          ? `An empty binder call found no node to go to, as a ping to handle 0 does while servicemanager is not running.${decoded(facts)}`
          : 'A process waits for servicemanager, which has not become the context manager.',
      possibilities: [
        may(
          'servicemanager, or hwservicemanager, has not started or keeps crashing.',
          'Read its first lines in the log. Check that the kernel has binder, and that /dev/binder, /dev/hwbinder and /dev/vndbinder exist.',
        ),
        ...(form === 'ping'
          ? [may('The ping went to some other process that has died.', 'If the device runs well, ignore it.')]
          : []),
      ],
      ...picture({ ...facts, service: 'servicemanager' }, 'service-manager', 'Handle 0', 'no node'),
    };
  const undeclared = may(
    'The VINTF manifest does not declare it, so servicemanager will not register it.',
    'Add it to the manifest of the device, if the device has it.',
  );
  return {
    title: `Service ${service} is not there`,
    cause: `A process asked servicemanager for ${service}, and nothing is registered under that name.`,
    possibilities: [
      ...(form === 'vintf' ? [undeclared] : []),
      may(
        'The process that provides it has not started yet, or crashes first. Early in a boot, a short wait is normal.',
        'Find that process in the log. For a service of system_server, find why the boot has not got that far.',
      ),
      may(
        'SELinux forbids adding or finding it, as for a name with no label.',
        'Look for an avc: line with { add } or { find }, and label it in service_contexts.',
      ),
      may('This device has no such service.', 'Check with adb shell service list, and handle null.'),
    ],
    settledBy: 'the logcat of the whole boot',
    ...picture(facts, 'no-label', 'servicemanager', 'not registered'),
  };
};

export const readProxyLeak: Reader = (facts, form) => {
  const who = facts.package ?? (facts.uid ? `uid ${facts.uid}` : 'an app');
  return {
    title: 'Too many binder objects',
    cause:
      (form
        ? 'A process holds too many proxies of binder objects.'
        : `The system held so many proxies for binder objects of ${who}${facts.package && facts.uid ? ` (uid ${facts.uid})` : ''} that it kills that uid's processes.`) +
      (facts.leaked ? ` The commonest is ${facts.leaked}, with ${facts.proxies}.` : ''),
    possibilities: [
      may(
        'Listeners, observers or receivers are registered again and again, and never unregistered.',
        'Reuse one, and unregister it.',
      ),
      may(
        'Cursors, provider clients or PendingIntents are made in a loop and not closed.',
        'Close each one, and work in batches.',
      ),
    ],
    settledBy: facts.leaked ? undefined : 'the "BinderProxy descriptor histogram" just before it in logcat',
    ...picture({ ...facts, interface: facts.leaked, method: undefined }, 'handles', 'Proxy limit', 'too many'),
  };
};

export const readWait: Reader = (facts, form) => {
  const pool = may(
    'Every binder thread of the server is busy, so the call waits in its queue.',
    'Find what those threads wait for, and keep slow work and locks out of them.',
  );
  const isPool = form === 'pool';
  return {
    title: isPool
      ? 'A binder thread pool is full'
      : `${facts.thread ? 'The main thread' : 'A thread'} waits in a binder call`,
    cause: isPool
      ? `All ${facts.threads ? `${facts.threads} ` : ''}binder threads of a process were busy${facts.ms ? ` for ${facts.ms} ms` : ''}, so new calls had to wait.`
      : `${facts.thread ? 'The main thread' : 'The thread'} is blocked until another process answers ${callOf(facts) ?? 'its binder call'}${facts.caller ? `, called from ${facts.caller}` : ''}. The stack does not show why that is slow.`,
    possibilities: isPool
      ? [pool]
      : [
          may(
            'The server is slow, or waits for a lock, as on a loaded device.',
            'Make the call off the main thread, or less often.',
          ),
          may(
            'The main thread was slow earlier, and only happened to be here when the stack was taken.',
            'Trace the whole start-up or frame.',
          ),
          pool,
        ],
    settledBy: "the whole ANR file or a bugreport, which has the server's threads",
    ...picture(facts, 'full-pool', 'Server', 'no reply yet'),
  };
};
