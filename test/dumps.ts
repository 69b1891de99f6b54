// Small files in the shapes that devices write.

export const packageBlock = (
  name,
  uid,
  { grants = [], gids = [], key = 'a1', path = `/data/app/${name}-1`, more = '', runtime = [] } = {},
) => `  Package [${name}] (1a2b):
    userId=${uid}
${more}    codePath=${path}
    versionCode=1 minSdk=21 targetSdk=29
    signatures=PackageSignatures{9f version:3, signatures:[${key}], past signatures:[]}
    pkgFlags=[ ${path.startsWith('/system') ? 'SYSTEM ' : ''}HAS_CODE ]
    install permissions:
${grants.map((grant) => `      android.permission.${grant}: granted=true\n`).join('')}    User 0: installed=true
${gids.length > 0 ? `      gids=[${gids.join(', ')}]\n` : ''}      runtime permissions:
${runtime.map(([grant, isGranted]) => `        android.permission.${grant}: granted=${isGranted}, flags=[ USER_SET ]\n`).join('')}`;

const permissionBlock = (name, level, gids) => `  Permission [android.permission.${name}] (3c):
    sourcePackage=android
    uid=1000 gids=${gids} type=0 prot=${level}
`;

export const dumpsys = (packages, rest = '') => `Database versions:
  Internal:
    sdkVersion=29 databaseVersion=3

Permissions:
${permissionBlock('INTERNET', 'normal|instant', '[3003]')}${permissionBlock('CAMERA', 'dangerous', '[1006]')}${permissionBlock('REBOOT', 'signature|privileged|vendorsOwnFlag', 'null')}
Packages:
${packageBlock('android', 1000, { key: 'b4addb29', path: '/system/framework/framework-res.apk' })}${packages}${rest}`;

export const DUMPSYS = dumpsys(
  packageBlock('org.example.camera', 10020, { grants: ['INTERNET'], runtime: [['CAMERA', true]], gids: [3003, 1006] }) +
    packageBlock('org.example.media', 10005, {
      path: '/system/priv-app/Media',
      more: '    sharedUser=SharedUserSetting{77 org.example.shared/10005}\n',
    }),
  `
Shared users:
  SharedUser [org.example.shared] (77):
    userId=10005
    install permissions:
      android.permission.INTERNET: granted=true
    User 0:
      gids=[3003]
`,
);

export const PACKAGES_XML = `<?xml version="1.0" encoding="utf-8"?>
<packages>
  <version sdkVersion="27" />
  <permissions><item name="a.b.OWN" package="a.b" protection="2" /></permissions>
  <package name="a.b" codePath="/data/app/a.b-1" publicFlags="0" version="3" userId="10044">
    <perms><item name="android.permission.INTERNET" granted="true" /></perms>
  </package>
</packages>
`;

export const STATE = `binder state:
proc 20
context binder
  thread 20: l 00 need_return 0 tr 0
    outgoing transaction 7: 0000000000000000 from 20:20 to 30:31 code 1a flags 10 pri 0:120 r1 elapsed 40ms
  thread 21: l 01 need_return 0 tr 0
    incoming transaction 8: 0000000000000000 from 30:30 to 20:21 code 2 flags 10 pri 0:120 r1 elapsed 30ms node 5 size 8:0 offset 0
  node 5: u00 c00 hs 1 hw 1 ls 0 lw 0 is 1 iw 1 tr 1 proc 30
  ref 9: desc 1 node 6 s 1 w 1 d 0000000000000000
proc 30
context binder
  thread 30: l 00 need_return 0 tr 0
    outgoing transaction 8: 0000000000000000 from 30:30 to 20:21 code 2 flags 10 pri 0:120 r1 elapsed 30ms
  thread 31: l 01 need_return 0 tr 0
    incoming transaction 7: 0000000000000000 from 20:20 to 30:31 code 1a flags 10 pri 0:120 r1 elapsed 40ms node 6 size 8:0 offset 0
  node 6: u00 c00 hs 1 hw 1 ls 0 lw 0 is 1 iw 1 tr 1 proc 20
`;

/** A deadlock of processes whose one thread each has a call queued for the next. */
export function ringOf(size) {
  const pidOf = (place) => 10 * (((place + size) % size) + 1);
  const call = (way, from, to) =>
    `${way} transaction ${from}: 0 from ${from}:${from} to ${to}:0 code 1 flags 10 pri 0 r1\n`;
  const procs = Array.from({ length: size }, (_, place) => {
    const [before, pid, next] = [-1, 0, 1].map((by) => pidOf(place + by));
    return `proc ${pid}\n  thread ${pid}: l 02\n    ${call('outgoing', pid, next)}  ${call('pending', before, pid)}`;
  });
  return `binder state:\n${procs.join('')}`;
}

const stacksOf = (pid, name, top) => `----- pid ${pid} at 2020-01-01 00:00:00 -----
Cmd line: ${name}

"main" prio=5 tid=1 Native
  | sysTid=${pid} nice=0
  at ${top}(Native method)
  - locked <0x0${pid}> (a java.lang.Object)

"Binder:${pid}_1" prio=5 tid=9 Blocked
  | sysTid=${pid + 1} nice=0
  at ${name}.Service.serve(Service.java:5)
  - waiting to lock <0x0${pid}> (a java.lang.Object) held by thread 1

----- end ${pid} -----
`;

/** With STATE, a deadlock through two calls and two locks. */
export const stacks = (top = 'android.os.BinderProxy.transactNative') =>
  stacksOf(20, 'org.example.camera', top) + stacksOf(30, 'org.example.media', top);

export const BUGREPORT = `========================================================
== dumpstate: 2020-01-01 00:00:00
========================================================
------ SYSTEM LOG (logcat -d) ------
01-01 00:00:00.000 a private message
------ VM TRACES JUST NOW (/data/anr/x) ------
${stacks()}------ 0.1s was the duration of 'VM TRACES JUST NOW' ------
------ BINDER STATE (/sys/kernel/debug/binder/state) ------
${STATE}------ DUMPSYS (dumpsys) ------
DUMP OF SERVICE account:
a private account
DUMP OF SERVICE package:
${DUMPSYS}`;

/** Calls between a few clients and one server, each answered. */
export function traceOf(calls, seconds = 0.001) {
  const row = (tid, pid, time, text) =>
    `  task-${tid} (${pid}) [000] .... ${time.toFixed(6)}: binder_transaction${text}\n`;
  const rows = Array.from({ length: calls }, (_, index) => {
    const [client, server, id, time] = [100 + (index % 7), 201 + (index % 3), index * 2 + 1, 50 + index * seconds];
    return (
      row(
        client,
        client,
        time,
        `: transaction=${id} dest_node=4 dest_proc=200 dest_thread=0 reply=0 flags=0x10 code=0x${(index % 20).toString(16)}`,
      ) +
      row(server, 200, time + 0.0001, `_received: transaction=${id}`) +
      row(
        server,
        200,
        time + 0.0005,
        `: transaction=${id + 1} dest_node=0 dest_proc=${client} dest_thread=${client} reply=1 flags=0x0 code=0x0`,
      ) +
      row(client, client, time + 0.0006, `_received: transaction=${id + 1}`)
    );
  });
  return `# tracer: nop\n${rows.join('')}`;
}
