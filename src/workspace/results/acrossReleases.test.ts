import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';

it('answers for each release from the minimum, with the target held still', async () => {
  const service = '<application><service android:name=".S" android:foregroundServiceType="dataSync" /></application>';
  const body = `<uses-sdk android:minSdkVersion="32" android:targetSdkVersion="@integer/target" />${uses('POST_NOTIFICATIONS', 'FOREGROUND_SERVICE')}${service}`;
  const { query, workspace } = await device(34, { a: manifest('a.a', body) });
  const { columns, pins } = await query('acrossReleases', workspace.actions, 'a.a');
  expect(
    columns.map(({ api, answers, problem }) => [
      api,
      answers.get('android.permission.POST_NOTIFICATIONS').obtainedBy,
      problem?.breaks.effect,
    ]),
  ).toEqual([
    [32, 'absent', undefined],
    [33, 'prompt', undefined],
    [34, 'prompt', 'crash'],
    [35, 'prompt', 'crash'],
    [36, 'prompt', 'crash'],
  ]);
  expect(pins).toEqual([{ type: 'set-app', file: 'a', changes: { targetSdk: 34 } }]);
});
