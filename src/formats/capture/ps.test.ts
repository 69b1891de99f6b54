import { expect, it } from 'vitest';
import { readPs } from './ps';

it('names threads whose scheduling policy is blank', () => {
  const text = `USER   PID   TID  PPID S PRI PCY CMD
root     1     1     0 S  19  fg init
system  40    40     1 S  19     keeper
system  40    41     1 S  19     timer thread 0
shell   50    50     1 S  19     sh
`;
  const tasks = readPs({ path: 'ps', text, warn: () => undefined });
  expect(tasks.map(({ name }) => name)).toEqual(['init', 'keeper', 'timer thread 0', 'sh']);
});
