import { describe, expect, it } from 'vitest';
import { opened } from '../../../test/device';
import { hasReference, openReference, referenceJson } from '../../../test/reference';

describe.skipIf(!hasReference)('errors from public bug reports', () => {
  it('each get their kind, and name what they must', async () => {
    for (const { file, kinds, mentions } of referenceJson('corpus/errors/expected.json')) {
      const { query } = await opened({ inputs: await openReference(`corpus/errors/${file}`), actions: [] });
      const diagnoses = await query('explain');
      expect([...new Set(diagnoses.map(({ kind }) => kind))], file).toEqual(kinds.slice(0, 1));
      const said = JSON.stringify(diagnoses.map(({ cause, possibilities }) => [cause, possibilities]));
      for (const word of mentions) expect(said, file).toContain(word);
    }
  });
});
