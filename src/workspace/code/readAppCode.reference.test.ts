import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasReference, referenceJson, referencePath } from '../../../test/reference';
import { openFile } from '../../formats/intake/openFile';
import { loadSdk } from '../../platform/code/sdk';
import { readAppCode } from './readAppCode';

describe.skipIf(!hasReference)('real APKs', () => {
  it("have dexdump's counts and callers", async () => {
    const sdk = await loadSdk();
    for (const { path, classes, methodRefs, guardedCalls } of referenceJson('code/dex-truth.json').filter(
      ({ npm }) => !npm,
    )) {
      const [code] = (
        await readAppCode(await openFile({ path, blob: new Blob([readFileSync(referencePath(path))]) }))
      ).values();
      expect(code, path).toMatchObject({ classes, methodRefs, faults: [] });
      for (const [method, callers] of Object.entries(guardedCalls)) {
        const ours = code.calls.flatMap(([reference, own]) =>
          sdk.resolve(reference, 36)?.method === method ? own : [],
        );
        expect(new Set(ours), method).toEqual(new Set(callers));
      }
    }
  });
});
