import { expect, test } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { flagsOf, resultOf } from '../../test/released/commandLine.js';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const executable = read('package.json').bin.sandglass;
const { flags, runs } = read('test/released/80bcb30/command-line.json');
const missing = (released, now) => released.filter((item) => !now.includes(item));

test('every released command keeps its flags', () => {
  for (const [command, released] of Object.entries(flags))
    expect(missing(released, flagsOf(executable, command)), command).toEqual([]);
});

test('every released JSON field keeps its name and type, and every run its exit status', () => {
  for (const [line, released] of Object.entries(runs)) {
    const { status, fields } = resultOf(executable, line);
    // A field that was null in the recording may have a value now.
    const now = fields.flatMap((field) => [field, field.replace(/: \w+$/, '')]);
    expect
      .soft({ status, missing: missing(released.fields, now) }, line)
      .toEqual({ status: released.status, missing: [] });
  }
});
