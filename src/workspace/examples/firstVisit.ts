import { permissionNamed, release, type Example } from './example';

export const FIRST_VISIT: Example = {
  id: 'hike',
  title: 'A hiking app',
  summary: 'An app of today on Android 16: its prompts, its gid and its one mistake.',
  files: ['AndroidManifest.xml', 'packages.list'],
  steps: [
    { text: 'Select anything to see why, or drop your own app.', actions: [release(36)] },
    {
      text: 'Its service declares a type, and not the permission for that type. Here is the line to add.',
      select: permissionNamed('FOREGROUND_SERVICE_DATA_SYNC'),
    },
    {
      text: 'Most permissions are checked by a service. INTERNET is a gid, which the device’s packages.list confirms.',
      select: permissionNamed('INTERNET'),
    },
    { text: 'The same manifest means other things on older releases.', route: 'permissions/releases' },
  ],
};
