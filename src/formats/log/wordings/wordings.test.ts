import { describe, expect, it } from 'vitest';
import { errorsIn } from '../scanLog';
import { WORDINGS } from './wordings';

const SE = 'java.lang.SecurityException:';
const bare = (frame) =>
  `Caused by ${SE}\n  at android.os.Parcel.readException (Parcel.java:1)\n  at ${frame} (A.java:2)`;
const WAIT = '  at android.os.BinderProxy.transactNative (Native method)\n  at a.b.IShop$Stub$Proxy.buy (IShop.java:3)';

const ERRORS = [
  [
    'permission-missing',
    `${SE} "gps" location provider requires ACCESS_FINE_LOCATION permission.`,
    { permission: 'ACCESS_FINE_LOCATION' },
  ],
  ['permission-missing', `${SE} MANAGE_USERS permission is required to call this API`, { permission: 'MANAGE_USERS' }],
  [
    'permission-missing',
    `Fatal Exception: java.lang.SecurityException\nNeed android.permission.NFC for this`,
    { permission: 'android.permission.NFC' },
  ],
  [
    'permission-missing',
    `${SE} Permission Denial: opening provider a.b.P from pid=1, uid=2 requires a.b.peek`,
    { permission: 'a.b.peek' },
  ],
  ['permission-missing', `${SE} getDataNetworkTypeForSubscriber`, { permission: 'READ_PHONE_STATE' }],
  ['permission-missing', bare('android.os.Vibrator.vibrate'), { permission: 'VIBRATE' }],
  [
    'special-access-off',
    'BadTokenException: Unable to add window W@1 -- permission denied for window type 2002',
    { windowType: '2002' },
  ],
  [
    'special-access-off',
    `${SE} Not allowed to change Do Not Disturb state`,
    { permission: 'ACCESS_NOTIFICATION_POLICY' },
  ],
  [
    'foreground-service-type',
    `${SE} Starting FGS with type camera callerApp=ProcessRecord{1 2:a.b/u0a3} targetSDK=34`,
    { type: 'camera', package: 'a.b' },
  ],
  ['foreground-service-type', bare('android.app.Service.startForeground'), {}],
  [
    'not-exported',
    `${SE} Permission Denial: starting Intent { cmp=a.b/.C } from null (pid=1, uid=2000) not exported from uid 10001`,
    { component: 'a.b/.C' },
  ],
  ['not-exported', `${SE} Not allowed to bind to service Intent { cmp=/a.b.S }`, { component: '/a.b.S' }],
  [
    'uri-not-granted',
    `${SE} UID 10001 does not have permission to content://a.b/c.png [user 0]`,
    { uri: 'content://a.b/c.png' },
  ],
  ['uri-not-granted', bare('android.content.ContentResolver.takePersistableUriPermission'), {}],
  [
    'not-visible',
    'I AppsFilter: interaction: PackageSetting{1 a.b/10001} -> PackageSetting{2 c.d/10002} BLOCKED',
    { target: 'c.d' },
  ],
  [
    'not-visible',
    'W/TextToSpeech: speak failed: not bound to TTS engine',
    { action: 'android.intent.action.TTS_SERVICE' },
  ],
  ['network-denied', 'SocketException: Connection failed (OS Error: Operation not permitted, errno = 1)', {}],
  ['network-denied', 'E/Engine( 12): could not create socket: Permission denied', {}],
  [
    'file-denied',
    "PermissionError: [Errno 13] Permission denied: '/sdcard/Download/a.csv'",
    { path: '/sdcard/Download/a.csv' },
  ],
  ['file-denied', 'E/Port( 12): open /dev/ttyS1 failed: Permission denied', { path: '/dev/ttyS1' }],
  [
    'selinux-denied',
    'avc: denied { read write } for name="x" dev="tmpfs" ino=12 scontext=u:r:a:s0 tcontext=u:object_r:b:s0 tclass=chr_file',
    { tclass: 'chr_file' },
  ],
  [
    'merge-failed',
    'uses-sdk:minSdkVersion 21 cannot be smaller than version 24 declared in library [a:b:1] x',
    { other: '24', library: 'a:b:1' },
  ],
  [
    'merge-failed',
    "Error: Missing one of the key attributes 'action#name,category#name' on element intent-filter at A.xml:1",
    { element: 'intent-filter' },
  ],
  [
    'install-failed',
    "Can't install because provider name a.files (in package a.b) is already used by c.d",
    { authority: 'a.files', owner: 'c.d' },
  ],
  [
    'install-failed',
    'Failure [-124: Failed parse during installPackageLI]',
    { code: 'INSTALL_PARSE_FAILED_RESOURCES_ARSC_COMPRESSED' },
  ],
  ['install-failed', 'Failure [-26: Package a.b new target SDK 22]', { package: 'a.b' }],
  [
    'allowlist-missing',
    'IllegalStateException: Signature|privileged permissions not in privapp-permissions allowlist: {a.b: c.D}',
    { entries: 'a.b: c.D' },
  ],
  ['binder-too-large', 'E JavaBinder: !!! FAILED BINDER TRANSACTION !!!  (parcel size = 700000)', { size: '700000' }],
  ['binder-buffer-full', 'binder: 1:2 transaction failed 29201/-28, size 64-0 line 9', { errno: '-28' }],
  ['binder-dead', 'cmd: Failure calling service package: Broken pipe (32)', { service: 'package' }],
  ['binder-frozen', 'ActivityManager: Killing 7:a.b/u0a1 (adj 900): Sync transaction while frozen', { package: 'a.b' }],
  [
    'binder-no-service',
    "init: Control message: Could not find 'aidl/a.IB/default' for ctl.interface_start from pid: 3",
    { service: 'a.IB/default' },
  ],
  ['binder-proxy-leak', 'AssertionError: Binder ProxyMap has too many entries: 20100 (total)', { proxies: '20100' }],
  ['binder-proxy-leak', 'Killing 7: a.b / u0a1 (adj 0): Too many Binders sent to SYSTEM', { package: 'a.b' }],
  ['binder-proxy-leak', 'Throttling binder proxy creates from uid 10005 in uid 1000 until', { uid: '10005' }],
  [
    'binder-proxy-leak',
    'JNI ERROR (app bug): global reference table overflow (max=9)\n  8: 0x1 android.os.RemoteCallbackList$Callback',
    { held: 'RemoteCallbackList' },
  ],
  ['binder-dead', 'binder: 12: binder_alloc_buf failed to map pages in userspace, no vma', { pid: '12' }],
  ['binder-dead', 'binder: 12:13 cannot find target node', {}],
  ['binder-dead', 'java.lang.RuntimeException: Package manager has died', { service: 'package' }],
  ['binder-buffer-full', 'binder: cannot allocate buffer: no space left', {}],
  ['binder-buffer-full', "android.app.RemoteServiceException: can't deliver broadcast", {}],
  ['binder-no-service', 'Error: Could not access the Package Manager.  Is the system running?', { service: 'package' }],
  ['binder-no-service', "ServiceManager: add_service('shop',4f) uid=1000 - PERMISSION DENIED", { service: 'shop' }],
  [
    'not-visible',
    'Caused by android.content.pm.PackageManager$NameNotFoundException:\n  at android.app.ApplicationPackageManager.getPackageInfo (A.java:1)',
    {},
  ],
  [
    'uri-not-granted',
    `${SE} No persistable permission grants found for UID 10001 and Uri 0 @ file:///a.png`,
    { uri: 'file:///a.png' },
  ],
  [
    'binder-buffer-full',
    'Binder transaction failure. id: 7, cmd: BR_FAILED_REPLY (29201), error: -28 (No space left on device)',
    { errno: '-28' },
  ],
  ['binder-dead', 'Binder transaction failure: 7/29189/-3', { errno: '-3' }],
  [
    'binder-dead',
    'binder: 1:2 transaction call to 3:0 failed 7/29189/-3, code 5 size 96-0 line 9',
    { pid: '3', size: '96' },
  ],
  ['binder-dead', 'E JavaBinder: !!! FAILED BINDER TRANSACTION !!!  (parcel size = 204800)', { size: '204800' }],
  ['binder-frozen', 'binder: 12:13 frozen process or thread', {}],
  ['binder-proxy-leak', 'W BpBinder: Unexpectedly many live BinderProxies: 5000', { proxies: '5000' }],
  ['binder-dead', 'pid 9 system sent binder code 3 with flags 1 to frozen apps and got error -32', { code: '3' }],
  [
    'binder-frozen',
    'pid 9 a.b sent binder code 3 with flags 1 to frozen apps and got error -2147483646',
    { senderName: 'a.b' },
  ],
  [
    'not-exported',
    'Exported Denial: sending Intent { act=a.GO }, action: a.GO from a.b (uid=10001) due to receiver ProcessRecord{1f 2:c.d/u0a2} (uid 10002) not specifying RECEIVER_EXPORTED',
    { package: 'a.b', owner: 'c.d' },
  ],
  [
    'foreground-service-type',
    'A foreground service of FOREGROUND_SERVICE_TYPE_SHORT_SERVICE did not stop within a timeout: ComponentInfo{a.b/a.b.S}',
    { type: 'shortService', service: 'a.b.S' },
  ],
  ['network-denied', 'java.io.IOException: sendto failed: ECONNABORTED (Operation not permitted)', {}],
  ['binder-wait', `"main" tid=1 Native\n${WAIT}`, { method: 'buy', thread: 'main' }],
  [
    'binder-wait',
    'ANR\nandroid.os.BinderProxy in transactNative\na.b.IShop$Stub$Proxy in buy at line 3',
    { method: 'buy' },
  ],
];

describe.each([
  ['as it is', (text) => text],
  ['on one line', (text) => text.replace(/\s*\n\s*/g, ' ')],
  ['in JSON', (text) => JSON.stringify({ message: text }).replaceAll('/', '\\/')],
  ['broken at 80 columns', (text) => text.replace(/(.{80})(?=.)/g, '$1\n')],
  ['wrapped between words', (text) => text.replace(/(?=.{77})(.{1,76}) /g, '$1\n')],
])('an error %s', (shape, reshape) => {
  // Sentry's frames have nothing but the line's start to tell them by.
  const rows = ERRORS.filter(([, text]) => !text.includes(' in transactNative') || !/one line|JSON/.test(shape));
  it.each(rows)('is %s: %s', (kind, text, facts) => {
    expect(errorsIn(reshape(text))).toMatchObject([{ wording: { kind }, facts }]);
  });
});

it.each([
  'I Grants: grantRuntimePermission done for /data/user/0/a.b',
  'I Web: fileAccess is on for /data/user/0/a.b/files',
  `${SE} Package android does not belong to 10001\n  at android.net.ConnectivityManager.getNetworkInfo(A.java:1)`,
  bare('android.app.NotificationManager.notify'),
  'ReceiverCallNotAllowedException: BroadcastReceiver components are not allowed to bind to services',
  'ForegroundServiceStartNotAllowedException: startForegroundService() not allowed due to mAllowStartForeground false',
  'Unable to start service Intent { cmp=a.b/.C }: not found',
  'NameNotFoundException: a.b\n  at com.android.internal.os.ZygoteInit$MethodAndArgsCaller.run(ZygoteInit.java:1)',
  'Error: cannot find target node 12',
  'JNI ERROR (app bug): global reference table overflow (max=9)\n  8: 0x1 java.lang.Thread',
  'java.net.SocketException: Permission denied: connect',
  'could not open port /dev/ttyUSB0: [Errno 13] Permission denied',
  'The stream or file "/storage/logs/app.log" could not be opened: Permission denied',
  'Warning: Element uses-permission#a.B at A.xml:1 duplicated with element declared at A.xml:2\nBUILD SUCCESSFUL',
  '\tat android.os.DeadObjectException.<init>(DeadObjectException.java:1)',
  `"worker" tid=9 Native\n${WAIT}`,
  `java.lang.IllegalStateException: closed\n${WAIT}`,
  "Waiting for service 'shop' on '/dev/binder' successful after waiting 100ms",
  'pid 9 a.b sent binder code 3 with flags 2 to frozen apps and got error -74',
  'W ActivityManager: Starting FGS with type none code=2 callerApp=ProcessRecord{1 2:a.b/u0a3} targetSDK=34',
  'RuntimeError: The worker did not stop within its timeout',
])('takes nothing from %s', (text) => {
  expect(errorsIn(text)).toEqual([]);
});

it('has no cue too short to be found', () => {
  expect(WORDINGS.flatMap(({ cues }) => cues.filter((cue) => cue.length < 4))).toEqual([]);
});
