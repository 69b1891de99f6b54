import { platformPermission } from '../../platform/names';
import { PLATFORM_SIGNER } from '../../simulation/packages/device';
import { assume, mayWrite, overlay, permissionNamed, release, type Example } from './example';

const SAY_HELLO_FILES = [
  'AndroidManifest.xml',
  'framework-manifest.xml',
  'platform.xml',
  'android_filesystem_config.h',
];
const [RADIO, RECORDER] = ['org.example.fmradio', 'org.example.recorder'];
const CARD_FILE = '/mnt/media_rw/1234-5678/show.ogg';

const INTERNET_EXAMPLE: Example = {
  id: 'internet',
  title: 'Internet',
  summary: 'One request, followed from the manifest to a socket.',
  files: ['AndroidManifest.xml', 'packages.list'],
  steps: [
    {
      text: 'Follow INTERNET from this radio app’s manifest to gid 3003, and see why two other requests get it nothing.',
      select: permissionNamed('INTERNET'),
    },
    { text: 'The package manager writes the gid into the app’s line of packages.list.', route: 'permissions/lab/list' },
    { text: 'At launch, zygote gives it to the process, where it stands in Groups:.', route: 'permissions/launch' },
    {
      text: 'And the kernel looks for it there when the app opens a socket.',
      question: { kind: 'socket', who: 'org.example.radio', socket: 'ip' },
    },
  ],
};

export const WORKED_CASES: Example[] = [
  INTERNET_EXAMPLE,
  {
    id: 'say-hello',
    title: 'Say hello',
    summary: 'Three edits give a new permission its own gid, and a daemon checks it.',
    files: [...SAY_HELLO_FILES, 'stranger.xml'],
    steps: [
      {
        text: 'Three edits to the platform give a new permission its own gid, 8001.',
        actions: [release(19)],
        select: permissionNamed('SAY_HELLO'),
      },
      {
        text: 'Here are the three: a declaration, a mapping and a number. Change any, and the graph follows.',
        route: 'permissions/lab',
      },
      {
        text: 'A native daemon reads packages.list, serves the greeter and refuses the stranger. Stop it from watching again, and it goes stale.',
        route: 'permissions/lab/list',
      },
    ],
  },
  {
    id: 'say-hello-missing',
    title: 'Say hello, one edit missing',
    summary: 'Each of the three edits left out in turn.',
    folder: 'say-hello',
    files: SAY_HELLO_FILES,
    steps: [
      {
        text: 'Without the mapping, the permission is granted and brings no gid.',
        actions: [release(19), overlay('platform.xml', 'off')],
        select: permissionNamed('SAY_HELLO'),
      },
      {
        text: 'Without the AID, the name say_hello resolves to -1.',
        actions: [overlay('platform.xml', 'add'), overlay('android_filesystem_config.h', 'off')],
        select: permissionNamed('SAY_HELLO'),
      },
      {
        text: 'Without the declaration, the mapping dangles and is dropped at boot, so the app requests an unknown permission.',
        actions: [overlay('android_filesystem_config.h', 'add'), overlay('framework-manifest.xml', 'off')],
        select: permissionNamed('SAY_HELLO'),
      },
    ],
  },
  {
    id: 'sd-card',
    title: 'SD card',
    summary: 'On Android 2.3, one group decides who may write to the card.',
    files: ['camera.xml', 'notes.xml'],
    steps: [
      {
        text: 'The camera app requests WRITE_EXTERNAL_STORAGE, and so gets gid 1015. The notes app requests nothing.',
        actions: [release(10)],
        select: permissionNamed('WRITE_EXTERNAL_STORAGE'),
      },
      {
        text: 'The card belongs to that group, so the camera may write to it.',
        question: mayWrite('org.example.camera', '/mnt/sdcard'),
      },
      {
        text: 'The notes app falls in the class of others, which may only read.',
        question: mayWrite('org.example.notes', '/mnt/sdcard'),
      },
    ],
  },
  {
    id: 'fm-radio',
    title: 'FM radio',
    summary: 'It holds the storage permissions, yet cannot write to the card.',
    files: ['radio.xml', 'recorder.xml', 'platform.xml', 'ls-lZ.txt'],
    steps: [
      {
        text: 'On Android 6.0 this platform-signed radio holds both storage permissions, yet cannot save to the removable card.',
        actions: [
          release(23),
          assume('radio.xml', { signer: PLATFORM_SIGNER, uid: 10_010 }),
          assume('recorder.xml', { signer: PLATFORM_SIGNER, uid: 10_105 }),
          overlay('platform.xml', 'off'),
        ],
        question: mayWrite(RADIO, CARD_FILE),
      },
      { text: 'The recorder can.', question: mayWrite(RECORDER, CARD_FILE) },
      {
        text: 'Side by side, the radio lacks sdcard_rw and media_rw. Each row says how to get it.',
        route: 'permissions/launch/compare',
        processes: [RADIO, RECORDER],
      },
      {
        text: 'One way is to map both groups to WRITE_EXTERNAL_STORAGE in platform.xml. The radio can now write, and so can every other holder.',
        actions: [overlay('platform.xml', 'add')],
        question: mayWrite(RADIO, CARD_FILE),
      },
      {
        text: 'Since Android 5, a gid alone no longer does it. ACCESS_FM_RADIO gives the radio the tuner’s group, and the mode lets it in. But nobody labelled the tuner, so SELinux stops it.',
        question: mayWrite(RADIO, '/dev/radio0'),
      },
    ],
  },
  {
    id: 'pasted-list',
    title: 'Pasted list',
    summary: 'Bare lines from a web page, with notes between them.',
    files: ['notes.txt'],
    steps: [
      {
        text: 'Bare lines copied from a web page, with notes between them. Each is read, and the wrong names are flagged.',
        select: permissionNamed('CAMERA、'),
      },
    ],
  },
  {
    id: 'cold-start',
    title: 'Cold start',
    summary: 'An app starts and asks for the location. Revoke the permission, and the call fails.',
    files: ['AndroidManifest.xml'],
    steps: [
      {
        text: 'On Android 9 the user has let this map app have the location.',
        actions: [release(28)],
        select: permissionNamed('ACCESS_FINE_LOCATION'),
      },
      {
        text: 'Play its launch. The last chapter is a call that the location service allows by that grant.',
        route: 'binder/cold-start',
      },
      {
        text: 'Now the permission is revoked, and the same call ends in SecurityException.',
        actions: [
          { type: 'revoke', package: 'org.example.maps', permission: platformPermission('ACCESS_FINE_LOCATION') },
        ],
        route: 'binder/cold-start',
      },
    ],
  },
  {
    id: 'modern-app',
    title: 'A Gradle project',
    summary: 'A source manifest with no package name and no target.',
    files: ['AndroidManifest.xml'],
    steps: [
      {
        text: 'A source manifest with no package name and no target. Change the release, and watch requests come and go.',
        actions: [assume('AndroidManifest.xml', { applicationId: 'org.example.trails' })],
      },
    ],
  },
  {
    id: 'device-list',
    title: 'A packages.list alone',
    summary: 'Numbers, traced back to the permissions behind them.',
    files: ['packages.list'],
    steps: [
      {
        text: 'A device’s list holds only numbers. Each gid is named, and traced back to the permissions that could have given it.',
      },
    ],
  },
];
