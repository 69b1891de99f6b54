import { expect, it } from 'vitest';
import { stackLines } from './stackLines';

it("marks the contested lock and no other, and folds neither it nor the app's frame", () => {
  const platform = Array(4).fill('at java.util.A.b(A.java:1)');
  const frames = [
    'at java.lang.Thread.sleep(Native method)',
    '- locked <0x1> (a java.lang.Object)',
    ...platform,
    'at a.Inner.nap(Inner.java:2)',
    ...platform,
    'at a.Outer.run(Outer.java:3)',
    '- locked <0x2> (a java.lang.Object)',
  ];
  const shown = stackLines(frames, 2, ['0x2']).filter(({ isFolded }) => !isFolded);
  expect(shown.map(({ text, mark }) => [frames.indexOf(text), mark])).toEqual([
    [0, undefined],
    [1, undefined],
    [6, 'code'],
    [11, 'code'],
    [12, 'lock'],
  ]);
});
