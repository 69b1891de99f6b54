import { describe, expect, it, vi } from 'vitest';
import { unique } from '../../../base/collections';
import { runScenario } from '../../../simulation/binder/run/runScenario';
import { throughPipe } from '../../../simulation/binder/run/throughPipe';
import { WIFI_CALL } from '../../../simulation/binder/stories/coldStart';
import { bufferSpans } from './drawing/bufferSpans';
import { programmeOf } from './programme';
import { actorsIn } from './stage/cast';
import { doingOf, THREAD_LOOKS } from './stage/threadWords';
import { frameAt, readingTime, showOf, visibleSteps } from './watching';

vi.mock('../../state/binderStore', () => ({ OWN_SCENARIO: 'own' }));

describe.each(['android-9', 'android-15'])('on %s', (userSpace) => {
  function watch(id, depth?) {
    const programme = programmeOf(id, userSpace, WIFI_CALL, null);
    const show = showOf(programme, programme.scenario, runScenario(programme.scenario));
    const isGuided = !depth && programme.stops.length > 0;
    const visible = visibleSteps(show, {
      depth: depth ?? programme.depth,
      isGuided,
      hasSetUp: false,
      hasAftermath: false,
    });
    const frames = visible.map((index) => frameAt(show, visible, index, show.run.steps[index], isGuided));
    return { show, frames, moments: frames.map(({ moment }) => moment) };
  }

  it.each([undefined, 1, 2, 3])(
    'One call moves its bytes once each way between two processes, at depth %s',
    (depth) => {
      const { show, moments } = watch('one-call', depth);
      const flights = moments.flatMap(({ flight }) => flight ?? []);
      expect(flights.map(({ from, to, isReply }) => [from, to, isReply])).toEqual([
        [800, 600, false],
        [600, 800, true],
      ]);
      expect(
        actorsIn(
          show.run,
          moments.map(({ step }) => step),
        ).map(({ name }) => name),
      ).toEqual(['app', 'system_server']);
      if (!depth) expect([moments.length, moments.at(-1).step.kind]).toEqual([12, 'return']);
    },
  );

  it('the full pool shows each thread take its call, and skips the rest of the repeats', () => {
    const kinds = watch('full-pool').moments.map(({ step }) => step.kind);
    expect(kinds.filter((kind) => kind === 'serve')).toHaveLength(16);
    expect(kinds.length).toBeLessThan(30);
  });

  it('the same bytes take two copies through a pipe', () => {
    const { run } = watch('one-call').show;
    expect(throughPipe(run).steps.at(-1).pipe).toMatchObject({
      copies: 2,
      inReader: true,
      bytes: run.calls.at(-1).request.size,
    });
  });

  it('playing the cold start reaches the app’s call within a minute', () => {
    const { frames } = watch('cold-start');
    const call = frames.findIndex(({ moment }) => moment.step.label === 'wifi.getWifiEnabledState()');
    expect(call).toBeGreaterThan(5);
    expect(frames.slice(0, call).reduce((sum, { caption }) => sum + readingTime(caption), 0)).toBeLessThan(60_000);
  });

  it('the cold start calls one copy the only one, and ends on a summary', () => {
    const captions = watch('cold-start').frames.map(({ caption }) => caption);
    expect(captions.filter((caption) => caption.includes('only copy'))).toHaveLength(1);
    expect([captions.length, captions.at(-1)]).toEqual([14, expect.stringMatching(/opened.*registered.*looked/)]);
  });

  it('a thread that sleeps in the driver is told from one that is outside it', () => {
    const { threads } = watch('cold-start')
      .moments.at(-1)
      .step.processes.find(({ pid }) => pid === 600);
    expect(unique(threads.map((thread) => `${THREAD_LOOKS[thread.state].pose}: ${doingOf(thread, [])}`))).toEqual([
      'away: idle, outside binder',
      'asleep: asleep until a call',
    ]);
  });

  it.each([
    ['too-large', 'no room', /TransactionTooLargeException: data parcel size 5468\d\d bytes/],
    ['leaked-buffers', 'no room', /FAILED BINDER TRANSACTION[^]*small parcel/],
    ['one-way-backlog', 'backlog', /^$/],
    ['full-pool', 'pool full', /binder thread pool \(15 threads\) starved/],
    ['deadlock', 'deadlock', /ANR in client/],
    ['nested-callback', 'no deadlock', /^$/],
    ['server-dies', 'dead object', /^android.os.DeadObjectException$/],
    ['frozen', 'frozen', /process frozen/],
    ['calling-identity', 'denied', /java.lang.SecurityException: .*READ_RECORDS/],
    ['no-label', 'no label', /avc: denied \{ add \}.*default_android_service/],
    ['start-up-fails', 'cannot map', /unable to mmap/],
  ])('%s ends on the verdict "%s"', (id, word, log) => {
    const { verdict } = watch(id).moments.at(-1);
    expect(verdict.word).toBe(word);
    expect(verdict.log.join('\n')).toMatch(log);
  });

  it('no thread of a deadlock is said to run', () => {
    const { step, verdict } = watch('deadlock').moments.at(-1);
    const stuck = step.processes
      .flatMap(({ threads }) => threads)
      .filter(({ tid }) => verdict.spots.some(({ id }) => id === tid));
    expect(stuck.map(({ state }) => state).sort()).toEqual(['locked', 'locked', 'waiting', 'waiting']);
  });
});

it('a bar keeps the order and the holes of its buffers, and shows the smallest', () => {
  const [small, large] = bufferSpans(
    [
      { offset: 500_000, size: 500_000 },
      { offset: 0, size: 8 },
    ],
    1_000_000,
    300,
  );
  expect(small.width).toBeGreaterThan(20);
  expect(large.left - small.width).toBeCloseTo(large.width, 1);
  expect(large.left + large.width).toBeCloseTo(300);
});
