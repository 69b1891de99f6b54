import fc from 'fast-check';
import { expect, it } from 'vitest';
import { device, opened, workspaceOf } from '../../../test/device';
import { declares, manifest, setApp, uses } from '../../../test/fixtures';
import { numberSet } from '../../base/collections';
import { readPackagesList } from '../../formats/device/packages/packagesList';
import { getgrnam } from '../../platform/aids';
import { platformPermission } from '../../platform/names';
import { loadPlatform } from '../../platform/platform';
import { API_LEVELS } from '../../platform/releases';
import { evaluate, Evaluator } from './evaluate';
import { install } from '../examples/example';

const NAMES = ['a.a', 'b.b', 'c.c'];
const PERMISSIONS = ['INTERNET', 'BLUETOOTH', 'WRITE_EXTERNAL_STORAGE', 'READ_LOGS', 'WRITE_MEDIA_STORAGE', 'CAMERA']
  .map(platformPermission)
  .concat('x.OWN');
const GLOBAL_GID = 1007;
const CONFIG = `<permissions><group gid="${GLOBAL_GID}" /><permission name="x.OWN"><group gid="audio" /></permission></permissions>`;

const name = fc.constantFrom(...NAMES);
const app = fc.record({
  requests: fc.subarray(PERMISSIONS),
  isShared: fc.boolean(),
  isOwner: fc.boolean(),
  settings: fc.record({
    signer: fc.constantFrom('one', 'one', 'platform'),
    place: fc.constantFrom('data', 'data', 'system/priv-app'),
  }),
});
const event = fc.oneof(
  name.map((file) => install(file)),
  fc.record({ type: fc.constant('uninstall'), package: name, keepData: fc.boolean() }),
  fc.record({ type: fc.constantFrom('grant', 'revoke'), package: name, permission: fc.constantFrom(...PERMISSIONS) }),
  fc.constantFrom({ type: 'reboot' }, { type: 'add-user' }),
);
const workspaces = fc
  .tuple(fc.constantFrom(...API_LEVELS), fc.tuple(app, app, app), fc.array(event, { maxLength: 8 }))
  .map(([api, apps, events]) => {
    const manifests = apps.map(({ requests, isShared, isOwner }, index) => [
      NAMES[index],
      manifest(NAMES[index], uses(...requests) + (isOwner ? declares('x.OWN') : ''), {
        attributes: isShared ? 'android:sharedUserId="s.s"' : '',
      }),
    ]);
    return workspaceOf(
      api,
      { ...Object.fromEntries(manifests), config: CONFIG },
      ...apps.map(({ settings }, index) => setApp(NAMES[index], settings)),
      ...events,
    );
  });
const installedIn = ({ packages }) =>
  packages.map(({ computed }) => computed).filter(({ presence }) => presence === 'installed');

it('a package’s gids are exactly those of its uid’s grants, plus the global ones', () =>
  fc.assert(
    fc.asyncProperty(workspaces, async (workspace) => {
      const evaluation = await evaluate(workspace);
      const { profile, aids } = await loadPlatform(evaluation.api);
      const mappings = [...profile.mappings, { permission: 'x.OWN', groups: ['audio'] }];
      const installed = installedIn(evaluation);
      for (const { uid, gids } of installed) {
        const held = installed
          .filter((other) => other.uid === uid)
          .flatMap(({ grants }) => grants.filter(({ state }) => state === 'granted').map((grant) => grant.name));
        const groups = mappings
          .filter(({ permission }) => held.includes(permission))
          .flatMap((mapping) => mapping.groups);
        expect(gids).toEqual(numberSet([GLOBAL_GID, ...groups.map((group) => getgrnam(aids, group).id)]));
      }
    }),
  ));

it('a device that is carried on, action by action, is the device that a replay gives', () =>
  fc.assert(
    fc.asyncProperty(workspaces, async (workspace) => {
      const evaluator = new Evaluator();
      for (let done = NAMES.length + 1; done < workspace.actions.length; done++)
        await evaluator.evaluate({ ...workspace, actions: workspace.actions.slice(0, done) });
      expect(await evaluator.evaluate(workspace)).toEqual(await new Evaluator().evaluate(workspace));
    }),
    { numRuns: 40 },
  ));

it('a written packages.list reads back the same', () =>
  fc.assert(
    fc.asyncProperty(workspaces, async (workspace) => {
      const result = await opened({
        ...workspace,
        actions: workspace.actions.filter(({ type }) => type !== 'add-user'),
      });
      const listed = readPackagesList({
        path: 'list',
        text: await result.query('packagesList'),
        warn: expect.unreachable,
      });
      const { api } = result;
      for (const {
        app: { name },
        uid,
        gids,
      } of installedIn(result)) {
        const entry = listed.find((each) => each.name === name);
        if (api <= 16 && uid === 10_000) expect(entry).toBeUndefined();
        else
          expect([entry.uid, entry.gids, entry.columns]).toEqual([
            uid,
            api >= 19 ? gids : null,
            api >= 31 ? 10 : api >= 29 ? 8 : api >= 19 ? 6 : api === 18 ? 5 : 4,
          ]);
      }
    }),
  ));

it.each([
  [30, '3003'],
  [31, '3003,3003'],
])('with two users, API %i lists the gids as %s', async (api, gids) => {
  const { query } = await device(api, { a: manifest('a.a', uses('INTERNET')) }, { type: 'add-user' });
  expect((await query('packagesList')).split(' ')[5]).toBe(gids);
});

it('fills placeholders, and says which it cannot', async () => {
  const files = { a: manifest('a.a', uses('${applicationId}.P', '${OTHER}.P')) };
  const result = await device(34, files);
  expect(result.app('a.a').grants.map(({ name, state }) => [name, state])).toEqual([
    ['a.a.P', 'unknown'],
    ['${OTHER}.P', 'undetermined'],
  ]);
  expect((await device(34, files, { type: 'set-placeholder', name: 'OTHER', value: 'o' })).state('a.a', 'o.P')).toBe(
    'unknown',
  );
});

it.each([
  ['a.a 10001 0 /data/data/a.a default 1028', 19],
  ['a.a 1000 0 /data/user/0/a.a platform:privapp:targetSdkVersion=27 3003', 27],
  ['a.a 10001 0 /data/user/0/a.a default:targetSdkVersion=28 none 0 1', 30],
])('takes the release from the list: %s', async (list, api) => {
  expect((await device(null, { list })).api).toBe(api);
});
