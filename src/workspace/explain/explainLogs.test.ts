import { expect, it } from 'vitest';
import { deviceOf } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';

const explain = async (log, files = {}, api = 36) =>
  (await deviceOf(api, { 'log.txt': `${log}\n`, ...files })).query('explain');
const denied = (name) =>
  `Process: org.example.a, PID: 1\njava.lang.SecurityException: Neither user 10001 nor current process has android.permission.${name}.`;
const app = (body) => ({ 'AndroidManifest.xml': manifest('org.example.a', body, { target: 35 }) });

it.each([
  ['not requested', 'VIBRATE', '', /does not request VIBRATE\./],
  [
    'capped',
    'VIBRATE',
    '<uses-permission android:name="android.permission.VIBRATE" android:maxSdkVersion="28" />',
    /capped by maxSdkVersion="28"/,
  ],
  ['never asked for', 'CAMERA', uses('CAMERA'), /never asked for at run time/],
  ['not to be held', 'REBOOT', uses('REBOOT'), /cannot hold it/],
  ['held', 'VIBRATE', uses('VIBRATE'), /should have passed/],
])('with the manifest, tells that a permission is %s', async (_, name, body, said) => {
  const [{ settlement, settledBy }] = await explain(denied(name), app(body));
  expect(settlement.text).toMatch(said);
  expect(settlement.why[0].source.file).toBe('AndroidManifest.xml');
  expect(settledBy).toBeUndefined();
});

it('lists the possible causes from text alone, and is not settled by the files of another app', async () => {
  const [diagnosis] = await explain(denied('CAMERA'), { 'other.xml': manifest('org.example.b', uses('CAMERA')) });
  expect(diagnosis.settlement).toBeUndefined();
  expect(diagnosis.possibilities).toHaveLength(3);
  expect(diagnosis.settledBy).toMatch(/manifest/);
  expect(diagnosis.whyNoApp).toMatch(/about org\.example\.a, which is not loaded/);
});

it('says so when a log could be about either of two apps', async () => {
  const files = { ...app(''), 'other.xml': manifest('org.example.b', '') };
  const [diagnosis] = await explain(denied('CAMERA').split('\n')[1], files);
  expect(diagnosis.whyNoApp).toMatch(/which of the 2 loaded apps/);
});

it('puts a crash before failures, and those before routine denials', async () => {
  const log = [
    'avc: denied { read } for scontext=u:r:vold:s0 tcontext=u:object_r:a:s0 tclass=file permissive=0',
    "Waiting for service 'x' on '/dev/binder'...",
    `FATAL EXCEPTION: main\n${denied('VIBRATE')}`,
  ];
  expect((await explain(log.join('\n'))).map(({ weight }) => weight)).toEqual(['crash', 'failure', 'routine']);
});

it('is sure of "too large" only where no buffer could hold the call', async () => {
  const causes = async (size) =>
    (await explain(`android.os.TransactionTooLargeException: data parcel size ${size} bytes`))[0].possibilities.length;
  expect([await causes(300_000), await causes(2_000_000)]).toEqual([2, 1]);
});

it('knows that Android 10 and 11 send the saved state in a two-way call', async () => {
  const isOneWay = async (name) =>
    (
      await explain(
        `TransactionTooLargeException: data parcel size 600000 bytes\n\tat android.app.${name}$Stub$Proxy.activityStopped(A.java:1)`,
      )
    )[0].story.oneWay;
  expect([await isOneWay('IActivityTaskManager'), await isOneWay('IActivityClientController')]).toEqual([false, true]);
});

it("blames the user's consent, and no signature permission, for a screen capture whose manifest is in order", async () => {
  const log =
    'SecurityException: Starting FGS with type mediaProjection targetSDK=35 requires permissions: all of the permissions allOf=true [android.permission.FOREGROUND_SERVICE_MEDIA_PROJECTION] any of the permissions allOf=false [android.permission.CAPTURE_VIDEO_OUTPUT, android:project_media]';
  const [{ possibilities }] = await explain(log, app(uses('FOREGROUND_SERVICE_MEDIA_PROJECTION')));
  expect(possibilities).toMatchObject([{ remedy: expect.stringContaining('createScreenCaptureIntent') }]);
});

it.each([
  ['permission denied for window type 2038', 'special-access-off', 'SYSTEM_ALERT_WINDOW'],
  ['java.net.SocketException: socket failed: EPERM (Operation not permitted)', 'network-denied', 'INTERNET'],
  ['binder: 70:70 transaction failed 29189/-22, size 0-0 line 3000', 'binder-no-service', 'BR_DEAD_REPLY with EINVAL'],
  ['binder: 70:71 transaction failed 29189/-22, size 96-0 line 3000', 'binder-dead', 'no live node'],
  ['binder: 70:71 transaction async to 80:0 failed 5/29201/-28, size 96-0 line 3000', 'binder-buffer-full', 'ENOSPC'],
  [
    'binder: 7: binder_alloc_buf, no vma\nbinder: 1:2 transaction failed 29201, size 8-0',
    'binder-dead',
    'process 7 is dead',
  ],
  [
    'Not allowed to start service Intent { cmp=a.b/.S } without permission not exported from uid 10002',
    'not-exported',
    'The app tried',
  ],
  [
    'SecurityException: Need to declare android.permission.REQUEST_INSTALL_PACKAGES to call this api',
    'special-access-off',
    'does not request',
  ],
  [
    'content://a.b/c.png exposed beyond app through Intent.getData() without permission grant flags; did you forget FLAG_GRANT_READ_URI_PERMISSION?',
    'uri-not-granted',
    'no flag that grants access',
  ],
  ['Suppressing notification from package a.b by user request.', 'permission-missing', 'for that channel'],
  [
    'Signature permission android.permission.REBOOT for package a.b (/data/app/a.b-1) not in signature permission allowlist',
    'allowlist-missing',
    'On a user build, the permission is denied',
  ],
  [
    'Failure [INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME: Expected base APK, but found split config.en]',
    'install-failed',
    'split APK',
  ],
])('decodes %s', async (line, kind, word) => {
  expect(await explain(line)).toMatchObject([{ kind, cause: expect.stringContaining(word) }]);
});

it.each([
  'java.net.UnknownHostException: Unable to resolve host "example.org": No address associated with hostname',
  'android.view.WindowManager$BadTokenException: Unable to add window -- token null is not valid',
  'Failure [INSTALL_FAILED_INSUFFICIENT_STORAGE]',
  "npm ERR! Error: EACCES: permission denied, mkdir '/usr/lib/node_modules/x'",
  'bash: ./gradlew: Permission denied',
  'if (checkSelfPermission(Manifest.permission.CAMERA) != GRANTED) throw Exception("missing")',
])('has nothing to say of %s', async (line) => {
  expect(await explain(line)).toEqual([]);
});

it('tells one refusal once, though the service, a wrapper and its cause each log it', async () => {
  const message =
    'Permission Denial: startForeground from pid=1, uid=10001 requires android.permission.FOREGROUND_SERVICE';
  const log = [
    `W ActivityManager: ${message}`,
    'FATAL EXCEPTION: main',
    `java.lang.RuntimeException: Unable to start service a.b.S with Intent { cmp=a.b/.S }: java.lang.SecurityException: ${message}`,
    '\tat android.app.ActivityThread.handleServiceArgs(ActivityThread.java:1)',
    `Caused by: java.lang.SecurityException: ${message}`,
    '\tat android.app.IActivityManager$Stub$Proxy.setServiceForeground(IActivityManager.java:1)',
  ];
  expect(await explain(log.join('\n'))).toMatchObject([
    { weight: 'crash', count: 1, cause: expect.stringContaining('call IActivityManager.setServiceForeground') },
  ]);
});

it('takes a dead object for frozen where the log says so, and joins the denials that one rule mends', async () => {
  const avc = (action) => `avc: denied { ${action} } for scontext=u:r:a:s0 tcontext=u:object_r:b:s0 tclass=file`;
  const log = [
    'W IPCThreadState: Transaction failed because process frozen.',
    'android.os.DeadObjectException',
    avc('read'),
    avc('open'),
  ];
  expect(await explain(log.join('\n'))).toMatchObject([
    { kind: 'binder-frozen' },
    { count: 2, possibilities: [{ snippet: 'allow a b:file { read open };' }] },
  ]);
});

it.each([
  ['', 'explains'],
  ['<queries><package android:name="org.example.b" /></queries>', 'passes'],
  [uses('QUERY_ALL_PACKAGES'), 'passes'],
])('reads what the caller may see from %s', async (body, outcome) => {
  const [{ settlement }] = await explain('PackageManager$NameNotFoundException: org.example.b', app(body));
  expect(settlement.outcome).toBe(outcome);
});

it('shows a refused socket at its gate in Ask, with or without the app', async () => {
  const log = 'java.net.SocketException: socket failed: EPERM (Operation not permitted)';
  expect((await explain(log))[0].question).toMatchObject({ kind: 'socket' });
  expect((await explain(log, app('')))[0].settlement.question).toMatchObject({ kind: 'socket', who: 'org.example.a' });
});
