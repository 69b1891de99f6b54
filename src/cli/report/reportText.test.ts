import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { device } from '../../../test/device';
import { drawn, WINDOW } from '../../../test/graph';
import { reportText } from './reportText';

it('opens on the verdict, and lists the permissions in the graph’s order', async () => {
  const hike = await device(36, { 'a.xml': readFileSync('public/examples/hike/AndroidManifest.xml', 'utf8') });
  const text = [...reportText(hike)].join('\n');
  expect(text).toMatch(
    /^Android 16.*\n\norg\.example\.hike on Android 16 asks .* will crash when SyncService starts\.\n/,
  );
  const inGraph = drawn(hike, { ...WINDOW, height: Infinity }).labels.join('\n');
  const names = (from, pattern) => [...from.matchAll(pattern)].map(([, name]) => name);
  expect(names(text, /^ {4}([A-Z_]+) /gm)).toEqual(names(inGraph, /^Permission ([A-Z_]+),/gm));
  expect(text).toMatch(/Asks the user \(4\)\n +CAMERA .* service media\.camera\n/);
  expect(text).toContain('<uses-permission android:name="android.permission.FOREGROUND_SERVICE_DATA_SYNC" />');
});
