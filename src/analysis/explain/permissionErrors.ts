import { ownValue } from '../../base/collections';
import { listed } from '../../base/words';
import type { Facts } from '../../formats/log/wordings/wording';
import { platformPermission, shortPermission } from '../../platform/names';
import { requestLine } from '../../simulation/checks/remedies';
import {
  binderMethodOf,
  callOf,
  opening,
  shortMethod,
  simpleName,
  THE_APP,
  whoOf,
  type Possibility,
  type Reading,
} from './reading';

/** What the release says of a permission, whoever asks for it. */
export interface PermissionFacts {
  level: string | undefined;
  /** The switch in Settings that decides it. */
  setting?: { name: string; action?: string };
}
export type PermissionLookUp = (name: string) => PermissionFacts;

/** The app-ops whose permission has another name. */
const OP_PERMISSIONS: Record<string, string> = {
  COARSE_LOCATION: 'ACCESS_COARSE_LOCATION',
  FINE_LOCATION: 'ACCESS_FINE_LOCATION',
  GET_USAGE_STATS: 'PACKAGE_USAGE_STATS',
  POST_NOTIFICATION: 'POST_NOTIFICATIONS',
};

/** What was tried, where no stack says so. */
const DEEDS: Record<string, string> = {
  SCHEDULE_EXACT_ALARM: 'set an exact alarm',
  ACCESS_NOTIFICATION_POLICY: 'change Do Not Disturb',
  ACCESS_MOCK_LOCATION: 'provide a mock location',
  WRITE_SETTINGS: 'change a system setting',
  POST_NOTIFICATIONS: 'post a notification',
  CAMERA: 'open the camera',
  RECORD_AUDIO: 'record audio',
};

const fullName = (name: string): string => (name.includes('.') ? name : platformPermission(name));

function permissionsOf({ permission, op = '' }: Facts): string[] {
  return (permission ?? ownValue(OP_PERMISSIONS, op.toUpperCase()) ?? op.toUpperCase()).split(' ').map(fullName);
}

function notRequested(name: string, more = ''): Possibility {
  return {
    text: `The manifest does not request ${shortPermission(name)}.`,
    remedy: `Add the request to AndroidManifest.xml${more}, and install the app again.`,
    snippet: requestLine(name),
  };
}

const CAPPED: Possibility = {
  text: "The request has a maxSdkVersion lower than the device's API level. A library may have added it.",
  remedy: 'Look at the merged manifest, and take the limit off with tools:remove="android:maxSdkVersion".',
};

const INEXACT: Possibility = {
  text: 'The alarm need not be exact, or the app is an alarm clock or a calendar.',
  remedy:
    'Use setWindow or setAndAllowWhileIdle. An alarm clock or calendar may request USE_EXACT_ALARM, which is granted at install.',
};

const OF_THE_SHELL: Possibility[] = [
  {
    text: "The device's maker has removed some permissions from the adb shell.",
    remedy: 'In Developer options, look for "USB debugging (Security settings)" or "Disable permission monitoring".',
  },
  {
    text: 'The shell does not have this permission on any device.',
    remedy: 'On a userdebug build, run adb root first.',
  },
];

const revoked = (short: string): Possibility => ({
  text: `The manifest requests ${short} and the user has not granted it. An app that requests it must hold it to use this intent.`,
  remedy: 'Ask with requestPermissions first, or remove the request if the app uses it only for this intent.',
});

export const isInReach = (level = 'normal'): boolean => /^(?:normal|dangerous)/.test(level);

export function possibilitiesFor(name: string, { level, setting }: PermissionFacts): Possibility[] {
  const short = shortPermission(name);
  if (setting)
    return [
      {
        text: `The switch "${setting.name}" in Settings is off for the app.`,
        remedy: `Check for it before the call, and send the user to its page${setting.action ? ` with the intent ${setting.action}` : ''}. It cannot be asked for in a dialog.`,
      },
      notRequested(name, ', without which Settings shows no switch'),
      ...(short === 'SCHEDULE_EXACT_ALARM' ? [INEXACT] : []),
    ];
  if (level?.startsWith('dangerous'))
    return [
      {
        text: `The app never asked for ${short} at run time, or the user refused it.`,
        remedy: 'Ask with requestPermissions before the call, and handle a refusal.',
      },
      notRequested(name, ', ask for it at run time'),
      CAPPED,
    ];
  if (!level)
    return [
      notRequested(name),
      {
        text: `The package that declares ${short} gives it only to apps with its own signature, or was installed later.`,
        remedy: 'Sign both with one key, and install the declaring package first.',
      },
    ];
  if (isInReach(level)) return [notRequested(name), CAPPED];
  return [
    {
      text: `${short} is ${level}, so an ordinary app cannot hold it${level.includes('development') ? ' unless adb grants it' : ', and requesting it changes nothing'}.`,
      remedy: level.includes('development')
        ? `Use another API. On your own device, request it and run: adb shell pm grant PACKAGE ${name}`
        : 'Use another API. This one is for system apps, apps signed with the platform key, or holders of a role.',
    },
  ];
}

/** The window types that SYSTEM_ALERT_WINDOW opened before TYPE_APPLICATION_OVERLAY. */
const OLD_OVERLAYS = ['2002', '2003', '2006', '2007', '2010'];
const USE_OVERLAY =
  'Use WindowManager.LayoutParams.TYPE_APPLICATION_OVERLAY (2038), with SYSTEM_ALERT_WINDOW switched on.';

const SPECIAL: Record<string, (facts: Facts, short: string) => Partial<Reading>> = {
  window: ({ windowType }) => ({
    cause: `The window manager refused a window ${windowType ? `of type ${windowType} ` : ''}that is drawn over other apps, which needs SYSTEM_ALERT_WINDOW.`,
    ...(windowType &&
      windowType !== '2038' && {
        possibilities: !OLD_OVERLAYS.includes(windowType)
          ? [
              {
                text: `Type ${windowType} is reserved for the system, and needs INTERNAL_SYSTEM_WINDOW, which no ordinary app can hold.`,
                remedy: USE_OVERLAY,
              },
            ]
          : [
              {
                text: `From Android 8, an app that targets API 26 or later may not use type ${windowType}, even with the switch on.`,
                remedy: USE_OVERLAY,
              },
              {
                text: 'The app targets API 25 or lower, and "Display over other apps" is off for it.',
                remedy:
                  'Check Settings.canDrawOverlays, and send the user to android.settings.action.MANAGE_OVERLAY_PERMISSION.',
              },
            ],
      }),
  }),
  listener: () => ({
    cause:
      "Reading other apps' notifications or media sessions needs notification access for a listener service. MEDIA_CONTENT_CONTROL is for the system.",
    possibilities: [
      {
        text: 'Notification access is off in Settings for the service that the app names. Newer releases call the page "Device & app notifications" or "Notification read, reply & control".',
        remedy:
          'Declare a NotificationListenerService, pass its name, and send the user to android.settings.ACTION_NOTIFICATION_LISTENER_SETTINGS.',
      },
    ],
  }),
  implied: (facts, short) => ({
    cause: `${callOf(facts) ?? 'A call'} threw a SecurityException that names no permission. That call needs ${short}, which is the likeliest cause.${short === 'READ_PRIVILEGED_PHONE_STATE' ? ' Before Android 10, READ_PHONE_STATE was enough.' : ''}`,
  }),
  'not-granted': (facts, short) => ({
    cause: `${opening(whoOf(facts))} requests ${short}, and the package manager did not grant it.`,
  }),
  suppressed: (facts) => ({
    cause: `A notification of ${whoOf(facts)} was dropped, because notifications are off for the app or for that channel. From Android 13 they are off until POST_NOTIFICATIONS is granted.`,
  }),
  undeclared: (facts, short) => ({
    title: `${short} is not requested`,
    cause: `${opening(whoOf(facts))} may not call ${callOf(facts) ?? 'this API'}, because its manifest does not request ${short}.`,
    possibilities: [notRequested(fullName(short))],
  }),
  identifiers: (facts) => ({
    cause: `${callOf(facts) ? `${callOf(facts)} was refused. ` : ''}From Android 10 the IMEI, serial number and subscriber id need READ_PRIVILEGED_PHONE_STATE. READ_PHONE_STATE is no longer enough.`,
  }),
  health: () => ({
    cause: 'Health Connect answers only an app that has an activity to show its privacy policy.',
    possibilities: [
      {
        text: 'The manifest has no activity for VIEW_PERMISSION_USAGE with the HEALTH_PERMISSIONS category.',
        remedy:
          'Add this to the activity that shows the policy, and guard it with android:permission="android.permission.START_VIEW_PERMISSION_USAGE".',
        snippet:
          '<intent-filter>\n    <action android:name="android.intent.action.VIEW_PERMISSION_USAGE" />\n    <category android:name="android.intent.category.HEALTH_PERMISSIONS" />\n</intent-filter>',
      },
    ],
    permissions: [],
  }),
  'shell-unrequested': (facts, short) => ({
    cause: `${short} cannot be granted to ${whoOf(facts)}, because its manifest does not request it.`,
    possibilities: [notRequested(fullName(short)), CAPPED],
  }),
  'shell-fixed': (_, short) => ({
    cause: `pm grant changes only run-time and development permissions, and on that device ${short} is neither.`,
  }),
};

export function readPermissionError(facts: Facts, form: string | undefined, lookUp: PermissionLookUp): Reading {
  const named = permissionsOf(facts);
  // Of several that would do, the advice is for one that an app can get.
  const name = named.find((each) => lookUp(each).setting || isInReach(lookUp(each).level)) ?? named[0] ?? '';
  const [short, known, who, call] = [shortPermission(name), lookUp(name), whoOf(facts), callOf(facts)];
  const target = facts.component ?? facts.uri ?? facts.provider ?? facts.action;
  const via =
    facts.component && facts.action ? ` (${facts.action})` : facts.uri && facts.provider ? ` (${facts.provider})` : '';
  const deed = target ? `reach ${target}${via}` : call ? `call ${call}` : (ownValue(DEEDS, short) ?? 'make this call');
  const wanted = listed(named.map(shortPermission), 'or');
  const api = facts.entry ?? facts.api;
  const isSwitch = Boolean(known.setting);
  return {
    kind: isSwitch ? 'special-access-off' : undefined,
    title: known.setting ? `"${known.setting.name}" is not allowed` : `${short} is not held`,
    cause: `${opening(who)} may not ${deed} without ${wanted}${known.setting ? ', which a switch in Settings decides' : ''}.`,
    possibilities: facts.revoked
      ? [revoked(short)]
      : facts.uid === '2000'
        ? OF_THE_SHELL
        : possibilitiesFor(name, known),
    settledBy: THE_APP,
    permissions: [name, ...named.filter((each) => each !== name)],
    refusal: {
      from: who,
      request: (api && shortMethod(api)) ?? binderMethodOf(facts) ?? (target ? 'intent or URI' : 'call'),
      gate: isSwitch ? 'Switch in Settings' : 'Permission check',
      verdict: short,
      to: (facts.interface && simpleName(facts.interface)) ?? target ?? 'system service',
    },
    ...ownValue(SPECIAL, form ?? '')?.(facts, short),
  };
}
