import { openAsBlob } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { opened } from '../../../test/device';
import { hasReference, referenceJson } from '../../../test/reference';
import { referencePath } from '../../../test/referencePaths';
import { openFile } from '../../formats/intake/openFile';

describe.skipIf(!hasReference)('errors from public bug reports', () => {
  it('each get their kind, and name what they must', async () => {
    for (const { file, kinds, mentions } of referenceJson('corpus/errors/expected.json')) {
      const { query } = await opened({
        inputs: (
          await openFile({
            path: file,
            blob: await openAsBlob(referencePath(`corpus/errors/${file}`)),
            wantsLogs: true,
          })
        ).map((each) => each.file),
        actions: [],
      });
      const diagnoses = await query('explain');
      expect([...new Set(diagnoses.map(({ kind }) => kind))], file).toEqual(kinds.slice(0, 1));
      const said = JSON.stringify(diagnoses.map(({ cause, possibilities }) => [cause, possibilities]));
      for (const word of mentions) expect(said, file).toContain(word);
    }
  });
});
