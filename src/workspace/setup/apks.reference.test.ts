import { describe, expect, it } from 'vitest';
import { setDevice } from '../../../test/fixtures';
import { hasReference, openReference, referenceJson } from '../../../test/reference';
import { evaluate } from '../results/evaluate';

const expected = referenceJson('corpus/apks/expected.json');
const singles = Object.entries(expected).filter(([path]) => path.endsWith('.apk'));

async function report(path, api) {
  const inputs = await openReference(`corpus/apks/${path}`);
  return { inputs, ...(await evaluate({ inputs, actions: [setDevice({ api })] })) };
}

const digests = ({ state, certificates }) => (state === 'verified' ? certificates.map(({ sha256 }) => sha256) : []);

describe.skipIf(!hasReference)('real APKs', () => {
  it.each(singles)('%s', async (path, wanted) => {
    const { packages, inputs } = await report(path, path.includes('v31') ? 33 : 28);
    const { app } = packages[0].computed;
    expect(inputs[0].warnings.length).toBeLessThanOrEqual(wanted.notes ? 1 : 0);
    expect([app.name, Number(app.versionCode), app.minSdk ?? null]).toEqual([
      wanted.package,
      wanted.versionCode,
      wanted.minSdk,
    ]);
    expect(app.targetSdk).toBe(wanted.targetSdk ?? wanted.minSdk ?? 1);
    expect(app.requests.map(({ name }) => name)).toEqual(wanted.requestedPermissions.map(({ name }) => name));
    expect(app.permissions.map(({ name }) => name)).toEqual(wanted.declaredPermissions.map(({ name }) => name));
    expect(app.components).toHaveLength(Object.values(wanted.components).reduce((a, b) => a + b));
    if (wanted.label) expect(app.label).toBe(wanted.label);
    expect(app.signature.state).toBe(wanted.verifies ? 'verified' : 'failed');
    expect(digests(app.signature)).toEqual(wanted.signerSha256);
    if (wanted.verifies) expect(app.signature.scheme).toBe(wanted.schemes.at(-1));
  });

  it.each(singles.filter(([path]) => /v[23]-only/.test(path)))(
    '%s fails on a release that knows only v1',
    async (path) => {
      expect((await report(path, 23)).packages[0].computed.error.code).toBe('INSTALL_PARSE_FAILED_NO_CERTIFICATES');
    },
  );

  it('takes the original key below the level that a v3.1 rotation is for', async () => {
    const path = 'signing/v31-rsa-2048_2-tgt-33-1-tgt-28.apk';
    const original = expected[path].apksig14.v3Signers.find(({ maxSdk }) => maxSdk === 32).sha256;
    expect(digests((await report(path, 32)).packages[0].computed.app.signature)).toEqual([original]);
  });

  it('reads a split set as one package', async () => {
    const path = 'bundles/dynamicfeatures-ondemand.apks';
    const { packages } = await report(path, 28);
    const base = expected[path].entries['base.apk'];
    expect(packages.map(({ name }) => name)).toEqual([base.package]);
    expect(digests(packages[0].computed.app.signature)).toEqual(base.signerSha256);
  });

  it("reads a bundle's modules, and finds that its JAR signature fails", async () => {
    const path = 'bundles/install-time-permanent-modules.aab';
    const { packages, inputs } = await report(path, 28);
    const { app, error } = packages[0].computed;
    expect([inputs.length, packages.length, app.name, app.targetSdk, app.label, error]).toEqual([
      4,
      1,
      expected[path].modules.base.package,
      28,
      'On Demand Sample',
      null,
    ]);
    expect(app.signature.fault.cause).toContain('BundleConfig.pb');
    expect(app.signature.certificates.map(({ sha256 }) => sha256)).toEqual(expected[path].claimedSignerSha256);
  });
});
