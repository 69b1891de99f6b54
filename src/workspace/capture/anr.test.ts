import { describe, expect, it } from 'vitest';
import { inputsOf } from '../../../test/device';
import { describeActivity } from '../../analysis/capture/activity';
import { inspectInputs } from './inspectInputs';

const inspect = async (anr) => inspectInputs(await inputsOf({ anr }));
const thread = (name, tid, frames) =>
  `"${name}" prio=5 tid=${tid} Native\n  | sysTid=${tid}\n${frames.map((frame) => `  ${frame}\n`).join('')}\n`;
const native = (symbol) => `native: #00 pc 0001  /system/lib64/libx.so (${symbol}+4)`;
const dump = (...threads) =>
  `----- pid 50 at 2025-01-01 10:00:00 -----\nCmd line: org.example.notes\n\n${threads.join('')}----- end 50 -----\n`;
const HEADING = `Subject: Input dispatching timed out
----- Output from /proc/pressure/io -----
some avg10=38.80 avg60=9.39 avg300=2.06 total=1
full avg10=31.18 avg60=7.33 avg300=1.60 total=1
----- End output from /proc/pressure/io -----
`;
const POLL = 'at android.os.MessageQueue.nativePollOnce(Native method)';

describe('an ANR', () => {
  it('is not called clear, and says where the main thread was', async () => {
    const frames = ['at java.io.File.exists(File.java:1)', 'at org.example.Notes.load(Notes.java:2)'];
    const { verdict, anr } = await inspect(HEADING + dump(thread('main', 50, frames)));
    expect(verdict.status).toBe('warning');
    expect(verdict.headline).toMatch(/did not respond.*java\.io\.File\.exists, called from org\.example\.Notes\.load/);
    expect(anr.heading).toMatchObject({
      subject: 'Input dispatching timed out',
      stalls: [{ resource: 'io', percent: 38.8 }],
    });
  });

  it.each([
    ['__epoll_pwait', true],
    ['android::NativeInputEventReceiver::handleEvent', false],
  ])('in the looper, below %s, is idle: %s', async (symbol, isIdle) => {
    const { anr } = await inspect(HEADING + dump(thread('main', 50, [native(symbol), POLL])));
    expect(anr.main.isIdle).toBe(isIdle);
  });

  it('blames the process that was to be dumped first, though its dump failed', async () => {
    const { anr } = await inspect(`${HEADING}----- dumping pid: 40 at 1\n${dump(thread('main', 50, [POLL]))}`);
    expect(anr).toMatchObject({ pid: 40, main: undefined });
  });

  it.each([
    ['art::JNI<false>::CallBooleanMethodV', 0],
    ['art::Monitor::Lock', 16],
  ])('counts pool threads that wait in %s as %i busy', async (symbol, busy) => {
    const frames = ['art::ConditionVariable::WaitHoldingLocks', symbol, 'JavaBBinder::onTransact'].map(native);
    const pool = Array.from({ length: 16 }, (_, place) => thread(`binder:50_${place + 1}`, 51 + place, frames));
    expect((await inspect(dump(...pool))).rankings.pools).toMatchObject([{ busy, threads: 16 }]);
  });
});

describe('the last thread of a chain', () => {
  const OWN = 'at org.example.Notes.load(Notes.java:2)';
  const java = (method) => `at ${method}(Native method)`;

  it.each([
    [[java('java.lang.Thread.sleep'), OWN], 'sleeping at Notes.java:2'],
    [[java('jdk.internal.misc.Unsafe.park'), OWN], 'waiting for another thread at Notes.java:2'],
    [[java('libcore.io.Linux.readBytes'), OWN], 'doing file I/O at Notes.java:2'],
    [
      [java('libcore.io.Linux.poll'), 'at java.net.Socket.connect(Socket.java:1)', OWN],
      'doing network I/O at Notes.java:2',
    ],
    [[java('android.database.sqlite.SQLiteConnection.nativeExecute'), OWN], 'using a database at Notes.java:2'],
    [['at java.io.File.getName(File.java:1)', 'at a.b.c(SourceFile:3)'], 'running at a.b.c'],
    [
      [java('android.graphics.Bitmap.nativeCompress'), OWN],
      'in android.graphics.Bitmap.nativeCompress, called from Notes.java:2',
    ],
    [[OWN, '- waiting to lock an unknown object'], 'waiting for a lock at Notes.java:2'],
    [['native: nanosleep in libc.so'], 'sleeping'],
    [['native: __ioctl in libc.so'], 'in native code'],
    [[], undefined],
  ])('is told by its stack: %j', (frames, words) => {
    expect(describeActivity(frames)).toBe(words);
  });

  const blocked = (name, tid, holder) =>
    thread(name, tid, [OWN, `- waiting to lock <0x${holder}> (a a.B) held by thread ${holder}`]);
  const sleeper = thread('worker', 52, [java('java.lang.Thread.sleep'), 'at a.Sync.run(Sync.kt:9)']);

  it.each([
    [[blocked('main', 50, 52)], '"worker" is sleeping while it holds a lock that the main thread needs.'],
    [[blocked('main', 50, 51), blocked('between', 51, 52)], 'The main thread waits for a lock.'],
  ])('is named in the verdict: %#', async (waiting, headline) => {
    expect((await inspect(dump(...waiting, sleeper))).verdict).toMatchObject({
      headline,
      detail: expect.stringContaining('held up by "worker", which is sleeping at Sync.kt:9.'),
    });
  });
});
