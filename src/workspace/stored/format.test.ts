import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inputsOf, opened } from '../../../test/device';
import { BUGREPORT } from '../../../test/dumps';
import { evaluate } from '../results/evaluate';
import { fromFragment, toFragment } from './link';
import { readStored } from './readStored';
import { alignSides, reviewOf } from '../review/review';
import { store } from './format';

const sample = (name) => readFileSync(`src/workspace/stored/samples/${name}`, 'utf8').trim();

describe('version 1', () => {
  it.each([
    ['file', () => readStored(sample('version-1.json'))],
    ['link', () => fromFragment(sample('version-1.link'))],
  ])('opens whole from a %s', async (_, open) => {
    const restored = await open();
    const { app, state, history } = await opened(restored);
    expect([
      app('org.example.radio').app.signature.state,
      app('org.example.radio').app.label,
      state('a.b', 'CAMERA'),
      history.at(-1).title,
    ]).toEqual(['verified', 'Radio', 'denied', 'Revoke CAMERA from a.b']);
    expect(restored.view).toMatchObject({
      route: 'binder/deadlock',
      selection: { kind: 'gid', name: '3003' },
      binder: { step: 12, depth: 2 },
    });
    expect((await reviewOf(...alignSides(restored.baseline, restored))).changes[0].message).toBe(
      'a.b gains INTERNET, so gid 3003.',
    );
  });
});

it('gives the same device back from a link, with nothing of a bugreport but its facts', async () => {
  const workspace = {
    inputs: await inputsOf({ report: BUGREPORT, 'a.apk': 'rotated.apk', letter: 'Dear reader,\nprivate' }),
    actions: [],
  };
  const stored = store(workspace, {}, { isShared: true });
  const withoutIcon = ({ packages }) =>
    JSON.parse(JSON.stringify(packages, (key, value) => (key === 'icon' ? undefined : value)));
  expect(JSON.stringify(stored)).not.toContain('private');
  expect(withoutIcon(await evaluate(await fromFragment(toFragment(stored))))).toEqual(
    withoutIcon(await evaluate(workspace)),
  );
});

it('loads the files though the view cannot be read', () => {
  const { inputs, view } = readStored(
    JSON.stringify({
      ...JSON.parse(sample('version-1.json')),
      view: { route: 'review', selection: 7, binder: { step: -1 } },
    }),
  );
  expect([inputs.length, view.route, view.selection, view.binder.step]).toEqual([2, 'review', undefined, undefined]);
});

it('says what is wrong with a link that is cut, changed, or newer', async () => {
  const link = sample('version-1.link');
  await expect(fromFragment(link.slice(0, -8))).rejects.toThrow(/cut short/);
  await expect(fromFragment(`${link.slice(0, 500)}AAAA${link.slice(504)}`)).rejects.toThrow(/damaged/);
  await expect(fromFragment(link.replace('#w=1.', '#w=2.'))).rejects.toThrow(/newer/);
  expect(() => readStored(sample('version-1.json').replace(/"version": ?1/, '"version": 2'))).toThrow(/newer/);
});
