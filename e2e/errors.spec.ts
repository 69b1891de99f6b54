import { expect } from '@playwright/test';
import { manifest } from '../test/fixtures';
import { test } from './app';

const LOG = `03-01 10:00:00.000   411   411 I Login   : password=hunter2
03-01 10:00:01.000   411   411 W Album   : android.os.TransactionTooLargeException: data parcel size 1400000 bytes
03-01 10:00:01.000   411   411 W Album   : \tat org.example.IAlbum$Stub$Proxy.upload(IAlbum.java:1)
03-01 10:00:02.000   411   411 E AndroidRuntime: Process: org.example.clock, PID: 411
03-01 10:00:02.000   411   411 E AndroidRuntime: java.lang.SecurityException: <b>Need android.permission.WAKE_LOCK</b>
`;

test('a log is explained, settled by the manifest, shared without its other lines, and played', async ({
  app,
  page,
}) => {
  await app.add({ 'logcat.txt': LOG });
  const diagnosis = page.getByRole('article', { name: 'Diagnosis' });
  await expect(diagnosis).toContainText('Possible causes');
  await expect(diagnosis).toContainText('<b>Need android.permission.WAKE_LOCK</b>');

  await app.add({ 'AndroidManifest.xml': manifest('org.example.clock', '', { target: 35 }) });
  await expect(diagnosis).toContainText('org.example.clock does not request WAKE_LOCK');

  await app.press('Share');
  await expect(page.getByRole('list', { name: 'Shared lines of logcat.txt' })).toContainText('1400000');
  expect(await app.download('Save a workspace file')).not.toContain('hunter2');
  await page.keyboard.press('Escape');

  await page.getByRole('link', { name: 'A binder call did not fit' }).click();
  await app.press('Watch it happen');
  await page.getByRole('slider', { name: 'Step' }).press('End');
  await expect(page.getByRole('main')).toContainText('1400000');
});

test('the log that came last is the one explained, and can be removed', async ({ app, page }) => {
  const diagnosis = page.getByRole('article', { name: 'Diagnosis' });
  await app.add({ 'first.txt': LOG });
  await app.add({ 'second.txt': 'W Net: java.net.SocketException: socket failed: EPERM (Operation not permitted)' });
  await expect(diagnosis).toContainText('second.txt');
  await app.press('Remove second.txt');
  await expect(diagnosis).toContainText('first.txt');
});
