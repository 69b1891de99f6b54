import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { loadPlatform } from '../../platform/platform';
import { permissionRecipe } from '../permissionRecipe';

async function patchAfter(api, edit) {
  const request = { permission: 'x.y.HELLO', group: 'vendor_hello', gid: 2950, level: 'normal' };
  const recipe = permissionRecipe(await loadPlatform(api), request);
  const files = Object.fromEntries(Object.entries(recipe.files).map(([role, text]) => [role, edit(text)]));
  return { recipe, ...(await (await device(api, files)).query('editedPatch')) };
}

it.each([19, 36])('on API %i, the patch of the untouched files is the recipe’s', async (api) => {
  const { recipe, patch } = await patchAfter(api, (text) => text);
  expect(patch).toBe(recipe.patch);
});

it('holds the user’s names, numbers and attributes, and nothing that is commented out', async () => {
  const { patch } = await patchAfter(36, (text) =>
    text
      .replace('x.y.HELLO', 'x.y.WAVE')
      .replace('2950', '2951')
      .replace('"normal" />', '"signature" android:label="Wave" /><!-- <permission android:name="x.y.OLD" /> -->'),
  );
  expect(patch).toMatch(/android:name="x\.y\.WAVE"\n.*"signature" android:label="Wave" \/>\n/);
  expect(patch).toMatch(/<permission name="x\.y\.WAVE">.*value: 2951/s);
  expect(patch).not.toMatch(/x\.y\.(HELLO|OLD)/);
});

it('says what a patch cannot hold, and what the build would refuse', async () => {
  const { patch, notes } = await patchAfter(36, (text) =>
    text
      .replace('<permission name="x.y.HELLO"', '<permission name="android.permission.READ_LOGS"')
      .replace('2950', '8001'),
  );
  expect(patch).not.toContain('READ_LOGS');
  expect(notes.join()).toMatch(/already maps READ_LOGS.*takes only 2900–2999/);
});
