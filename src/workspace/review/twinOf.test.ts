import { expect, it } from 'vitest';
import { twinOf } from './twinOf';

const NEW = [
  '<manifest>',
  '<uses-permission a:name="a.P" />',
  '<service a:name=".S" />',
  '<permission a:name="a.P" />',
];
const OLD = [
  '<manifest>',
  '<!-- <uses-permission a:name="a.P" /> -->',
  '<permission a:name="a.P" />',
  '<service',
  'a:name="a.b.S" />',
];

it.each([
  ['a request that was only declared, or in a comment', 2, 'absent'],
  ['a class that is written in full, over two lines', 3, { line: 4, endLine: 5 }],
  ['an element that has moved', 4, { line: 3, endLine: 3 }],
])('looks in the other version for %s', (_, line, twin) => {
  expect(twinOf(NEW.join('\n'), line, OLD.join('\n'))).toEqual(twin);
});

it('knows a line by its first word, and does not guess among several', () => {
  expect(twinOf('a.b 1 3003\na.c 2', 1, 'a.c 2\na.b 1 none')).toEqual({ line: 2, endLine: 2 });
  expect(twinOf('<group gid="a" />\n<group gid="b" />', 2, '<group gid="a" />')).toBeUndefined();
});
