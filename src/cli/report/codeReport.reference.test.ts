import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { opened } from '../../../test/device';
import { setDevice } from '../../../test/fixtures';
import { hasReference, referenceJson, referencePath } from '../../../test/reference';
import { codeJson } from './codeReport';
import { openFile } from '../../formats/intake/openFile';
import { loadSdk } from '../../platform/code/sdk';
import { readAppCode } from '../../workspace/code/readAppCode';

// The reference lists these from memory, and Android's source makes no check in them.
const UNGUARDED = /->(newWakeLock|setDefaults|setVibrate|enableVibration|setVibrationPattern)\(/;
const guardedOf = (calls) => Object.entries(calls).filter(([method]) => !UNGUARDED.test(method));

describe.skipIf(!hasReference)('real APKs', () => {
  it("are reported with dexdump's counts and callers", async () => {
    const truths = referenceJson('code/dex-truth.json').filter(({ npm }) => !npm);
    for (const { path, classes, methodRefs, guardedCalls } of truths) {
      const blob = new Blob([readFileSync(referencePath(path))]);
      const [[file, code]] = await readAppCode(await openFile({ path, blob }));
      const inputs = [{ ...file, facts: { ...file.facts, code } }];
      const [account] = (await opened({ inputs, actions: [setDevice({ api: 36 })] })).code.values();
      const json = codeJson(account);
      expect(json, path).toMatchObject({ classes, methodRefs, errors: [] });
      expect(new Map(json.calls.map(({ api, callers }) => [api, new Set(callers)])), path).toEqual(
        new Map(guardedOf(guardedCalls).map(([method, callers]) => [method, new Set(callers)])),
      );
    }
  });

  it('have a rule for each guarded call, in those that are not at hand too', async () => {
    const sdk = await loadSdk();
    const calls = referenceJson('code/dex-truth.json').flatMap(({ guardedCalls }) => guardedOf(guardedCalls));
    expect(calls.filter(([method]) => !sdk.resolve(method, 36)?.rules.some(({ isHint }) => !isHint))).toEqual([]);
  });
});
