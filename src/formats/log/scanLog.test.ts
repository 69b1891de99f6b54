import { describe, expect, it } from 'vitest';
import { openBytes } from '../../../test/open';
import { openFile } from '../intake/openFile';
import { readLog } from './readLog';
import { errorsIn, excerptOf, MOST_OF_A_KIND } from './scanLog';

const DENIAL = 'java.lang.SecurityException: Neither user 10077 nor current process has android.permission.WAKE_LOCK.';
const CRASH = [
  'FATAL EXCEPTION: main',
  'Process: org.example.clock, PID: 411',
  DENIAL,
  '\tat android.os.Parcel.readException(Parcel.java:10)',
  '\tat android.os.IPowerManager$Stub$Proxy.acquireWakeLock(IPowerManager.java:20)',
  '\tat android.os.PowerManager$WakeLock.acquire(PowerManager.java:30)',
  '\tat org.example.clock.Alarm.ring(Alarm.kt:40)',
  '\tat org.example.clock.Secret.keep(Secret.kt:50)',
];
const avc = (type) =>
  `avc: denied { read } for name="x" scontext=u:r:vold:s0 tcontext=u:object_r:${type}:s0 tclass=file permissive=0`;

describe('a crash is read alike', () => {
  it.each([
    ['bare', (line) => line],
    ['from logcat', (line) => `03-01 10:00:00.123   411   411 E AndroidRuntime: ${line}`],
    ['from logcat -v brief', (line) => `E/AndroidRuntime(  411): ${line}`],
    [
      'from Android Studio',
      (line) => `2025-03-01 10:00:00.123   411-411   AndroidRuntime   org.example.clock   E  ${line}`,
    ],
    ['from an old Android Studio', (line) => `03-01 10:00:00.123 411-411/org.example.clock E/AndroidRuntime: ${line}`],
    ['quoted', (line) => `> ${line}`],
    ['from CI', (line) => `2025-03-01T10:00:00.1234567Z ${line}`],
    ['broken by a console', (line) => line.replace(/(.{80})(?=.)/g, '$1\n')],
  ])('%s', (_, wrap) => {
    expect(errorsIn(CRASH.map(wrap).join('\n'))).toMatchObject([
      {
        wording: { kind: 'permission-missing' },
        count: 1,
        facts: {
          permission: 'android.permission.WAKE_LOCK',
          process: 'org.example.clock',
          method: 'acquireWakeLock',
          caller: 'org.example.clock.Alarm.ring',
        },
      },
    ]);
  });
});

it('keeps only the lines that it used, in their places, and reads them back the same', () => {
  const log = ['token=hunter2', ...CRASH, avc('a'), 'more', avc('a'), avc('b')].join('\n');
  const excerpt = excerptOf(errorsIn(log));
  expect(excerpt).not.toMatch(/hunter2|Secret|more/);
  expect(excerpt.split('\n')[3]).toBe(DENIAL);
  expect(errorsIn(excerpt)).toEqual(errorsIn(log));
  expect(errorsIn(excerpt).map(({ count }) => count)).toEqual([1, 2, 1]);
});

it('opens an excerpt of version 1', async () => {
  const stored = `\n${avc('a')} [seen 7 times]\n\n-- Sandglass log excerpt 1: only the lines that show an error are kept --\n`;
  const [file] = await openBytes('old.txt', stored);
  expect(file.content.kind).toBe('log');
  expect(errorsIn(file.text)).toMatchObject([{ line: 2, count: 7 }]);
});

it('counts a wrapper and its cause once', () => {
  const [error, ...others] = errorsIn(
    `java.lang.RuntimeException: ${DENIAL}\n\tat a.b.C.d(C.java:1)\nCaused by: ${DENIAL}`,
  );
  expect([error.count, others]).toEqual([1, []]);
});

it('lets the cause of "Package manager has died" speak for it', () => {
  const stack = '\tat a.b.C.d(C.java:1)\n'.repeat(20);
  const log = `java.lang.RuntimeException: Package manager has died\n${stack}Caused by: android.os.TransactionTooLargeException`;
  expect(errorsIn(log)).toMatchObject([{ wording: { kind: 'binder-too-large' } }]);
});

it('numbers lines the same however the stream is cut', async () => {
  const bytes = new TextEncoder().encode(`${'noise\r\n'.repeat(300)}${CRASH.join('\r\r\n')}`);
  async function* pieces(size) {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  for (const size of [1, 7, 4096]) {
    const { excerpt } = await readLog(pieces(size), { encoding: 'utf-8', isBugreport: false });
    expect(errorsIn(excerpt)).toMatchObject([{ line: 303, facts: { method: 'acquireWakeLock' } }]);
  }
});

it('gives a log that was pasted as one line its line ends again', async () => {
  const log = [avc('a'), ...CRASH].map((line) => `03-01 10:00:00.123   411   411 E Tag: ${line}`).join(' ');
  const [file] = await openBytes('pasted.txt', `${log}\n`);
  expect(errorsIn(file.text)).toMatchObject([{ line: 1 }, { line: 4, facts: { method: 'acquireWakeLock' } }]);
});

it('finds an error deep in a very long line, and keeps a part of it', () => {
  const [{ evidence }] = errorsIn(`${'x '.repeat(500_000)}${DENIAL}${' y'.repeat(500_000)}`);
  expect(evidence[0].text.length).toBeLessThan(5000);
});

it('lets no flood of one kind crowd out a crash, and says what it passed over', async () => {
  const flood = Array.from({ length: MOST_OF_A_KIND + 5 }, (_, index) => avc(`type${index}`));
  const [file] = await openBytes('logcat.txt', [...flood, ...CRASH].join('\n'));
  expect(file.text).toContain(DENIAL);
  expect(file.warnings[0].cause).toMatch(/^5 more errors/);
});

it("takes Gradle's error for a log, and a manifest that quotes one for a manifest", async () => {
  const error = `Attribute application@label value=(A) from AndroidManifest.xml:3:1-9\n\tis also present at [:lib] AndroidManifest.xml:4:1-9 value=(B).\n\tSuggestion: add 'tools:replace="android:label"' to <application> element`;
  const kindsOf = async (text) => (await openBytes('pasted.txt', text)).map(({ content }) => content.kind);
  expect(await kindsOf(error)).toEqual(['log']);
  expect(await kindsOf(`<manifest package="a.b"><!-- ${DENIAL} --></manifest>`)).toEqual(['manifest']);
});

it('does not keep a logcat whole for the stack in it, but keeps a stack alone as a capture', async () => {
  const stack = [
    '"main" prio=5 tid=1 Native',
    '  at android.os.BinderProxy.transactNative(Native method)',
    '  at a.IB$Stub$Proxy.c(IB.java:1)',
  ];
  const open = async (lines) =>
    (await openFile({ path: 'a.txt', blob: new Blob([lines.join('\n')]), wantsLogs: true })).map(({ file }) => file);
  const [log, ...others] = await open(
    ['hunter2', ...stack].map((line) => `03-01 10:00:00.123   411   411 E App: ${line}`),
  );
  expect([log.content.kind, log.text.includes('hunter2'), others]).toEqual(['log', false, []]);
  expect((await open(stack)).map(({ content }) => content.kind)).toEqual(['dump', 'log']);
});

it("leaves a failed export of the device's packages to be refused", async () => {
  const [file] = await openBytes('packages.list', 'cat: /data/system/packages.list: Permission denied\n');
  expect(file.status).toBe('unrecognised');
});
