import { expect, it } from 'vitest';
import { dexOf } from '../../../../test/dex';
import { zipOf } from '../../../../test/packages';
import { sourceOf } from '../../../base/byteSource';
import { loadSdk } from '../../../platform/code/sdk';
import { openZip } from '../../containers/zip';
import { readCode } from './readCode';

const VIBRATE = 'Landroid/os/Vibrator;->vibrate(J)V';
const STICKY = '->sendStickyBroadcast(Landroid/content/Intent;)V';
const sought = (await loadSdk()).sought();
const read = async (...archives) =>
  readCode(await Promise.all(archives.map((files) => openZip(sourceOf(zipOf(files))))), sought);
const caller = (...steps) => dexOf({ 'La/Caller;': { 'run()V': steps } });

it.each(['035', '037', '038', '039', '040', '041'])('reads version %s', async (version) => {
  const code = await read({ 'classes.dex': dexOf({ 'La/B;': { 'c(I)V': [VIBRATE], 'd()V': [] } }, version) });
  expect(code).toMatchObject({ classes: 1, methodRefs: 3, calls: [[VIBRATE, ['La/B;->c(I)V']]], faults: [] });
});

it("resolves a call through the app's classes, across files and splits, and stops at an override", async () => {
  const { calls } = await read(
    {
      'classes.dex': caller(`La/Screen;${STICKY}`),
      'classes2.dex': dexOf({ 'La/Other;': { 'run()V': [`La/Own;${STICKY}`] } }),
    },
    {
      'feature/dex/classes.dex': dexOf({
        'La/Screen;': { parent: 'La/Base;' },
        'La/Base;': { parent: 'Landroid/app/Activity;' },
        'La/Own;': { parent: 'La/Base;', [STICKY.slice(2)]: [] },
      }),
    },
  );
  expect(calls).toEqual([[`Landroid/app/Activity;${STICKY}`, ['La/Caller;->run()V']]]);
});

it('takes no operand or table for an instruction', async () => {
  // Method 1 is the guarded one, and 0x71 invokes. A wide constant and an array's data hold those very units.
  const lookAlikes = [
    [0x18, 0x71, 1, 0x71, 1],
    [0x0300, 2, 3, 0, 0x71, 1, 0],
    [0x0100, 1, 0x71, 1, 0x71, 1],
  ];
  const { calls } = await read({
    'classes.dex': dexOf({ 'La/B;': { 'data()V': lookAlikes }, 'Lz/Z;': { 'real()V': [VIBRATE] } }),
  });
  expect(calls).toEqual([[VIBRATE, ['Lz/Z;->real()V']]]);
});

it("finds URIs, actions and a contract's fields, and no other text", async () => {
  const field = 'Landroid/provider/CallLog$Calls;->CONTENT_URI';
  const { names } = await read({
    'classes.dex': caller('content://sms/inbox', 'android.intent.action.CALL', field, 'content://own/secret'),
  });
  expect(names.filter(([, callers]) => callers.length > 0).map(([name]) => name)).toEqual([
    field,
    'android.intent.action.CALL',
    'content://sms/inbox',
  ]);
  expect(JSON.stringify(names)).not.toContain('secret');
});

it('loses only the calls of a damaged file', async () => {
  const code = await read({ 'classes.dex': caller(VIBRATE).slice(0, 130), 'classes2.dex': caller(VIBRATE) });
  expect(code.faults).toEqual([expect.stringContaining('classes.dex is cut short')]);
  expect(code.calls).toHaveLength(1);
});
