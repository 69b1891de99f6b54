import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { opened } from '../../../test/device';
import { EXAMPLES } from '../examples/gallery';
import { readStored } from './readStored';

it('a workspace with every action of the first release gives the same device', async () => {
  const json = readFileSync('test/released/80bcb30/every-action.json', 'utf8');
  const restored = readStored(json);
  expect(restored).toMatchObject({ actions: JSON.parse(json).actions, view: JSON.parse(json).view });
  expect(restored.inputs.filter(({ status }) => status !== 'read')).toEqual([]);

  const { api, app, account, state, users, dynamicPermissions, uriGrants } = await opened(restored);
  const main = 'org.example.main';
  expect({
    api,
    users,
    main: [app(main).uid, app(main).gids, state(main, 'CAMERA'), state(main, 'READ_CONTACTS')],
    placeholder: state(main, 'org.example.owner.USE'),
    firstInstalled: app('org.example.viewer').uid,
    overlaidGids: app('org.example.late').gids,
    uninstalled: account('org.example.gone').onDevice,
    added: dynamicPermissions.map(({ name }) => name),
    shared: uriGrants.map(({ uri }) => uri),
  }).toEqual({
    api: 29,
    users: [0, 10],
    main: [10_500, [3003], 'denied', 'granted'],
    placeholder: 'unknown',
    firstInstalled: 10_000,
    overlaidGids: [1004],
    uninstalled: 'data-kept',
    added: ['org.example.accounts.use.B'],
    shared: ['content://org.example.mail/attachments/2'],
  });
});

it('every example of the first release keeps its address, and that of each step', () => {
  const released = JSON.parse(readFileSync('test/released/80bcb30/example-steps.json', 'utf8'));
  const stepsOf = (id) => EXAMPLES.find((example) => example.id === id)?.steps.length ?? 0;
  expect(Object.entries(released).filter(([id, steps]) => stepsOf(id) < steps)).toEqual([]);
});
