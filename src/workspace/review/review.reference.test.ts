import { describe, expect, it } from 'vitest';
import { setApp } from '../../../test/fixtures';
import { hasReference, readReference } from '../../../test/reference';
import { evaluate } from '../results/evaluate';
import { alignSides, reviewOf } from './review';
import { storyOf } from './summary';

async function changesOf(pair, applicationId) {
  const side = async (name) => {
    const file = await readReference(`corpus/manifests/pairs/${pair}/${name}.xml`);
    return { inputs: [file], actions: [setApp(file.path, { applicationId })], isPartial: false };
  };
  const { changes } = await reviewOf(...alignSides(await side('before'), await side('after')));
  return changes.map(({ kind, name }) => `${kind} ${name}`).sort();
}

describe.skipIf(!hasReference)('real changes', () => {
  it('Politedroid raises its target, and neither version installs', async () => {
    const side = async (version) => ({
      inputs: [await readReference(`corpus/apks/apps/com.politedroid_${version}.apk`)],
      actions: [],
    });
    const review = await reviewOf(...alignSides(await side(3), await side(6)));
    expect(storyOf(review).headline).toContain('the target rose from 3 to 21, so it loses 8 implied permissions');
    expect(review.context[0]).toContain('Neither version installs on Android 16');
  });

  it('termux-api gains INTERNET and its gid', async () => {
    expect(await changesOf('termux-api-internet')).toEqual([
      'gid-gained 3003',
      'permission-gained android.permission.INTERNET',
    ]);
  });

  it('termux declares a permission, and exports a service under it', async () => {
    expect(await changesOf('termux-run-command')).toEqual([
      'component-exposed com.termux.app.RunCommand',
      'permission-declared com.termux.permission.RUN_COMMAND',
    ]);
  });

  it('F-Droid renames a permission, and requests it', async () => {
    expect(
      (await changesOf('fdroid-permission-rename', 'org.fdroid.basic')).filter((change) =>
        change.startsWith('permission'),
      ),
    ).toEqual([
      'permission-declared org.fdroid.basic.permission.UPDATE_REPOS',
      'permission-gained org.fdroid.basic.permission.UPDATE_REPOS',
      'permission-undeclared org.fdroid.permission.UPDATE_REPOS',
    ]);
  });

  it("attributes each of F-Droid's merged permissions to the highest file that has it", async () => {
    const inputs = await Promise.all(
      ['flavour-full', 'main', 'lib-database', 'lib-download', 'lib-index'].map((name) =>
        readReference(`corpus/manifests/merge-fdroid/${name}.xml`),
      ),
    );
    const [flavour, main, ...libraries] = inputs.map(({ path }) => path);
    const actions = [
      setApp(flavour, { libraryOf: main, isFlavour: true }),
      ...libraries.map((path) => setApp(path, { libraryOf: main })),
    ];
    const { packages } = await evaluate({ inputs, actions });
    const { requests } = packages[0].computed.app;
    expect([packages.length, new Set(requests.map(({ source }) => source.file)).size > 1]).toEqual([1, true]);
    for (const { name, source, sdk23 } of requests.filter((each) => each.name.startsWith('android.')))
      expect(source.file).toBe(
        inputs.find(({ content }) =>
          content.manifest.requests.some((each) => each.name === name && each.sdk23 === sdk23),
        ).path,
      );
  });
});
