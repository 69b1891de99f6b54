import { describe, expect, it } from 'vitest';
import { device, workspaceOf } from '../../../../test/device';
import { declares, manifest, setApp, setDevice, uses } from '../../../../test/fixtures';
import { Evaluator } from '../../../workspace/results/evaluate';
import { install, uninstall } from '../../../workspace/examples/example';

const shared = { attributes: 'android:sharedUserId="s.s"' };
const provider = '<application><provider android:name=".P" android:authorities="x;fixed" /></application>';
const pair = (api, a, b, ...actions) =>
  device(api, { a: manifest('a.a', ...[a].flat()), b: manifest('b.b', ...[b].flat()) }, ...actions);
const update = (api, a, b, ...actions) =>
  device(api, { a: manifest('a.a', '', a), b: manifest('a.a', '', b) }, ...actions);
const alike = setApp('b', { signer: 'a.a' });

describe('failures', () => {
  const inGroup = declares('b.P', 'dangerous', 'android:permissionGroup="a.G"');
  const group = '<permission-group android:name="a.G" />';
  const twice = (attribute) =>
    `${uses('INTERNET')}<uses-permission android:name="android.permission.INTERNET" ${attribute} />`;
  it.each([
    [19, declares('x.P'), declares('x.P'), [], null],
    [21, declares('x.P'), declares('x.P'), [], 'INSTALL_FAILED_DUPLICATE_PERMISSION'],
    [21, declares('x.P'), declares('x.P'), [alike], null],
    [21, '', declares('android.permission.INTERNET'), [], null],
    [30, '', inGroup, [], null],
    [31, '', inGroup, [], 'INSTALL_FAILED_BAD_PERMISSION_GROUP'],
    [31, group, inGroup, [alike], null],
    [31, group, group, [], 'INSTALL_FAILED_DUPLICATE_PERMISSION_GROUP'],
    [19, provider, provider, [alike], 'INSTALL_FAILED_CONFLICTING_PROVIDER'],
    [19, ['', shared], ['', shared], [], 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE'],
    [
      19,
      '',
      ['', { attributes: 'android:sharedUserId="android.uid.system"' }],
      [],
      'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE',
    ],
    [28, ['', shared], ['', shared], [alike, setApp('a', { place: 'system/priv-app' })], null],
    [
      35,
      '',
      ['', shared],
      [setApp('b', { signer: 'platform' }), setDevice({ isDebuggable: false })],
      'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID',
    ],
    [34, '', ['', { target: 23 }], [], null],
    [35, '', ['', { target: 23 }], [], 'INSTALL_FAILED_DEPRECATED_SDK_VERSION'],
    [19, '', twice('android:required="false"'), [], 'INSTALL_PARSE_FAILED_MANIFEST_MALFORMED'],
    [21, '', twice('android:required="false"'), [], null],
    [31, '', twice('android:usesPermissionFlags="neverForLocation"'), [], 'INSTALL_PARSE_FAILED_MANIFEST_MALFORMED'],
    [28, '', declares('b.P', 'normal|privileged'), [], 'INSTALL_PARSE_FAILED_MANIFEST_MALFORMED'],
  ])('%#: API %i', async (api, a, b, actions, code) => {
    const result = await pair(api, a, b, ...actions);
    expect([result.error('a.a'), result.error('b.b')]).toEqual([null, code]);
  });

  it('names the other party, and keeps what the package would have got', async () => {
    const { error, uid, gids } = (await pair(30, provider, provider + uses('INTERNET'))).app('b.b');
    expect([error.otherParty, uid, gids]).toEqual(['a.a', null, [3003]]);
  });

  it.each([
    [28, {}, {}, [setApp('b', { signer: 'new' })], 'INSTALL_FAILED_UPDATE_INCOMPATIBLE'],
    [28, {}, {}, [setApp('b', { signer: 'new', pastSigners: ['a.a'] })], null],
    [28, { target: 23 }, { target: 22 }, [], 'INSTALL_FAILED_PERMISSION_MODEL_DOWNGRADE'],
    [
      28,
      { attributes: 'android:versionCode="2"' },
      { attributes: 'android:versionCode="1"' },
      [],
      'INSTALL_FAILED_VERSION_DOWNGRADE',
    ],
    [28, {}, shared, [], 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE'],
    [33, {}, shared, [], 'INSTALL_FAILED_UID_CHANGED'],
  ])('update %#: API %i', async (api, before, after, actions, code) => {
    const result = await update(api, before, after, ...actions);
    expect([result.error('a.a'), result.account('a.a').onDevice]).toEqual([code, 'installed']);
  });
});

describe('uids and settings', () => {
  it('kept data binds the key and the uid', async () => {
    const kept = { type: 'uninstall', package: 'a.a', keepData: true };
    expect((await pair(28, '', '', kept, install('a', 'new'))).error('a.a')).toBe('INSTALL_FAILED_UPDATE_INCOMPATIBLE');
    expect((await pair(28, '', '', kept, install('a'))).app('a.a').uid).toBe(10_000);
  });

  it.each([
    [18, [], 10_000],
    [19, [], 10_002],
    [19, [{ type: 'reboot' }], 10_000],
  ])('on API %i, after %j, a freed uid gives way to %i', async (api, between, uid) => {
    expect((await pair(api, '', '', uninstall('a.a'), ...between, install('a'))).app('a.a').uid).toBe(uid);
  });

  it('a shared uid pools grants, and gives them back with the member that leaves', async () => {
    const members = [
      ['', shared],
      [uses('INTERNET'), shared],
    ];
    expect((await pair(28, ...members, alike)).app('a.a')).toMatchObject({
      gids: [3003],
      packagesInUid: ['a.a', 'b.b'],
    });
    expect((await pair(28, ...members, alike, uninstall('b.b'))).app('a.a').gids).toEqual([]);
  });

  it.each([
    [32, 10_000],
    [33, 10_001],
  ])('on API %i an app that leaves its shared user gets uid %i', async (api, uid) => {
    const leaving = { attributes: `${shared.attributes} android:sharedUserMaxSdkVersion="32"` };
    expect((await pair(api, ['', shared], ['', leaving], alike)).app('b.b').uid).toBe(uid);
  });

  it('uninstalling an updated system app brings the image’s copy back, and no further', async () => {
    const result = await update(
      28,
      { target: 27 },
      { target: 28 },
      setApp('a', { place: 'system/app' }),
      uninstall('a.a'),
      uninstall('a.a'),
    );
    expect([result.app('a.a').app.targetSdk, result.last.refusal]).toEqual([27, 'DELETE_FAILED_INTERNAL_ERROR']);
  });
});

describe('permissions that come and go', () => {
  it('a client loses a permission with its owner, and does not regain it by itself', async () => {
    const apps = [declares('a.P'), uses('a.P')];
    expect((await pair(28, ...apps, install('a'))).state('b.b', 'a.P')).toBe('granted');
    expect((await pair(28, ...apps, uninstall('a.a'))).state('b.b', 'a.P')).toBe('unknown');
    expect((await pair(28, ...apps, uninstall('a.a'), install('a'))).outcome('b.b', 'a.P')).toBe('declared-late');
  });

  it('the order of installs can be changed', async () => {
    expect(
      (await pair(28, uses('b.P'), declares('b.P'), { type: 'set-order', files: ['b', 'a'] })).state('a.a', 'b.P'),
    ).toBe('granted');
  });

  it.each([
    ['a.elsewhere', /No permission tree/],
    ['a.a.tree.FIXED', /non-dynamic/],
  ])('addPermission refuses %s', async (permission, refusal) => {
    const result = await pair(28, `<permission-tree android:name="a.a.tree" />${declares('a.a.tree.FIXED')}`, '', {
      type: 'add-permission',
      package: 'a.a',
      permission,
      level: 'normal',
    });
    expect(result.last.refusal).toMatch(refusal);
  });
});

it('an install gains its uid at stage 4, its permissions at 7 and its gids at 9', async () => {
  const workspace = workspaceOf(19, { a: manifest('a.a', declares('a.P') + uses('a.P', 'INTERNET')) });
  const at = async (stage) => (await new Evaluator().evaluate(workspace, { event: 0, stage })).packages[0].computed;
  const seen = await Promise.all([3, 4, 7, 9].map(at));
  expect(seen.map(({ uid, grants, gids }) => [uid, grants[0].declaredBy, gids])).toEqual([
    [null, null, []],
    [10_000, null, []],
    [10_000, 'a.a', []],
    [10_000, 'a.a', [3003]],
  ]);
});
