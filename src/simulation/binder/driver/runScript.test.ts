import { expect, it } from 'vitest';
import { documents, traceOf } from '../../../../test/driverScripts';

const recording = (name) => documents(new URL(`recordings/${name}.jsonl`, import.meta.url));

const traces = recording('traces');

it.each(recording('scripts'))('$name gives the trace of the real driver', (script) => {
  expect(traceOf(script)).toEqual(traces.find(({ name }) => name === script.name));
});

it('names the step that uses a process which is not open', () => {
  expect(() => traceOf({ name: 'x', steps: [{ op: 'version', thread: 'a.main' }] })).toThrow(/^Step 1: No process a/);
});
