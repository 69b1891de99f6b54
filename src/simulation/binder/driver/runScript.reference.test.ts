import { expect, it } from 'vitest';
import { documents, traceOf } from '../../../../test/driverScripts';
import { hasReference, referencePath } from '../../../../test/reference';

it.skipIf(!hasReference)('the random scripts give the traces of the real driver', () => {
  const [scripts, expected] = ['scripts', 'traces'].map((name) =>
    documents(referencePath(`binder-oracle/random/${name}.jsonl`)),
  );
  expect(scripts).toHaveLength(200);
  scripts.forEach((script, index) => expect(traceOf(script)).toEqual(expected[index]));
});
