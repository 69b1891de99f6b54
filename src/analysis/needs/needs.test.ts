import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, setApp, uses } from '../../../test/fixtures';
import { groupFindings } from '../groupFindings';

const xml = (text) => text.replace(/ (?=\w+=)/g, ' android:');
const service = (type) => xml(`<application><service name=".Sync" foregroundServiceType="${type}" /></application>`);
const capped = (name, api) => xml(`<uses-permission name="android.permission.${name}" maxSdkVersion="${api}" />`);
const base = uses('FOREGROUND_SERVICE');
const push = xml(
  '<application><service name=".Push" exported="false"><intent-filter><action name="com.google.firebase.MESSAGING_EVENT" /></intent-filter></service></application>',
);
const findingsOf = async (api, target, body) => (await device(api, { a: manifest('a.a', body, { target }) })).findings;

// prettier-ignore
it.each([
  [34, 34, base + service('dataSync'), 'foreground-service-type', 'FOREGROUND_SERVICE_DATA_SYNC'],
  [34, 34, base + service('0x00000002'), 'foreground-service-type', 'FOREGROUND_SERVICE_MEDIA_PLAYBACK'],
  [34, 34, base + uses('FOREGROUND_SERVICE_MICROPHONE') + service('microphone'), 'foreground-service-type', 'RECORD_AUDIO'],
  [30, 30, service('dataSync'), 'foreground-service-permission', 'FOREGROUND_SERVICE"'],
  [34, 34, base + xml('<application><service name=".S" /></application>'), 'foreground-service-untyped', 'foregroundServiceType'],
  [33, 33, uses('READ_EXTERNAL_STORAGE'), 'storage-permission-obsolete', 'READ_MEDIA_IMAGES'],
  [33, 32, uses('READ_MEDIA_AUDIO'), 'media-permission-early', 'READ_EXTERNAL_STORAGE'],
  [34, 34, uses('READ_MEDIA_VISUAL_USER_SELECTED'), 'media-selection-alone', 'READ_MEDIA_IMAGES'],
  [32, 34, uses('READ_MEDIA_IMAGES'), 'release-not-covered', 'READ_EXTERNAL_STORAGE" android:maxSdkVersion="32"'],
  [30, 34, uses('BLUETOOTH_CONNECT'), 'release-not-covered', 'BLUETOOTH" android:maxSdkVersion="30"'],
  [31, 31, capped('BLUETOOTH', 30), 'release-not-covered', 'BLUETOOTH_CONNECT'],
  [31, 31, uses('BLUETOOTH'), 'bluetooth-permission-obsolete', 'BLUETOOTH_CONNECT'],
  [31, 31, uses('BLUETOOTH_SCAN'), 'scan-needs-location', 'neverForLocation'],
  [30, 30, uses('ACCESS_BACKGROUND_LOCATION'), 'background-without-foreground', 'ACCESS_COARSE_LOCATION'],
  [34, 34, uses('android.permission.health.READ_STEPS'), 'health-privacy-activity', 'VIEW_PERMISSION_USAGE'],
  [36, 36, uses('BODY_SENSORS'), 'sensor-permission-obsolete', 'READ_HEART_RATE'],
  [33, 33, push, 'notifications-not-requested', 'POST_NOTIFICATIONS'],
  [33, 33, xml('<application><uses-library name="com.maker.pen" /></application>'), 'missing-library', 'required="false"'],
])('%#: on API %i with target %i, gives the line to add', async (api, target, body, code, line) => {
  expect((await findingsOf(api, target, body))[0]).toMatchObject({ code, snippet: expect.stringContaining(line) });
});

it.each([
  [xml('<application testOnly="true" />'), '', 'INSTALL_FAILED_TEST_ONLY'],
  ['', 'android:requiredSplitTypes="base__abi"', 'INSTALL_FAILED_MISSING_SPLIT'],
  [xml('<permission name="com.android.vending.BILLING" />'), '', 'INSTALL_FAILED_DUPLICATE_PERMISSION'],
  ['', 'updatableSystem="false"', 'all but root'],
])('says what an install of %s%s takes', async (body, attributes, words) => {
  const result = await device(36, { a: manifest('a.a', body, { attributes }) });
  expect([result.error('a.a'), result.findings[0].message]).toEqual([null, expect.stringContaining(words)]);
});

it.each([29, 32, 33, 36])('has no warning for a correct manifest on API %i', async (api) => {
  const body =
    uses(
      'POST_NOTIFICATIONS',
      'READ_MEDIA_IMAGES',
      'BLUETOOTH_CONNECT',
      'ACCESS_FINE_LOCATION',
      'ACCESS_BACKGROUND_LOCATION',
    ) +
    uses('FOREGROUND_SERVICE_LOCATION', 'com.android.vending.BILLING', 'com.maker.launcher.permission.BADGE') +
    capped('READ_EXTERNAL_STORAGE', 32) +
    capped('BLUETOOTH', 30) +
    base +
    service('location|shortService').replace('</app', xml('<uses-library name="org.apache.http.legacy" /></app'));
  expect((await findingsOf(api, 36, body)).filter(({ severity }) => severity !== 'note')).toEqual([]);
});

it('binds only the targets that a rule is for, and notes only what bears on the app', async () => {
  expect(await findingsOf(36, 30, base + uses('BLUETOOTH', 'READ_EXTERNAL_STORAGE') + service('dataSync'))).toEqual([]);
  expect((await findingsOf(18, 18, uses('CAMERA'))).length - (await findingsOf(18, 18, '')).length).toBe(1);
});

it('shows a boot loop as one finding with a list, ahead of a crash', async () => {
  const { findings } = await device(34, {
    a: manifest('a.a', base + service('dataSync')),
    'system/priv-app/B/AndroidManifest.xml': manifest('b.b', uses('REBOOT', 'MASTER_CLEAR')),
    'system/priv-app/C/AndroidManifest.xml': manifest('c.c', uses('REBOOT')),
  });
  const [boot, crash, ...rest] = groupFindings(findings.filter(({ severity }) => severity !== 'note'));
  expect(boot.items.map(({ message }) => message)).toEqual(['b.b: REBOOT', 'b.b: MASTER_CLEAR', 'c.c: REBOOT']);
  expect(boot.snippet.match(/<privapp-permissions /g)).toHaveLength(2);
  expect([boot.breaks.effect, crash.breaks.phrase, rest]).toEqual(['boot', 'will crash when Sync starts', []]);
});

it.each([
  ['android.permission.INTERNT', 'android.permission.INTERNET'],
  ['android.permission.health.READ_STEP', 'android.permission.health.READ_STEPS'],
  ['com.android.vending.BILING', 'com.android.vending.BILLING'],
  ['com.termux.permission.RUN_COMMAND', undefined],
  ['com.android.launcher2.permission.READ_SETTINGS', undefined],
])('for %s suggests %s', async (name, suggestion) => {
  const { account } = await device(36, { a: manifest('a.a', uses(name)) });
  expect(account('a.a').nearestNames.get(name)?.name).toBe(suggestion);
});

it.each([
  ['dataSync|specialUse', '', 'error'],
  ['dataSync|specialUse', uses('FOREGROUND_SERVICE_SPECIAL_USE'), 'warning'],
  ['dataSync|specialUse', uses('FOREGROUND_SERVICE_SPECIAL_USE') + capped('FOREGROUND_SERVICE_DATA_SYNC', 33), 'note'],
  ['dataSync', capped('FOREGROUND_SERVICE_DATA_SYNC', 33), 'error'],
])('%#: a service of type %s is sure to crash only if no type is sound', async (types, body, severity) => {
  expect((await findingsOf(35, 35, base + body + service(types)))[0]).toMatchObject({
    code: 'foreground-service-type',
    severity,
  });
});

it("only warns of a library's service, which the app may never start", async () => {
  const files = { a: manifest('a.a', base, { target: 35 }), lib: manifest('l.l', service('dataSync')) };
  const { findings } = await device(35, files, setApp('lib', { libraryOf: 'a' }));
  expect(findings[0]).toMatchObject({ severity: 'warning', breaks: { phrase: 'may crash when Sync starts' } });
});

it.each([
  [37, uses('android.permission.NOT_YET_KNOWN')],
  [36, uses('POST_PROMOTED_NOTIFICATIONS', 'android.car.permission.CAR_SPEED')],
  [36, uses('android.permission.health.READ_HEART_RATE') + xml('<uses-feature name="android.hardware.type.watch" />')],
])('%#: has no warning for a later release, a car or a watch', async (target, body) => {
  expect((await findingsOf(36, target, body)).filter(({ severity }) => severity !== 'note')).toEqual([]);
});

it('drops a request whose name is a resource', async () => {
  const { account, findings } = await device(34, { a: manifest('a.a', xml('<uses-permission name="@string/p" />')) });
  expect([account('a.a').computed.grants[0].state, findings[0].code]).toEqual(['dropped', 'request-by-resource']);
});

it('does not say that an app which only writes has lost its storage', async () => {
  const [{ code, breaks }] = await findingsOf(36, 36, uses('WRITE_EXTERNAL_STORAGE'));
  expect([code, breaks.phrase]).toEqual(['storage-permission-obsolete', 'cannot ask for WRITE_EXTERNAL_STORAGE']);
});

it.each([
  ['com.maker.se', 'note'],
  ['com.maker.other', 'error'],
])('weighs a mapping with no declaration by whether the image lists its package: %s', async (listed, severity) => {
  const { findings } = await device(34, {
    'vendor/etc/permissions/se.xml': `<permissions><permission name="com.maker.se.USE"><group gid="inet" /></permission>
      <privapp-permissions package="${listed}"><permission name="a.P" /></privapp-permissions></permissions>`,
  });
  expect(findings.find(({ code }) => code === 'dangling-permission').severity).toBe(severity);
});

it('tells one install failure once, with each component at its line', async () => {
  const open = (name) => xml(`\n<service name=".${name}"><intent-filter><action name="a" /></intent-filter></service>`);
  const findings = await findingsOf(34, 34, `<application>${['A', 'B', 'C'].map(open).join('')}</application>`);
  const groups = groupFindings(findings.filter(({ severity }) => severity === 'error'));
  expect(groups).toMatchObject([{ code: 'install-failed', items: [4, 5, 6].map((line) => ({ source: { line } })) }]);
  expect(groups[0].message).toMatch(/targets API 34, .* must state android:exported\. Add /);
});
