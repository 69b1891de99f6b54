import { platformPermission } from '../../platform/names';
import type { Question } from '../results/ask';
import {
  assume,
  install,
  mayWrite,
  overlay,
  packageNamed,
  permissionNamed,
  release,
  uninstall,
  type Example,
} from './example';

const DEVICE = 'permissions/device';
const [TERMINAL, PLUGIN] = ['org.example.terminal', 'org.example.terminal.styling'];
const ATTACHMENT = 'content://org.example.mail/attachments/7';
const TUNER_IMAGE = 'system/priv-app/Tuner/AndroidManifest.xml';
const RECEIVER_IMAGE = 'system/app/Receiver/AndroidManifest.xml';
const PRODUCT_LIST = 'product/etc/permissions/updater.xml';
const CALENDAR_PERMISSION = 'org.example.accounts.use.CALENDAR';

const readTasks: Question = {
  kind: 'component',
  who: 'org.example.widget',
  package: 'org.example.tasks',
  component: 'org.example.tasks.TaskProvider',
  action: 'read',
  path: '/all',
};
const readAttachment: Question = {
  kind: 'component',
  who: 'org.example.viewer',
  package: 'org.example.mail',
  component: 'org.example.mail.AttachmentProvider',
  action: 'read',
  path: '/attachments/7',
};
const savePhoto = mayWrite('org.example.gallery', '/sdcard/DCIM/photo.jpg');

export const TROUBLES: Example[] = [
  {
    id: 'library-permission',
    title: 'Two apps, one library',
    summary: 'A library’s fixed-name permission keeps two apps off one phone.',
    files: ['news.xml', 'weather.xml', 'weather-fixed.xml'],
    steps: [
      {
        text: 'Both apps use a push library that declares one fixed name. The second cannot be installed.',
        actions: [release(34), assume('weather-fixed.xml', { isHeldBack: true })],
        select: packageNamed('org.example.weather'),
      },
      {
        text: 'Once the name starts with ${applicationId}, each app has its own, and both fit.',
        actions: [install('weather-fixed.xml')],
        select: permissionNamed('org.example.weather.permission.RECEIVE'),
      },
    ],
  },
  {
    id: 'forgotten-plugin',
    title: 'The forgotten plug-in',
    summary: 'A plug-in in a shared uid blocks a re-signed app.',
    files: ['terminal.xml', 'plugin.xml'],
    steps: [
      {
        text: 'A terminal and its plug-in share a uid and a key, so each holds what the other requests.',
        actions: [release(33), assume('terminal.xml', { signer: 'store' }), assume('plugin.xml', { signer: 'store' })],
        select: packageNamed(TERMINAL),
      },
      {
        text: 'A build from elsewhere has another key, so it cannot update the terminal.',
        actions: [install('terminal.xml', 'developer')],
        route: DEVICE,
      },
      {
        text: 'The user uninstalls the terminal, and it still fails: the plug-in keeps the shared user bound to the old key.',
        actions: [uninstall(TERMINAL), install('terminal.xml', 'developer')],
        route: DEVICE,
      },
      {
        text: 'With the plug-in gone too, it installs.',
        actions: [uninstall(PLUGIN), install('terminal.xml', 'developer')],
        route: DEVICE,
      },
    ],
  },
  {
    id: 'install-order',
    title: 'Installed too early',
    summary: 'A client is installed before the app that declares its permission.',
    files: ['widget.xml', 'tasks.xml'],
    steps: [
      {
        text: 'The widget was installed first, when the permission did not exist yet. Its permissions were fixed then.',
        actions: [release(34)],
        select: permissionNamed('org.example.tasks.permission.READ'),
      },
      { text: 'So the provider refuses it, though the permission is only normal.', question: readTasks },
      { text: 'Installing the widget again is all it takes.', actions: [install('widget.xml')], question: readTasks },
    ],
  },
  {
    id: 'wrong-partition',
    title: 'The wrong partition',
    summary: 'An allowlist entry is there, and the device still does not boot.',
    files: ['product/priv-app/Updater/AndroidManifest.xml', 'system/etc/permissions/updater.xml', PRODUCT_LIST],
    steps: [
      {
        text: 'The updater moved to /product, and its allowlist stayed on /system. The device does not boot.',
        actions: [release(30), overlay(PRODUCT_LIST, 'off')],
        select: permissionNamed('REBOOT'),
      },
      {
        text: 'With the same file on /product, it boots, and the permissions are granted.',
        actions: [overlay(PRODUCT_LIST, 'add')],
        select: permissionNamed('REBOOT'),
      },
    ],
  },
  {
    id: 'storage-groups',
    title: 'Granted, and no new group',
    summary: 'Storage is granted on Android 9, while Groups: stays the same.',
    files: ['AndroidManifest.xml'],
    steps: [
      {
        text: 'On Android 9 the user has not allowed storage yet, so the gallery cannot save. Note its groups.',
        actions: [release(28, 'denied')],
        question: savePhoto,
      },
      {
        text: 'Now it can, with the very same groups. What changed is the view of storage that is mounted into the process.',
        actions: ['READ', 'WRITE'].map((verb) => ({
          type: 'grant',
          package: 'org.example.gallery',
          permission: platformPermission(`${verb}_EXTERNAL_STORAGE`),
        })),
        question: savePhoto,
      },
    ],
  },
  {
    id: 'missing-exported',
    title: 'Targeting Android 12',
    summary: 'Every component with an intent filter must say whether it is exported.',
    files: ['AndroidManifest.xml'],
    steps: [
      {
        text: 'Android names only the first component that lacks android:exported. Here is every one.',
        actions: [release(31)],
        select: packageNamed('org.example.alarm'),
      },
      {
        text: 'The same manifest installs while it targets API 30.',
        actions: [assume('AndroidManifest.xml', { targetSdk: 30 })],
        select: packageNamed('org.example.alarm'),
      },
    ],
  },
  {
    id: 'uri-grant',
    title: 'Sharing one attachment',
    summary: 'A URI grant opens one path of a private provider.',
    files: ['mail.xml', 'viewer.xml'],
    steps: [
      {
        text: 'The mail app’s provider is not exported, so the viewer cannot read from it.',
        actions: [release(34)],
        question: readAttachment,
      },
      {
        text: 'The mail app grants the viewer this one URI.',
        actions: [
          {
            type: 'grant-uri',
            package: 'org.example.mail',
            target: 'org.example.viewer',
            uri: ATTACHMENT,
            modes: ['read'],
          },
        ],
        question: readAttachment,
      },
      {
        text: 'The grant lives in memory, and a reboot ends it.',
        actions: [{ type: 'reboot' }],
        question: readAttachment,
      },
    ],
  },
  {
    id: 'permission-tree',
    title: 'A permission made at run time',
    summary: 'The owner of a permission tree adds names to it.',
    files: ['accounts.xml', 'calendar.xml'],
    steps: [
      {
        text: 'The calendar requests a name in the accounts app’s tree. Nobody declares it yet.',
        actions: [release(34)],
        select: permissionNamed(CALENDAR_PERMISSION),
      },
      {
        text: 'The calendar cannot add it: the tree belongs to another uid.',
        actions: [
          { type: 'add-permission', package: 'org.example.calendar', permission: CALENDAR_PERMISSION, level: 'normal' },
        ],
        route: DEVICE,
      },
      {
        text: 'The owner can. The calendar gets it at its next install.',
        actions: [
          { type: 'add-permission', package: 'org.example.accounts', permission: CALENDAR_PERMISSION, level: 'normal' },
          install('calendar.xml'),
        ],
        select: permissionNamed(CALENDAR_PERMISSION),
      },
    ],
  },
  {
    id: 'system-apps',
    title: 'Updating a system app',
    summary: 'What an update cannot gain, and how a successor adopts permissions.',
    files: [TUNER_IMAGE, RECEIVER_IMAGE, 'remote.xml', 'tuner-update.xml'],
    steps: [
      {
        text: 'An update of the tuner adds READ_LOGS. It gets only the privileged permissions that the copy on the image requests.',
        actions: [release(22), assume(RECEIVER_IMAGE, { isHeldBack: true })],
        select: permissionNamed('READ_LOGS'),
      },
      {
        text: 'A system update replaces the tuner with a receiver that adopts its permissions, so the remote keeps its grant.',
        actions: [{ type: 'uninstall', package: 'org.example.tuner', fromImage: true }, install(RECEIVER_IMAGE)],
        select: permissionNamed('org.example.permission.TUNE'),
      },
    ],
  },
];
