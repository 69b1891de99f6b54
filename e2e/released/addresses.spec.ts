import { expect } from '@playwright/test';
import { test } from '../app';

// Every address of the first release, in the order of a visit, with words that only its content has.
const ADDRESSES = {
  'permissions/table': /CSV\s*permission/i,
  'permissions/packages': /package\s*uid\s*place/i,
  'permissions/graph': /checked by/i,
  'permissions/device': 'Reboot',
  'permissions/ask': 'Socket',
  'permissions/launch/compare': '/proc/PID/status',
  'permissions/launch/start': 'getPackageGids',
  'permissions/lab/list': 'packages.list on Android',
  'permissions/lab/edit': 'A new permission',
  'permissions/catalogue': 'ACCESS_ALL_EXTERNAL_STORAGE',
  'permissions/lab/patch': 'Patch for Android',
  'permissions/launch': 'getPackageGids',
  'permissions/lab': 'A new permission',
  'example/signed': 'Verified on Android 14',
  permissions: /checked by/i,
  'permissions/signature': 'Schemes present',
  'example/review': 'INTERNET',
  recovery: /update/i,
  review: 'INTERNET',
  'example/update': 'Trust a certificate',
  'recovery/script/3': 'updater-script',
  'recovery/effect': 'It installs Greeter.apk',
  'recovery/builds': 'incremental update',
  'recovery/package': 'Trust a certificate',
  'example/hang': 'Deadlock',
  'binder/capture/references': /\d nodes?/,
  'binder/capture/waits': /waits/i,
  'example/trace': 'busiest server',
  'binder/cold-start': 'Cold start',
  'binder/capture/trace': 'busiest server',
  'binder/data': "client's data reach the server",
  'binder/blocking': 'Why does the client block',
  'binder/handles': 'When is a handle created',
  'binder/service-manager': 'What is ServiceManager for',
  'binder/direct': 'pass through ServiceManager',
  'binder/look-ups': 'look it up first',
  'binder/client-threads': 'need a binder thread too',
  'binder/opening': 'When does an app open the driver',
  'binder/binder-proc': 'tied to its record',
  'binder/records': 'What are binder_proc',
  'binder/too-large': 'Too large',
  'binder/leaked-buffers': 'A small call fails',
  'binder/one-way-backlog': 'One-way calls pile up',
  'binder/full-pool': 'The pool is full',
  'binder/deadlock': 'Deadlock',
  'binder/nested-callback': 'A callback that is safe',
  'binder/server-dies': 'The server dies',
  'binder/frozen': 'A frozen callee',
  'binder/calling-identity': 'The wrong identity',
  'binder/start-up-fails': 'Start-up fails',
};

test('each address of the first release lands on its content', async ({ app, page }) => {
  for (const [address, words] of Object.entries(ADDRESSES)) {
    await page.evaluate((hash) => (location.hash = hash), `#/${address}`);
    await expect(page.getByRole('main'), address).toContainText(words);
    await app.idle();
  }
});
