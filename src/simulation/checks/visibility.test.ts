import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { declares, manifest, setApp, uses } from '../../../test/fixtures';

const xml = (text) => text.replace(/ (?=\w+=)/g, ' android:');
const server = (attributes = '') =>
  manifest(
    's.s',
    declares('s.s.USE') +
      xml(`<application ${attributes}>
  <service name=".Api" exported="true"><intent-filter><action name="s.BIND" /></intent-filter></service>
  <service name=".Solo" exported="true" singleUser="true" />
  <activity name=".Web" exported="true">
    <intent-filter><action name="s.VIEW" /><data scheme="https" host="s.example" /></intent-filter>
    <intent-filter><action name="s.SEND" /><data mimeType="image/*" /></intent-filter>
  </activity>
  <receiver name=".Boot" exported="true"><intent-filter><action name="android.intent.action.BOOT_COMPLETED" /></intent-filter></receiver>
  <provider name=".Open" authorities="s.open" exported="true" />
  <provider name=".Shut" authorities="s.shut" exported="false" grantUriPermissions="true" />
  <library name="s.lib" />
</application>`),
  );
const queries = (text) => xml(`<queries>${text}</queries>`);
const intent = (action, more = '') => queries(`<intent><action name="${action}" />${more}</intent>`);
const question = (component, action, who = 'c.c') => ({
  kind: 'component',
  who,
  package: 's.s',
  component: `s.s.${component}`,
  action,
  path: '',
});
const gateOf = ({ verdict, gates }) => gates.find((gate) => gate.verdict === 'denied')?.kind ?? verdict;

// prettier-ignore
it.each([
  [29, 30, '', 'granted'],
  [30, 29, '', 'granted'],
  [30, 30, '', 'visibility'],
  [30, 30, uses('QUERY_ALL_PACKAGES'), 'granted'],
  [30, 30, queries('<package name="s.s" />'), 'granted'],
  [30, 30, queries('<provider authorities="x;s.open" />'), 'granted'],
  [30, 30, queries('<provider authorities="s.shut" />'), 'visibility'],
  [30, 30, intent('s.BIND'), 'granted'],
  [30, 30, intent('s.BIND', '<category name="c" />'), 'visibility'],
  [30, 30, intent('s.VIEW'), 'visibility'],
  [30, 30, intent('s.VIEW', '<data scheme="https" />'), 'visibility'],
  [30, 30, intent('s.VIEW', '<data scheme="https" host="*" />'), 'granted'],
  [30, 30, intent('s.SEND', '<data mimeType="image/png" />'), 'granted'],
  [30, 30, intent('s.SEND', '<data mimeType="text/*" />'), 'visibility'],
  [30, 30, intent('android.intent.action.BOOT_COMPLETED'), 'undetermined'],
  [31, 31, xml('<application><uses-library name="s.lib" /></application>'), 'granted'],
  [33, 33, uses('s.s.USE'), 'visibility'],
  [34, 34, uses('s.s.USE'), 'granted'],
])('%#: a bind on API %i with target %i and %s', async (api, target, body, expected) => {
  const { ask } = await device(api, { s: server(), c: manifest('c.c', body, { target }) });
  expect(gateOf(await ask(question('Api', 'bind')))).toBe(expected);
});

it('hides services and providers, not activities, and gives the lines to add', async () => {
  const { ask } = await device(33, { s: server(), c: manifest('c.c') });
  expect(gateOf(await ask(question('Web', 'start')))).toBe('granted');
  const read = await ask(question('Open', 'read'));
  expect([read.printed, read.remedies[0].snippet]).toEqual([
    expect.stringContaining('Failed to find provider info for s.open'),
    expect.stringContaining('<package android:name="s.s" />'),
  ]);
});

it('honours forceQueryable only on the system image', async () => {
  const files = { s: server('forceQueryable="true"'), c: manifest('c.c') };
  const bind = async (name, ...actions) =>
    gateOf(await (await device(33, files, ...actions)).ask(question(name, 'bind')));
  const preloaded = setApp('s', { place: 'system/app' });
  expect([await bind('Api'), await bind('Api', preloaded), await bind('Solo', preloaded)]).toEqual([
    'visibility',
    'granted',
    'exported',
  ]);
});

it('keeps uid 1000 out of an unexported provider, and from granting a URI', async () => {
  const files = { s: server(), c: manifest('c.c', '', { attributes: 'android:sharedUserId="android.uid.system"' }) };
  const deed = { type: 'grant-uri', package: 'c.c', target: 's.s', uri: 'content://s.shut/a', modes: ['read'] };
  const { ask, last } = await device(33, files, setApp('c', { signer: 'platform' }), deed);
  expect(gateOf(await ask(question('Shut', 'read')))).toBe('exported');
  expect(gateOf(await ask(question('Shut', 'read', 'uid:0')))).toBe('granted');
  expect(last.why[0].text).toMatch(/Uid 1000 may not grant/);
});
