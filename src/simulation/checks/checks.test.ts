import { describe, expect, it } from 'vitest';
import { device } from '../../../test/device';
import { declares, manifest, setApp, uses } from '../../../test/fixtures';

const check = (who, permission, more = {}) => ({
  kind: 'permission',
  who,
  permission,
  form: '',
  enforce: false,
  isRemote: true,
  ...more,
});

describe('checkPermission', () => {
  it.each([
    [28, check('a.a', 'INTERNET'), 'granted'],
    [28, check('a.a', 'CAMERA'), 'denied'],
    [28, check('a.a', ''), 'denied'],
    [28, check('uid:0', 'no.such'), 'granted'],
    [28, check('uid:1000', 'no.such', { form: 'PackageManager' }), 'denied'],
    [22, check('uid:1001000', 'no.such'), 'denied'],
    [23, check('uid:1001000', 'no.such'), 'granted'],
    [28, check('uid:99000', 'INTERNET'), 'denied'],
    [28, check('uid:1013', 'WAKE_LOCK'), 'granted'],
    [17, check('uid:2000', 'SEND_SMS'), 'granted'],
    [18, check('uid:2000', 'SEND_SMS'), 'undetermined'],
    [22, check('a.a', 'ACCESS_COARSE_LOCATION'), 'denied'],
    [23, check('a.a', 'ACCESS_COARSE_LOCATION'), 'granted'],
    [16, check('a.a', 'READ_EXTERNAL_STORAGE'), 'granted'],
    [28, check('a.a', 'INTERNET', { form: 'Calling', isRemote: false }), 'denied'],
    [28, check('a.a', 'INTERNET', { form: 'CallingOrSelf', isRemote: false }), 'granted'],
    [30, check('a.a|:offline', 'INTERNET'), 'denied'],
  ])('API %i, %j: %s', async (api, question, verdict) => {
    const processes =
      '<application><processes><process /><process android:process=":offline"><deny-permission android:name="android.permission.INTERNET" /></process></processes></application>';
    const { ask } = await device(api, { a: manifest('a.a', uses('INTERNET', 'ACCESS_FINE_LOCATION') + processes) });
    expect((await ask(question)).verdict).toBe(verdict);
  });

  it('the enforce form prints the exception, and a denial says what to add', async () => {
    const { ask } = await device(28, { a: manifest('a.a') });
    expect(await ask(check('a.a', 'CAMERA', { form: 'CallingOrSelf', enforce: true }))).toMatchObject({
      printed: 'java.lang.SecurityException: Neither user 10000 nor current process has android.permission.CAMERA.',
      remedies: [{ snippet: uses('CAMERA') }],
    });
  });
});

const SERVER = manifest(
  's.s',
  `${declares('s.OPEN')}${declares('s.OWN', 'signature')}
  <application>
    <activity android:name=".Private" />
    <activity android:name=".Filtered"><intent-filter><action android:name="x" /></intent-filter></activity>
    <service android:name=".Guarded" android:exported="true" android:permission="s.OWN" />
    <receiver android:name=".Open" android:exported="true" android:permission="s.OPEN" />
    <receiver android:name=".Own" android:exported="true" android:permission="s.OWN" />
    <provider android:name=".Data" android:authorities="data" android:exported="true" android:permission="s.OWN">
      <path-permission android:pathPattern="/public/.*" android:readPermission="s.OPEN" />
      <grant-uri-permission android:pathPrefix="/shared" />
    </provider>
    <provider android:name=".Unstated" android:authorities="unstated" />
  </application>`,
);
const FILES = { s: SERVER, c: manifest('c.c', uses('s.OPEN')) };

describe('components', () => {
  it.each([
    ['Private', 'start', '', /starting Intent \{ cmp=s\.s\/\.Private \}.* not exported from uid 10000$/],
    ['Filtered', 'start', '', null],
    ['Guarded', 'start', '', /Not allowed to start service .* without permission s\.OWN$/],
    ['Guarded', 'bind', '', /Not allowed to bind to service/],
    ['Open', 'broadcast', '', null],
    ['Own', 'broadcast', '', /^W BroadcastQueue: .* requires s\.OWN/],
    ['Data', 'read', '/public/1', null],
    ['Data', 'write', '/public/1', /requires s\.OWN/],
    ['Data', 'read', '/other', /requires s\.OWN/],
    ['Unstated', 'read', '/', /not exported from UID 10000/],
  ])('%s, %s %s', async (name, action, path, printed) => {
    const { ask } = await device(28, FILES);
    const question = { kind: 'component', who: 'c.c', package: 's.s', component: `s.s.${name}`, action, path };
    expect(await ask(question)).toMatchObject(
      printed ? { verdict: 'denied', printed: expect.stringMatching(printed) } : { verdict: 'granted' },
    );
    expect((await ask({ ...question, who: 's.s' })).verdict).toBe('granted');
  });

  it('a provider is exported by default for a target below 17', async () => {
    const { ask } = await device(28, FILES, setApp('s', { targetSdk: 16 }));
    expect(
      (
        await ask({
          kind: 'component',
          who: 'c.c',
          package: 's.s',
          component: 's.s.Unstated',
          action: 'read',
          path: '',
        })
      ).verdict,
    ).toBe('granted');
  });
});

describe('URI grants', () => {
  const grant = (uri, more = {}) => ({
    type: 'grant-uri',
    package: 's.s',
    target: 'c.c',
    uri,
    modes: ['read'],
    ...more,
  });
  const mayUse = async ({ ask }, mode) =>
    (await ask({ ...check('c.c', ''), kind: 'uri', uri: 'content://data/shared/1', modes: [mode] })).verdict;

  it.each([
    [grant('file:///sdcard/a'), /Nothing is granted/],
    [grant('content://nobody/1'), /Nothing is granted/],
    [grant('content://data/shared/1', { modes: [] }), /Nothing is granted/],
    [grant('content://unstated/1'), /does not allow granting of Uri permissions/],
    [grant('content://data/other'), /does not allow granting of permission to path/],
    [grant('content://data/shared/1', { package: 'c.c' }), /Uid 10001 does not have permission to uri/],
  ])('refuses %j', async (deed, refusal) => {
    expect((await device(28, FILES, deed)).last.refusal).toMatch(refusal);
  });

  it('records nothing for a target that has access already', async () => {
    expect(await device(28, FILES, grant('content://data/public/1'))).toMatchObject({
      uriGrants: [],
      last: { refusal: undefined },
    });
  });

  it('holds by mode until it is revoked', async () => {
    const granted = await device(28, FILES, grant('content://data/shared/1'));
    const revoked = await device(28, FILES, grant('content://data/shared/1'), {
      type: 'revoke-uri',
      package: 's.s',
      uri: 'content://data/shared/1',
    });
    expect([await mayUse(granted, 'read'), await mayUse(granted, 'write'), await mayUse(revoked, 'read')]).toEqual([
      'granted',
      'denied',
      'denied',
    ]);
  });
});
