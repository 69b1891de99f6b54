import { expect, it } from 'vitest';
import { readText } from '../../intake/readText';

const read = (text) => readText('list', text);

it.each([
  ['a.b 10001 0 /data/data/a.b', { columns: 4, gids: null }],
  ['a.b 10001 1 /data/data/a.b release', { debuggable: true, seinfo: { signer: 'release' }, gids: null }],
  ['a.b   10001 0  /data/data/a.b default   none', { gids: [] }],
  [
    'a.b 1000 0 /data/user/0/a.b platform:privapp:targetSdkVersion=29 3003,1065 0 29',
    { seinfo: { privileged: true, targetSdk: 29 }, gids: [3003, 1065] },
  ],
  [
    'a.b 10001 0 /data/user/0/a.b default:targetSdkVersion=35:partition=product 3003 0 1 1 @product later',
    { columns: 11, installer: '@product', seinfo: { partition: 'product' } },
  ],
])('reads %s', (line, expected) => {
  expect(read(line).content.packages).toMatchObject([expected]);
});

it('reports a damaged line and keeps the rest', () => {
  const { content, warnings } = read(
    'a.b 10001 0 /data/data/a.b default 3003\nc.d 1x 0 /data/data/c.d default none\ne.f 10003 0 /data/data/e.f default none',
  );
  expect(content.packages.map(({ name }) => name)).toEqual(['a.b', 'e.f']);
  expect(warnings).toMatchObject([{ line: 2, cause: 'The uid "1x" is not a number.' }]);
});
