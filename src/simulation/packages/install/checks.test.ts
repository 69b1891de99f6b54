import { describe, expect, it } from 'vitest';
import { device, deviceOf, opened, workspaceOf } from '../../../../test/device';
import { declares, manifest, setApp, setDevice, uses } from '../../../../test/fixtures';
import { membersOf, zipOf } from '../../../../test/packages';

const MALFORMED = 'INSTALL_PARSE_FAILED_MANIFEST_MALFORMED';
const INVALID = 'INSTALL_FAILED_INVALID_APK';
const INTERNAL = 'INSTALL_FAILED_INTERNAL_ERROR';
const xml = (text) => text.replace(/ (?=\w+=)/g, ' android:');
const inApp = (text, attributes = '') => xml(`<application ${attributes}>${text}</application>`);
const inFilter = (text) =>
  inApp(`<activity name=".A" exported="true"><intent-filter>${text}</intent-filter></activity>`);
const queried = (text) => xml(`<queries>${text}</queries>`);
const app = (api, body, options = {}, ...actions) =>
  device(api, { a: manifest('a.a', body, { target: api, ...options }) }, ...actions);

describe('the parser', () => {
  // The first release that refuses it, or null if all do.
  // prettier-ignore
  it.each([
    [null, inApp('<service />')],
    [null, inApp('', 'name=""')],
    [null, inApp('<provider name=".P" />')],
    [null, inApp('<provider name=".P" authorities="" />')],
    [null, inApp('<activity-alias name=".B" />')],
    [null, inApp('<activity-alias name=".B" targetActivity=".A" /><activity name=".A" />')],
    [null, inApp('<meta-data name="key" />')],
    [null, inApp('<service name=".S" process="worker" />')],
    [null, inApp('<service name=".S" process=":1st" />')],
    [null, inApp('<activity name=".A" taskAffinity=":" />')],
    [null, inFilter('<action />')],
    [null, inFilter('<action name="a" /><data mimeType="image" />')],
    [null, xml('<permission-tree name="a.tree" />')],
    [null, xml('<permission />')],
    [null, xml('<instrumentation />')],
    [null, xml('<overlay targetPackage="b.b" priority="10000" />')],
    [21, xml('<key-sets><upgrade-key-set name="next" /></key-sets>')],
    [26, inApp('<uses-static-library name="l" version="1" />')],
    [27, inApp('', 'classLoader="a.Loader"')],
    [28, inApp('<receiver name=".R" />', 'cantSaveState="true"')],
    [30, inFilter('<action name="" />')],
    [30, queried('<package />')],
    [30, queried('<provider />')],
    [30, queried('<intent><category name="c" /></intent>')],
    [30, queried('<intent><action name="a" /><action name="b" /></intent>')],
    [30, queried('<intent><data scheme="a" /><data scheme="b" /></intent>')],
    [30, xml('<attribution tag="t" />')],
    [30, xml(`<attribution tag="${'t'.repeat(51)}" label="@string/l" />`)],
    [30, inApp('<processes><process /><process /></processes>')],
    [31, inApp('<property name="key" />')],
    [31, inApp('<service name=".S"><intent-filter /></service>')],
    [31, xml('<uses-permission name="a.P"><required-feature /></uses-permission>')],
    [33, declares('a.a.P') + declares('a.a.P', 'signature')],
    [33, inApp('<sdk-library name="l" />')],
    [34, inApp('<activity name=".A" requiredDisplayCategory="a-b" />')],
  ])('%#: from API %s refuses %s', async (first, body) => {
    expect((await app(first ?? 30, body)).error('a.a')).toBe(MALFORMED);
    if (first) expect((await app(first - 1, body)).error('a.a')).toBeNull();
  });

  it.each([
    inApp('<activity name=".A" taskAffinity="" process=":ui" /><activity-alias name=".B" targetActivity="a.a.A" />'),
    inApp('<meta-data name="k" value="" /><service name=".S" process="${process}" />'),
    inApp('<provider name="lib.P" />').replace('" />', '" tools:node="remove" />'),
    inApp('<receiver name=".R"><intent-filter /></receiver>'),
    inApp('') + inApp('<provider name=".P" authorities="x" /><activity-alias name=".B" targetActivity=".Gone" />'),
    declares('a.a.P', 'signature|privileged') + declares('a.a.P', 'signatureOrSystem'),
  ])('accepts %s', async (body) => {
    expect((await app(34, body)).error('a.a')).toBeNull();
  });

  it('leaves to the build what a library may supply to a source manifest', async () => {
    const body = inApp('<provider name="lib.P" /><activity-alias name=".B" targetActivity="lib.A" />');
    expect((await app(34, body, { target: null })).error('a.a')).toBeNull();
    expect((await app(34, body, { attributes: 'tools:ignore="x"' })).error('a.a')).toBeNull();
  });

  it.each([
    ['single', {}, 'INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME'],
    ['my-app.a', {}, 'INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME'],
    ['a.a', { attributes: 'android:sharedUserId="team"' }, 'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID'],
    ['a.a', { target: 'Tiramisu' }, 'INSTALL_FAILED_OLDER_SDK'],
  ])('checks the names in %s %j', async (name, options, code) => {
    expect((await device(34, { a: manifest(name, '', { target: 34, ...options }) })).error(name)).toBe(code);
  });

  it.each([
    [33, xml('<uses-permission name="android.permission.INTERNET" maxSdkVersion="0" />'), 'granted'],
    [34, xml('<uses-permission name="android.permission.INTERNET" maxSdkVersion="0" />'), 'dropped'],
    [
      31,
      xml('<uses-permission name="android.permission.INTERNET"><required-feature name="f" /></uses-permission>'),
      'undetermined',
    ],
    [33, uses('a.a.P') + declares('a.a.P', 'normal', 'android:maxSdkVersion="30"'), 'granted'],
    [34, uses('a.a.P') + declares('a.a.P', 'normal', 'android:maxSdkVersion="30"'), 'unknown'],
  ])('on API %i reads the limit in %s', async (api, body, state) => {
    expect((await app(api, body)).app('a.a').grants[0].state).toBe(state);
  });
});

describe('versions and keys', () => {
  it.each([
    [29, MALFORMED],
    [33, null],
    [34, 'INSTALL_FAILED_OLDER_SDK'],
  ])('API 33 meets an extension of API %i', async (level, code) => {
    const body = xml(
      `<uses-sdk targetSdkVersion="33"><extension-sdk sdkVersion="${level}" minExtensionVersion="1" /></uses-sdk>`,
    );
    expect((await app(33, body, { target: null })).error('a.a')).toBe(code);
  });

  it('ranks versionCodeMajor above versionCode', async () => {
    const [a, b] = [' versionCode="1" versionCodeMajor="1"', ' versionCode="9"'].map((text) =>
      manifest('a.a', '', { attributes: xml(text) }),
    );
    expect((await device(28, { a, b })).error('a.a')).toBe('INSTALL_FAILED_VERSION_DOWNGRADE');
    expect((await device(28, { b, a })).error('a.a')).toBeNull();
  });

  it('grants to a certificate that knownCerts names', async () => {
    const [{ computed }] = (await deviceOf(31, { 'r.apk': 'remote.apk' })).packages;
    const { name } = computed.grants.find((grant) => !grant.name.startsWith('android.'));
    const stateWith = async (digest) => {
      const owner = manifest('o.o', declares(name, 'signature|knownSigner', `android:knownCerts="${digest}"`));
      return (await deviceOf(31, { 'o.xml': owner, 'r.apk': 'remote.apk' })).state(computed.app.name, name);
    };
    const digest = computed.app.signature.certificates[0].sha256.toUpperCase();
    expect([await stateWith(digest), await stateWith('00')]).toEqual(['granted', 'denied']);
  });
});

describe('the scan', () => {
  const shared = { attributes: 'android:sharedUserId="s.s"' };
  const instant = setApp('a', { traits: ['instant'] });
  const library = '<static-library name="l" version="1" />';
  // prettier-ignore
  it.each([
    [30, inApp('<processes><process /></processes><service name=".S" process=":x" />'), {}, [], 'INSTALL_FAILED_PROCESS_NOT_DEFINED'],
    [30, inApp('<processes><process process=":x" /></processes>'), {}, [], 'INSTALL_FAILED_PROCESS_NOT_DEFINED'],
    [30, inApp(library), {}, [], null],
    [30, inApp(`${library}<service name=".S" />`), {}, [], INTERNAL],
    [30, inApp(library), { target: 25 }, [], INTERNAL],
    [30, inApp(library), shared, [], 'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID'],
    [30, xml('<overlay targetPackage="android" />'), {}, [], INTERNAL],
    [30, xml('<overlay targetPackage="android" targetName="Theme" />'), {}, [], null],
    [30, xml('<overlay targetPackage="android" targetName="Theme" />'), { target: 28 }, [], INTERNAL],
    [30, '', { target: 25 }, [instant], 'INSTALL_FAILED_INSTANT_APP_INVALID'],
    [31, '', shared, [instant], 'INSTALL_FAILED_SESSION_INVALID'],
    [35, inApp('', 'testOnly="true"'), { target: 21 }, [], null],
  ])('%#: API %i, %s', async (api, body, options, actions, code) => {
    expect((await app(api, body, options, ...actions)).error('a.a')).toBe(code);
  });

  it.each([
    [inApp('', 'persistent="true"'), ''],
    ['', 'updatableSystem="false"'],
  ])('does not update a system app with %s%s', async (body, attributes) => {
    const result = await device(35, {
      'system/app/A/AndroidManifest.xml': manifest('a.a', body, { attributes }),
      b: manifest('a.a'),
    });
    expect(result.error('a.a')).toBe(INVALID);
  });

  it('makes a system app privileged through its shared user', async () => {
    const files = {
      'system/priv-app/A/AndroidManifest.xml': manifest('a.a', '', shared),
      'system/app/B/AndroidManifest.xml': manifest('b.b', uses('REBOOT'), shared),
    };
    const alike = setApp('system/app/B/AndroidManifest.xml', { signer: 'a.a' });
    expect((await device(28, files, alike)).bootFailure.exception).toContain('b.b: android.permission.REBOOT');
    expect((await device(27, files, alike)).outcome('b.b', 'REBOOT')).toBe('needs-privilege');
  });

  it('keeps to a deny entry from Android 12, even when it only logs', async () => {
    const list =
      '<permissions><privapp-permissions package="a.a"><deny-permission name="android.permission.REBOOT" /></privapp-permissions></permissions>';
    const files = { 'system/priv-app/A/AndroidManifest.xml': manifest('a.a', uses('REBOOT')), list };
    const stateOn = async (api) =>
      (await device(api, files, setDevice({ allowlistMode: 'log' }))).state('a.a', 'REBOOT');
    expect([await stateOn(30), await stateOn(31)]).toEqual(['granted', 'denied']);
  });

  it('does not let an update make a permission dangerous, until the next boot', async () => {
    const files = {
      a: manifest('a.a', declares('a.a.P')),
      b: manifest('a.a', uses('a.a.P') + declares('a.a.P', 'dangerous')),
    };
    const levelAfter = async (...actions) =>
      (await device(34, files, ...actions)).grant('a.a', 'a.a.P').protectionLevel;
    expect([await levelAfter(), await levelAfter({ type: 'reboot' })]).toEqual(['normal', 'dangerous']);
  });

  it('from Android 15 gives no gid for a permission that an installed app declares', async () => {
    const config = '<permissions><permission name="a.a.P"><group gid="log" /></permission></permissions>';
    const files = { a: manifest('a.a', uses('a.a.P') + declares('a.a.P')), config };
    expect((await device(35, files)).app('a.a').gids).toEqual([]);
    expect((await device(35, files, setApp('a', { place: 'system/app' }))).app('a.a').gids).toEqual([1007]);
  });
});

describe('an APK', () => {
  const asApk = (api, texts, layout = []) => {
    const { inputs, actions } = workspaceOf(api, texts);
    return opened({ inputs: inputs.map((file) => ({ ...file, facts: { form: 'apk', layout } })), actions });
  };
  it.each([
    [30, '', [], MALFORMED],
    [29, '', [], null],
    [30, inApp(''), ['unaligned-resources'], 'INSTALL_PARSE_FAILED_RESOURCES_ARSC_COMPRESSED'],
    [29, inApp(''), ['packed-resources'], null],
    [30, inApp(''), ['packed-libraries', 'packed-dex'], null],
    [30, inApp('', 'extractNativeLibs="false"'), ['packed-libraries'], INVALID],
    [30, inApp('', 'useEmbeddedDex="true"'), ['packed-dex'], INVALID],
  ])('%#: with target %i, %s and %j', async (target, body, layout, code) => {
    expect((await asApk(30, { a: manifest('a.a', body, { target }) }, layout)).error('a.a')).toBe(code);
  });

  it('needs its splits to be of one version', async () => {
    const part = (attributes) => manifest('a.a', inApp(''), { target: 30, attributes });
    const result = await asApk(30, {
      a: part('android:versionCode="2"'),
      b: part('split="x" android:versionCode="1"'),
    });
    expect(result.error('a.a')).toBe(INVALID);
  });

  it('is seen to have been zipped anew', async () => {
    const { workspace } = await deviceOf(30, {
      'a.apk': zipOf({ ...membersOf('radio.apk'), 'lib/x86/liba.so': 'x'.repeat(99) }),
    });
    expect(workspace.inputs[0].facts.layout).toEqual(expect.arrayContaining(['packed-resources', 'packed-libraries']));
  });
});

describe('what changed between releases', () => {
  it.each([
    ['normal|appop', [MALFORMED, null]],
    ['normal|instant|development', [null, MALFORMED]],
  ])('takes the level %s on only one of Android 11 and 12', async (level, errors) => {
    const body = xml(`<permission name="a.P" protectionLevel="${level}" />`);
    expect([(await app(30, body)).error('a.a'), (await app(31, body)).error('a.a')]).toEqual(errors);
  });

  it('skips an app with install constraints from Android 13', async () => {
    const body = xml('<install-constraints><fingerprint-prefix value="maker/" /></install-constraints>');
    expect((await app(32, body)).error('a.a')).toBeNull();
    expect((await app(33, body)).error('a.a')).toBe('INSTALL_PARSE_FAILED_SKIPPED');
  });

  it('shortens the longest name in Android 12', async () => {
    const attributes = `android:sharedUserId="a.${'b'.repeat(230)}"`;
    expect((await app(30, '', { attributes })).error('a.a')).toBeNull();
    expect((await app(31, '', { attributes })).error('a.a')).toBe('INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID');
  });
});
