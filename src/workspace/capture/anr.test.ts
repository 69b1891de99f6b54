import { describe, expect, it } from 'vitest';
import { inputsOf } from '../../../test/device';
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
