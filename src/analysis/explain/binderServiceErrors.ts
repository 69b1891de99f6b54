import { decoded, may, picture } from './binderWords';
import { callOf, opening, packageOf, shortMethod, type Reader } from './reading';

export const readNoService: Reader = (facts, form) => {
  const service = facts.service ?? facts.name ?? 'a service';
  if (form === 'manager' || form === 'ping')
    return {
      title: 'servicemanager does not answer',
      cause:
        form === 'ping'
          ? `An empty binder call had no target. That happens when a process pings servicemanager (handle 0) and it is not running.${decoded(facts)}`
          : 'A process cannot reach servicemanager, the context manager behind handle 0.',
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
  const isHidl = service.includes('@');
  const undeclared = may(
    'The VINTF manifest does not declare it, so servicemanager will not register it.',
    'Add it to the manifest of the device, if the device has it.',
  );
  const forbidden = may(
    'SELinux forbids adding or finding it, for example because its name has no label.',
    `Look for an avc: line with { add } or { find }, and label it in ${isHidl ? 'hw' : ''}service_contexts.`,
  );
  return {
    title: `Service ${service} is not there`,
    cause:
      form === 'refused'
        ? `servicemanager refused to register ${service}.`
        : `A process asked ${isHidl ? 'hw' : ''}servicemanager for ${service}, and got no service of that name.`,
    possibilities:
      form === 'refused'
        ? [forbidden]
        : [
            ...(form === 'vintf' ? [undeclared] : []),
            may(
              'The process that provides it has not started yet, or crashes first. Early in a boot, a short wait is normal.',
              'Find that process in the log. For a service of system_server, find why the boot has not got that far.',
            ),
            forbidden,
            may(
              'This device has no such service.',
              `Check with adb shell ${isHidl ? 'lshal' : 'service list'}, and handle null.`,
            ),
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
      (form === 'table'
        ? `${opening(packageOf(facts) ?? 'a process')} filled its table of JNI global references, and among the entries is a ${facts.held}, which belongs to a binder object of another process.`
        : form
          ? `${opening(packageOf(facts) ?? 'a process')} holds too many BinderProxy objects${facts.proxies && !facts.leaked ? `: ${facts.proxies}` : ''}.${callOf(facts) ? ` The last came from ${callOf(facts)}.` : ''}`
          : `system_server held too many proxies for binder objects of ${who}${facts.package && facts.uid ? ` (uid ${facts.uid})` : ''}.${facts.uid === '1000' ? '' : " Android then kills that uid's processes."}`) +
      (facts.leaked ? ` The most common is ${facts.leaked}${facts.proxies ? `, with ${facts.proxies}` : ''}.` : ''),
    possibilities: [
      may(
        'Listeners, observers or receivers are registered again and again, and never unregistered.',
        'Reuse one, and unregister it.',
      ),
      may(
        'Cursors or ContentProviderClients are opened in a loop and not closed.',
        'Close each one, and work in batches.',
      ),
    ],
    settledBy: facts.leaked
      ? undefined
      : form === 'table'
        ? 'the "Summary" of the table, below it'
        : 'the "BinderProxy descriptor histogram" just before it in logcat',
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
      : `${facts.thread ? 'The main thread' : 'The thread'} is blocked until another process answers ${callOf(facts) ?? 'its binder call'}${facts.caller ? `, called from ${shortMethod(facts.caller)}` : ''}.`,
    doubt: isPool ? undefined : 'The stack does not show why that is slow.',
    possibilities: isPool
      ? [pool]
      : [
          may(
            'The server is slow, or waits for a lock. That is common on a busy device.',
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
