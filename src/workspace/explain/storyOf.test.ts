import { expect, it } from 'vitest';
import { deviceOf } from '../../../test/device';
import { readScenario } from '../../simulation/binder/readScenario';
import { runScenario } from '../../simulation/binder/run/runScenario';
import { storyOf } from './storyOf';

const PROXY = '\n\tat org.example.IAlbum$Stub$Proxy.upload(IAlbum.java:1)';

it.each([
  [`android.os.TransactionTooLargeException: data parcel size 1400000 bytes${PROXY}`, ['1400000', 'upload']],
  [`android.os.TransactionTooLargeException: data parcel size 999999999 bytes`, ['TransactionTooLarge']],
  ['binder: 471: binder_alloc_buf size 66168 failed, no address space', ['process 471', '66168']],
  [`android.os.DeadObjectException${PROXY}`, ['upload', 'DeadObjectException']],
  ["Waiting for service 'tuner' on '/dev/binder'...", ['tuner']],
])('plays %s with its own names and sizes, as a scenario that can be saved', async (log, words) => {
  const [{ story }] = await (await deviceOf(36, { log: `${log}\n` })).query('explain');
  const { value } = readScenario(JSON.stringify(storyOf(story, 'android-15')));
  const told = JSON.stringify(runScenario(value).steps.map((step) => ({ ...step, state: undefined })));
  for (const word of words) expect(told).toContain(word);
});
