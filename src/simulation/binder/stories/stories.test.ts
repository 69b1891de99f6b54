import { describe, expect, it } from 'vitest';
import { runScenario } from '../run/runScenario';
import { coldStart, WIFI_CALL } from './coldStart';
import { FAILURE_STORIES } from './failures';
import { FINDING } from './firstCall';
import { LESSONS } from './lessons';
import { findStops } from './stops';

const chapterOf = ({ steps, chapters }, title) => {
  const index = chapters.findIndex((each) => each.title === title);
  return steps.slice(chapters[index].firstStep, chapters[index + 1]?.firstStep);
};
const labels = (steps, ...kinds) => steps.filter(({ kind }) => kinds.includes(kind)).map(({ label }) => label);
const [MANAGER, SERVER, CLIENT] = [0, 1, 2];

describe.each(['android-9', 'android-15'])('on %s', (userSpace) => {
  describe('the cold start', () => {
    const run = runScenario(coldStart(userSpace));

    it('starts binder in the app in the order that libbinder does', () => {
      const order = [
        'forked by zygote',
        'open',
        'BINDER_VERSION',
        'BINDER_SET_MAX_THREADS',
        'mmap',
        'start the pool',
        'BC_ENTER_LOOPER',
      ];
      expect(
        chapterOf(run, 'The app starts')
          .map(({ label }) => label)
          .filter((label) => order.includes(label)),
      ).toEqual(order);
    });

    it('makes the context manager with the ioctl of its day', () => {
      expect(labels(run.steps, 'context-manager')).toEqual([
        `BINDER_SET_CONTEXT_MGR${userSpace === 'android-9' ? '' : '_EXT'}`,
      ]);
    });

    it.each([
      ['granted', 'returns'],
      ['denied', 'SecurityException'],
    ])('with the permission %s, the call ends in: %s', (state, end) => {
      const app = {
        name: 'a.b',
        uid: 10_123,
        groups: [],
        grants: [{ name: WIFI_CALL.check.permission, state, why: [] }],
      };
      const steps = chapterOf(runScenario(coldStart(userSpace), app), 'The call');
      expect(steps.find(({ kind }) => kind === 'permission').text).toContain('10123');
      expect(labels(steps, 'return', 'exception').at(-1)).toBe(end);
    });
  });

  describe('each lesson stops where its answer can be seen:', () => {
    const thread = (step) => step.processes.flatMap(({ threads }) => threads).find(({ tid }) => tid === step.tid);
    const handleOf = (step, process, name) =>
      step.processes[process].kernel.refs.find((ref) => ref.name === name)?.handle;
    const SEEN = {
      finding: (steps) =>
        expect([handleOf(steps[0], CLIENT, 'wifi'), handleOf(steps.at(-1), CLIENT, 'wifi')]).toEqual([undefined, 1]),
      handles: ([, , last]) =>
        expect([handleOf(last, MANAGER, 'wifi'), handleOf(last, CLIENT, 'wifi')]).toEqual([2, 1]),
      'binder-proc': ([open]) => expect(open.processes[CLIENT].kernel).toMatchObject({ mapping: null, nodes: [] }),
      data: ([copy, queue]) => {
        expect(copy.move.to).toMatchObject({ kind: 'buffer', pid: copy.processes[SERVER].pid });
        expect(queue.label).toMatch(/^wake/);
      },
      blocking: ([sleep]) => expect(thread(sleep)).toMatchObject({ name: 'main', state: 'waiting' }),
      records: ([open, ioctl, node, ref]) => {
        expect([thread(open).kernel, thread(ioctl).kernel]).toMatchObject([null, { todo: [] }]);
        expect(ref.processes[MANAGER].kernel.refs[0].nodeId).toBe(node.processes[SERVER].kernel.nodes[0].id);
      },
      opening: ([open], { steps }) => {
        expect(steps.findLast(({ kind }) => kind === 'fork').processes[CLIENT].kernel).toBeNull();
        expect(open.stack.map(({ name }) => name)).toContain('AppRuntime::onZygoteInit');
      },
      'service-manager': ([filed]) =>
        expect(filed.processes[MANAGER].holdings).toMatchObject([{ name: 'wifi', handle: 1 }]),
      'look-ups': (_, run) =>
        expect(labels(chapterOf(run, 'A cached service'), 'call')).toEqual(Array(2).fill('package.getPackageInfo()')),
      direct: (_, run) =>
        expect(chapterOf(run, 'The call').map(({ pid }) => pid)).not.toContain(run.actors[MANAGER].pid),
      'client-threads': ([node, serve]) => {
        expect(node.processes[CLIENT].kernel.nodes).toMatchObject([{ name: 'appThread' }]);
        expect(thread(serve).name).toMatch(/^binder:/i);
      },
    };
    it.each([FINDING, ...LESSONS])('$question', ({ id, build, stops }) => {
      const run = runScenario(build(userSpace));
      const steps = findStops(run, stops).map((index) => run.steps[index]);
      expect(steps).not.toContain(undefined);
      SEEN[id](steps, run);
    });
  });

  describe('each failure story shows its failure:', () => {
    const ends = (run, title) => labels(chapterOf(run, title), 'return', 'exception');
    const serverAtEndOf = (run, title) => chapterOf(run, title).at(-1).processes[SERVER];
    const SEEN = {
      'too-large': (run) =>
        expect([ends(run, 'Two-way, 534 KB'), ends(run, 'One-way, 534 KB')]).toEqual([
          ['returns'],
          ['TransactionTooLargeException'],
        ]),
      'leaked-buffers': (run) => {
        expect(ends(run, 'Four buffers are kept')).toEqual(Array(4).fill('returns'));
        expect(ends(run, 'A small call')).toEqual(['DeadObjectException']);
      },
      'one-way-backlog': (run) => {
        const { kernel, threads } = serverAtEndOf(run, 'The handler stalls');
        expect(kernel.nodes[0].oneWayQueue).toHaveLength(4);
        expect(threads.map(({ state }) => state)).toContain('idle');
        expect(labels(chapterOf(run, 'The queue drains'), 'serve')).toHaveLength(4);
      },
      'full-pool': (run) => {
        const { kernel, threads } = serverAtEndOf(run, 'One more');
        expect([threads.filter(({ state }) => state === 'held').length, kernel.todo.length]).toEqual([16, 1]);
        expect(ends(run, 'The pool drains')).toHaveLength(17);
      },
      deadlock: ({ ending }) => expect([ending.kind, ending.waits.length]).toEqual(['deadlock', 4]),
      'nested-callback': ({ calls, ending }) =>
        expect([calls.at(-1).to, ending.kind]).toEqual([calls.at(-2).from, 'finished']),
      'server-dies': (run) =>
        expect(labels(chapterOf(run, 'The server dies'), 'exception', 'death')).toEqual(
          expect.arrayContaining(['DeadObjectException', 'binderDied()']),
        ),
      frozen: (run) => {
        expect(labels(chapterOf(run, 'One-way'), 'serve')).toEqual(['serve listener.onEvent()']);
        expect(labels(chapterOf(run, 'Two-way'), 'refuse')).toEqual(['BR_FROZEN_REPLY']);
        expect(run.steps.at(-1).processes[CLIENT].state).toBe('dead');
      },
      'calling-identity': (run) => {
        expect([ends(run, "With the caller's identity").at(-1), ends(run, 'With its own')]).toEqual([
          'SecurityException',
          ['returns'],
        ]);
        expect(labels(chapterOf(run, 'With its own'), 'call')).toEqual(['reports.countAsSelf()']);
      },
      'no-label': (run) =>
        expect(labels(chapterOf(run, 'The client finds nothing'), 'registry')).toEqual(['no "radio"']),
      'start-up-fails': ({ steps }) =>
        expect(steps.at(-1).processes.map(({ state }) => state)).toEqual(['alive', 'dead', 'dead']),
    };
    it.each(FAILURE_STORIES)('$title', ({ id, build }) => SEEN[id](runScenario(build(userSpace))));
  });
});

// A link holds a step's number, and a branch the number of the step that it follows.
it.each([
  ['cold-start', 186, 216],
  ['handles', 192, 231],
  ['look-ups', 311, 348],
  ['too-large', 193, 221],
  ['leaked-buffers', 256, 288],
  ['one-way-backlog', 242, 270],
  ['full-pool', 666, 732],
  ['deadlock', 226, 250],
  ['nested-callback', 249, 278],
  ['server-dies', 207, 245],
  ['frozen', 254, 254],
  ['calling-identity', 216, 246],
  ['start-up-fails', 19, 23],
])('%s has as many steps as when it was released', (id, ...counts) => {
  const { build } = [...LESSONS, ...FAILURE_STORIES].find((each) => each.id === id) ?? { build: coldStart };
  expect(['android-9', 'android-15'].map((userSpace) => runScenario(build(userSpace)).steps.length)).toEqual(counts);
});
